import { isDeepStrictEqual } from "node:util";
import type { Client, ClientEvent } from "../../client/client.ts";
import { missionOf } from "../../model/apply.ts";
import { isFailure } from "../../model/plan.ts";
import { positionOf, type Scenario } from "../../model/scenario.ts";
import { quote } from "../../model/suggest.ts";
import type { Site } from "../../replan/site.ts";
import type { Ask } from "../../stream/scheduler.ts";
import { Problems } from "../bridge.ts";
import { ActionTracker } from "./actions.ts";
import type { Channel } from "./channel.ts";
import { Dispatcher } from "./dispatcher.ts";
import { PoseFeed } from "./feed.ts";
import { Freshness } from "./freshness.ts";
import { OnwardPlanner } from "./onward.ts";
import { Order } from "./order.ts";
import { OrderKeeper } from "./order-keeper.ts";
import { actionUnderWay, describeError, hindrance, isIdle, type State } from "./reports.ts";
import { Cancellation } from "./requests.ts";
import { contextOf, isShutOut, type RobotContext } from "./robot-context.ts";
import { OrderSender, type SenderOptions } from "./sender.ts";
import { tasksOf } from "./steps.ts";
import { type MapChoice, VehicleMonitor } from "./vehicle-monitor.ts";

export interface VehicleOptions extends SenderOptions {
  readonly robotId: string;
  readonly client: Client;
  readonly ask: Ask;
  /** A copy of the server's world, in which what is sent is proven. */
  readonly site: Site<Scenario>;
  readonly map: MapChoice;
}

/** So many waits for an answer, and a vehicle that is still cancelling is reported. */
const CANCEL_RETRIES = 3;

/** The master control of one vehicle. Each event ends in `act`, which works out from the facts what to send. */
export class Vehicle {
  readonly #channel: Channel;
  readonly #options: VehicleOptions;
  readonly #problems: Problems;
  readonly #monitor: VehicleMonitor;
  readonly #feed: PoseFeed;
  readonly #freshness: Freshness;
  readonly #dispatcher: Dispatcher;
  readonly #keeper: OrderKeeper;
  readonly #tracker: ActionTracker;
  readonly #sender: OrderSender;
  #order?: Order;
  #cancellation?: Cancellation;
  #closed = false;
  #isWaiting = false;
  #actingSince?: number;

  constructor(channel: Channel, options: VehicleOptions) {
    this.#channel = channel;
    this.#options = options;
    this.#problems = new Problems(options.log, options.client, channel.label, options.robotId);
    this.#monitor = new VehicleMonitor(channel, options.map, this.#problems, options.log);
    this.#freshness = new Freshness(options.robotId);
    this.#feed = new PoseFeed(options.client, options.robotId, this.#problems, this.#freshness);
    const hasPose = options.client.state?.robots.get(options.robotId)?.pose !== undefined;
    this.#tracker = new ActionTracker(options.robotId, this.#problems, channel.ids, hasPose);
    const onward = new OnwardPlanner(options.ask, () => this.act());
    const parts = { ...options, tracker: this.#tracker, problems: this.#problems };
    this.#sender = new OrderSender({ ...parts, channel, monitor: this.#monitor });
    const { stepsOf } = this.#sender;
    this.#keeper = new OrderKeeper(this.#monitor, this.#freshness, onward, stepsOf);
    this.#dispatcher = new Dispatcher({ ...parts, onward, stepsOf });
  }

  receive(name: string, input: unknown): void {
    const { abilities } = this.#monitor;
    this.#monitor.receive(name, input);
    this.#keeper.isStale ||= !isDeepStrictEqual(this.#monitor.abilities, abilities);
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
    const mission = client.state && missionOf(client.state.scenario, robotId);
    if (mission && planned) {
      this.#tracker.hear(event, mission, planned.pose !== undefined);
      if ("robotId" in event && event.robotId === robotId) this.#keeper.hear(event, planned, mission, this.#order);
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
    if (state.paused) return "paused";
    if (this.#tracker.isActing) return "acting";
    if (state.driving) return "driving";
    if (this.#tracker.isHeld) return "held";
    return this.#order || this.#isWaiting ? "waiting" : "idle";
  }

  #decide(): void {
    const now = performance.now();
    const { client, site, robotId, retryMs } = this.#options;
    const context = contextOf(client, site, robotId);
    this.#problems.set("robot", context ? undefined : `The planner has no robot ${robotId}.`);
    const { state, pose } = this.#monitor;
    const driven = this.#order && state ? this.#order.advance(state) : [];
    if (state) this.#tracker.follow(state, tasksOf(driven));
    if (state && pose && context && this.#channel.ids.isOwnOrder(state.orderId))
      this.#tracker.inherit(state, pose, context);
    if (context) this.#feed.retrace(driven, pose, context);
    if (context) this.#sendPose(context);
    if (this.#order && state) this.#follow(this.#order, state, now);
    if (this.#order) this.#guard(this.#order, context, now);
    if (!this.#channel.connected) return;
    this.#isWaiting = context !== undefined && (Boolean(context.planned.waitingFor?.length) || isShutOut(context));
    this.#monitor.poll(now, retryMs, this.#patience(now));
    if (!this.#cancellation && state && !hindrance(state)) this.#monitor.tidy(now);
    if (this.#cancellation?.isDone(state, now, retryMs / 4)) this.#cancellation = undefined;
    const overdue = this.#cancellation && now - this.#cancellation.startedAt > CANCEL_RETRIES * retryMs;
    this.#problems.set("cancel", overdue ? "It has not stopped for cancelOrder, or has not said so." : undefined);
    if (this.#cancellation || this.#feed.catchingUp || !context || !state) return;
    if (!this.#order && this.#sender.maySend(now)) this.#begin(context, state, now);
    if (this.#order) this.#extend(this.#order, context, state, now);
  }

  /**
   * How long a silence may last before the state is asked for. A lost one would stall an order, and a wait is timed by
   * poses. But a vehicle must keep every request, so it is asked less and less during an action, and not while held up.
   */
  #patience(now: number): number {
    const [{ retryMs }, { state }] = [this.#options, this.#monitor];
    this.#actingSince = this.#tracker.isActing ? (this.#actingSince ?? now) : undefined;
    if (this.#cancellation || this.#sender.delivery) return retryMs;
    if ((state && hindrance(state)) || !(this.#order || this.#isWaiting)) return Infinity;
    return Math.max(retryMs, (now - (this.#actingSince ?? now)) / 2);
  }

  #guard(order: Order, context: RobotContext | undefined, now: number): void {
    const { pose } = this.#monitor;
    if (!context) this.#cancel("the planner has no such robot");
    else if (order.isInPlace || (order.isDriven && this.#tracker.isActing)) {
      // Nothing is left to drive, so no news of the floor is a reason to break an action off.
      if (context.mission.waypoints.length === 0 || this.#tracker.isGivenUp)
        this.#cancel("its action is not wanted any more");
    } else {
      const danger = this.#keeper.check(order, context);
      if (danger) this.#cancel(danger);
      else if (pose && !order.passesNear(positionOf(pose), context.robot.replanDistance)) {
        this.#cancel("it is off its order by more than replanDistance. If it ignores trajectories, give --straight");
        this.#dispatcher.backOff(now);
      }
    }
  }

  #sendPose(context: RobotContext): void {
    const { state, pose } = this.#monitor;
    const isFree = !this.#order && !this.#cancellation && state && isIdle(state);
    if (context.released === undefined) this.#keeper.following = context.planned.planId;
    else if (isFree) this.#keeper.following = this.#dispatcher.following(context);
    const following = context.released === undefined ? undefined : this.#keeper.following;
    this.#feed.send(pose, context, following, this.#order?.base[0]?.span);
  }

  /** Holds the order against the vehicle's state. */
  #follow(order: Order, state: State, now: number): void {
    const outcome = this.#sender.outcome(state, now);
    const isOurs = state.orderId === order.id;
    const holdUp = hindrance(state);
    this.#problems.set("fitness", holdUp && `It is held up: ${holdUp}.`);
    if (outcome === "waiting") return;
    const critical = state.errors.find(({ errorLevel }) => errorLevel === "CRITICAL");
    if (outcome !== "accepted") {
      if (outcome === "refused") this.#dispatcher.backOff(now);
      if (isOurs) this.#cancel("it cannot be extended");
      else this.#order = undefined;
    } else if (!isOurs || (isIdle(state) && order.base.length > 0)) {
      this.#end("It has dropped its order.", now);
    } else if (critical && !order.isDriven) {
      this.#cancel(`it cannot go on with it, for ${describeError(critical)}`);
      this.#dispatcher.backOff(now);
    } else if (order.isDriven && !state.driving && !this.#tracker.isActing) {
      if (isIdle(state)) this.#end("It has finished its order.", now);
      else this.#cancel("no way on was found from the end of the base");
    }
  }

  #end(news: string, now: number): void {
    this.#options.log(news);
    this.#order = undefined;
    this.#dispatcher.backOff(now);
  }

  #cancel(reason: string): void {
    this.#options.log(`Cancelling its order: ${reason}.`);
    this.#order = this.#sender.delivery = undefined;
    this.#cancellation = new Cancellation(this.#channel);
  }

  #begin(context: RobotContext, state: State, now: number): void {
    if (state.nodeStates.length > 0 && this.#channel.ids.isOwnOrder(state.orderId)) {
      this.#cancel("it is left from earlier");
      return;
    }
    const { pose } = this.#monitor;
    const busy = state.nodeStates.length > 0 ? "it has one from another master control" : undefined;
    const action = actionUnderWay(state);
    const acting = action && `its action ${quote(action.actionType ?? action.actionId)} has not ended`;
    const covers = context.mission.cover && 'its robot has a "cover", and an order cannot switch a tool';
    const unfit = covers ?? busy ?? hindrance(state) ?? acting ?? (pose ? undefined : "it has given no position");
    const last = context.planned.plan;
    this.#problems.set("fitness", unfit && `It can take no order: ${unfit}.`);
    this.#problems.set("path", last && isFailure(last) ? `No path: ${last.error.message}` : undefined);
    const waits =
      state.driving ||
      this.#tracker.isHeld ||
      this.#tracker.isActing ||
      this.#monitor.awaitsFactsheet(now, this.#options.retryMs);
    const isReady = !unfit && !waits && this.#freshness.holds(context.mirror);
    const steps = pose && isReady ? this.#dispatcher.firstSteps(pose, context, now) : undefined;
    if (!steps) return;
    this.#order = new Order(this.#channel.ids.order(), this.#options.map.id ?? "", context.robot.replanDistance, steps);
    this.#keeper.begin(this.#order, context);
  }

  #extend(order: Order, context: RobotContext, state: State, now: number): void {
    if (!this.#sender.maySend(now) || (order.isDriven && this.#tracker.isActing)) return;
    if (!order.isInPlace && !this.#keeper.refresh(order, context, this.#tracker.owed)) return;
    const fits = this.#sender.send(order, context, state, now);
    if (order.updateId >= 0) return;
    this.#order = undefined;
    if (!fits) this.#dispatcher.backOff(now);
  }
}
