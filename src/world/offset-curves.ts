import { FULL_TURN, positiveAngle } from "../geometry/angle.ts";
import { add, advance, bearing, distance, leftOf, type Point, scale, subtract, unit } from "../geometry/point.ts";
import { type Capsule, nearestFraction } from "../geometry/segment.ts";
import { coneOf, hasCorner } from "./cone.ts";
import { circleCrossings, lineCrossings } from "./crossings.ts";
import type { World } from "./world.ts";

/** A piece of a grown capsule's outline, which leads ever further from some point as `t` goes from `start` to `end`. */
export interface Track {
  readonly start: number;
  readonly end: number;
  at(t: number): Point;
  /** The capsules that the rest of the track may come within `reach` of. */
  passes(t: number, reach: number): number[];
  /** Where it may pass in or out of another capsule that is grown as much. */
  crossings(other: Capsule): number[];
}

/** The grown capsule's outline, leading away from `p`. Its end `b` is left to the next capsule, which starts there. */
export const tracksRound = (world: World, id: number, growth: number, p: Point): Track[] => [
  ...tracksAlongSides(world, id, growth, p),
  ...tracksRoundCorner(world, id, growth, p),
];

function tracksAlongSides(world: World, id: number, growth: number, p: Point): Track[] {
  const { a, b, radius } = world.capsule(id);
  const length = distance(a, b);
  if (length === 0) return [];
  const axis = unit(subtract(b, a));
  const foot = length * nearestFraction(p, a, b);
  const track = (from: Point, along: Point, end: number): Track => {
    const at = (t: number) => add(from, scale(along, t));
    const passes = (t: number, reach: number) => world.within(at(t), at(end), reach);
    return { start: 0, end, at, passes, crossings: (other) => lineCrossings(from, along, other, growth) };
  };
  return [1, -1].flatMap((side) => {
    const from = add(a, add(scale(axis, foot), scale(leftOf(axis), side * (radius + growth))));
    return [track(from, axis, length - foot), track(from, scale(axis, -1), foot)];
  });
}

function tracksRoundCorner(world: World, id: number, growth: number, p: Point): Track[] {
  if (!hasCorner(world.capsules.data, id)) return [];
  const { a, radius } = world.capsule(id);
  const size = radius + growth;
  const towards = bearing(a, p);
  const [from, to] = coneOf(world.capsules, id);
  return [1, -1].flatMap((way) => {
    const turnTo = (heading: number) => positiveAngle(way * (heading - towards));
    const enters = turnTo(way > 0 ? from : to);
    return [enters - FULL_TURN, enters].map(
      (start): Track => ({
        start: Math.max(0, start),
        end: Math.min(Math.PI, start + to - from),
        at: (t) => advance(a, towards + way * t, size),
        passes: (_, reach) => world.within(a, a, size + reach),
        crossings: (other) => circleCrossings(a, size, other, growth).map(turnTo),
      }),
    );
  });
}
