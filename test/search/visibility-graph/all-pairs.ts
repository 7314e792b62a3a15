// The shortest way by brute force: every tangent between every two circles, each tested against every capsule.
import { positiveAngle, QUARTER_TURN } from "../../../src/geometry/angle.ts";
import { advance, bearing, distance, type Point, signedArea } from "../../../src/geometry/point.ts";
import { type Capsule, distanceToSegment } from "../../../src/geometry/segment.ts";
import { SLACK } from "../../../src/world/slack.ts";
import { gapBetween } from "../../support/scenes.ts";

/** A circle, driven round with its centre on `side`. */
export interface Wheel {
  center: Point;
  radius: number;
  side: number;
}

export const touchPoint = ({ center, radius, side }: Wheel, heading: number): Point =>
  advance(center, heading - side * QUARTER_TURN, radius);

/** The gap from an arc to a capsule is least at an end, towards a capsule's end, square to it or where they cross. */
export function arcGap(wheel: Wheel, heading: number, sweep: number, { a, b, radius }: Capsule): number {
  const first = heading - wheel.side * QUARTER_TURN;
  const along = bearing(a, b);
  const crossing = Math.asin(-signedArea(a, b, wheel.center) / distance(a, b) / wheel.radius);
  const within = [bearing(wheel.center, a), bearing(wheel.center, b), along + QUARTER_TURN, along - QUARTER_TURN]
    .concat(along + crossing, along + Math.PI - crossing)
    .filter((angle) => positiveAngle(wheel.side * (angle - first)) <= sweep);
  const angles = [first, first + wheel.side * sweep, ...within];
  return (
    Math.min(...angles.map((angle) => distanceToSegment(advance(wheel.center, angle, wheel.radius), a, b))) - radius
  );
}

function tangentsAmong(wheels: Wheel[], isClear: (a: Point, b: Point) => boolean) {
  return wheels.map((from) =>
    wheels.flatMap((to) => {
      const apart = distance(from.center, to.center);
      const aside = to.side * to.radius - from.side * from.radius;
      if (apart <= Math.abs(aside)) return [];
      const heading = bearing(from.center, to.center) - Math.asin(aside / apart);
      if (!isClear(touchPoint(from, heading), touchPoint(to, heading))) return [];
      return [{ to: wheels.indexOf(to), heading, length: Math.sqrt(apart ** 2 - aside ** 2), cost: Infinity }];
    }),
  );
}

/** Infinity if there is no way. */
export function shortestByAllPairs(capsules: Capsule[], from: Point, to: Point, reach: number): number {
  const circles = new Map(
    capsules.flatMap(({ a, b, radius }) => [a, b].map((at) => [`${at} ${radius}`, { at, radius }])),
  );
  const wheels: Wheel[] = [from, to].map((center) => ({ center, radius: 0, side: 1 }));
  for (const { at, radius } of circles.values()) {
    for (const side of [1, -1]) wheels.push({ center: at, radius: radius + reach + SLACK.rest, side });
  }
  const least = reach + SLACK.route;
  const leaving = tangentsAmong(wheels, (a, b) => capsules.every((capsule) => gapBetween(a, b, capsule) >= least));
  if (distance(from, to) === 0) return 0;
  const open = new Set(leaving[0]);
  for (const tangent of open) tangent.cost = tangent.length;
  while (open.size > 0) {
    const arrival = [...open].reduce((one, other) => (other.cost < one.cost ? other : one));
    if (arrival.to === 1) return arrival.cost;
    open.delete(arrival);
    const wheel = wheels[arrival.to];
    for (const next of leaving[arrival.to]) {
      const sweep = Math.max(0, positiveAngle(wheel.side * (next.heading - arrival.heading) + 1e-9) - 1e-9);
      const cost = arrival.cost + wheel.radius * sweep + next.length;
      if (cost >= next.cost || capsules.some((capsule) => arcGap(wheel, arrival.heading, sweep, capsule) < least))
        continue;
      next.cost = cost;
      open.add(next);
    }
  }
  return Infinity;
}
