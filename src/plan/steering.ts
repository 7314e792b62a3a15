import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { type SteeringTask, withGentleSteering } from "../fit/steering/gentle.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { limitsSteering } from "../model/robot.ts";
import { certify, type Proven } from "./certify.ts";
import { asksForTension, surroundingsOf } from "./draw.ts";
import { entryCurvature, type PlanRequest } from "./request.ts";

/** The path, shaped for the robot's limits on steering if it has any. A plain curve only takes up the robot's steering. */
export function steered(path: Path, request: PlanRequest, within?: SteeringTask["within"]): Path {
  const { robot, curve, waypoints, fairing } = request;
  // A part of a plan may be asked for as conics, which are drawn and shaped once the parts are joined.
  if (!limitsSteering(robot) || FAMILIES[curve].continuity === "G1" || path.spans.length === 0) return path;
  const isPlain = !fairing || (path.isOwn && asksForTension(request));
  return withGentleSteering(path, {
    robot,
    family: FAMILIES[curve],
    around: surroundingsOf(request),
    waypoints,
    entry: entryCurvature(request),
    within: within ?? (isPlain ? [0, 0] : undefined),
  });
}

/** Certifies the shaped path, or else the path as it was drawn. */
export function certifySteered(path: Path, request: PlanRequest): Proven | Failure {
  const shaped = steered(path, request);
  const outcome = certify(shaped, request);
  return isFailure(outcome) && shaped !== path ? certify(path, request) : outcome;
}
