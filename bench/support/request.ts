import type { Point } from "../../src/geometry/point.ts";
import { unlimited } from "../../src/model/budget.ts";
import { isFailure } from "../../src/model/plan.ts";
import { type RobotSettings, resolveRobot } from "../../src/model/robot.ts";
import type { Waypoint } from "../../src/model/scenario.ts";
import type { Proven } from "../../src/plan/certify.ts";
import { planPath } from "../../src/plan/pipeline.ts";
import type { PlanRequest } from "../../src/plan/request.ts";
import { Router } from "../../src/search/visibility-graph/router.ts";
import type { World } from "../../src/world/world.ts";

/** Gives requests with the default settings, which share one router. */
export function requestsIn(world: World, settings: RobotSettings): (points: readonly Point[]) => PlanRequest {
  const shared = { world, router: new Router(world), robot: resolveRobot(settings), zones: [], budget: unlimited };
  return (points) => {
    const waypoints: Waypoint[] = points.map(([x, y], i) => ({ id: String(i), x, y }));
    const numberOf = ({ id }: Waypoint) => Number(id);
    return { ...shared, waypoints, numberOf, closed: false, curve: "conic", route: true, fairing: true };
  };
}

/** A failure must not pass for a quick plan. */
export function mustPlan(request: PlanRequest): Proven {
  const outcome = planPath(request);
  if (isFailure(outcome)) throw new Error(outcome.error.message);
  return outcome;
}
