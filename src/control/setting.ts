import { invalidInput } from "../model/limits.ts";
import { DEFAULT_ROBOT } from "../model/message.ts";
import type { Failure } from "../model/plan.ts";
import { type Robot, type RobotSettings, resolveRobot } from "../model/robot.ts";
import type { Zone } from "../model/scenario.ts";
import { quote } from "../model/suggest.ts";

/** What a controller needs of a scenario. Any parsed one will do, such as a client's `state.scenario`. */
export interface ControlScenario {
  readonly robot?: RobotSettings;
  readonly robots?: readonly { readonly id: string; readonly robot: RobotSettings; readonly closed?: boolean }[];
  readonly closed?: boolean;
  readonly zones?: readonly Zone[];
}

export interface ControlSetting {
  readonly robot: Robot;
  readonly zones: readonly Zone[];
}

/** The schemas would double a browser's download, so only the limits that a command depends on are checked here. */
export function settingOf(scenario: ControlScenario, robotId = DEFAULT_ROBOT): ControlSetting | Failure {
  const settings =
    robotId === DEFAULT_ROBOT ? (scenario.robot ?? {}) : scenario.robots?.find(({ id }) => id === robotId)?.robot;
  if (!settings) return invalidInput(`The scenario has no robot ${quote(robotId)}.`);
  const isBad = (value: unknown) => value !== undefined && !(Number.isFinite(value) && Number(value) > 0);
  const [bad] = Object.entries(settings).find(([key, value]) => key.startsWith("max") && isBad(value)) ?? [];
  if (bad) return invalidInput(`robot.${bad} should be a number above 0. Pass the scenario through parseScenario.`);
  return { robot: resolveRobot(settings), zones: scenario.zones ?? [] };
}
