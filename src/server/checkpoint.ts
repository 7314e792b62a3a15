// The reducer's state as text, so that a resume need not go through all the messages that led to it.

import { deserialize, serialize } from "node:v8";
import type { Scenario } from "../model/scenario.ts";
import { MOST_PLANS_PER_MESSAGE } from "../replan/reducer.ts";
import { initialState, newRobot, type RobotState, type State } from "../replan/state.ts";
import { NO_TRAFFIC } from "../traffic/coordinator.ts";

export interface Checkpoint {
  readonly state: State;
  /** What ending a simulation goes back to. */
  readonly baseline?: Scenario;
}

/** A structured clone, which unlike JSON keeps maps, infinities, and which parts are one object. */
export function encodeCheckpoint({ state, baseline }: Checkpoint): string {
  return serialize({ state: { ...state, robots: state.robots.map(withoutPlans), coordinated: [] }, baseline }).toString(
    "base64",
  );
}

/** Undefined if it is damaged. `now` is when it was written, by this process's clock. Keys that it lacks start afresh. */
export function decodeCheckpoint(text: string, now: number): Checkpoint | undefined {
  try {
    const { state, baseline }: Checkpoint = deserialize(Buffer.from(text, "base64"));
    const { scenario, revision, clock, robots, lastPlanId, transients } = state;
    const { stampedAt } = transients.timer;
    const shift = now - state.now;
    const restored = {
      ...initialState(scenario, revision),
      ...state,
      now,
      traffic: state.traffic && { ...NO_TRAFFIC, ...state.traffic },
      clock: { ...clock, stamped: clock.stamped && { ...clock.stamped, lead: undefined } },
      transients: {
        ...transients,
        timer: { ...transients.timer, stampedAt: stampedAt === undefined ? undefined : stampedAt + shift },
      },
      // Jobs may have been running.
      lastPlanId: lastPlanId + MOST_PLANS_PER_MESSAGE * robots.length,
      robots: robots.map((robot) => ({
        ...newRobot(robot.id, robot.mission, revision),
        ...robot,
        seen: robot.seen && { ...robot.seen, at: robot.seen.at + shift },
      })),
    };
    return { state: restored, baseline };
  } catch {
    return undefined;
  }
}

/** Later plans are not recorded, so these could not be told from the ones that the robots drive. */
const withoutPlans = (robot: RobotState): RobotState => ({
  ...robot,
  need: robot.pose || robot.cover || robot.mission.waypoints.length > 0 ? "plan" : "nothing",
  owed: {},
  adopted: undefined,
  firstPlanId: undefined,
  tracking: undefined,
  release: undefined,
  earlier: [],
  backoff: undefined,
  discarded: undefined,
});
