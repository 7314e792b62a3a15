// The shortest way by brute force: every tangent between every two circles, each tested against every capsule.
import { positiveAngle, QUARTER_TURN } from "../../../src/geometry/angle.ts";
import { advance, bearing, distance, type Point, signedArea } from "../../../src/geometry/point.ts";
import { type Capsule, distanceToSegment } from "../../../src/geometry/segment.ts";
import { SLACK } from "../../../src/world/slack.ts";
import { gapBetween } from "../../support/scenes.ts";

/** A circle, driven round with its centre on `side`. */
export interface TurningCircle {
  center: Point;
  radius: number;
  side: number;
}

export const touchPoint = ({ center, radius, side }: TurningCircle, heading: number): Point =>
  advance(center, heading - side * QUARTER_TURN, radius);

/** The gap from an arc to a capsule is least at an end, towards a capsule's end, square to it or where they cross. */
export function arcGap(circle: TurningCircle, heading: number, sweep: number, { a, b, radius }: Capsule): number {
  const first = heading - circle.side * QUARTER_TURN;
  const along = bearing(a, b);
  const crossing = Math.asin(-signedArea(a, b, circle.center) / distance(a, b) / circle.radius);
  const within = [bearing(circle.center, a), bearing(circle.center, b), along + QUARTER_TURN, along - QUARTER_TURN]
    .concat(along + crossing, along + Math.PI - crossing)
    .filter((angle) => positiveAngle(circle.side * (angle - first)) <= sweep);
  const angles = [first, first + circle.side * sweep, ...within];
  return (
    Math.min(...angles.map((angle) => distanceToSegment(advance(circle.center, angle, circle.radius), a, b))) - radius
  );
}

function tangentsAmong(circles: TurningCircle[], isClear: (a: Point, b: Point) => boolean) {
  return circles.map((from) =>
    circles.flatMap((to) => {
      const apart = distance(from.center, to.center);
      const aside = to.side * to.radius - from.side * from.radius;
      if (apart <= Math.abs(aside)) return [];
      const heading = bearing(from.center, to.center) - Math.asin(aside / apart);
      if (!isClear(touchPoint(from, heading), touchPoint(to, heading))) return [];
      return [{ to: circles.indexOf(to), heading, length: Math.sqrt(apart ** 2 - aside ** 2), cost: Infinity }];
    }),
  );
}

/** Infinity if there is no way. */
export function shortestByAllPairs(capsules: Capsule[], from: Point, to: Point, inflation: number): number {
  const corners = new Map(
    capsules.flatMap(({ a, b, radius }) => [a, b].map((at) => [`${at} ${radius}`, { at, radius }])),
  );
  const circles: TurningCircle[] = [from, to].map((center) => ({ center, radius: 0, side: 1 }));
  for (const { at, radius } of corners.values()) {
    for (const side of [1, -1]) circles.push({ center: at, radius: radius + inflation + SLACK.rest, side });
  }
  const least = inflation + SLACK.route;
  const leaving = tangentsAmong(circles, (a, b) => capsules.every((capsule) => gapBetween(a, b, capsule) >= least));
  if (distance(from, to) === 0) return 0;
  const open = new Set(leaving[0]);
  for (const tangent of open) tangent.cost = tangent.length;
  while (open.size > 0) {
    const arrival = [...open].reduce((one, other) => (other.cost < one.cost ? other : one));
    if (arrival.to === 1) return arrival.cost;
    open.delete(arrival);
    const circle = circles[arrival.to];
    for (const next of leaving[arrival.to]) {
      const sweep = Math.max(0, positiveAngle(circle.side * (next.heading - arrival.heading) + 1e-9) - 1e-9);
      const cost = arrival.cost + circle.radius * sweep + next.length;
      if (cost >= next.cost || capsules.some((capsule) => arcGap(circle, arrival.heading, sweep, capsule) < least))
        continue;
      next.cost = cost;
      open.add(next);
    }
  }
  return Infinity;
}
