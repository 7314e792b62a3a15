// The way on from the end of a base. The server plans from where the vehicle is, which an order may no longer change.

import { randomUUID } from "node:crypto";
import { isFailure, type Plan } from "../../model/plan.ts";
import { isHolonomic } from "../../model/robot.ts";
import type { Pose, Scenario, Waypoint } from "../../model/scenario.ts";
import { leavingAfter } from "../../replan/behind.ts";
import { newRobot } from "../../replan/state.ts";
import type { Ask } from "../../stream/scheduler.ts";
import { travelling } from "../../timing/kinematics.ts";
import { isEditedSince, isShutOut, type RobotContext, waypointBefore } from "./robot-context.ts";

/** No more is released meanwhile. If it is not enough, the vehicle stops at its base's end and gets a new order. */
const MOST_SECONDS = 0.25;

/** Has the server's scheduler plan for one vehicle, from a place where the server does not know it to be. */
export class OnwardPlanner {
  /** The scenario of the last plan. One that fails in another is worth a second try. */
  askedIn?: Scenario;
  readonly #id = randomUUID();
  readonly #ask: Ask;
  readonly #answered: () => void;
  #asked?: { readonly key: object; readonly scenario: Scenario; readonly found?: Plan | "none" };

  constructor(ask: Ask, answered: () => void) {
    this.#ask = ask;
    this.#answered = answered;
  }

  /** Undefined while it is being made: call again with the same `key`. It starts at the first of `poses` that has a way. */
  planFrom(key: object, context: RobotContext, poses: Pose[], waypoints: Waypoint[]): Plan | "none" | undefined {
    const asked = this.#asked;
    if (asked && !asked.found) return undefined;
    this.#asked = undefined;
    if (asked?.key === key && !isEditedSince(asked.scenario, context)) return asked.found;
    const { scenario } = context.mirror;
    this.askedIn = scenario;
    if (waypoints.length === 0) return "none";
    this.#asked = { key, scenario };
    void this.#search(context, poses, waypoints).then((found) => {
      this.#asked = { key, scenario, found };
      this.#answered();
    });
    return undefined;
  }

  async #search(context: RobotContext, poses: Pose[], waypoints: Waypoint[]): Promise<Plan | "none"> {
    const { mission, robot } = context;
    const before = waypointBefore(waypoints[0], mission);
    // It waits for a way to open only where the robot itself does.
    const settings = isShutOut(context) ? mission.robot : { ...mission.robot, patience: 0 };
    const standIn = newRobot(this.#id, { robot: settings, waypoints, closed: false }, 0);
    for (const pose of isHolonomic(robot) ? poses.map(travelling) : poses) {
      const start = before ? { ...pose, x: before.x, y: before.y } : pose;
      const leaving = { ...leavingAfter(undefined, before, start, pose, robot, 0), wait: undefined };
      const outcome = (await this.#ask({ ...standIn, pose, leaving }, MOST_SECONDS)).found?.outcome;
      if (outcome && !isFailure(outcome) && outcome.plan.spans.length > 0) return outcome.plan;
    }
    return "none";
  }
}
