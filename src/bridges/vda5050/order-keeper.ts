import type { ClientEvent } from "../../client/client.ts";
import type { RobotMirror } from "../../client/mirror.ts";
import { courseAt } from "../../geometry/bezier.ts";
import { isFailure, type Plan } from "../../model/plan.ts";
import { isStop, type Mission, positionOf, type Scenario, type Waypoint } from "../../model/scenario.ts";
import { hasBlockingActions } from "./actions.ts";
import type { Freshness } from "./freshness.ts";
import { restFromBase } from "./join.ts";
import type { OnwardPlanner } from "./onward.ts";
import type { Order } from "./order.ts";
import {
  drivablePlan,
  isEditedSince,
  isShutOut,
  lengthLeft,
  type RobotContext,
  waypointsBeyond,
} from "./robot-context.ts";
import { isBlocked, leadingOn, poseAtNode, ROUNDING, type Step, tasksOf } from "./steps.ts";
import type { VehicleMonitor } from "./vehicle-monitor.ts";

export type StepMaker = (plan: Plan, context: RobotContext, from?: number) => Step[] | undefined;

/** A way that is this many metres shorter is worth a new horizon. */
const CLEAR_GAIN = 0.5;

/** Keeps one vehicle's order true as the world changes: its base safe, and its horizon on the best way. */
export class OrderKeeper {
  /** The oldest plan that the vehicle may still drive. */
  following?: number;
  /** The horizon must be made anew before any more of it is released. */
  isStale = false;
  readonly #monitor: VehicleMonitor;
  readonly #freshness: Freshness;
  readonly #onward: OnwardPlanner;
  readonly #stepsOf: StepMaker;
  /** The scenario that the order was last proven in. */
  #provenIn?: Scenario;
  #lengthLeft = Infinity;
  #wasShutOut = false;

  constructor(monitor: VehicleMonitor, freshness: Freshness, onward: OnwardPlanner, stepsOf: StepMaker) {
    this.#monitor = monitor;
    this.#freshness = freshness;
    this.#onward = onward;
    this.#stepsOf = stepsOf;
  }

  /** Takes a reply about this robot. Most new plans are the old way from a newer pose, and leave the order as it is. */
  hear(reply: ClientEvent, planned: RobotMirror, { closed }: Mission, order?: Order): void {
    if (reply.type === "plan") {
      const isShutOut = !isFailure(reply.plan) && Boolean(reply.plan.waitingFor?.length);
      const isShorter = lengthLeft(planned) < this.#lengthLeft - CLEAR_GAIN;
      this.isStale ||= closed || isShorter || isShutOut !== this.#wasShutOut || order?.horizon.length === 0;
      this.#wasShutOut = isShutOut;
    }
    this.#lengthLeft = lengthLeft(planned);
  }

  begin(order: Order, { released, planned, site }: RobotContext): void {
    if (released !== undefined) this.following = order.planId = planned.planId;
    this.#provenIn = site.scenario;
    this.isStale = false;
  }

  /** Why the order must be cancelled, if so. */
  check(order: Order, context: RobotContext): string | undefined {
    return this.#danger(order, context) ?? this.#keepToRelease(order, context);
  }

  /** Whether the horizon may be released. If it is stale it is made anew, through the `owed` waypoints first. */
  refresh(order: Order, context: RobotContext, owed: readonly Waypoint[]): boolean {
    const { lastReleased: from, committed } = order;
    if (!this.isStale) return true;
    if (!this.#freshness.holds(context.mirror)) return false;
    if (!from) return true;
    // Only the next pose's answer says which waypoint is next.
    if (isShutOut(context) && waypointsBeyond([], context).length === 0) return false;
    // The planner may have ticked off the waypoint at which this order ends.
    const ends = (waypoint: Waypoint) =>
      hasBlockingActions(waypoint) || (isStop(waypoint) && context.mission.waypoints.includes(waypoint));
    const waypoints = from.visits.some(ends)
      ? []
      : [...owed.filter((waypoint) => !committed.includes(waypoint)), ...waypointsBeyond(committed, context)];
    // At speed if that can be done. A vehicle can always stop at the end of its base, so a plan from rest will do too.
    const speeds = from.to.stop ? [0] : [from.span.reverse ? -from.maxSpeed : from.maxSpeed, 0];
    const plan = this.#onward.planFrom(
      from,
      context,
      speeds.map((speed) => ({ ...poseAtNode(from, speed), course: from.span.facing && courseAt(from.span, 1) })),
      waypoints,
    );
    if (!plan) return false;
    order.horizon = (plan !== "none" && this.#stepsOf(plan, context)) || [];
    this.isStale = order.horizon.length === 0 && this.#onward.askedIn !== context.mirror.scenario;
    return true;
  }

  /** Why the vehicle must not drive its base, if so. */
  #danger(order: Order, context: RobotContext): string | undefined {
    const { planned, mission, site, robot } = context;
    if (this.#monitor.lost) return "its position is unknown";
    if (planned.plan && isFailure(planned.plan))
      return `there is no path. ${planned.plan.error.message.replace(/\.$/, "")}`;
    if (mission.cover) return 'its robot has a "cover"';
    if (mission.waypoints.length === 0 && context.released === undefined) return "it has no waypoints";
    const [before, { scenario }] = [this.#provenIn, site];
    this.#provenIn = scenario;
    if (!before || before === scenario) return undefined;
    if (tasksOf(order.base).some(({ waypoint }) => !mission.waypoints.includes(waypoint)))
      return "its base has actions that were edited";
    const setting = { world: site.world, robot };
    const position = this.#monitor.pose && positionOf(this.#monitor.pose);
    if (order.base.some((step, i) => isBlocked(step, setting, i === 0 ? position : undefined)))
      return "its base is blocked";
    this.isStale ||= isEditedSince(before, context) || order.horizon.some((step) => isBlocked(step, setting));
    return undefined;
  }

  /** Keeps the order on the planner's latest plan, and within its release. Says why the base must be cancelled, if so. */
  #keepToRelease(order: Order, context: RobotContext): string | undefined {
    const { released, planned, site, robot } = context;
    if (released === undefined) {
      order.planId = undefined;
      return undefined;
    }
    // The horizon is renewed here, since a way on of our own would not be released.
    const renew = this.isStale && this.#freshness.holds(context.mirror);
    if (renew) this.isStale = false;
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
    if (order.needs <= released) this.following = planned.planId;
    else if (!mayCatchUp) return "its release ends before its base does";
    order.planId = planned.planId;
    return undefined;
  }
}
