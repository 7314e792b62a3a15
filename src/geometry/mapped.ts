/**
 * As `items.map(change)`, for lists that hot code reads. V8's own gives another kind of array once its caller is
 * optimised, and all that was compiled for the first kind is then thrown away.
 */
export function mapped<Item, Result>(items: readonly Item[], change: (item: Item, index: number) => Result): Result[] {
  const results: Result[] = [];
  for (let i = 0; i < items.length; i++) results.push(change(items[i], i));
  return results;
}
