import type { Client } from "../../client/client.ts";
import type { Mirror, RobotMirror } from "../../client/mirror.ts";
import { missionOf } from "../../model/apply.ts";
import { isFailure, type Plan } from "../../model/plan.ts";
import { type Robot, resolveRobot } from "../../model/robot.ts";
import type { Mission, Scenario, Waypoint } from "../../model/scenario.ts";
import type { Site } from "../../replan/site.ts";
import { endsOrder } from "./actions.ts";

/** What the planner knows of one robot at one moment. */
export interface RobotContext {
  readonly mirror: Mirror;
  readonly site: Site<Scenario>;
  readonly mission: Mission;
  readonly robot: Robot;
  readonly planned: RobotMirror;
  /** How far along its plan it may drive, which may be Infinity. Undefined while there are no releases. */
  readonly released?: number;
}

export function contextOf(client: Client, site: Site<Scenario>, robotId: string): RobotContext | undefined {
  const mirror = client.connected ? client.state : undefined;
  const mission = mirror && missionOf(mirror.scenario, robotId);
  const planned = mirror?.robots.get(robotId);
  if (!mission || !planned) return undefined;
  const told = planned.released === null ? Infinity : planned.released;
  const released = told ?? (mirror.scenario.traffic ? 0 : undefined);
  return { mirror, mission, planned, released, site: site.update(mirror.scenario), robot: resolveRobot(mission.robot) };
}

/** Whether the robot's limits, its waypoints or the zones are others than in an earlier scenario. */
export function isEditedSince(before: Scenario, { mirror, mission, planned }: RobotContext): boolean {
  const was = missionOf(before, planned.robotId);
  return (
    before.zones !== mirror.scenario.zones ||
    (["robot", "waypoints", "closed"] as const).some((key) => was?.[key] !== mission[key])
  );
}

/** The planner's plan, if it leads anywhere. */
export const drivablePlan = ({ planned: { plan } }: RobotContext): Plan | undefined =>
  plan && !isFailure(plan) && plan.spans.length > 0 ? plan : undefined;

/** How many metres of the planner's path are left. */
export const lengthLeft = ({ plan, progress }: RobotMirror): number =>
  plan && !isFailure(plan) ? plan.length - (progress?.distance ?? 0) : Infinity;

/** Whether the plan ends before a way that is shut for now. It then lists only the waypoints that it meets. */
export const isShutOut = ({ planned: { plan } }: RobotContext): boolean =>
  plan !== undefined && !isFailure(plan) && Boolean(plan.waitingFor?.length);

function waypointsAhead(context: RobotContext): Waypoint[] {
  const [{ plan, progress }, { waypoints, closed }] = [context.planned, context.mission];
  if (!plan || isFailure(plan) || progress?.arrived) return [];
  if (isShutOut(context)) {
    const next = waypoints.findIndex(({ id }) => id === (progress?.next ?? plan.waypoints[0]?.id));
    return next < 0 ? [] : [...waypoints.slice(next), ...(closed ? waypoints.slice(0, next) : [])];
  }
  const byId = new Map(waypoints.map((waypoint) => [waypoint.id, waypoint]));
  const next = plan.waypoints.findIndex(({ id }) => id === progress?.next);
  return plan.waypoints.slice(Math.max(0, next)).flatMap(({ id }) => byId.get(id) ?? []);
}

/** What the planner still wants visited, less what the base has seen to. */
export function waypointsBeyond(committed: readonly Waypoint[], context: RobotContext): Waypoint[] {
  const ahead = waypointsAhead(context);
  let met = 0;
  for (const waypoint of committed) if (waypoint === ahead[met]) met++;
  return met > 0 && endsOrder(ahead[met - 1]) ? [] : ahead.slice(met);
}

export function waypointBefore(waypoint: Waypoint, { waypoints, closed }: Mission): Waypoint | undefined {
  const index = waypoints.indexOf(waypoint);
  return index > 0 || (closed && index === 0) ? waypoints.at(index - 1) : undefined;
}
