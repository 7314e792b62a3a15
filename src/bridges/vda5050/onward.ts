// The way on from the end of a base. The server plans from where the vehicle is, which an order may no longer change.

import type { RobotMirror } from "../../client/mirror.ts";
import { clockBudget } from "../../model/budget.ts";
import { isFailure, type Plan } from "../../model/plan.ts";
import { resolveRobot } from "../../model/robot.ts";
import { isStop, type Mission, type Pose, type Waypoint } from "../../model/scenario.ts";
import { leavingAfter } from "../../replan/behind.ts";
import { jobFor, runJob } from "../../replan/job.ts";
import { initialState, newRobot } from "../../replan/state.ts";
import type { RobotContext } from "./robot-context.ts";
import type { Step } from "./steps.ts";

/** This runs beside the sockets. If it is not enough, the vehicle stops at its base's end and the server plans. */
const MOST_SECONDS = 0.25;

/** How many metres of the planner's path are left. */
export const lengthLeft = ({ plan, progress }: RobotMirror): number =>
  plan && !isFailure(plan) ? plan.length - (progress?.distance ?? 0) : Infinity;

/** What the planner still wants visited, less what the base has seen to. */
export function waypointsBeyond(committed: readonly Waypoint[], { planned, mission }: RobotContext): Waypoint[] {
  const { plan, progress } = planned;
  if (!plan || isFailure(plan) || progress?.arrived) return [];
  const byId = new Map(mission.waypoints.map((waypoint) => [waypoint.id, waypoint]));
  const next = plan.waypoints.findIndex(({ id }) => id === progress?.next);
  const ahead = plan.waypoints.slice(Math.max(0, next)).flatMap(({ id }) => byId.get(id) ?? []);
  let met = 0;
  for (const waypoint of committed) if (waypoint === ahead[met]) met++;
  // An order ends at a stop.
  return met > 0 && isStop(ahead[met - 1]) ? [] : ahead.slice(met);
}

export function waypointBefore(waypoint: Waypoint, { waypoints, closed }: Mission): Waypoint | undefined {
  const index = waypoints.indexOf(waypoint);
  return index > 0 || (closed && index === 0) ? waypoints.at(index - 1) : undefined;
}

/** A plan that has spans, if there is one. It is the server's own kind of job, for a robot that stands at `pose`. */
export function planFrom(
  { site, mission, planned }: RobotContext,
  pose: Pose,
  waypoints: readonly Waypoint[],
): Plan | undefined {
  const before = waypointBefore(waypoints[0], mission);
  const start = before ? { ...pose, x: before.x, y: before.y } : pose;
  const leaving = { ...leavingAfter(undefined, before, start, pose, resolveRobot(mission.robot), 0), wait: undefined };
  const robot = { ...newRobot(planned.robotId, { robot: mission.robot, waypoints, closed: false }, 0), pose, leaving };
  const job = jobFor(initialState(site.scenario), robot, "plan");
  const outcome = runJob(job, site, clockBudget(Math.min(job.timeLimit, MOST_SECONDS))).found?.outcome;
  return !outcome || isFailure(outcome) || outcome.plan.spans.length === 0 ? undefined : outcome.plan;
}

/** At speed if that can be done. A vehicle can always stop at the end of its base, so a plan from rest will do too. */
export function planOnward(context: RobotContext, from: Step, committed: readonly Waypoint[]): Plan | undefined {
  const waypoints = waypointsBeyond(committed, context);
  if (waypoints.length === 0) return undefined;
  const [x, y] = from.to.at;
  const atSpeed = (speed: number) => planFrom(context, { x, y, heading: from.facing[1], speed }, waypoints);
  return (from.to.stop ? undefined : atSpeed(from.span.reverse ? -from.maxSpeed : from.maxSpeed)) ?? atSpeed(0);
}
