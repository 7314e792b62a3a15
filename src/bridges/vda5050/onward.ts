// The way on from the end of a base. The server plans from where the vehicle is, which an order may no longer change.
import type { RobotMirror } from "../../client/mirror.ts";
import { clockBudget } from "../../model/budget.ts";
import { isFailure, type Plan } from "../../model/plan.ts";
import type { Pose, Waypoint } from "../../model/scenario.ts";
import { planPath } from "../../plan/pipeline.ts";
import type { Step } from "./route.ts";
import type { View } from "./view.ts";

/** This runs beside the sockets. If it is not enough, the vehicle stops at its base's end and the server plans. */
const MOST_SECONDS = 0.25;

/** How many metres of the planner's path are left. */
export const lengthLeft = ({ plan, progress }: RobotMirror): number =>
  plan && !isFailure(plan) ? plan.length - (progress?.distance ?? 0) : Infinity;

/** What the planner still wants visited, less what the base has seen to. */
export function waypointsBeyond(committed: readonly Waypoint[], { planned, mission }: View): Waypoint[] {
  const { plan, progress } = planned;
  if (!plan || isFailure(plan) || progress?.arrived) return [];
  const byId = new Map(mission.waypoints.map((waypoint) => [waypoint.id, waypoint]));
  const next = plan.waypoints.findIndex(({ id }) => id === progress?.next);
  const ahead = plan.waypoints.slice(Math.max(0, next)).flatMap(({ id }) => byId.get(id) ?? []);
  let met = 0;
  for (const waypoint of committed) if (waypoint === ahead[met]) met++;
  // An order ends at a stop.
  return ahead[met - 1]?.stop ? [] : ahead.slice(met);
}

/** A plan that has spans, if there is one. */
export function planFrom({ site, robot }: View, pose: Pose, waypoints: readonly Waypoint[]): Plan | undefined {
  const { world, router, scenario } = site;
  const { zones, curve, blend, route, fairing, timeLimit } = scenario;
  const numberOf = (waypoint: Waypoint) => waypoints.indexOf(waypoint);
  const budget = clockBudget(Math.min(timeLimit, MOST_SECONDS));
  const style = { curve, blend, route, fairing, closed: false };
  const outcome = planPath({ world, router, zones, robot, pose, waypoints, numberOf, budget, ...style });
  return isFailure(outcome) || outcome.plan.spans.length === 0 ? undefined : outcome.plan;
}

/** At speed if that can be done. A vehicle can always stop at the end of its base, so a plan from rest will do too. */
export function planOnward(view: View, from: Step, committed: readonly Waypoint[]): Plan | undefined {
  const waypoints = waypointsBeyond(committed, view);
  if (waypoints.length === 0) return undefined;
  const [x, y] = from.to.at;
  const atSpeed = (speed: number) => planFrom(view, { x, y, heading: from.facing[1], speed }, waypoints);
  return (from.to.stop ? undefined : atSpeed(from.span.reverse ? -from.maxSpeed : from.maxSpeed)) ?? atSpeed(0);
}
