import { LIMITS } from "../model/limits.ts";
import { limit, refuse, refuseOver } from "./refusal.ts";

/** A floor with more has more segments than the limit too, unless it is nothing but long, thin stripes. */
const MOST_RUNS = 10_000_000;

/** Call this on a file's claimed size, before anything of that size is made. */
export function checkGridSize(width: number, height: number): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0))
    refuse(`A grid cannot be ${width} by ${height} cells. Both must be whole numbers above 0.`);
  limit(width * height, LIMITS.cells, "grid cells");
}

/** A grid's `runs`. `rowAt` counts from the bottom, and `solid` holds 1 for each cell value that is solid, else 0. */
export function runsOf(height: number, rowAt: (row: number) => ArrayLike<number>, solid: Uint8Array): number[] {
  const runs: number[] = [];
  let length = 0;
  for (let row = 0; row < height; row++) length = extendRuns(runs, length, rowAt(row), solid);
  runs.push(length);
  return runs;
}

/** Adds a row, given the length of the run that is still open, and returns that of the one it leaves open. */
function extendRuns(runs: number[], openLength: number, cells: ArrayLike<number>, solid: Uint8Array): number {
  let start = -openLength;
  let state = runs.length % 2;
  for (let column = 0; column < cells.length; column++) {
    if (solid[cells[column]] === state) continue;
    if (runs.push(column - start) > MOST_RUNS)
      refuseOver(MOST_RUNS, "runs of free or solid cells in the grid", "Remove its speckle, or use larger cells.");
    start = column;
    state = 1 - state;
  }
  return cells.length - start;
}
