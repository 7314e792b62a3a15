// From a candidate to spans of the chosen curve family.
import { FAMILIES } from "../curves/families.ts";
import type { Surroundings } from "../curves/family.ts";
import type { Path } from "../curves/path.ts";
import { hasTension } from "../curves/through.ts";
import { type Failure, failure, isFailure } from "../model/plan.ts";
import { outerRadius } from "../model/robot.ts";
import { conicsAlong } from "../search/arc-line-path.ts";
import { isClear } from "../verify/clearance.ts";
import type { Proven } from "./certify.ts";
import { timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import type { Candidate } from "./search.ts";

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

export function draw(candidate: Candidate, request: PlanRequest): Path | Failure {
  const path = "legs" in candidate ? follow(conicsAlong(candidate, request.closed), request) : candidate;
  if (isFailure(path) || path.marks.length === request.waypoints.length) return path;
  // A lap that repeats its first waypoint meets that one as it closes.
  return { ...path, marks: request.waypoints.map((_, i) => path.marks[i] ?? path.spans.length) };
}

/** Tension shapes only the family's own curve, so asking for it is asking for that curve. */
export const asksForTension = (request: PlanRequest): boolean => request.curve === "tension" && hasTension(request);

export function withTensionWarning(proven: Proven, request: PlanRequest): Proven {
  if (proven.path.isOwn || proven.path.spans.length === 0 || !asksForTension(request)) return proven;
  const message =
    "The waypoints' tensions are not applied: the robot must first brake or leave a wall, or the tense curve " +
    "was not clear or not within its limits. Try lower tensions.";
  const warnings = [...proven.plan.warnings, { code: "tension-not-applied", message }];
  return { ...proven, plan: { ...proven.plan, warnings } };
}
