// A holonomic robot faces one way and moves another. Some keys contradict that, and some mean nothing without it.
import { invalidInput } from "./limits.ts";
import type { Failure } from "./plan.ts";
import { isHolonomic, type RobotSettings } from "./robot.ts";
import type { Mission, Pose, Scenario } from "./scenario.ts";
import { quote } from "./suggest.ts";

const CONTRADICTIONS: readonly (readonly [key: keyof RobotSettings, allowed: unknown, reason: string])[] = [
  ["minTurnRadius", 0, "it can move in any direction and turn on the spot"],
  ["canReverse", true, "it can move in any direction"],
  ["maxReverseSpeed", undefined, "it has no gears, and maxSpeed holds in every direction"],
  ["trackWidth", 0, "that key describes a differential drive"],
  ["maxCurvatureRate", undefined, "it does not steer along its path"],
];

export const contradictionsIn = (robot: RobotSettings) =>
  CONTRADICTIONS.filter(([key, allowed]) => (robot[key] ?? allowed) !== allowed);

const NEEDS_DRIVE = 'which needs a robot with "drive": "holonomic". Set that, or leave the key out.';

function checkMission({ robot, waypoints }: Mission): Failure | undefined {
  if (!isHolonomic(robot)) {
    const faced = waypoints.find(({ face }) => face);
    return faced && invalidInput(`Waypoint ${quote(faced.id)} has a face, ${NEEDS_DRIVE}`);
  }
  const [key, , reason] = contradictionsIn(robot)[0] ?? [];
  return key && invalidInput(`A holonomic robot cannot have ${key}: ${robot[key]}, as ${reason}. Leave ${key} out.`);
}

/** What is the same as `before` is not looked at again. */
export function checkDrives(scenario: Scenario, before?: Scenario): Failure | undefined {
  const earlier = before ? [before, ...before.robots] : [];
  for (const [i, mission] of [scenario, ...scenario.robots].entries()) {
    const isSame = mission.robot === earlier[i]?.robot && mission.waypoints === earlier[i].waypoints;
    const fault = isSame ? undefined : checkMission(mission);
    if (fault) return fault;
  }
  return undefined;
}

export const checkSideSpeed = ({ sideSpeed }: Pose, robot: RobotSettings): Failure | undefined =>
  sideSpeed && !isHolonomic(robot) ? invalidInput(`The pose has a sideSpeed, ${NEEDS_DRIVE}`) : undefined;
