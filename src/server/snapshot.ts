import type { RobotSnapshot } from "../client/protocol.ts";
import { forecastsOf } from "../replan/moving/tracked.ts";
import { releasedOf } from "../replan/release/release.ts";
import { progressReply } from "../replan/replies.ts";
import type { RobotState, State } from "../replan/state.ts";
import { inBodyFrame } from "../timing/kinematics.ts";
import { plainPlan } from "./outbox.ts";

/** Whether a pose has been found on the robot's plan since that was made. */
export const hasProgress = ({ pose, adopted, tracking }: RobotState): boolean =>
  tracking?.place !== undefined && pose !== adopted?.terms.pose;

export function snapshotOf(robot: RobotState, now: number): RobotSnapshot {
  const { id, adopted, pose, seen } = robot;
  const { next, distance, arrived } = progressReply(robot, 0);
  return {
    robotId: id,
    planId: adopted?.planId,
    plan: adopted && plainPlan(adopted),
    ...releasedOf(robot),
    ...(seen && { pose: pose && inBodyFrame(pose), poseAge: now - seen.at, simulated: seen.simulated }),
    progress: hasProgress(robot) ? { next, distance, arrived } : undefined,
  };
}

/** On a real floor, things have moved on since the last message. A simulated one moves only with its messages. */
export function agesOf(state: State, now: number): [id: string, seconds: number][] {
  const real = state.robots.find(({ seen }) => seen && !seen.simulated);
  return forecastsOf(state, real).map(({ obstacle, age }) => [obstacle.id, age + (real ? now - state.now : 0)]);
}
