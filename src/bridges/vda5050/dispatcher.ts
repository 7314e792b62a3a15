import type { Client } from "../../client/client.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { startHeading } from "../../geometry/bezier.ts";
import { distance } from "../../geometry/point.ts";
import { startOf } from "../../geometry/span.ts";
import { isFailure, type Plan } from "../../model/plan.ts";
import { type Pose, positionOf, type Waypoint } from "../../model/scenario.ts";
import { planFrom, waypointBefore, waypointsBeyond } from "./onward.ts";
import type { RobotContext } from "./robot-context.ts";

/** A plan starts where the vehicle stands if it is this near, in metres and in radians. */
const SAME_PLACE = 0.05;
const SAME_HEADING = 0.1;
const LONGEST_PAUSE_MS = 60_000;

const startsAt = ({ spans: [first] }: Plan, pose: Pose): boolean =>
  distance(startOf(first), positionOf(pose)) <= SAME_PLACE &&
  Math.abs(turnBetween(startHeading(first), pose.heading)) <= SAME_HEADING;

/** Finds the plan for a new order, and holds back when orders keep coming to nothing. */
export class Dispatcher {
  readonly #client: Client;
  readonly #retryMs: number;
  #goal?: Waypoint;
  #retries = 0;
  #notBefore = 0;
  #refreshedAt?: number;

  constructor(client: Client, retryMs: number) {
    this.#client = client;
    this.#retryMs = retryMs;
  }

  /** An order has ended. If the planner still wants the same waypoint, each further try waits twice as long. */
  backOff(now: number): void {
    this.#notBefore = Math.max(this.#notBefore, now + Math.min(LONGEST_PAUSE_MS, this.#retryMs * 2 ** this.#retries++));
  }

  /** The path from a vehicle at rest, once the planner has somewhere to send it. */
  planFor(pose: Pose, context: RobotContext, now: number): Plan | undefined {
    const { plan, robotId } = context.planned;
    const waypoints = waypointsBeyond([], context);
    if (!plan || isFailure(plan) || plan.spans.length === 0 || waypoints.length === 0) return undefined;
    if (!context.planned.pose) return undefined;
    if (waypoints[0] !== this.#goal) {
      // An order cannot say "wait", so the next one is held back.
      const before = waypointBefore(waypoints[0], context.mission);
      const near = context.robot.replanDistance + (before?.tolerance ?? 0);
      const wait = before?.wait && distance(positionOf(before), positionOf(pose)) <= near ? before.wait : 0;
      [this.#goal, this.#retries, this.#notBefore] = [waypoints[0], 0, now + 1000 * wait];
    }
    if (now < this.#notBefore) return undefined;
    const fits = startsAt(plan, pose) && waypoints[0].id === plan.waypoints[0].id;
    if (!fits && this.#refreshedAt === undefined) {
      this.#refreshedAt = now;
      // An edit that changes nothing is answered from the last pose, which may be the one that arrives.
      void this.#client.send({ type: "robot.set", robotId, robot: {} });
    }
    if (!fits && now < (this.#refreshedAt ?? now) + this.#retryMs) return undefined;
    this.#refreshedAt = undefined;
    // The planner lets a path stand while a robot beside it is about to stop, but an order must start at the vehicle.
    return fits ? plan : planFrom(context, pose, waypoints);
  }
}
