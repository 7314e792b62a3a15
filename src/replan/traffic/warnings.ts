// What a robot's plans say about a set-up under which robots could touch.
import type { Warning } from "../../model/plan.ts";
import { REST_SPEED } from "../../timing/kinematics.ts";
import { bodyOf } from "../plan-cache.ts";
import type { RobotState, State } from "../state.ts";

const NO_TRAFFIC: Warning = {
  code: "no-traffic",
  message:
    "Several robots share this floor, and nothing keeps them apart. Set traffic: true in the scenario, or by " +
    "settings.set. With traffic: false this is not said.",
};

const NO_MARGIN: Warning = {
  code: "no-margin",
  message: "The robot has no margin, so it may touch another if it is at all off its path. Give it a margin.",
};

export const NOT_FOLLOWING: Warning = {
  code: "not-following",
  message:
    "The robot drives without saying which plan it follows, so a late reply could leave it outside its claim. " +
    "Send the plan's planId as following in each pose.",
};

export const drivesUnannounced = ({ pose, following }: RobotState): boolean =>
  following === undefined && Math.abs(pose?.speed ?? 0) >= REST_SPEED;

const isOnFloor = ({ pose, mission }: RobotState): boolean => pose !== undefined || mission.waypoints.length > 0;

export function trafficWarnings({ scenario, robots }: State, robot: RobotState): Warning[] {
  if (scenario.traffic === false || !isOnFloor(robot)) return [];
  if (!scenario.traffic) return robots.some((other) => other.id !== robot.id && isOnFloor(other)) ? [NO_TRAFFIC] : [];
  return [...(bodyOf(robot).margin === 0 ? [NO_MARGIN] : []), ...(drivesUnannounced(robot) ? [NOT_FOLLOWING] : [])];
}
