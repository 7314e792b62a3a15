import type { Client, ClientEvent } from "../../client/client.ts";
import { missionOf } from "../../model/apply.ts";
import { isFailure, type Plan } from "../../model/plan.ts";
import type { Robot } from "../../model/robot.ts";
import { type Pose, positionOf, type Scenario } from "../../model/scenario.ts";
import type { Site } from "../../replan/site.ts";
import type { Ask } from "../../stream/scheduler.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { type Log, Problems } from "../bridge.ts";
import { type Channel, ID_PREFIX, newId } from "./channel.ts";
import { Dispatcher } from "./dispatcher.ts";
import { PoseFeed } from "./feed.ts";
import { Freshness } from "./freshness.ts";
import { restFromBase } from "./join.ts";
import { OnwardPlanner } from "./onward.ts";
import { Order } from "./order.ts";
import { hindrance, isIdle, type State } from "./reports.ts";
import { Cancellation, Delivery } from "./requests.ts";
import {
  contextOf,
  drivablePlan,
  isEditedSince,
  lengthLeft,
  type RobotContext,
  waypointsBeyond,
} from "./robot-context.ts";
import { isBlocked, leadingOn, poseAtNode, ROUNDING, type Step, stepsOf } from "./steps.ts";
import { type MapChoice, VehicleMonitor } from "./vehicle-monitor.ts";

export interface VehicleOptions {
  readonly robotId: string;
  readonly client: Client;
  readonly ask: Ask;
  /** A copy of the server's world, in which what is sent is proven. */
  readonly site: Site<Scenario>;
  readonly map: MapChoice;
  /** Metres of base to keep released. By default it follows from the robot's speed. */
  readonly base?: number;
  readonly straight?: boolean;
  /** How long to wait for an answer before asking again. */
  readonly retryMs: number;
  readonly log: Log;
}

/** A way that is this many metres shorter is worth a new horizon. */
const CLEAR_GAIN = 0.5;

/** So many waits for an answer, and a vehicle that is still cancelling is reported. */
const CANCEL_RETRIES = 3;

const OFF_PLAN = "No order: it stands beside its plan, and only that is released. Move it, or give it more margin.";

/** Enough to brake in, and a second's drive for the next update to arrive in. */
const usualBase = (robot: Robot): number => Math.max(1, brakingDistance(robot, robot.maxSpeed) + robot.maxSpeed);

/** The master control of one vehicle. Each event ends in `act`, which works out from the facts what to send. */
export class Vehicle {
  readonly #channel: Channel;
  readonly #options: VehicleOptions;
  readonly #problems: Problems;
  readonly #monitor: VehicleMonitor;
  readonly #feed: PoseFeed;
  readonly #freshness: Freshness;
  readonly #dispatcher: Dispatcher;
  readonly #onward: OnwardPlanner;
  /** The oldest plan that the vehicle may still drive. */
  #following?: number;
  #order?: Order;
  #delivery?: Delivery;
  #cancellation?: Cancellation;
  /** The scenario that the order was last proven in. */
  #provenIn?: Scenario;
  #closed = false;
  #horizonIsStale = false;
  #refusesCurves = false;
  #orderedAt = -Infinity;
  #lengthLeft = Infinity;

  constructor(channel: Channel, options: VehicleOptions) {
    this.#channel = channel;
    this.#options = options;
    this.#problems = new Problems(options.log, options.client, channel.label, options.robotId);
    this.#monitor = new VehicleMonitor(channel, options.map, this.#problems, options.log);
    this.#freshness = new Freshness(options.robotId);
    this.#feed = new PoseFeed(options.client, options.robotId, this.#problems, this.#freshness);
    this.#dispatcher = new Dispatcher(options.client, options.retryMs);
    this.#onward = new OnwardPlanner(options.ask, () => this.act());
  }

  receive(name: string, input: unknown): void {
    const { controlPoints } = this.#monitor.abilities;
    this.#monitor.receive(name, input);
    this.#horizonIsStale ||= this.#monitor.abilities.controlPoints < controlPoints;
    this.act();
  }

  disconnect(): void {
    this.#monitor.forget();
  }

  hear(event: ClientEvent): void {
    if (event.type === "bridge") return;
    const { client, robotId } = this.#options;
    this.#freshness.hear(event);
    const planned = client.state?.robots.get(robotId);
    if (client.state && planned && "robotId" in event && event.robotId === robotId) {
      const isLap = missionOf(client.state.scenario, robotId)?.closed === true;
      const isShorter = lengthLeft(planned) < this.#lengthLeft - CLEAR_GAIN;
      // Most new plans are the old way from a newer pose, and leave the order as it is.
      this.#horizonIsStale ||= event.type === "plan" && (isLap || isShorter || this.#order?.horizon.length === 0);
      this.#lengthLeft = lengthLeft(planned);
    }
    const concernsUs =
      "robotId" in event ? event.robotId === robotId : event.type !== "change" || event.message.type !== "pose";
    if (concernsUs) this.act();
  }

  /** Stops the vehicle without waiting for its answer. It stops at the end of its base in any case. */
  close(): void {
    this.#closed = true;
    if (this.#order || this.#cancellation) this.#channel.action("cancelOrder");
  }

  act(): void {
    if (this.#closed) return;
    this.#decide();
    this.#problems.state = this.#doing;
  }

  get #doing(): string {
    const { state } = this.#monitor;
    if (!state) return "offline";
    if (this.#cancellation) return "cancelling";
    if (state.driving) return "driving";
    return this.#order ? "waiting" : "idle";
  }

  #decide(): void {
    const now = performance.now();
    const { client, site, robotId, retryMs } = this.#options;
    const context = contextOf(client, site, robotId);
    this.#problems.set("robot", context ? undefined : `The planner has no robot ${robotId}.`);
    const { state, pose } = this.#monitor;
    const driven = this.#order && state ? this.#order.advance(state) : [];
    if (context) this.#feed.retrace(driven, pose, context);
    if (context) this.#sendPose(context);
    if (this.#order && state) this.#follow(this.#order, state, now);
    const danger = this.#order && this.#danger(this.#order, context);
    if (danger) this.#cancel(danger);
    const overreach = this.#order && context && this.#keepToRelease(this.#order, context);
    if (overreach) this.#cancel(overreach);
    if (this.#order && context && pose && !this.#order.passesNear(positionOf(pose), context.robot.replanDistance)) {
      this.#cancel("it is off its order by more than replanDistance. If it ignores trajectories, give --straight");
      this.#dispatcher.backOff(now);
    }
    if (!this.#channel.connected) return;
    // Traffic takes a vehicle that waits in silence to have broken down.
    const isWaiting = Boolean(context?.planned.waitingFor?.length);
    this.#monitor.poll(now, retryMs, isWaiting || this.#order !== undefined || this.#cancellation !== undefined);
    if (this.#cancellation?.isDone(state, now, retryMs / 4)) this.#cancellation = undefined;
    const overdue = this.#cancellation && now - this.#cancellation.startedAt > CANCEL_RETRIES * retryMs;
    this.#problems.set("cancel", overdue ? "It has not stopped for cancelOrder, or has not said so." : undefined);
    if (this.#cancellation || this.#feed.catchingUp || !context || !state) return;
    if (!this.#order && this.#mayOrder(now)) this.#begin(context, state, now);
    if (this.#order) this.#extend(this.#order, context, state, now);
  }

  #sendPose(context: RobotContext): void {
    const { state, pose } = this.#monitor;
    const isFree = !this.#order && !this.#cancellation && state && isIdle(state);
    if (context.released === undefined) this.#following = context.planned.planId;
    else if (isFree) this.#following = this.#dispatcher.following(context);
    const following = context.released === undefined ? undefined : this.#following;
    this.#feed.send(pose, context, following, this.#order?.base[0]?.span.reverse);
  }

  /** Keeps the order on the planner's latest plan, and within its release. Says why the base must be cancelled, if so. */
  #keepToRelease(order: Order, context: RobotContext): string | undefined {
    const { released, planned, site, robot } = context;
    if (released === undefined) {
      order.planId = undefined;
      return undefined;
    }
    // The horizon is renewed here, since a way on of our own would not be released.
    const renew = this.#horizonIsStale && this.#freshness.holds(context.mirror);
    if (renew) this.#horizonIsStale = false;
    if (order.planId !== planned.planId || renew) {
      const [plan, last, { pose }] = [drivablePlan(context), order.lastReleased, this.#monitor];
      if (!plan && order.isDriven) return undefined;
      const rest = plan && pose && restFromBase(plan, order, pose, context);
      if (!rest || !last) return "its new plan leaves the base";
      const steps = rest.plan.spans.length > 0 ? this.#stepsOf(rest.plan, context, rest.from) : undefined;
      order.horizon = (steps && leadingOn(last, steps, { world: site.world, robot })) ?? [];
      order.needs = rest.from - ROUNDING;
    }
    // A new plan's release may end a little sooner with nothing in its way. The old one's holds until it has caught up.
    const mayCatchUp = order.planId !== undefined && planned.waitingFor?.length === 0;
    if (order.needs <= released) this.#following = planned.planId;
    else if (!mayCatchUp) return "its release ends before its base does";
    order.planId = planned.planId;
    return undefined;
  }

  /** Holds the order against the vehicle's state. */
  #follow(order: Order, state: State, now: number): void {
    const outcome = this.#delivery?.outcome(state, now, this.#options.retryMs) ?? "accepted";
    const isOurs = state.orderId === order.id;
    const holdUp = hindrance(state);
    this.#problems.set("fitness", holdUp && `It is held up: ${holdUp}.`);
    if (outcome === "waiting") return;
    this.#delivery = undefined;
    if (outcome !== "accepted") {
      const simpler = outcome.blamesCurves && !this.#refusesCurves;
      this.#refusesCurves ||= simpler;
      this.#options.log(
        `It refused the order: ${outcome.refusal}.${simpler ? " It gets straight edges from now on." : ""}`,
      );
      if (!simpler) this.#dispatcher.backOff(now);
      if (isOurs) this.#cancel("it cannot be extended");
      else this.#order = undefined;
    } else if (!isOurs || (isIdle(state) && order.base.length > 0)) {
      this.#end("It has dropped its order.", now);
    } else if (order.isDriven && !state.driving) {
      if (isIdle(state)) this.#end("It has finished its order.", now);
      else this.#cancel("no way on was found from the end of the base");
    }
  }

  #end(news: string, now: number): void {
    this.#options.log(news);
    this.#order = undefined;
    this.#dispatcher.backOff(now);
  }

  /** Why the vehicle must not drive its base, if so. */
  #danger(order: Order, context: RobotContext | undefined): string | undefined {
    if (!context) return "the planner has no such robot";
    const { planned, mission, site, robot } = context;
    if (this.#monitor.lost) return "its position is unknown";
    if (planned.plan && isFailure(planned.plan))
      return `there is no path. ${planned.plan.error.message.replace(/\.$/, "")}`;
    if (mission.cover) return 'its robot has a "cover"';
    if (mission.waypoints.length === 0 && context.released === undefined) return "it has no waypoints";
    const [before, { scenario }] = [this.#provenIn, site];
    this.#provenIn = scenario;
    if (!before || before === scenario) return undefined;
    const setting = { world: site.world, robot };
    const position = this.#monitor.pose && positionOf(this.#monitor.pose);
    if (order.base.some((step, i) => isBlocked(step, setting, i === 0 ? position : undefined)))
      return "its base is blocked";
    this.#horizonIsStale ||= isEditedSince(before, context) || order.horizon.some((step) => isBlocked(step, setting));
    return undefined;
  }

  #cancel(reason: string): void {
    this.#options.log(`Cancelling its order: ${reason}.`);
    this.#order = this.#delivery = undefined;
    this.#cancellation = new Cancellation(this.#channel);
  }

  #begin(context: RobotContext, state: State, now: number): void {
    if (state.nodeStates.length > 0 && state.orderId.startsWith(ID_PREFIX)) {
      this.#cancel("it is left from earlier");
      return;
    }
    const { pose } = this.#monitor;
    const busy = state.nodeStates.length > 0 ? "it has one from another master control" : undefined;
    const covers = context.mission.cover && 'its robot has a "cover", and an order cannot switch a tool';
    const unfit = covers ?? busy ?? hindrance(state) ?? (pose ? undefined : "it has given no position");
    const last = context.planned.plan;
    this.#problems.set("fitness", unfit && `It can take no order: ${unfit}.`);
    this.#problems.set("path", last && isFailure(last) ? `No path: ${last.error.message}` : undefined);
    const waits = state.driving || this.#monitor.awaitsFactsheet(now, this.#options.retryMs);
    const isReady = !unfit && !waits && this.#freshness.holds(context.mirror);
    const steps = pose && isReady ? this.#firstSteps(pose, context, now) : undefined;
    if (!steps) return;
    this.#order = new Order(newId(), this.#options.map.id ?? "", context.robot.replanDistance, steps);
    if (context.released !== undefined) this.#following = this.#order.planId = context.planned.planId;
    this.#provenIn = context.site.scenario;
    this.#horizonIsStale = false;
  }

  #firstSteps(pose: Pose, context: RobotContext, now: number): Step[] | undefined {
    if (context.released === undefined) {
      const plan = this.#dispatcher.planFor(pose, context, now, this.#onward);
      return plan && this.#stepsOf(plan, context);
    }
    const rest = this.#dispatcher.restFor(pose, context, now);
    if (rest) this.#problems.set("start", rest === "off-plan" ? OFF_PLAN : undefined);
    return rest && rest !== "off-plan" ? this.#stepsOf(rest.plan, context, rest.from) : undefined;
  }

  #stepsOf(plan: Plan, { site, robot, mission }: RobotContext, from?: number): Step[] | undefined {
    const { base = usualBase(robot), straight } = this.#options;
    const controlPoints = straight || this.#refusesCurves ? 2 : this.#monitor.abilities.controlPoints;
    const { world, scenario } = site;
    const steps = stepsOf(plan, {
      world,
      robot,
      zones: scenario.zones,
      waypoints: mission.waypoints,
      longest: base / 2,
      controlPoints,
      from,
    });
    this.#problems.set("edges", isFailure(steps) ? `No order: ${steps.error.message}` : undefined);
    return isFailure(steps) ? undefined : steps;
  }

  #mayOrder(now: number): boolean {
    return !this.#delivery && now - this.#orderedAt >= this.#monitor.abilities.orderIntervalMs;
  }

  #extend(order: Order, context: RobotContext, state: State, now: number): void {
    if (!this.#mayOrder(now)) return;
    // While an edit is being planned, a horizon that is stale must not be released.
    if (this.#horizonIsStale && !this.#freshness.holds(context.mirror)) return;
    if (this.#horizonIsStale && order.lastReleased && !this.#renewHorizon(order, order.lastReleased, context)) return;
    const { base = usualBase(context.robot) } = this.#options;
    const wanted = state.newBaseRequest ? 2 * base : base;
    const message = order.release(wanted, this.#monitor.abilities.edges, context.released);
    if (order.updateId < 0) this.#order = undefined;
    if (!message) return;
    const goal = [...order.base, ...order.horizon].flatMap(({ visits }) => visits).at(0);
    if (order.updateId === 0) this.#options.log(`New order towards ${goal?.id ?? "a place to wait"}.`);
    this.#orderedAt = now;
    this.#delivery = new Delivery(this.#channel, message, state, now);
  }

  /** False while the plan is being made. It starts at speed if it can, and a vehicle can always stop at its base's end. */
  #renewHorizon(order: Order, from: Step, context: RobotContext): boolean {
    const speeds = from.to.stop ? [0] : [from.span.reverse ? -from.maxSpeed : from.maxSpeed, 0];
    const poses = speeds.map((speed) => poseAtNode(from, speed));
    const plan = this.#onward.planFrom(from, context, poses, waypointsBeyond(order.committed, context));
    if (!plan) return false;
    order.horizon = (plan !== "none" && this.#stepsOf(plan, context)) || [];
    this.#horizonIsStale = order.horizon.length === 0 && this.#onward.askedIn !== context.mirror.scenario;
    return true;
  }
}
