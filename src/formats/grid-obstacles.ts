import type { Ring } from "../geometry/ring.ts";
import { LIMITS } from "../model/limits.ts";
import type { Grid } from "../model/scenario.ts";
import { gridPlacement } from "../world/grid.ts";
import { refuseOver } from "./refusal.ts";

/** Whole cells: the columns from `left` up to `right`, in the rows from `bottom` up to `top`. */
interface Block {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  top: number;
}

/** The group of the obstacles that a keep-out mask brings. */
export const KEEP_OUT = "keep-out";

const MOST_BLOCKS = LIMITS.segments / 4;

/** The solid or the free cells as rectangles. Each grows upward for as long as the rows repeat it. */
export function blocksOf({ width, runs }: Grid, solid: boolean): Block[] {
  const blocks: Block[] = [];
  const latest = new Map<number, Block>();
  let cell = 0;
  runs.forEach((run, index) => {
    const end = cell + run;
    while (index % 2 === Number(solid) && cell < end) {
      const [row, left] = [Math.floor(cell / width), cell % width];
      const right = Math.min(width, left + end - cell);
      const below = latest.get(left);
      if (below?.top === row && below.right === right) below.top++;
      else latest.set(left, blocks[blocks.push({ left, right, bottom: row, top: row + 1 }) - 1]);
      if (solid && blocks.length > MOST_BLOCKS) refuseOver(LIMITS.segments, "segments in the maps");
      cell += right - left;
    }
    cell = end;
  });
  return blocks;
}

/** Exactly a grid's solid cells, as rectangles. */
export function obstaclesOfGrid(grid: Grid): { id: string; polygon: Ring }[] {
  const place = gridPlacement(grid);
  return blocksOf(grid, true).map(({ left, right, bottom, top }) => ({
    id: `cells-${left}-${bottom}`,
    polygon: [place(left, bottom), place(right, bottom), place(right, top), place(left, top)],
  }));
}
