/**
 * What is left of a plan's `timeLimit`. A search reports the work that it has done since it last asked,
 * in rough microseconds, and learns whether it may go on.
 */
export type Budget = (work: number) => boolean;

export const unlimited: Budget = () => true;

const WORK_BETWEEN_CLOCK_READINGS = 200;

export function clockBudget(seconds: number): Budget {
  const deadline = performance.now() + seconds * 1000;
  let unclocked = 0;
  let left = true;
  return (work) => {
    unclocked += work;
    if (left && unclocked >= WORK_BETWEEN_CLOCK_READINGS) {
      unclocked = 0;
      left = performance.now() < deadline;
    }
    return left;
  };
}

/** Counts work instead of time, so that the same input always gives the same plan. */
export function workBudget(seconds: number): Budget {
  let left = seconds * 1e6;
  return (work) => {
    left -= work;
    return left > 0;
  };
}
