// Straight rows over an area, in the cells of a boustrophedon decomposition (Choset, 2000).

import { boxAround } from "../geometry/box.ts";
import type { Range } from "../geometry/conic-gauge.ts";
import { add, bearing, cross, direction, distance, type Point, subtract } from "../geometry/point.ts";
import { countWhile } from "../geometry/sorted.ts";
import { rotate } from "../geometry/sweep.ts";
import type { Machine } from "./machine.ts";
import type { Straight } from "./pass.ts";
import { type Area, edgesOf } from "./polygons.ts";

/** Rows side by side, all in one direction. */
export type RowCell = readonly Straight[];

/** The directions of so many of the longest edges are tried. */
const MOST_ANGLES = 64;

/** A longer edge's angle, or a preferred one, may have so many times the fewest rows. */
const AS_GOOD = { longer: 1.005, preferred: 1.03 };

/** A row is not lengthened for what lies in this share of its width at either side. */
const SLIVER = 0.05;

/** In metres: rounding in an area's outline. */
const GRAIN = 2e-3;

/** The angle with the fewest row ends (Huang, 2000). It is always that of an edge. */
export function bestAngle(area: Area, preferred: readonly number[] = []): number {
  const edges = edgesOf(area).sort(([a, b], [c, d]) => distance(c, d) - distance(a, b));
  const angles = edges.slice(0, MOST_ANGLES).map(([a, b]) => bearing(a, b));
  const widths = angles.map((angle) => widthAcross(area, angle));
  // The rows begin along that edge, so of equals the longest is best.
  const least = Math.min(...widths);
  const aligned = preferred.find((angle) => widthAcross(area, angle) <= AS_GOOD.preferred * least);
  return aligned ?? angles[widths.findIndex((width) => width <= AS_GOOD.longer * least)];
}

/** The sum of the widths of all its rows. */
export function widthAcross(area: Area, angle: number): number {
  const along = direction(angle);
  return edgesOf(area).reduce((sum, [a, b]) => sum + Math.abs(cross(along, subtract(b, a))), 0) / 2;
}

/**
 * Each row is as long as its tool has anything of the area to sweep, and stays where the origin is `allowed`. That
 * reaches at least so far `beyond` where the area's own rows would.
 */
export function rowsOver(area: Area, allowed: Area, beyond: number, angle: number, machine: Machine): RowCell[] {
  const { width, spacing, size, radius } = machine;
  const [origin, along, back] = [area[0][0], direction(angle), direction(-angle)];
  const level = (rings: Area) => rings.map((ring) => ring.map((p) => rotate(subtract(p, origin), back)));
  const wanted = level(area);
  const [, bottom, , top] = boxAround(wanted[0]);
  const count = Math.max(0, Math.ceil((top - bottom - width) / spacing - SLIVER)) + 1;
  const first = Math.min(bottom + width / 2 + GRAIN, (bottom + top) / 2);
  // A vehicle's last row overlaps the headland rather than the row before, which it could not turn into.
  const last = Math.max(first, top - width / 2 - GRAIN) + (radius > 0 ? beyond : 0);
  const ys = Array.from({ length: count }, (_, i) => Math.min(first + i * spacing, last));
  const [needed, free] = [shadows(wanted, ys, (0.5 - SLIVER) * width), shadows(level(allowed), ys, 0)];
  const place = (x: number, y: number): Point => add(origin, rotate([x, y], along));

  const cells: Straight[][] = [];
  let below: { range: Range; cell: Straight[] }[] = [];
  for (const [i, y] of ys.entries()) {
    // A gap that is shorter than a turn is driven through, and a row that is shorter is left out.
    const ranges = free[i].flatMap(([low, high]) => {
      const inside = needed[i].map(([from, to]): Range => [Math.max(low, from), Math.min(high, to)]);
      return merged(
        inside.filter(([from, to]) => from < to),
        2 * size,
      ).filter(([from, to]) => to - from > machine.shortestPass);
    });
    below = ranges.map((range) => {
      const touching = below.filter((other) => overlap(other.range, range));
      const goesOn = touching.length === 1 && ranges.filter((other) => overlap(touching[0].range, other)).length === 1;
      const cell = goesOn ? touching[0].cell : cells[cells.push([]) - 1];
      cell.push({ from: place(range[0], y), to: place(range[1], y) });
      return { range, cell };
    });
  }
  return cells;
}

const overlap = (a: Range, b: Range): boolean => a[0] < b[1] && b[0] < a[1];

/** For each of the rising `ys`: the ranges of x in which the area comes within `reach` of it. */
function shadows(area: Area, ys: readonly number[], reach: number): Range[][] {
  const crossings = ys.map((): number[] => []);
  const ranges = ys.map((): Range[] => []);
  for (const edge of edgesOf(area)) {
    const [a, b] = edge[0][1] < edge[1][1] ? edge : [edge[1], edge[0]];
    const xAt = (y: number) =>
      y <= a[1] ? a[0] : y >= b[1] ? b[0] : a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]);
    for (let i = countWhile(ys, (y) => y + reach < a[1]); i < ys.length && ys[i] - reach <= b[1]; i++) {
      if (a[1] <= ys[i] && ys[i] < b[1]) crossings[i].push(xAt(ys[i]));
      const ends = [xAt(ys[i] - reach), xAt(ys[i] + reach)];
      if (reach > 0) ranges[i].push([Math.min(...ends), Math.max(...ends)]);
    }
  }
  return crossings.map((xs, i) => {
    xs.sort((a, b) => a - b);
    for (let k = 1; k < xs.length; k += 2) ranges[i].push([xs[k - 1], xs[k]]);
    return merged(ranges[i], 0);
  });
}

function merged(ranges: readonly Range[], gap: number): Range[] {
  const result: [number, number][] = [];
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && from <= last[1] + gap) last[1] = Math.max(last[1], to);
    else result.push([from, to]);
  }
  return result;
}

/**
 * The order in which to drive a cell's rows, so that each is at least `skip` rows from the one before. The rows are
 * taken in blocks, from each block's two halves in turn. Too few rows for one block are spread as far as they can be.
 */
export function rowOrder(count: number, skip: number): number[] {
  const block = skip > 1 ? 2 * skip + 1 : 1;
  const order: number[] = [];
  while (order.length < count) {
    const [first, left] = [order.length, count - order.length];
    const rows = left < 2 * block ? left : block;
    const half = rows >> 1;
    for (let i = 0; i < rows; i++) {
      const isFar = rows % 2 === 1 ? i % 2 === 1 : i % 2 === 0;
      order.push(first + (i >> 1) + (isFar ? rows - half : 0));
    }
  }
  return order;
}
