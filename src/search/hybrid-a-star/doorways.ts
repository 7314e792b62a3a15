import { QUARTER_TURN } from "../../geometry/angle.ts";
import { advance, bearing, direction, distance, dot, lerp, type Point, subtract } from "../../geometry/point.ts";
import { type Capsule, nearestOnSegment } from "../../geometry/segment.ts";
import type { CollisionChecker } from "../collision-checker.ts";
import type { Pose2D } from "../primitives.ts";
import { type Landmark, pointsFrom } from "./heuristic.ts";

/** The nearest point of a capsule's surface. */
function surfaceFrom(p: Point, { a, b, radius }: Capsule): Point {
  const onAxis = nearestOnSegment(p, a, b);
  return radius > 0 ? lerp(onAxis, p, radius / distance(onAxis, p)) : onAxis;
}

/** The middle of a narrow passage at `p`, facing along it one way or the other. */
function passageAt({ world, outer, needed }: CollisionChecker, p: Point): Pose2D | undefined {
  const widest = 2 * (outer + needed);
  const nearest = world.nearest(p, p, widest / 2);
  if (!nearest) return undefined;
  const one = surfaceFrom(p, world.capsule(nearest.id));
  const away = direction(bearing(one, p));
  let other: Point | undefined;
  for (const id of world.within(p, p, widest)) {
    const facing = surfaceFrom(one, world.capsule(id));
    const width = distance(one, facing);
    const opposite = dot(away, subtract(facing, one)) > 0.7 * width && width > nearest.distance;
    if (opposite && width < (other ? distance(one, other) : widest)) other = facing;
  }
  return other && { at: lerp(one, other, 0.5), heading: bearing(one, other) + QUARTER_TURN };
}

/**
 * Poses that are lined up with the narrow passages along a route: in them, and with the body just outside.
 * A lattice would have to be as fine as the passage is tight to hit on one of these.
 */
export function doorwaysAlong(checker: CollisionChecker, start: Point, first: Landmark): Pose2D[] {
  const route = [start, ...pointsFrom(first)];
  const places = route.flatMap((at, i) => (i > 0 ? [lerp(route[i - 1], at, 0.5), at] : [at]));
  const passages: Pose2D[] = [];
  for (const place of places) {
    const passage = passageAt(checker, place);
    const last = passages.at(-1);
    if (passage && !(last && distance(last.at, passage.at) < checker.outer / 4)) passages.push(passage);
  }
  return passages
    .flatMap(({ at, heading }) => [heading, heading + Math.PI].map((facing) => ({ at, heading: facing })))
    .flatMap(({ at, heading }) =>
      [0, -checker.nose, -checker.tail].map((shift) => ({ at: advance(at, heading, shift), heading })),
    )
    .filter((pose) => checker.fits(pose));
}
