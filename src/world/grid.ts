// A grid is worked on as its runs and never as cells, so that the cost follows its outline and not its area.

import type { Point } from "../geometry/point.ts";
import { countWhile } from "../geometry/sorted.ts";
import type { Grid } from "../model/scenario.ts";

/** An edge between grid points, with the solid on its right. `convex`: it starts at a corner that sticks out. */
export type GridEdge = (column: number, row: number, toColumn: number, toRow: number, convex: boolean) => void;

/** Where an edge that is still being traced began: a column or a row, and whether that corner sticks out. */
interface Opening {
  readonly at: number;
  readonly convex: boolean;
}

/** The columns at which a row turns from solid to free and back, and where the upright edge at each began. */
interface Row {
  readonly changes: readonly number[];
  readonly openings: Opening[];
}

/** Reports each straight edge of the outline of the free cells. */
export function traceGrid({ width, height, runs }: Grid, edge: GridEdge): void {
  let below: Row = { changes: [], openings: [] };
  let run = 0;
  let runEnd = runs[0] ?? Infinity;
  for (let row = 0; row < height; ) {
    const rowStart = row * width;
    while (runEnd <= rowStart) runEnd += runs[++run] ?? Infinity;
    const sameUntil = Math.floor(runEnd / width);
    const changes = run % 2 === 0 ? [0] : [];
    while (runEnd < rowStart + width) {
      // A run of no cells takes back the change before it.
      if (changes[changes.length - 1] === runEnd - rowStart) changes.pop();
      else changes.push(runEnd - rowStart);
      runEnd += runs[++run] ?? Infinity;
    }
    if (changes.length % 2 === 1) changes.push(width);
    below = traceLine(row, below, changes, edge);
    row = Math.max(row + 1, sameUntil);
  }
  traceLine(height, below, [], edge);
}

/** Walks the grid line between two rows, ending and beginning edges at each corner on it. */
function traceLine(row: number, below: Row, changes: readonly number[], edge: GridEdge): Row {
  const openings: Opening[] = [];
  let level: Opening = { at: 0, convex: false };
  // An odd count of changes passed means that the cell is free.
  for (let under = 0, over = 0; under < below.changes.length || over < changes.length; ) {
    const nextUnder = under < below.changes.length ? below.changes[under] : Infinity;
    const nextOver = over < changes.length ? changes[over] : Infinity;
    const column = Math.min(nextUnder, nextOver);
    const southWest = under % 2;
    const northWest = over % 2;
    const upright = nextUnder === column ? below.openings[under++] : undefined;
    if (nextOver === column) over++;
    if (upright && nextOver === column && southWest === northWest) {
      openings.push(upright);
      continue;
    }
    const convex = southWest + northWest + (under % 2) + (over % 2) === 3;
    if (northWest > southWest) edge(level.at, row, column, row, level.convex);
    if (southWest > northWest) edge(column, row, level.at, row, convex);
    if (upright && southWest) edge(column, upright.at, column, row, upright.convex);
    if (upright && !southWest) edge(column, row, column, upright.at, convex);
    level = { at: column, convex };
    if (nextOver === column) openings.push({ at: row, convex });
  }
  return { changes, openings };
}

/** Gives the place of a grid point. */
export function gridPlacement({ resolution, origin: [x, y, yaw] }: Grid): (column: number, row: number) => Point {
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  return (column, row) => [x + (column * cos - row * sin) * resolution, y + (column * sin + row * cos) * resolution];
}

/** Gives a test for whether a point is in a solid cell or outside the grid. */
export function gridSolidity({ resolution, origin: [x, y, yaw], width, height, runs }: Grid): (p: Point) => boolean {
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  const runEnds = new Float64Array(runs);
  for (let run = 1; run < runEnds.length; run++) runEnds[run] += runEnds[run - 1];
  return (p) => {
    const column = Math.floor(((p[0] - x) * cos + (p[1] - y) * sin) / resolution);
    const row = Math.floor(((p[1] - y) * cos - (p[0] - x) * sin) / resolution);
    if (!(column >= 0 && column < width && row >= 0 && row < height)) return true;
    const cell = row * width + column;
    return countWhile(runEnds, (end) => end <= cell) % 2 === 1;
  };
}
