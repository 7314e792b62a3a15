// Counts boundary segments without building them, so that a world past the limit is refused at once.
import type { Grid, Shape } from "../scenario/scenario.ts";
import { traceGrid } from "./grid.ts";
import type { Solids } from "./outline.ts";

const gridCounts = new WeakMap<Grid, number>();

export function countSegments({ boundary = [], map, obstacles = [] }: Solids): number {
  return obstacles.reduce((sum, shape) => sum + segmentsOf(shape), boundary.length + (map ? segmentsOfGrid(map) : 0));
}

export function segmentsOf(shape: Shape): number {
  if ("circle" in shape) return 1;
  if ("polyline" in shape) return Math.max(1, shape.polyline.length - 1);
  return (shape.holes ?? []).reduce((sum, hole) => sum + hole.length, shape.polygon.length);
}

function segmentsOfGrid(grid: Grid): number {
  let count = gridCounts.get(grid) ?? 0;
  if (count === 0) traceGrid(grid, () => count++);
  gridCounts.set(grid, count);
  return count;
}
