// Which plan a robot is driving. A reply takes time to arrive, so that need not be the last one that it was sent.
import { isFailure } from "../model/plan.ts";
import type { RobotState, TrackedPlan } from "./state.ts";

/** A robot that is further behind than this many plans is taken to be on none of those in between. */
const MOST_EARLIER = 4;

/** Whether the robot says which plan it drives and has a path, so that an edit which misses that needs no new plan. */
export const isFollower = ({ following, tracking }: RobotState): boolean =>
  following !== undefined && tracking !== undefined;

/** Takes what a pose says that the robot is driving. A robot that names a plan unknown here lacks the latest one. */
export function afterFollowing(robot: RobotState, following: number | undefined): RobotState {
  if (following === robot.following) return robot;
  if (following === undefined) return { ...robot, following };
  const earlier = robot.earlier.filter((plan) => plan.adopted.planId >= following || !robot.tracking);
  const next = { ...robot, following, earlier };
  return followsUnknownPlan(next) ? { ...next, need: "plan" } : next;
}

export const followsUnknownPlan = ({ following, adopted, firstPlanId = Infinity }: RobotState): boolean =>
  following !== undefined && !(adopted !== undefined && firstPlanId <= following && following <= adopted.planId);

/** The plans that a robot may still drive once it is sent another. After a failure, it brakes along the one it had. */
export function earlierPlans(robot: RobotState, failed: boolean): readonly TrackedPlan[] {
  const { adopted, tracking, release, earlier, following, pose } = robot;
  const all =
    adopted && tracking && !isFailure(adopted.outcome) ? [...earlier, { adopted, tracking, release }] : earlier;
  if (!pose) return [];
  if (following === undefined) return failed ? all.slice(-1) : [];
  return all.length > MOST_EARLIER ? all.toSpliced(1, 1) : all;
}
