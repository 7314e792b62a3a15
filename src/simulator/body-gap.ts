import { encloses } from "../geometry/ring.ts";
import { distanceBetweenSegments } from "../geometry/segment.ts";
import { placed } from "../geometry/sweep.ts";
import type { Body } from "../model/robot.ts";
import { positionOf } from "../model/scenario.ts";
import type { Placement } from "../verify/pose.ts";

/** A body is all that is within `radius` of a ring: a disc's is one point, and a footprint has no radius. */
export const shapeOf = ({ footprint, radius }: Body, pose: Placement) =>
  footprint
    ? { ring: placed(footprint, positionOf(pose), pose.heading), radius: 0 }
    : { ring: [positionOf(pose)], radius };

/** The gap between two robots, which is 0 or less where they overlap. */
export function gapBetween(body: Body, pose: Placement, otherBody: Body, otherPose: Placement): number {
  const [own, other] = [shapeOf(body, pose), shapeOf(otherBody, otherPose)];
  let least = Infinity;
  for (const [i, a] of own.ring.entries()) {
    for (const [j, c] of other.ring.entries()) {
      const [b, d] = [own.ring[(i + 1) % own.ring.length], other.ring[(j + 1) % other.ring.length]];
      least = Math.min(least, distanceBetweenSegments(a, b, c, d));
    }
  }
  const isInside = encloses(own.ring, other.ring[0]) || encloses(other.ring, own.ring[0]);
  return (isInside ? -least : least) - own.radius - other.radius;
}
