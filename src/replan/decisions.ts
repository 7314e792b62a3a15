// What a pose or an edit means for one robot: whether its path stands, and what it needs.

import { turnBetween } from "../geometry/angle.ts";
import { distanceToBox } from "../geometry/box.ts";
import { distance } from "../geometry/point.ts";
import { copyWith } from "../model/copy.ts";
import { isEqual } from "../model/equal.ts";
import { type ErrorCode, isFailure } from "../model/plan.ts";
import { type Mission, type Pose, positionOf } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { memberOf } from "../traffic/roster.ts";
import { leavingAfresh, leavingAfter } from "./behind.ts";
import type { SiteChange } from "./change.ts";
import { awaitsPasses, type CoverWork, isAtStart, needsNewPasses, newCoverWork, withPasses } from "./cover.ts";
import { earlierPlans, isFollower } from "./following.ts";
import { lastReached, lineStart, NOTHING_REACHED, nextWaypoint, revise, travel, waypointsAhead } from "./itinerary.ts";
import type { JobKind } from "./job.ts";
import { afterLaneEdit } from "./lane-edit.ts";
import { bodyOf, standingOf } from "./plan-cache.ts";
import { leastSaving } from "./repair/hysteresis.ts";
import type { Site } from "./site.ts";
import type { RobotState, State } from "./state.ts";
import { losesRoom } from "./validity.ts";
import { watchPatience } from "./waiting/wait.ts";

/** What a decision may look at besides the robot: the state with the event's edit made, and its world. */
export interface Context {
  readonly state: State;
  readonly site: Site;
}

/** A robot that has moved less than this, in metres and radians together, is where it was. */
const STILL = 1e-3;

/** Failures that come of the clock, a worker or how a plan was asked for, so that another try may end otherwise. */
const PASSING_FAULTS: readonly ErrorCode[] = ["timeout", "internal-error", "limit-exceeded", "invalid-input"];

/** A robot that has stood at the end of its path for so many seconds and poses, and has not arrived, will not. */
const LONGEST_STALL = { seconds: 2, poses: 10 };

/** In radians. A robot at rest whose heading changes by more than noise would is still lining up. */
const STILL_TURNING = 0.1;

/** In seconds: the least between two searches for a better way that a sensor's frames bring about. */
const LOOK_PAUSE = 0.5;

/** The robot keys that say how a path is followed, and have no part in making one. */
const FOLLOWING_KEYS = {
  reachDistance: 0,
  arriveDistance: 0,
  arriveAngle: 0,
  replanDistance: 0,
  latency: 0,
  patience: 0,
  priority: 0,
  makesWay: 0,
};

export function afterPose(robot: RobotState, pose: Pose, context: Context): RobotState {
  // The passes were laid from the first waypoint, and the robot turns out to be elsewhere.
  if (robot.cover && !robot.pose && !isAtStart(pose, robot.mission))
    return afterPose(afterMission({ ...robot, pose }, robot.cover.given, true, context), pose, context);
  const before = robot.pose ?? pose;
  const itinerary = travel(robot.itinerary, robot.mission, before, pose, bodyOf(robot));
  const reached = itinerary.count > robot.itinerary.count ? lastReached(itinerary, robot.mission) : undefined;
  const { elapsed } = context.state.transients.timer;
  const leaving = leavingAfter(robot.leaving, reached, before, pose, bodyOf(robot), elapsed);
  const outwaited = reached ? undefined : robot.outwaited;
  const moved = track(
    copyWith(robot, { pose, itinerary, leaving, outwaited }),
    before,
    itinerary.count - robot.itinerary.count,
    context,
  );
  return lookIfDue(moved.adopted?.wait ? watchPatience(moved, context) : watchForStall(moved, pose, context), context);
}

/** Holds the robot's pose against its paths, given where it was before and how many waypoints it has reached since. */
export function track(robot: RobotState, before: Pose, reached: number, context: Context): RobotState {
  // A plan that timed out is tried again when its pause is over, and not for a pose.
  if (reached === 0 && (isStuck(robot) || robot.backoff)) return robot;
  const pose = robot.pose ?? before;
  const standing = standingOf(robot);
  const stands = standing?.track(pose, before, reached, context.site);
  const earlier = robot.earlier.map((plan) => {
    const driven = standingOf(robot, plan);
    driven?.track(pose, before, reached, context.site);
    return { ...plan, tracking: driven?.tracking ?? plan.tracking };
  });
  return copyWith(robot, {
    tracking: standing?.tracking,
    earlier,
    need: !stands || (reached > 0 && robot.mission.closed) ? "plan" : robot.need,
    leeway: standing && !stands ? 0 : robot.leeway,
    hysteresis: reached > 0 ? 1 : robot.hysteresis,
  });
}

/** A robot that has driven all its path and is too far from its goal is led there from its exact pose. */
function watchForStall(robot: RobotState, { speed, heading }: Pose, { state }: Context): RobotState {
  const stands = Math.abs(speed) < REST_SPEED && robot.need !== "plan" && nextWaypoint(robot.itinerary, robot.mission);
  const left = stands ? standingOf(robot)?.distanceLeft : undefined;
  if (left === undefined || left > bodyOf(robot).arriveDistance)
    return robot.stalled ? { ...robot, stalled: undefined } : robot;
  const { now } = state.clock;
  const isStill = robot.stalled && Math.abs(turnBetween(robot.stalled.heading, heading)) <= STILL_TURNING;
  const stalled = isStill ? { ...robot.stalled, poses: robot.stalled.poses + 1 } : { since: now, poses: 1, heading };
  if (stalled.poses < LONGEST_STALL.poses || now - stalled.since < LONGEST_STALL.seconds) return { ...robot, stalled };
  return { ...robot, tracking: undefined, earlier: [], need: "plan" };
}

export function afterChange(robot: RobotState, change: SiteChange, context: Context): RobotState {
  const next = afterFloorChange(robot, change, context);
  return change.relaid ? afterLaneEdit(next, change.relaid, context) : next;
}

function afterFloorChange(robot: RobotState, change: SiteChange, context: Context): RobotState {
  const { pose, shapedAt } = robot;
  // A robot with no waypoints left has a path to drive only while it makes way.
  if (!nextWaypoint(robot.itinerary, robot.mission) && !memberOf(context.state.traffic?.members, robot.id)?.yielding) {
    // `kept` would say that the body is clear. A plan that goes nowhere tells its gap.
    const isCrowded = pose && isFollower(robot) && losesRoom(change.filled, pose, bodyOf(robot), context.site);
    return isCrowded ? { ...robot, need: "plan" } : robot;
  }
  const standing = standingOf(robot);
  const saving = pose && standing && change.freed.length > 0 ? leastSaving(standing.timeLeft(pose), bodyOf(robot)) : 0;
  const opens = (isNoise: boolean) =>
    change.freed.some(
      ({ box, since, mayBeNoise = false }) =>
        (mayBeNoise && pose !== undefined) === isNoise &&
        (robot.adopted?.wait !== undefined || (since <= shapedAt && standing?.couldGainBy(box, saving))),
    );
  const looking = lookIfDue(!robot.isLookDue && opens(true) ? { ...robot, isLookDue: true } : robot, context);
  const mayImprove = looking.mayImprove || opens(false);
  const spoilt = robot.need === "plan" || standing?.isSpoiltBy(change, pose, context.site);
  const tracking = standing?.tracking;
  const next =
    mayImprove === looking.mayImprove && tracking === robot.tracking ? looking : { ...looking, mayImprove, tracking };
  if (!spoilt) return !standing || mayImprove ? { ...next, need: "review" } : next;
  const gaps = standing && pose ? change.filled.map((box) => distanceToBox(positionOf(pose), box)) : [];
  // A path that a zone has made dearer can still be driven, so it would be kept without a look at other ways.
  return {
    ...next,
    mayImprove: mayImprove || change.zoned.length > 0,
    need: "plan",
    leeway: gaps.reduce((a, b) => Math.min(a, b), robot.leeway),
  };
}

/** Has a better way looked for if frames have called for that, but not for every frame. */
function lookIfDue(robot: RobotState, { state }: Context): RobotState {
  const now = state.transients.timer.elapsed;
  if (!robot.isLookDue || now - (robot.lookedAt ?? -Infinity) < LOOK_PAUSE) return robot;
  return {
    ...robot,
    isLookDue: false,
    lookedAt: now,
    mayImprove: true,
    need: robot.need === "plan" ? "plan" : "review",
  };
}

/** Takes the scenario's mission after an edit. With `restarts`, none of its waypoints is reached yet. */
export function afterMission(robot: RobotState, given: Mission, restarts: boolean, context: Context): RobotState {
  if (!given.cover) {
    const plain = robot.cover ? { ...robot, cover: undefined } : robot;
    return takeMission(plain, given, restarts || awaitsPasses(robot), context);
  }
  const own = { robot: given.robot, waypoints: given.waypoints, closed: given.closed, cover: given.cover };
  if (robot.cover && !restarts && !needsNewPasses(robot, own))
    return takeCover(robot, { ...robot.cover, given: own, isStale: false }, false, context);
  const waiting = takeCover(robot, newCoverWork(own, robot.pose), false, context);
  return { ...waiting, need: "plan", epoch: context.state.revision, backoff: undefined };
}

export const takeCover = (robot: RobotState, cover: CoverWork, afresh: boolean, context: Context): RobotState =>
  takeMission({ ...robot, cover }, withPasses(robot, cover, afresh, context.state), afresh, context);

function takeMission(robot: RobotState, mission: Mission, afresh: boolean, { state }: Context): RobotState {
  const sameTour = hasSameTour(mission, robot.mission);
  if (mission.robot === robot.mission.robot && sameTour && !afresh) return robot;
  const next = copyWith(robot, {
    mission: { robot: mission.robot, waypoints: mission.waypoints, closed: mission.closed },
    leaving: afresh ? leavingAfresh(robot) : robot.leaving,
    itinerary: afresh ? NOTHING_REACHED : revise(robot.itinerary, robot.mission, mission),
  });
  const sameBody =
    mission.robot === robot.mission.robot ||
    isEqual({ ...bodyOf(robot), ...FOLLOWING_KEYS }, { ...bodyOf(next), ...FOLLOWING_KEYS });
  const ahead = ({ itinerary, mission }: RobotState) => [
    waypointsAhead(itinerary, mission),
    mission.closed,
    lineStart(itinerary, mission),
  ];
  if (sameBody && robot.pose && robot.tracking && isEqual(ahead(robot), ahead(next))) return next;
  return copyWith(next, {
    need: "plan",
    epoch: sameBody ? robot.epoch : state.revision,
    mayImprove: robot.mayImprove || !sameBody,
    outwaited: afresh ? undefined : robot.outwaited,
    hysteresis: sameTour ? robot.hysteresis : 1,
    backoff: undefined,
  });
}

/** Gives the path up, because paths are to be drawn another way. The robot drives it until it has the next. */
export function afterRestyle(robot: RobotState, { state }: Context): RobotState {
  const need = nextWaypoint(robot.itinerary, robot.mission) ? "plan" : robot.need;
  const earlier = need === "plan" ? earlierPlans(robot, true) : [];
  return { ...robot, tracking: undefined, earlier, need, epoch: state.revision, backoff: undefined };
}

/** The job that the robot waits for, if any. */
export function dueJob(robot: RobotState, now: number): JobKind | undefined {
  if (robot.need === "plan") return "plan";
  if (robot.owed.edit !== undefined) return "answer";
  return robot.need === "review" && !isPausing(robot, now) ? "review" : undefined;
}

export const hasSameTour = (a: Mission, b: Mission): boolean => a.waypoints === b.waypoints && a.closed === b.closed;

const isPausing = ({ backoff }: RobotState, now: number): boolean => backoff !== undefined && now < backoff.until;

/** Whether the robot still stands where its plan failed, with nothing changed, so that the failure stands too. */
export function isStuck({ need, pose, adopted }: RobotState): boolean {
  if (need !== "nothing" || !pose || !adopted?.terms.pose || !isFailure(adopted.outcome)) return false;
  return !PASSING_FAULTS.includes(adopted.outcome.error.code) && hasStoodStill(adopted.terms.pose, pose);
}

const hasStoodStill = (then: Pose, now: Pose): boolean =>
  Math.max(Math.abs(then.speed), Math.abs(now.speed)) < REST_SPEED &&
  distance(positionOf(then), positionOf(now)) + Math.abs(turnBetween(then.heading, now.heading)) < STILL;
