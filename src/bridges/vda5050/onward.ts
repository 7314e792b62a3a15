// The way on from the end of a base. The server plans from where the vehicle is, which an order may no longer change.
import type { RobotMirror } from "../../client/mirror.ts";
import type { Site } from "../../live/site.ts";
import { planPath } from "../../planner/pipeline.ts";
import { clockBudget } from "../../scenario/budget.ts";
import { type Failure, isFailure, type Plan } from "../../scenario/plan.ts";
import type { Robot } from "../../scenario/robot.ts";
import type { Waypoint } from "../../scenario/scenario.ts";
import type { Step } from "./route.ts";

/** This runs beside the sockets. If it is not enough, the vehicle stops at its base's end and the server plans. */
const MOST_SECONDS = 0.25;

/** What the planner still wants visited, less what the base has seen to. */
export function waypointsBeyond(
  committed: readonly Waypoint[],
  { plan, progress }: RobotMirror,
  all: readonly Waypoint[],
): Waypoint[] {
  if (!plan || isFailure(plan) || progress?.arrived) return [];
  const byId = new Map(all.map((waypoint) => [waypoint.id, waypoint]));
  const next = Math.max(
    0,
    plan.waypoints.findIndex(({ id }) => id === progress?.next),
  );
  const ahead = plan.waypoints.slice(next).flatMap(({ id }) => byId.get(id) ?? []);
  let met = 0;
  for (const waypoint of committed) if (waypoint === ahead[met]) met++;
  // An order ends at a stop.
  return ahead[met - 1]?.stop ? [] : ahead.slice(met);
}

/** At speed if that can be done. A vehicle can always stop at the end of its base, so a plan from rest will do too. */
export function planOnward(site: Site, robot: Robot, from: Step, waypoints: readonly Waypoint[]): Plan | Failure {
  const { world, router, scenario } = site;
  const { zones, curve, blend, route, fairing, timeLimit } = scenario;
  const [x, y] = from.to.at;
  const attempt = (speed: number) =>
    planPath({
      ...{ world, router, zones, robot, waypoints, curve, blend, route, fairing, closed: false },
      pose: { x, y, heading: from.facing[1], speed: from.span.reverse ? -speed : speed },
      numberOf: (waypoint) => waypoints.indexOf(waypoint),
      budget: clockBudget(Math.min(timeLimit, MOST_SECONDS)),
    });
  const moving = from.to.stop ? undefined : attempt(from.maxSpeed);
  const outcome = moving && !isFailure(moving) ? moving : attempt(0);
  return isFailure(outcome) ? outcome : outcome.plan;
}
