/** The entry of least cost, if any costs less than `limit`. Of equals, the last: it is drawn on top. */
export function minBy<T>(entries: Iterable<T>, cost: (entry: T) => number, limit = Infinity): T | undefined {
  let best: T | undefined;
  let least = limit;
  for (const entry of entries) {
    const price = cost(entry);
    if (price <= least) [best, least] = [entry, price];
  }
  return best;
}

/** The index of the last entry whose rising key is at most `value`, or 0. */
export function indexAt<T>(entries: readonly T[], key: (entry: T) => number, value: number): number {
  let low = 0;
  let high = entries.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (key(entries[middle]) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
