const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Narrows a bracket to under a billionth of its width. */
const STEPS = 44;

/** Where on [0, 1] the cost is least: every dip among even samples is narrowed by golden sections. */
export function leastOf(cost: (t: number) => number, intervals: number): number {
  const costs: number[] = [];
  for (let i = 0; i <= intervals; i++) costs.push(cost(i / intervals));
  let best = 0;
  let least = costs[0];
  for (let i = 0; i <= intervals; i++) {
    if ((i > 0 && costs[i - 1] <= costs[i]) || (i < intervals && costs[i + 1] < costs[i])) continue;
    const narrowed = narrow(cost, Math.max(0, i - 1) / intervals, Math.min(intervals, i + 1) / intervals);
    const found = cost(narrowed);
    if (Math.min(found, costs[i]) >= least) continue;
    best = found < costs[i] ? narrowed : i / intervals;
    least = Math.min(found, costs[i]);
  }
  return best;
}

function narrow(cost: (t: number) => number, from: number, to: number): number {
  let far = from;
  let near = to;
  let inner = far + GOLDEN * (near - far);
  let least = cost(inner);
  for (let step = 0; step < STEPS; step++) {
    const probe = near + GOLDEN * (far - near);
    const found = cost(probe);
    if (found < least) {
      near = inner;
      inner = probe;
      least = found;
    } else {
      far = near;
      near = probe;
    }
  }
  return inner;
}
