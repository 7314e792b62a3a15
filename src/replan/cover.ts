// A live robot's `cover`. Its passes are laid once and become waypoints of its mission, so the itinerary keeps its
// progress. They follow from the messages alone, and so come out the same when a recording is resumed.
import { isFixture } from "../coverage/floor.ts";
import { type Layout, layOut } from "../coverage/layout.ts";
import { startAt } from "../coverage/plan-cover.ts";
import { waypointsAlong } from "../coverage/waypoints.ts";
import { direction, distance, dot, subtract } from "../geometry/point.ts";
import { workBudget } from "../model/budget.ts";
import { isEqual } from "../model/equal.ts";
import { stays } from "../model/moving.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { resolveRobot } from "../model/robot.ts";
import { type Mission, type Pose, positionOf, type Scenario } from "../model/scenario.ts";
import type { RequestedWaypoint } from "../plan/request.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { RobotState, State } from "./state.ts";

export interface CoverWork {
  /** The mission as the scenario has it. */
  readonly given: Mission;
  readonly layout: Layout | Failure;
  /** The revision at which it was laid out. */
  readonly laidAt: number;
  /** The work begins at the first waypoint, and not at a pose that is elsewhere. */
  readonly startsAtWaypoint: boolean;
  /** Something has cut a part of the work off, so blocked straights are taken in two parts. */
  readonly splits: boolean;
  /** The waypoints that the planner found no way to or from. */
  readonly skipped: readonly RequestedWaypoint[];
  /** It is to be laid out again, unless the robot has begun. */
  readonly isStale?: boolean;
}

type Floor = Pick<State, "scenario" | "placedAt" | "revision">;

/** The mission with its passes among its waypoints. With `afresh`, none of them is reached. */
export function withPasses(robot: RobotState, given: Mission, restarts: boolean, floor: Floor) {
  const old = robot.cover;
  if (!given.cover) return { mission: given, cover: undefined, afresh: restarts };
  const reached: readonly RequestedWaypoint[] = robot.mission.waypoints.slice(0, robot.itinerary.next);
  const hasBegun = reached.some(isWork);
  const isOutdated = old?.isStale || old?.given.robot !== given.robot || old.given.waypoints[0] !== given.waypoints[0];
  const afresh = restarts || !old || old.given.cover !== given.cover || (isOutdated && !hasBegun);
  const cover = afresh ? laidOut(given, given.cover, robot.pose, floor) : { ...old, given, isStale: false };
  if (isFailure(cover.layout)) return { mission: { ...given, waypoints: [] }, cover, afresh };

  const { scenario, placedAt } = floor;
  const late = scenario.obstacles.filter((each, i) => stays(each) && (placedAt[i] > cover.laidAt || !isFixture(each)));
  const skipped = new Set(cover.skipped.map(({ straight }) => straight));
  const all = waypointsAlong(cover.layout, late, resolveRobot(given.robot), cover.splits).filter(
    ({ straight }) => !skipped.has(straight),
  );
  const first = cover.startsAtWaypoint ? 1 : 0;
  const work = afresh ? all : keptUp(all, reached, robot);
  const waypoints = [...given.waypoints.slice(0, first), ...work, ...given.waypoints.slice(first)];
  const isSame = isEqual(waypoints, robot.mission.waypoints);
  return { mission: { ...given, waypoints: isSame ? robot.mission.waypoints : waypoints }, cover, afresh };
}

const isWork = (waypoint?: RequestedWaypoint): boolean => waypoint?.straight !== undefined;

function laidOut(
  given: Mission,
  cover: NonNullable<Mission["cover"]>,
  pose: Pose | undefined,
  floor: Floor,
): CoverWork {
  const startsAtWaypoint = !pose || isAtStart(pose, given);
  const start = startAt(startsAtWaypoint ? given.waypoints[0] : pose);
  // By the clock, a job that was under way could run out of time as its recording is resumed, and lose its progress.
  const layout = layOut(floor.scenario, given.robot, cover, start, workBudget(floor.scenario.timeLimit));
  return { given, layout, laidAt: floor.revision, startsAtWaypoint, splits: false, skipped: [] };
}

export function isAtStart(pose: Pose, { robot, waypoints: [first] }: Mission): boolean {
  const { reachDistance } = resolveRobot(robot);
  return first !== undefined && distance(positionOf(pose), positionOf(first)) <= reachDistance + (first.tolerance ?? 0);
}

/** What is reached stays as it was. Of the work as it now stands, only what lies ahead of the robot is taken. */
function keptUp(
  all: readonly RequestedWaypoint[],
  reached: readonly RequestedWaypoint[],
  { pose, mission, itinerary }: RobotState,
) {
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
  if (after.timeLimit > before.timeLimit && isFailure(cover?.layout)) return true;
  if (before.boundary !== after.boundary || before.map !== after.map || before.curve !== after.curve) return true;
  if (before.obstacles === after.obstacles || Math.abs(pose?.speed ?? 0) >= REST_SPEED) return false;
  const fixtures = ({ obstacles }: Scenario) => obstacles.filter((each) => isFixture(each) && !(pose && each.group));
  return !isEqual(fixtures(before), fixtures(after));
}
