// A live robot's `cover`. Its passes are laid once, by a job, and become waypoints of its mission, so the itinerary
// keeps its progress.
import { isFixture } from "../coverage/floor.ts";
import { type Ground, type Layout, layOut } from "../coverage/layout.ts";
import { startAt } from "../coverage/plan-cover.ts";
import { waypointsAlong } from "../coverage/waypoints.ts";
import { direction, distance, dot, subtract } from "../geometry/point.ts";
import { type Budget, workBudget } from "../model/budget.ts";
import type { Cover } from "../model/cover.ts";
import { isEqual } from "../model/equal.ts";
import { stays } from "../model/moving.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { resolveRobot } from "../model/robot.ts";
import { type Mission, type Pose, positionOf, type Scenario } from "../model/scenario.ts";
import type { RequestedWaypoint } from "../plan/request.ts";
import type { OpenPose } from "../search/primitives.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { nextWaypoint } from "./itinerary.ts";
import type { RobotState, State } from "./state.ts";

export interface CoverWork {
  /** The mission as the scenario has it. */
  readonly given: Mission;
  /** Absent until a job has laid it out. */
  readonly layout?: Layout | Failure;
  /** The revision whose floor it was laid out on. */
  readonly laidAt: number;
  readonly start?: OpenPose;
  /** The work begins at the first waypoint, and not at a pose that is elsewhere. */
  readonly startsAtWaypoint: boolean;
  /** Something has cut a part of the work off, so blocked straights are taken in two parts. */
  readonly splits: boolean;
  /** The waypoints that the planner found no way to or from. */
  readonly skipped: readonly RequestedWaypoint[];
  /** It is to be laid out again, unless the robot has begun. */
  readonly isStale?: boolean;
}

type Floor = Pick<State, "scenario" | "placedAt">;

/** All that a layout depends on. A worker's own copy of the obstacles may be in another order. */
export interface LayoutTerms extends Pick<CoverWork, "start"> {
  readonly ground: Ground;
  readonly robot: Mission["robot"];
  readonly cover: Cover;
  readonly timeLimit: number;
}

export const awaitsPasses = ({ cover }: RobotState): boolean => cover !== undefined && !cover.layout;

export const hasWorkLeft = (robot: RobotState): boolean =>
  awaitsPasses(robot) || nextWaypoint(robot.itinerary, robot.mission) !== undefined;

/** Undefined unless the robot awaits its passes. */
export function layoutTermsOf(scenario: Scenario, { cover: work }: RobotState): LayoutTerms | undefined {
  if (!work?.given.cover || work.layout) return undefined;
  const { boundary, map, obstacles, curve, timeLimit } = scenario;
  const ground = { boundary, map, obstacles: obstacles.filter(isFixture), curve };
  return { ground, robot: work.given.robot, cover: work.given.cover, start: work.start, timeLimit };
}

/** `timeLimit` is held against the work that is counted, so a busy machine lays the same passes as an idle one. */
export function laidOut({ ground, robot, cover, start, timeLimit }: LayoutTerms, budget: Budget): Layout | Failure {
  const counted = workBudget(timeLimit);
  return layOut(ground, robot, cover, start, (work) => counted(work) && budget(work));
}

export function newCoverWork(given: Mission, pose?: Pose): CoverWork {
  const startsAtWaypoint = !pose || isAtStart(pose, given);
  const start = startAt(startsAtWaypoint ? given.waypoints[0] : pose);
  return { given, laidAt: 0, start, startsAtWaypoint, splits: false, skipped: [] };
}

/** Whether the passes that the robot has, or waits for, will not do for this mission. */
export function needsNewPasses(robot: RobotState, given: Mission): boolean {
  const { cover: old, mission, itinerary } = robot;
  if (!old || old.given.cover !== given.cover) return true;
  const isOutdated = old.isStale || old.given.robot !== given.robot || old.given.waypoints[0] !== given.waypoints[0];
  return isOutdated && !(old.layout && mission.waypoints.slice(0, itinerary.next).some(isWork));
}

/** The mission with its passes among its waypoints. With `afresh`, none of them is reached. */
export function withPasses(robot: RobotState, cover: CoverWork, afresh: boolean, floor: Floor): Mission {
  const { given } = cover;
  // Meanwhile a robot drives on, and its path is held against edits as before.
  if (!cover.layout) return robot.pose ? { ...robot.mission, robot: given.robot } : given;
  if (isFailure(cover.layout)) return { ...given, waypoints: [] };

  const { scenario, placedAt } = floor;
  const late = scenario.obstacles.filter((each, i) => stays(each) && (placedAt[i] > cover.laidAt || !isFixture(each)));
  const skipped = new Set(cover.skipped.map(({ straight }) => straight));
  const all = waypointsAlong(cover.layout, late, resolveRobot(given.robot), cover.splits).filter(
    ({ straight }) => !skipped.has(straight),
  );
  const first = cover.startsAtWaypoint ? 1 : 0;
  const work = afresh ? all : keptUp(all, robot);
  const waypoints = [...given.waypoints.slice(0, first), ...work, ...given.waypoints.slice(first)];
  const isSame = isEqual(waypoints, robot.mission.waypoints);
  return { ...given, waypoints: isSame ? robot.mission.waypoints : waypoints };
}

const isWork = (waypoint?: RequestedWaypoint): boolean => waypoint?.straight !== undefined;

export function isAtStart(pose: Pose, { robot, waypoints: [first] }: Mission): boolean {
  const { reachDistance } = resolveRobot(robot);
  return first !== undefined && distance(positionOf(pose), positionOf(first)) <= reachDistance + (first.tolerance ?? 0);
}

/** What is reached stays as it was. Of the work as it now stands, only what lies ahead of the robot is taken. */
function keptUp(all: readonly RequestedWaypoint[], { pose, mission, itinerary }: RobotState) {
  const reached: readonly RequestedWaypoint[] = mission.waypoints.slice(0, itinerary.next);
  const done = reached.filter(isWork);
  const last = done.at(-1);
  if (!last || !pose) return all;
  if (last !== reached.at(-1) || itinerary.next === mission.waypoints.length) return done;
  const [own, next] = [last.straight as number, mission.waypoints[itinerary.next]];
  const isAhead = (end: RequestedWaypoint) =>
    isEqual(end, next) || dot(subtract(positionOf(end), positionOf(pose)), direction(end.heading as number)) > 0;
  const isLeft = (each: RequestedWaypoint) =>
    each.straight === own ? !last.leg && each.leg !== undefined && isAhead(each) : (each.straight as number) > own;
  return [...done, ...all.filter(isLeft)];
}

/** The first time, straights are only split, as the near part of one may still be in reach. */
export const withoutUnreachable = (cover: CoverWork, unreachable: readonly RequestedWaypoint[]): CoverWork => ({
  ...cover,
  splits: true,
  skipped: cover.splits ? [...cover.skipped, ...unreachable] : [],
});

/** Whether an edit calls for new passes, if the robot has not begun. A sensor's frames would bring too many. */
export function outdatesPasses(before: Scenario, after: Scenario, { pose, cover }: RobotState): boolean {
  if (after.timeLimit > before.timeLimit && (!cover?.layout || isFailure(cover.layout))) return true;
  if (before.boundary !== after.boundary || before.map !== after.map || before.curve !== after.curve) return true;
  if (before.obstacles === after.obstacles || Math.abs(pose?.speed ?? 0) >= REST_SPEED) return false;
  const fixtures = ({ obstacles }: Scenario) => obstacles.filter((each) => isFixture(each) && !(pose && each.group));
  return !isEqual(fixtures(before), fixtures(after));
}
