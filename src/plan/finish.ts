import { FAMILIES } from "../curves/families.ts";
import type { Surroundings } from "../curves/family.ts";
import type { Path } from "../curves/path.ts";
import { type Failure, failure } from "../model/plan.ts";
import { outerRadius } from "../model/robot.ts";
import { isClear } from "../verify/clearance.ts";
import { certify, type Proven } from "./certify.ts";
import { timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";

export function surroundingsOf({ world, robot, waypoints, closed, blend, budget }: PlanRequest): Surroundings {
  return {
    world,
    inflationRadius: outerRadius(robot) + robot.margin,
    isClear: (span) => isClear(world, robot, robot.margin, span),
    maxCurvature: 1 / robot.minTurnRadius,
    closed,
    approach: waypoints.reduce((most, { approach = 0 }) => Math.max(most, approach), 0),
    blend,
    budget,
  };
}

/** The chosen family's own spans along a clear path of straights and conics. */
export function follow(conics: Path, request: PlanRequest): Path | Failure {
  const path = FAMILIES[request.curve].follow(conics, surroundingsOf(request));
  if (path) return { ...path, route: conics.route };
  if (!request.budget(0)) return timeout(request);
  const message = `A conic path was found, but no ${request.curve} curve fits along it. Leave more room, or use the conic curve.`;
  return failure({ code: "too-tight", message });
}

export function finish(conics: Path, request: PlanRequest): Proven | Failure {
  const path = follow(conics, request);
  return "spans" in path ? certify(path, request) : path;
}
