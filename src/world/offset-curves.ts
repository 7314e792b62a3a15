import { FULL_TURN, positiveAngle } from "../geometry/angle.ts";
import { add, advance, bearing, distance, leftOf, type Point, scale, subtract, unit } from "../geometry/point.ts";
import { type Capsule, nearestFraction } from "../geometry/segment.ts";
import { coneOf, hasCorner } from "./cone.ts";
import { circleCrossings, lineCrossings } from "./crossings.ts";
import type { World } from "./world.ts";

/** A piece of a grown capsule's outline, which leads ever further from some point as `t` goes from `start` to `end`. */
export interface OffsetCurve {
  readonly start: number;
  readonly end: number;
  at(t: number): Point;
  /** The capsules that the rest of the curve may come within `gap` of. */
  passes(t: number, gap: number): number[];
  /** Where it may pass in or out of another capsule that is grown as much. */
  crossings(other: Capsule): number[];
}

/** The grown capsule's outline, leading away from `p`. Its end `b` is left to the next capsule, which starts there. */
export const offsetCurvesOf = (world: World, id: number, growth: number, p: Point): OffsetCurve[] => [
  ...curvesAlongSides(world, id, growth, p),
  ...curvesRoundCorner(world, id, growth, p),
];

function curvesAlongSides(world: World, id: number, growth: number, p: Point): OffsetCurve[] {
  const { a, b, radius } = world.capsule(id);
  const length = distance(a, b);
  if (length === 0) return [];
  const axis = unit(subtract(b, a));
  const foot = length * nearestFraction(p, a, b);
  const curve = (from: Point, along: Point, end: number): OffsetCurve => {
    const at = (t: number) => add(from, scale(along, t));
    const passes = (t: number, gap: number) => world.within(at(t), at(end), gap);
    return { start: 0, end, at, passes, crossings: (other) => lineCrossings(from, along, other, growth) };
  };
  return [1, -1].flatMap((side) => {
    const from = add(a, add(scale(axis, foot), scale(leftOf(axis), side * (radius + growth))));
    return [curve(from, axis, length - foot), curve(from, scale(axis, -1), foot)];
  });
}

function curvesRoundCorner(world: World, id: number, growth: number, p: Point): OffsetCurve[] {
  if (!hasCorner(world.capsules.data, id)) return [];
  const { a, radius } = world.capsule(id);
  const size = radius + growth;
  const towards = bearing(a, p);
  const [from, to] = coneOf(world.capsules, id);
  return [1, -1].flatMap((way) => {
    const turnTo = (heading: number) => positiveAngle(way * (heading - towards));
    const enters = turnTo(way > 0 ? from : to);
    return [enters - FULL_TURN, enters].map(
      (start): OffsetCurve => ({
        start: Math.max(0, start),
        end: Math.min(Math.PI, start + to - from),
        at: (t) => advance(a, towards + way * t, size),
        passes: (_, gap) => world.within(a, a, size + gap),
        crossings: (other) => circleCrossings(a, size, other, growth).map(turnTo),
      }),
    );
  });
}
