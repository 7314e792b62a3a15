// A robot that is driving keeps as much of its path as it can, and takes a new route only for a clear gain.

import { apart } from "../../geometry/angle.ts";
import { distance } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { type ErrorCode, isFailure, type Plan } from "../../model/plan.ts";
import { bodyWidth, outerRadius } from "../../model/robot.ts";
import { positionOf } from "../../model/scenario.ts";
import { laneUseOf } from "../../plan/lanes/lane-use.ts";
import { hasLegRules, lengthOffLines, swerveRadius } from "../../plan/legs/line.ts";
import { MeasuredPath } from "../../timing/progress.ts";
import { SLACK } from "../../world/slack.ts";
import { isClearGain, isClearLoss } from "./hysteresis.ts";
import { committedBranch } from "./latency.ts";
import { addsManoeuvre, HOOK, LOOP } from "./manoeuvres.ts";
import { type PathAhead, type PosedRequest, pathFor } from "./path-ahead.ts";
import { isRepaired, PathRepair, type Repaired, type RepairOutcome } from "./path-repair.ts";
import { nextRest, rejoinedPlans } from "./rejoin.ts";
import type { Branch } from "./splice.ts";
import { isSamePose, markStitched, offsetBetween, stitchedRequest } from "./stitch.ts";

export interface Outlook {
  /** The seconds for which the robot will keep to its old path, whatever it is sent. */
  readonly latency: number;
  /** Whether a better way may have opened since the path was made. */
  readonly mayImprove: boolean;
  /** How many times the usual gain such a way must offer. */
  readonly hysteresis: number;
}

type Strategy = (repair: PathRepair) => RepairOutcome | undefined;

/** The failures that can come of how the robot is placed, and not of what lies further on. */
const START_FAULTS: readonly ErrorCode[] = ["cannot-stop", "too-tight", "leg-blocked"];

/** In metres: how much further from the old path than the robot's own error explains a committed stretch may run. */
const COMMITMENT_SLACK = 0.005;

/** A turn on a radius under this share of the body's width is hard to track, so a shortcut must save this much more. */
const HAIRPIN = { share: 0.25, seconds: 2 };

/** A new plan for a robot whose path must change. */
export function revisePath(ahead: PathAhead, request: PosedRequest, outlook: Outlook): RepairOutcome {
  const strategy: Strategy = (repair) =>
    laneUseOf(request) === "never" ? leastChange(repair, outlook) : alongLanes(repair);
  const committed = committedBranch(ahead, request, outlook.latency);
  const answer = committed && fromCommitment(ahead, request, committed, strategy);
  // With nothing committed, there is always a plan or a failure.
  return answer ?? (fromPose(ahead, request, strategy) as RepairOutcome);
}

/** A whole new path, in another style. With `mayKeep` the old one serves, if the robot cannot take that up without a loop. */
export function redrawPath(ahead: PathAhead, request: PosedRequest, mayKeep: boolean): RepairOutcome {
  const strategy: Strategy = (repair) => {
    const fresh = repair.route();
    const suits = isRepaired(fresh) && !addsManoeuvre(fresh.outcome.plan.spans, ahead.path.spans, LOOP);
    return suits || !mayKeep ? fresh : (repair.least() ?? fresh);
  };
  return fromPose(ahead, request, strategy) as RepairOutcome;
}

/** A way that is clearly quicker than carrying on along a clear path, with no loop or turn on the spot, if there is one. */
export function findShortcut(ahead: PathAhead, request: PosedRequest, outlook: Outlook): Repaired | undefined {
  if (!isClearGain(ahead.timeLeft, leastTimeOf(request), outlook.hysteresis)) return undefined;
  const strategy: Strategy = (repair) => repair.route();
  const committed = committedBranch(ahead, request, outlook.latency);
  const fresh = committed ? fromCommitment(ahead, request, committed, strategy) : fromPose(ahead, request, strategy);
  if (!isRepaired(fresh) || addsManoeuvre(fresh.outcome.plan.spans, ahead.path.spans, LOOP)) return undefined;
  const { duration, maxCurvature } = fresh.outcome.plan;
  const penalty = maxCurvature * bodyWidth(request.robot) * HAIRPIN.share > 1 ? HAIRPIN.seconds : 0;
  const gains = isClearGain(ahead.timeLeft, duration + penalty, outlook.hysteresis);
  // A path that is off its line for something that has gone returns to it, however little time that saves.
  const path = pathFor(ahead, request.waypoints);
  const strays = lengthOffLines(path, request) > lengthOffLines(fresh.outcome.path, request) + swerveRadius(request);
  return gains || strays ? { ...fresh, remedy: "shortcut" } : undefined;
}

/** A time that no plan beats, from the shortest route alone. Most looks for a shortcut end here, for a quarter of the work. */
function leastTimeOf(request: PosedRequest): number {
  const { robot, pose, waypoints, world, router, budget } = request;
  if (waypoints.length !== 1 || robot.footprint || !request.route || hasLegRules(request)) return -Infinity;
  const [from, to, inflation] = [positionOf(pose), positionOf(waypoints[0]), outerRadius(robot) + robot.margin];
  const isPlain = !waypoints[0].tolerance && [from, to].every((at) => world.isFree(at, inflation + SLACK.waypoint));
  const route = isPlain ? router.route(from, to, inflation, budget) : undefined;
  if (route?.status !== "found") return -Infinity;
  const braking = robot.maxSpeed ** 2 / (2 * robot.maxDeceleration);
  return (route.length + (route.length > braking ? braking : 0)) / robot.maxSpeed;
}

/** A clear path, led back to from the pose without any search. Undefined where that is worse than carrying on. */
export function rejoinPath(ahead: PathAhead, request: PosedRequest): Repaired | undefined {
  const { pose, robot, waypoints } = request;
  const path = pathFor(ahead, waypoints);
  const toRest = new MeasuredPath(path.spans.slice(0, nextRest(path.spans, 0))).length;
  if (pose.speed !== 0 && toRest < robot.arriveDistance && !isSamePose(pose, ahead.projection)) return undefined;
  for (const outcome of rejoinedPlans(path, request)) {
    if (!isWorse(outcome.plan, { spans: path.spans, duration: ahead.timeLeft })) return { outcome, remedy: "kept" };
  }
  return undefined;
}

/** A clear path from the robot's projection onto it, for a reply that must be a plan. It says no more than `kept`. */
export function stitchPath(ahead: PathAhead, request: PosedRequest): Repaired | undefined {
  const onPath = stitchedRequest(ahead, request, Infinity);
  const [outcome] = onPath ? rejoinedPlans(pathFor(ahead, request.waypoints), onPath) : [];
  return outcome && markStitched({ outcome, remedy: "kept" });
}

const isWorse = (plan: Plan, than: Pick<Plan, "spans" | "duration">): boolean =>
  isClearLoss(than.duration, plan.duration) || addsManoeuvre(plan.spans, than.spans, HOOK);

function leastChange(repair: PathRepair, { mayImprove, hysteresis }: Outlook): RepairOutcome | undefined {
  const least = repair.least();
  if (least && (least.remedy === "route" || (!mayImprove && repair.isCheap(least)))) return least;
  const fresh = repair.route();
  if (!isRepaired(fresh)) return least ?? (!fresh || failsAtStart(fresh) ? repair.brakeFirst() : undefined) ?? fresh;
  if (!least) return fresh;
  const isKept = least.remedy === "kept";
  if (!isClearGain(repair.costOf(least), repair.costOf(fresh), isKept ? hysteresis : 1)) return least;
  return isKept ? { ...fresh, remedy: "shortcut" } : fresh;
}

/** A local repair would know nothing of which lanes are open. A new route keeps to the old one wherever that still holds. */
function alongLanes(repair: PathRepair): RepairOutcome | undefined {
  const fresh = repair.route();
  return fresh && failsAtStart(fresh) ? (repair.brakeFirst() ?? fresh) : fresh;
}

const failsAtStart = ({ outcome }: RepairOutcome): boolean =>
  isFailure(outcome) && START_FAULTS.includes(outcome.error.code);

/** A plan from the exact pose, or a stitched one where that fails or loops and the stitched one does not. */
function fromPose(ahead: PathAhead, request: PosedRequest, strategy: Strategy): RepairOutcome | undefined {
  const exact = strategy(new PathRepair(ahead, request));
  const loopsMore = (than: readonly Span[]) => isRepaired(exact) && addsManoeuvre(exact.outcome.plan.spans, than, HOOK);
  const isSuspect = exact && (failsAtStart(exact) || loopsMore(ahead.path.spans));
  const onPath = isSuspect ? stitchedRequest(ahead, request) : undefined;
  if (!onPath || isSameStart(onPath, request)) return exact;
  const stitched = strategy(new PathRepair(ahead, onPath));
  // A plan with no spans would tell a robot that is beside its goal that it has arrived.
  if (!isRepaired(stitched) || stitched.outcome.plan.spans.length === 0) return exact;
  const { spans, duration } = stitched.outcome.plan;
  const isBetter = !isRepaired(exact) || (loopsMore(spans) && duration < exact.outcome.plan.duration);
  return isBetter ? markStitched(stitched) : exact;
}

/** A plan that keeps to the old path up to `committed`. It starts at the pose, if that costs nothing. */
function fromCommitment(ahead: PathAhead, request: PosedRequest, committed: Branch, strategy: Strategy) {
  const onPath = stitchedRequest(ahead, request);
  const stitched = onPath && strategy(new PathRepair(ahead, onPath, committed));
  if (!onPath || !isRepaired(stitched)) return undefined;
  if (isSameStart(onPath, request)) return stitched;
  const { aside, turned } = offsetBetween(request.pose, onPath.pose);
  const along = committed.place.distance;
  const endOf = ({ spans }: Plan) => {
    const measured = new MeasuredPath(spans);
    return positionOf(measured.poseAlong(along));
  };
  for (const outcome of rejoinedPlans(stitched.outcome.path, request)) {
    const strays =
      distance(endOf(outcome.plan), endOf(stitched.outcome.plan)) > aside + turned * along + COMMITMENT_SLACK;
    if (!strays && !isWorse(outcome.plan, stitched.outcome.plan)) return { ...stitched, outcome };
  }
  return markStitched(stitched);
}

const isSameStart = ({ pose: a }: PosedRequest, { pose: b }: PosedRequest): boolean =>
  isSamePose(a, b) && a.speed === b.speed && (a.speed === 0 || apart(a.course, b.course) < 1e-6);
