// The router takes the shorter way round an obstacle, however slight the difference. A driving robot keeps its side.
import { nearestParameter, pointAt } from "../../geometry/bezier.ts";
import { cross, direction, distance, type Point, subtract } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { outerRadius } from "../../model/robot.ts";
import { type Pose, positionOf, type Waypoint } from "../../model/scenario.ts";
import type { PlanRequest } from "../../plan/request.ts";
import { nearestFree } from "../../world/nearest-free.ts";

/**
 * The old path was at `blocked`, and the new spans go round what is there now. If they go round its far side, this is
 * a waypoint on its near side. `limit` is how far from the old path to look for one.
 */
export function nearSide(
  blocked: Pose,
  spans: readonly Span[],
  limit: number,
  request: PlanRequest,
): Waypoint | undefined {
  const { world, robot, budget } = request;
  const at = positionOf(blocked);
  const reach = outerRadius(robot) + robot.preferredMargin;
  const free = nearestFree(world, at, reach, limit, budget);
  if (!free || spans.length === 0) return undefined;
  const leftward = (p: Point) => cross(direction(blocked.course ?? blocked.heading), subtract(p, at));
  // The nearest free place to the middle of a wall across the path is in front of it, which is no side.
  if (Math.abs(leftward(free)) <= distance(at, free) / 2) return undefined;
  const passing = spans
    .map((span) => pointAt(span, nearestParameter(span, at)))
    .reduce((best, p) => (distance(p, at) < distance(best, at) ? p : best));
  return leftward(passing) * leftward(free) < 0
    ? { id: "side", x: free[0], y: free[1], tolerance: reach / 2 }
    : undefined;
}
