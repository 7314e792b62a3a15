import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { type SteeringTask, withGentleSteering } from "../fit/steering/gentle.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { hasSmoothLimits, limitsSteering } from "../model/robot.ts";
import { brakingDistance, REST_SPEED } from "../timing/kinematics.ts";
import { MeasuredPath } from "../timing/progress.ts";
import { quickestProfile } from "../timing/quickest.ts";
import { certify, type Proven } from "./certify.ts";
import { cannotEnter } from "./certify-refusal.ts";
import { asksForTension, surroundingsOf } from "./draw.ts";
import { swerveRadius } from "./legs/line.ts";
import { entryCurvature, type PlanRequest } from "./request.ts";

/** The path, shaped for the robot's limits on steering if it has any. A plain curve only takes up the robot's steering. */
export function steered(path: Path, request: PlanRequest, within?: SteeringTask["within"]): Path {
  const { robot, curve, waypoints, fairing } = request;
  // A part of a plan may be asked for as conics, which are drawn and shaped once the parts are joined.
  if (!limitsSteering(robot) || FAMILIES[curve].continuity === "G1" || path.spans.length === 0) return path;
  const isPlain = !fairing || (path.isOwn && asksForTension(request));
  const entry = entryCurvature(request);
  if (isPlain && !within && entry === undefined) return path;
  return withGentleSteering(path, {
    robot,
    family: FAMILIES[curve],
    around: surroundingsOf(request),
    waypoints,
    lead: swerveRadius(request),
    entry,
    within: within ?? (isPlain ? [0, 0] : undefined),
  });
}

/** So many braking distances of a path decide how fast it can be entered, to within this share of the speed. */
const ENTRY = { reach: 4, share: 0.9 };

/** Most candidates for a moving robot are far too sharp at the start, which shows without shaping and timing the rest. */
function refusalAtEntry(path: Path, request: PlanRequest): Failure | undefined {
  const { robot, pose, zones } = request;
  if (!pose || Math.abs(pose.speed) < REST_SPEED || !hasSmoothLimits(robot) || path.spans.length === 0)
    return undefined;
  const count =
    new MeasuredPath(path.spans).spanAt(ENTRY.reach * brakingDistance(robot, pose.speed, pose.acceleration)) + 2;
  if (count >= path.spans.length) return undefined;
  const head = { ...path, spans: path.spans.slice(0, count), marks: path.marks.filter((mark) => mark <= count) };
  const conditions = { zones, startSpeed: pose.speed, startAcceleration: pose.acceleration };
  const { entrySpeed } = quickestProfile(steered(head, request).spans, robot, conditions);
  return entrySpeed < ENTRY.share * Math.abs(pose.speed) ? cannotEnter(entrySpeed, path, request) : undefined;
}

/** Certifies the shaped path, or else the path as it was drawn, which is no easier to enter at speed. */
export function certifySteered(path: Path, request: PlanRequest): Proven | Failure {
  const refusal = refusalAtEntry(path, request);
  if (refusal) return refusal;
  const shaped = steered(path, request);
  const outcome = certify(shaped, request);
  return isFailure(outcome) && shaped !== path && outcome.cause !== "entry-speed" ? certify(path, request) : outcome;
}
