// What a pose or an edit means for one robot: whether its path stands, and what it needs.
import { turnBetween } from "../geometry/angle.ts";
import { distanceToBox } from "../geometry/box.ts";
import { distance } from "../geometry/point.ts";
import { type ErrorCode, isFailure } from "../model/plan.ts";
import { type Mission, type Pose, positionOf } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { Change } from "./change.ts";
import { NOTHING_REACHED, nextWaypoint, revise, travel } from "./itinerary.ts";
import type { JobKind } from "./job.ts";
import { bodyOf, standingOf } from "./plan-cache.ts";
import { leastSaving } from "./repair/worth.ts";
import type { Site } from "./site.ts";
import type { RobotState, State } from "./state.ts";

/** What a decision may look at besides the robot: the state with the event's edit made, and its world. */
export interface Context {
  readonly state: State;
  readonly site: Site;
}

/** A robot that has moved less than this, in metres and radians together, is where it was. */
const STILL = 1e-3;

/** Failures that come of the clock, a worker or how a plan was asked for, so that another try may end otherwise. */
const PASSING_FAULTS: readonly ErrorCode[] = ["timeout", "internal-error", "limit-exceeded", "invalid-input"];

export function afterPose(robot: RobotState, pose: Pose, context: Context): RobotState {
  const before = robot.pose ?? pose;
  const itinerary = travel(robot.itinerary, robot.mission, before, pose, bodyOf(robot));
  return track({ ...robot, pose, itinerary }, before, itinerary.count - robot.itinerary.count, context);
}

/** Holds the robot's pose against its path, given where it was before and how many waypoints it has reached since. */
export function track(robot: RobotState, before: Pose, reached: number, { state, site }: Context): RobotState {
  if (reached === 0 && (isStuck(robot) || isPausing(robot, state.now))) return robot;
  const standing = standingOf(robot, site);
  const stands = standing?.track(robot.pose ?? before, before, reached, site.world);
  return {
    ...robot,
    tracking: standing?.tracking,
    need: !stands || (reached > 0 && robot.mission.closed) ? "plan" : robot.need,
    leeway: standing && !stands ? 0 : robot.leeway,
    hysteresis: reached > 0 ? 1 : robot.hysteresis,
  };
}

export function afterChange(robot: RobotState, change: Change, { site }: Context): RobotState {
  if (!nextWaypoint(robot.itinerary, robot.mission)) return robot;
  const { pose, shapedAt } = robot;
  const standing = standingOf(robot, site);
  const saving = pose && standing && change.freed.length > 0 ? leastSaving(standing.timeLeft(pose), bodyOf(robot)) : 0;
  const mayImprove =
    robot.mayImprove || change.freed.some(({ box, since }) => since <= shapedAt && standing?.couldGainBy(box, saving));
  const spoilt = robot.need === "plan" || standing?.isSpoiltBy(change, site);
  const next = { ...robot, mayImprove, tracking: standing?.tracking };
  if (!spoilt) return !standing || mayImprove ? { ...next, need: "review" } : next;
  const gaps = standing && pose ? change.filled.map((box) => distanceToBox(positionOf(pose), box)) : [];
  return { ...next, need: "plan", leeway: gaps.reduce((a, b) => Math.min(a, b), robot.leeway) };
}

/** Takes the mission after an edit. With `afresh`, none of its waypoints is reached yet. */
export function afterMission(robot: RobotState, mission: Mission, afresh: boolean, { state }: Context): RobotState {
  const sameBody = mission.robot === robot.mission.robot;
  const sameTour = hasSameTour(mission, robot.mission);
  if (sameBody && sameTour && !afresh) return robot;
  return {
    ...robot,
    mission: { robot: mission.robot, waypoints: mission.waypoints, closed: mission.closed },
    itinerary: afresh ? NOTHING_REACHED : revise(robot.itinerary, robot.mission, mission),
    need: "plan",
    epoch: sameBody ? robot.epoch : state.revision,
    mayImprove: robot.mayImprove || !sameBody,
    hysteresis: sameTour ? robot.hysteresis : 1,
    backoff: undefined,
  };
}

/** Gives the path up, because paths are to be drawn another way. */
export function afterRestyle(robot: RobotState, { state }: Context): RobotState {
  const need = nextWaypoint(robot.itinerary, robot.mission) ? "plan" : robot.need;
  return { ...robot, tracking: undefined, need, epoch: state.revision, backoff: undefined };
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
