// Whether a path that was proven still holds, after the floor or the robot's pose has changed.

import { type Box, distanceToBox } from "../geometry/box.ts";
import type { Span } from "../geometry/span.ts";
import { isEqual } from "../model/equal.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { type Pose, positionOf, type Zone } from "../model/scenario.ts";
import type { PlaceOnPath } from "../timing/progress.ts";
import { partsInside, sectionsOf, zonesNear } from "../timing/zones.ts";
import { wrongWays } from "../verify/one-way.ts";
import { provePath } from "../verify/path.ts";
import { gapAt } from "../verify/pose.ts";
import type { World } from "../world/world.ts";
import { restOf } from "./repair/cut.ts";
import type { Site } from "./site.ts";
import type { ProvenPath } from "./state.ts";

/** Paths graze their margin, so a gap is only short if it is so by more than rounding. */
const GAP_ROUNDING = 1e-6;

/** In metres: how far apart two proven bounds on one gap may be. */
const BOUND_TOLERANCE = 1e-3;

/** Whether the spans with these indices, from `place` on, pass the proof that a new path must pass. */
export function isStillClear(
  proven: ProvenPath,
  place: PlaceOnPath,
  indices: readonly number[],
  robot: Robot,
  world: World,
): boolean {
  const { spans, escape: escaping = 0 } = proven.path;
  const ahead = (index: number) => (index === place.span ? restOf(spans[index], place.t) : spans[index]);
  if (provePath(world, robot, indices.map(ahead)).clear) return true;
  if (indices[0] >= escaping) return false;
  // The way out of a start that was too near is proven from that start, and may be no tighter than the robot was told.
  const later = indices.filter((index) => index >= escaping).map(ahead);
  const { clear, bound } = provePath(world, robot, [...spans.slice(0, escaping), ...later], escaping);
  return clear && bound >= Math.min(robot.margin, proven.plan.clearance ?? Infinity) - BOUND_TOLERANCE;
}

/** Whether a span has the same speed limits among other zones, runs against none of them, and meets no new `cost` or `keep`. */
export function hasSameRules(span: Span, before: readonly Zone[], after: readonly Zone[]): boolean {
  const isNewlyMet = (zone: Zone) =>
    (zone.keep !== undefined || (zone.cost ?? 1) > 1) &&
    !zonesNear(before, span.points).some((old) => isEqual(old, zone)) &&
    partsInside(span, zone.polygon).length > 0;
  return (
    isEqual(sectionsOf(span, before), sectionsOf(span, after)) &&
    wrongWays([span], after).next().done === true &&
    !zonesNear(after, span.points).some(isNewlyMet)
  );
}

/** Whether the body has half its margin. Most poses have room for its whole circle, which is quicker to see. */
export function hasRoom(world: World, robot: Robot, pose: Pose): boolean {
  const [at, needed] = [positionOf(pose), robot.margin / 2];
  if (world.blocker(at, at, outerRadius(robot) + needed) === undefined) return world.solidAt(at) === undefined;
  const gap = gapAt(world, robot, pose);
  // A footprint that overlaps something has a gap of 0.
  return gap >= needed - GAP_ROUNDING && !(robot.footprint && gap <= 0);
}

/** Whether something has appeared near the body, and it is left with under half its margin. */
export function losesRoom(filled: readonly Box[], pose: Pose, robot: Robot, site: Site): boolean {
  const [at, inflation] = [positionOf(pose), outerRadius(robot) + robot.margin];
  return filled.some((box) => distanceToBox(at, box) <= inflation) && !hasRoom(site.world, robot, pose);
}
