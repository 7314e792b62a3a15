import FlatQueue from "flatqueue";
import { boxAround, distanceToBox } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/point.ts";
import type { Budget } from "../model/budget.ts";
import { type OffsetCurve, offsetCurvesOf } from "./offset-curves.ts";
import { SLACK } from "./slack.ts";
import type { World } from "./world.ts";

/** Candidates lie so many metres further out than they must, so that rounding does not spoil them. */
const SPARE = 1e-7;

/** In rough microseconds: a square, a capsule or a step along a curve. */
const WORK_PER_STEP = 10;

/** The plane is quartered, nearest first, to rule out most of it. In a square of so many metres, the capsules are tried instead. */
const SMALL_SQUARE = 0.1;

interface Square {
  readonly center: Point;
  readonly half: number;
}

/**
 * The nearest point to `p` that is outside every solid and at least `inflation + SLACK.waypoint` from it: `p` itself if it
 * is free. Undefined if there is none within `limit`. If the budget runs out, the nearest found so far.
 */
export function nearestFree(
  world: World,
  p: Point,
  inflation: number,
  limit: number,
  budget: Budget,
): Point | undefined {
  const needed = inflation + SLACK.waypoint;
  if (world.isFree(p, needed)) return p;
  // Free space is bounded by the grown capsules' outlines, so the answer lies on one of them.
  const growth = needed + SPARE;
  const nearestPossible = distanceToFreedom(world, p, needed) - SPARE;
  const tried = new Set<number>();
  const squares = new FlatQueue<Square>();
  squares.push({ center: p, half: Math.min(limit, extentFrom(world, p) + 2 * growth) }, 0);
  let best: Point | undefined;
  let least = limit;
  while (squares.length > 0 && squares.values[0] <= least && budget(WORK_PER_STEP)) {
    const away = squares.values[0];
    const square = squares.pop() as Square;
    const size = Math.SQRT2 * square.half;
    if (Math.abs(distanceToFreedom(world, square.center, needed)) > size + 2 * SPARE) continue;
    if (size > Math.max(SMALL_SQUARE, needed / 4, away / 16)) {
      for (const quarter of quartersOf(square))
        squares.push(quarter, distanceToBox(p, boxAround([quarter.center], quarter.half)));
      continue;
    }
    for (const id of world.within(square.center, square.center, size + 2 * SPARE + growth)) {
      if (tried.has(id) || !budget(WORK_PER_STEP)) continue;
      tried.add(id);
      for (const curve of offsetCurvesOf(world, id, growth, p)) {
        if (distance(p, curve.at(curve.end)) < nearestPossible) continue;
        best = firstFree(world, curve, needed, (point) => distance(p, point) <= least && budget(WORK_PER_STEP)) ?? best;
        if (best) least = distance(p, best);
      }
    }
  }
  return best;
}

/** How far the world reaches from the point, along either axis. */
function extentFrom(world: World, p: Point): number {
  const sides = world.trees.flatMap(({ boxes, root }) => [...boxes.subarray(4 * root, 4 * root + 4)]);
  return Math.max(0, ...sides.map((side, i) => Math.abs(side - p[i % 2])));
}

/** The edge of free space is no nearer than this. Negative for a point that is free. */
function distanceToFreedom(world: World, p: Point, needed: number): number {
  const gap = world.nearest(p, p)?.distance ?? Infinity;
  return gap > 0 && world.solidAt(p) !== undefined ? needed + gap : needed - gap;
}

const quartersOf = ({ center: [x, y], half }: Square): Square[] =>
  [-half / 2, half / 2].flatMap((dx) =>
    [-half / 2, half / 2].map((dy) => ({ center: [x + dx, y + dy], half: half / 2 })),
  );

/** Steps past whatever covers the curve, and gives the first free point on it, while its points are still `wanted`. */
function firstFree(
  world: World,
  curve: OffsetCurve,
  needed: number,
  wanted: (point: Point) => boolean,
): Point | undefined {
  for (let t = curve.start; t <= curve.end; ) {
    const point = curve.at(t);
    if (!wanted(point)) return undefined;
    const blocker = world.blocker(point, point, needed);
    if (blocker === undefined && world.solidAt(point) === undefined) return point;
    // Inside a solid and clear of its outline, the curve can only get out by way of some capsule further on.
    const inTheWay = blocker === undefined ? curve.passes(t, needed) : [blocker];
    let next = Infinity;
    for (const id of inTheWay) {
      for (const crossing of curve.crossings(world.capsule(id))) if (crossing > t) next = Math.min(next, crossing);
    }
    t = next;
  }
  return undefined;
}
