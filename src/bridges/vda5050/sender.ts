import { isFailure } from "../../model/plan.ts";
import type { Robot } from "../../model/robot.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import type { Log, Problems } from "../bridge.ts";
import type { ActionTracker } from "./actions.ts";
import type { Channel } from "./channel.ts";
import type { Order } from "./order.ts";
import type { StepMaker } from "./order-keeper.ts";
import type { State } from "./reports.ts";
import { Delivery } from "./requests.ts";
import type { RobotContext } from "./robot-context.ts";
import { stepsOf, tasksOf } from "./steps.ts";
import type { VehicleMonitor } from "./vehicle-monitor.ts";

export interface SenderOptions {
  /** Metres of base to keep released. By default it follows from the robot's speed. */
  readonly base?: number;
  readonly straight?: boolean;
  /** How long to wait for an answer before asking again. */
  readonly retryMs: number;
  readonly log: Log;
}

interface SenderParts extends SenderOptions {
  readonly channel: Channel;
  readonly monitor: VehicleMonitor;
  readonly tracker: ActionTracker;
  readonly problems: Problems;
}

/** Enough to brake in, and a second's drive for the next update to arrive in. */
const usualBase = (robot: Robot): number => Math.max(1, brakingDistance(robot, robot.maxSpeed) + robot.maxSpeed);

/** Puts plans in the form that one vehicle takes, and gets them to it one message at a time. */
export class OrderSender {
  /** The message that the vehicle's state has yet to show. */
  delivery?: Delivery;
  readonly #parts: SenderParts;
  #sentAt = -Infinity;

  constructor(parts: SenderParts) {
    this.#parts = parts;
  }

  readonly stepsOf: StepMaker = (plan, { site, robot, mission }, from) => {
    const { base = usualBase(robot), straight, monitor, tracker, problems } = this.#parts;
    const steps = stepsOf(plan, {
      world: site.world,
      robot,
      zones: site.scenario.zones,
      waypoints: mission.waypoints,
      longest: base / 2,
      controlPoints: straight ? 2 : monitor.abilities.controlPoints,
      dialect: monitor.dialect,
      isOmnidirectional: monitor.abilities.isOmnidirectional,
      tasksAt: (waypoints) => tracker.tasksAt(waypoints),
      from,
    });
    problems.set("edges", isFailure(steps) ? `No order: ${steps.error.message}` : undefined);
    return isFailure(steps) ? undefined : steps;
  };

  maySend(now: number): boolean {
    return !this.delivery && now - this.#sentAt >= this.#parts.monitor.abilities.orderIntervalMs;
  }

  /** Releases as much more of the order as is due. False if no message would hold it. */
  send(order: Order, { robot, released }: RobotContext, state: State, now: number): boolean {
    const { base = usualBase(robot), channel, monitor, tracker, problems, log } = this.#parts;
    const { abilities, dialect } = monitor;
    // The first node of an order is held too, and one edge is the least that lets it move.
    const room = Math.max(abilities.nodesHeld - order.base.length - 1, order.base.length === 0 ? 1 : 0);
    const fits = (message: object) => abilities.bytes === Infinity || channel.sizeOf(message) <= abilities.bytes;
    const wanted = state.newBaseRequest ? 2 * base : base;
    const sent = order.release(wanted, { dialect, edges: Math.min(abilities.edges, room), fits }, released);
    if (!sent) return true;
    const tooLong = `No order: one edge does not fit its limit of ${abilities.bytes} bytes.`;
    problems.set("size", sent === "too-long" ? tooLong : undefined);
    if (sent === "too-long") return false;
    tracker.release(order.id, tasksOf(sent.steps));
    const goal = [...order.base, ...order.horizon].flatMap(({ visits }) => visits).at(0);
    if (order.updateId === 0) log(`New order towards ${goal?.id ?? "a place to wait"}.`);
    this.#sentAt = now;
    this.delivery = new Delivery(channel, sent.message, state, now);
    return true;
  }

  /** What has become of the last message. After `simplified`, the next leaves out the fields that it was refused for. */
  outcome(state: State, now: number): "waiting" | "accepted" | "simplified" | "refused" {
    const { monitor, problems, retryMs } = this.#parts;
    const outcome = this.delivery?.outcome(state, now, retryMs) ?? "accepted";
    if (outcome !== "waiting") this.delivery = undefined;
    if (outcome === "accepted") problems.set("refusal", undefined);
    if (typeof outcome === "string") return outcome;
    const simpler = outcome.blames.filter((field) => !monitor.refused.has(field));
    for (const field of simpler) monitor.refused.add(field);
    const remedy = simpler.length > 0 ? ` It gets no ${simpler.join(" and no ")} from now on.` : "";
    problems.set("refusal", `It refused the order: ${outcome.refusal}.${remedy}`);
    return simpler.length > 0 ? "simplified" : "refused";
  }
}
