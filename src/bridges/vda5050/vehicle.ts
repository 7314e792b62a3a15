import type { Client, ClientEvent } from "../../client/client.ts";
import type { Mirror, RobotMirror } from "../../client/mirror.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { startHeading } from "../../geometry/bezier.ts";
import { distance } from "../../geometry/point.ts";
import { startOf } from "../../geometry/span.ts";
import type { Site } from "../../live/site.ts";
import { brakingDistance } from "../../motion/limits.ts";
import { missionOf } from "../../scenario/apply.ts";
import { isFailure, type Plan } from "../../scenario/plan.ts";
import { type Robot, resolveRobot } from "../../scenario/robot.ts";
import { type Mission, type Pose, positionOf, type Scenario } from "../../scenario/scenario.ts";
import { type Log, Problems, type SiteCopy } from "../bridge.ts";
import { type Channel, ID_PREFIX, newId } from "./channel.ts";
import { planOnward, waypointsBeyond } from "./onward.ts";
import { Order } from "./order.ts";
import { isIdle, type State, unfitness } from "./reports.ts";
import { Cancellation, Delivery } from "./requests.ts";
import { isBlocked, type Step, stepsOf } from "./route.ts";
import { type MapChoice, Watch } from "./watch.ts";

export interface VehicleOptions {
  readonly robotId: string;
  readonly client: Client;
  readonly site: SiteCopy;
  readonly map: MapChoice;
  /** Metres of base to keep released. By default it follows from the robot's speed. */
  readonly base?: number;
  readonly straight?: boolean;
  /** How long to wait for an answer before asking again. */
  readonly retryMs: number;
  readonly log: Log;
}

/** The planner's side of one moment. */
interface View {
  readonly mirror: Mirror;
  readonly site: Site;
  readonly mission: Mission;
  readonly robot: Robot;
  readonly planned: RobotMirror;
}

/** A plan starts where the vehicle stands if it is this near, in metres and in radians. */
const SAME_PLACE = 0.05;
const SAME_HEADING = 0.1;
const LONGEST_PAUSE_MS = 60_000;

/** Enough to brake in, and a second's drive for the next update to arrive in. */
const usualBase = (robot: Robot): number => Math.max(1, brakingDistance(robot, robot.maxSpeed) + robot.maxSpeed);

/** The master control of one vehicle. Each event ends in `act`, which works out from the facts what to send. */
export class Vehicle {
  readonly channel: Channel;
  readonly #options: VehicleOptions;
  readonly #problems: Problems;
  readonly #watch: Watch;
  #order?: Order;
  #delivery?: Delivery;
  #cancellation?: Cancellation;
  /** The scenario that the order was last proven in. */
  #provenIn?: Scenario;
  #horizonIsStale = false;
  #refusesCurves = false;
  #sentPose?: Pose;
  #knownToPlanner = false;
  #orderedAt = -Infinity;
  #refreshedAt = -Infinity;
  /** Orders in a row that came to nothing on the way to the same waypoint, and when the next may go. */
  #setbacks = { goal: undefined as object | undefined, count: 0, until: 0 };

  constructor(channel: Channel, options: VehicleOptions) {
    this.channel = channel;
    this.#options = options;
    this.#problems = new Problems(options.log);
    this.#watch = new Watch(channel, options.map, this.#problems);
  }

  receive(name: string, input: unknown): void {
    this.#watch.receive(name, input);
    this.act();
  }

  disconnect(): void {
    this.#watch.forget();
  }

  hear(event: ClientEvent): void {
    const { client, robotId } = this.#options;
    if (event.type === "plan" && event.robotId === robotId && client.state) {
      // A new plan for a pose alone changes nothing for the order, except that it renews a lap.
      this.#horizonIsStale ||=
        client.state.awaited !== undefined || missionOf(client.state.scenario, robotId)?.closed === true;
    }
    const concernsUs =
      "robotId" in event ? event.robotId === robotId : event.type !== "change" || event.message.type !== "pose";
    if (concernsUs) this.act();
  }

  /** Stops the vehicle without waiting for its answer. It stops at the end of its base in any case. */
  abandon(): void {
    if (this.#order) this.channel.action("cancelOrder");
    this.#order = this.#delivery = undefined;
  }

  act(): void {
    const now = performance.now();
    const { retryMs } = this.#options;
    const view = this.#view();
    const { state } = this.#watch;
    if (view) this.#sendPose(view);
    if (this.#order && state) this.#follow(this.#order, state, now);
    const danger = this.#order && this.#danger(this.#order, view);
    if (danger) this.#cancel(danger);
    if (!this.channel.connected) return;
    this.#watch.poll(now, retryMs, this.#order !== undefined || this.#cancellation !== undefined);
    if (this.#cancellation?.isDone(state, now, retryMs)) this.#cancellation = undefined;
    if (this.#cancellation || !view || !state) return;
    if (!this.#order) this.#begin(view, state, now);
    if (this.#order) this.#extend(this.#order, view, state, now);
  }

  #view(): View | undefined {
    const { client, robotId, site } = this.#options;
    const mirror = client.connected ? client.state : undefined;
    const [mission, planned] = [mirror && missionOf(mirror.scenario, robotId), mirror?.robots.get(robotId)];
    this.#problems.set("robot", mirror && !mission ? `The scenario no longer has its robot, ${robotId}.` : undefined);
    return (
      mirror &&
      mission &&
      planned && { mirror, mission, planned, site: site.at(mirror), robot: resolveRobot(mission.robot) }
    );
  }

  #sendPose({ planned }: View): void {
    const { client, robotId } = this.#options;
    const { pose } = this.#watch;
    // A new scenario makes the planner forget where its robots are.
    const forgotten = !planned.pose && this.#knownToPlanner;
    this.#knownToPlanner = planned.pose !== undefined;
    if (!pose || (pose === this.#sentPose && !forgotten)) return;
    this.#sentPose = pose;
    const speed = this.#order?.base[0]?.span.reverse ? -pose.speed : pose.speed;
    void client.send({ type: "pose", robotId, ...pose, speed }).then((answer) => {
      this.#problems.set("pose", answer.type === "error" ? `Its pose was refused: ${answer.error.message}` : undefined);
    });
  }

  /** Holds the order against the vehicle's state. */
  #follow(order: Order, state: State, now: number): void {
    const outcome = this.#delivery?.outcome(state, now, this.#options.retryMs) ?? "accepted";
    const isOurs = state.orderId === order.id;
    // Until the first node is passed, the last one is still that of the order before.
    const started = isOurs && !state.nodeStates.some(({ sequenceId }) => sequenceId === 0);
    if (started && state.nodeStates.every(({ sequenceId }) => sequenceId >= state.lastNodeSequenceId))
      order.reach(state.lastNodeSequenceId);
    if (outcome === "waiting") return;
    this.#delivery = undefined;
    if (outcome !== "accepted") {
      const simpler = outcome.blamesCurves && !this.#refusesCurves;
      this.#refusesCurves ||= simpler;
      if (!simpler) this.#setBack(now);
      this.#cancel(`it refused the order: ${outcome.refusal}${simpler ? ". It gets straight edges from now on" : ""}`);
    } else if (!isOurs || (isIdle(state) && order.base.length > 0)) {
      this.#options.log("It has dropped its order.");
      this.#order = undefined;
      this.#setBack(now);
    } else if (order.base.length === 0 && order.horizon.length === 0 && !state.driving) {
      if (isIdle(state)) this.#finish(now);
      else this.#cancel("no way on was found from the end of the base");
    }
  }

  #finish(now: number): void {
    this.#options.log("It has finished its order.");
    this.#order = undefined;
    // That counts only if the planner still wants the same waypoint, because the vehicle stopped too far from it.
    this.#setBack(now);
  }

  #setBack(now: number): void {
    this.#setbacks.until = now + Math.min(LONGEST_PAUSE_MS, this.#options.retryMs * 2 ** this.#setbacks.count++);
  }

  /** Why the vehicle must not drive its base, if so. */
  #danger(order: Order, view: View | undefined): string | undefined {
    if (!view) return "the planner has no such robot";
    const { planned, mission, site, robot } = view;
    if (this.#watch.lost) return "its position is unknown";
    if (planned.plan && isFailure(planned.plan))
      return `there is no path. ${planned.plan.error.message.replace(/\.$/, "")}`;
    if (mission.waypoints.length === 0) return "it has no waypoints";
    const [before, { scenario }] = [this.#provenIn, site];
    this.#provenIn = scenario;
    if (!before || before === scenario) return undefined;
    const setting = { world: site.world, robot };
    const position = this.#watch.pose && positionOf(this.#watch.pose);
    if (order.base.some((step, i) => isBlocked(step, setting, i === 0 ? position : undefined)))
      return "its base is blocked";
    const limitsChanged =
      before.zones !== scenario.zones || missionOf(before, planned.robotId)?.robot !== mission.robot;
    this.#horizonIsStale ||= limitsChanged || order.horizon.some((step) => isBlocked(step, setting));
    return undefined;
  }

  #cancel(reason: string): void {
    this.#options.log(`Cancelling its order: ${reason}.`);
    this.#order = this.#delivery = undefined;
    this.#cancellation = new Cancellation(this.channel);
  }

  #begin(view: View, state: State, now: number): void {
    if (state.nodeStates.length > 0 && state.orderId.startsWith(ID_PREFIX)) {
      this.#cancel("it is left from earlier");
      return;
    }
    const { pose } = this.#watch;
    const unfit =
      state.nodeStates.length > 0
        ? "it has one from another master control"
        : !pose
          ? "it has given no position"
          : unfitness(state);
    this.#problems.set("fitness", unfit && `It can take no order: ${unfit}.`);
    const plan = pose && !unfit && !state.driving ? this.#planFrom(pose, view, now) : undefined;
    const steps = plan && this.#stepsOf(plan, view);
    if (!plan || !steps) return;
    this.#order = new Order(newId(), this.#options.map.id ?? "", view.robot.replanDistance, steps);
    this.#provenIn = view.site.scenario;
    this.#horizonIsStale = false;
    this.#options.log(`New order towards ${plan.waypoints[0].id}.`);
  }

  /** The planner's path, once it is up to date and starts at the vehicle. */
  #planFrom(pose: Pose, { mirror, planned, mission }: View, now: number): Plan | undefined {
    const { client, robotId, retryMs } = this.#options;
    const { plan, progress } = planned;
    if (!plan || !planned.pose || mirror.awaited !== undefined) return undefined;
    this.#problems.set("path", isFailure(plan) ? `No path: ${plan.error.message}` : undefined);
    if (isFailure(plan) || plan.spans.length === 0 || progress?.arrived) return undefined;
    const next = progress?.next ?? plan.waypoints[0].id;
    const goal = mission.waypoints.find(({ id }) => id === next);
    if (goal !== this.#setbacks.goal) this.#setbacks = { goal, count: 0, until: 0 };
    if (now < this.#setbacks.until) return undefined;
    const [first] = plan.spans;
    const here =
      distance(startOf(first), positionOf(pose)) <= SAME_PLACE &&
      Math.abs(turnBetween(startHeading(first), pose.heading)) <= SAME_HEADING;
    if (here && next === plan.waypoints[0].id) return plan;
    if (now - this.#refreshedAt < retryMs) return undefined;
    this.#refreshedAt = now;
    // An edit that changes nothing is answered by a plan from the last pose.
    void client.send({ type: "robot.set", robotId, robot: {} });
    return undefined;
  }

  #stepsOf(plan: Plan, { site, robot, mission }: View): Step[] | undefined {
    const { base = usualBase(robot), straight } = this.#options;
    const controlPoints = straight || this.#refusesCurves ? 2 : this.#watch.abilities.controlPoints;
    const { world, scenario } = site;
    const steps = stepsOf(plan, {
      world,
      robot,
      zones: scenario.zones,
      waypoints: mission.waypoints,
      longest: base / 2,
      controlPoints,
    });
    this.#problems.set("edges", isFailure(steps) ? `No order: ${steps.error.message}` : undefined);
    return isFailure(steps) ? undefined : steps;
  }

  #extend(order: Order, view: View, state: State, now: number): void {
    const { edges, orderIntervalMs } = this.#watch.abilities;
    if (this.#delivery || now - this.#orderedAt < orderIntervalMs) return;
    // While an edit is being planned, a horizon that is stale must not be released.
    if (this.#horizonIsStale && view.mirror.awaited !== undefined) return;
    if (this.#horizonIsStale) this.#renewHorizon(order, view);
    const { base = usualBase(view.robot) } = this.#options;
    const message = order.release(state.newBaseRequest ? 2 * base : base, edges);
    if (!message) return;
    this.#orderedAt = now;
    this.#delivery = new Delivery(this.channel, message, state, now);
  }

  #renewHorizon(order: Order, view: View): void {
    this.#horizonIsStale = false;
    const from = order.lastReleased;
    if (!from) {
      this.#order = undefined;
      return;
    }
    const waypoints = waypointsBeyond(order.committed, view.planned, view.mission.waypoints);
    const plan = waypoints.length > 0 ? planOnward(view.site, view.robot, from, waypoints) : undefined;
    const steps = plan && !isFailure(plan) && plan.spans.length > 0 ? this.#stepsOf(plan, view) : undefined;
    order.replaceHorizon(steps ?? []);
  }
}
