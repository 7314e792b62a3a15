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
}

export function contextOf(client: Client, site: SiteCopy, robotId: string): RobotContext | undefined {
  const mirror = client.connected ? client.state : undefined;
  const mission = mirror && missionOf(mirror.scenario, robotId);
  const planned = mirror?.robots.get(robotId);
  return mission && planned && { mirror, mission, planned, site: site.at(mirror), robot: resolveRobot(mission.robot) };
}
