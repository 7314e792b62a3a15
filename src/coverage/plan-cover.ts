// One plan for a `cover`: lay the passes out, plan through their waypoints as through any others, and measure the result.

import type { Cover } from "../model/cover.ts";
import { checkCount, LIMITS } from "../model/limits.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { positionOf, type Scenario, type Waypoint } from "../model/scenario.ts";
import type { Proven } from "../plan/certify.ts";
import { planPath } from "../plan/pipeline.ts";
import type { PlanRequest, RequestedWaypoint } from "../plan/request.ts";
import type { OpenPose } from "../search/primitives.ts";
import { isFixture } from "./floor.ts";
import { type Layout, layOut } from "./layout.ts";
import { leftOutWarnings, unreachableIn } from "./skip.ts";
import { shareSwept } from "./swept.ts";
import { waypointsAlong } from "./waypoints.ts";

export const startAt = (place?: Pick<Waypoint, "x" | "y" | "heading">): OpenPose | undefined =>
  place && { at: positionOf(place), heading: place.heading };

export function planCover(scenario: Scenario, cover: Cover, given: PlanRequest): Proven | Failure {
  const own = scenario.waypoints;
  // A start that is blocked says more than the area that cannot be reached from it.
  const atStart = own.length > 0 ? planPath({ ...given, waypoints: own.slice(0, 1) }) : undefined;
  const layout = isFailure(atStart) ? atStart : layOut(scenario, scenario.robot, cover, startAt(own[0]), given.budget);
  if (isFailure(layout)) return layout;
  const late = scenario.obstacles.filter((obstacle) => !isFixture(obstacle));
  const all = [...own.slice(0, 1), ...waypointsAlong(layout, late, given.robot, true), ...own.slice(1)];
  const numberOf = (waypoint: Waypoint) => (own.includes(waypoint) ? own : all).indexOf(waypoint);
  const request = { ...given, waypoints: all, numberOf };
  const first = checkCount(all.length, LIMITS.waypoints, "waypoints in the passes") ?? planPath(request);
  const skipped = new Set(isFailure(first) ? unreachableIn(request, first) : []);
  const waypoints = all.filter((each) => !skipped.has(each));
  const outcome = skipped.size > 0 ? planPath({ ...request, waypoints }) : first;
  return isFailure(outcome) ? outcome : measured(outcome, layout, waypoints);
}

/** With the share that it covers, and warnings of what it does not. The waypoints are the whole mission's, reached or not. */
export function measured(proven: Proven, layout: Layout, waypoints: readonly RequestedWaypoint[]): Proven {
  const { spans, warnings } = proven.plan;
  const covered = shareSwept(layout.target, spans, layout.width);
  return {
    ...proven,
    plan: {
      ...proven.plan,
      covered,
      warnings: [...warnings, ...layout.warnings, ...leftOutWarnings(layout, waypoints)],
    },
  };
}
