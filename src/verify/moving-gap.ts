// The gap between a body that stays put and an obstacle that moves in a straight line, over an interval of time.

import { boxAround } from "../geometry/box.ts";
import { memoized } from "../geometry/memo.ts";
import { add, distance, lerp, type Point, scale, subtract } from "../geometry/point.ts";
import { encloses, type Ring } from "../geometry/ring.ts";
import { type Capsule, distanceBetweenSegments, distanceToSegment, segmentsCross } from "../geometry/segment.ts";
import type { Forecast, MovingObstacle } from "../model/moving.ts";
import { type InsideTest, insideTest } from "../world/inside.ts";
import { outlineShape } from "../world/outline.ts";

/** In seconds from now. */
export type TimeInterval = readonly [from: number, to: number];

export interface MovingOutline {
  readonly capsules: readonly Capsule[];
  readonly holds: InsideTest;
  /** A disc round it all. */
  readonly centre: Point;
  readonly radius: number;
}

/** With the obstacle's own margin, where its shape says that it is. */
export const outlineOf = memoized((obstacle: MovingObstacle): MovingOutline => {
  const capsules: Capsule[] = [];
  outlineShape(obstacle, (a, b, radius) => capsules.push({ a, b, radius }));
  const [minX, minY, maxX, maxY] = boxAround(capsules.map(({ a }) => a));
  const centre = lerp([minX, minY], [maxX, maxY], 0.5);
  const radius = capsules.reduce((most, { a, radius }) => Math.max(most, distance(a, centre) + radius), 0);
  return { capsules, holds: insideTest(obstacle), centre, radius };
});

/**
 * The least gap between a polygon, a segment or a point, and the obstacle. It is exact under `cutoff`, and 0 or less
 * where they overlap. Two segments that do not cross are nearest at an end of one, and each end has a straight track.
 */
export function gapDuring(ring: Ring, { obstacle, age }: Forecast, [from, to]: TimeInterval, cutoff: number): number {
  const { capsules, holds, centre, radius } = outlineOf(obstacle);
  const [shift, travel] = [scale(obstacle.velocity, age + from), scale(obstacle.velocity, to - from)];
  const corners = ring.map((corner) => subtract(corner, shift));
  const extent = corners.reduce((most, corner) => Math.max(most, distance(corner, corners[0])), 0);
  let least = distanceToSegment(corners[0], centre, add(centre, travel)) - radius - extent;
  if (least >= cutoff) return least;
  least = holds(corners[0]) ? 0 : Infinity;
  for (const { a, b, radius } of capsules) {
    let apart = corners.length > 2 && encloses(corners, a) ? 0 : Infinity;
    for (const [i, c] of corners.entries()) {
      const d = corners[(i + 1) % corners.length];
      apart = Math.min(
        apart,
        segmentsCross(a, b, c, d) ? 0 : distanceBetweenSegments(c, subtract(c, travel), a, b),
        distanceBetweenSegments(a, add(a, travel), c, d),
        distanceBetweenSegments(b, add(b, travel), c, d),
      );
    }
    least = Math.min(least, apart - radius);
  }
  return least;
}
