import type { Client } from "../../client/client.ts";
import type { Mirror, RobotMirror } from "../../client/mirror.ts";
import { missionOf } from "../../model/apply.ts";
import { type Robot, resolveRobot } from "../../model/robot.ts";
import type { Mission, Scenario } from "../../model/scenario.ts";
import type { Site } from "../../replan/site.ts";
import type { SiteCopy } from "../bridge.ts";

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

export function contextOf(client: Client, site: SiteCopy, robotId: string): RobotContext | undefined {
  const mirror = client.connected ? client.state : undefined;
  const mission = mirror && missionOf(mirror.scenario, robotId);
  const planned = mirror?.robots.get(robotId);
  if (!mission || !planned) return undefined;
  const told = planned.released === null ? Infinity : planned.released;
  const released = told ?? (mirror.scenario.traffic ? 0 : undefined);
  return { mirror, mission, planned, released, site: site.at(mirror), robot: resolveRobot(mission.robot) };
}
