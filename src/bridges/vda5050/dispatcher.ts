import type { Client } from "../../client/client.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { startHeading } from "../../geometry/bezier.ts";
import { distance } from "../../geometry/point.ts";
import { startOf } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import { type Pose, positionOf, type Waypoint } from "../../model/scenario.ts";
import { quote } from "../../model/suggest.ts";
import { hasArrived } from "../../replan/itinerary.ts";
import type { Problems } from "../bridge.ts";
import type { ActionTracker } from "./actions.ts";
import { type Rest, restFromPose, SAME_HEADING, SAME_PLACE } from "./join.ts";
import type { OnwardPlanner } from "./onward.ts";
import type { StepMaker } from "./order-keeper.ts";
import {
  drivablePlan,
  isShutOut,
  lengthLeft,
  type RobotContext,
  waypointBefore,
  waypointsBeyond,
} from "./robot-context.ts";
import { SHORTEST_PART, type Step, stepInPlace } from "./steps.ts";

const LONGEST_PAUSE_MS = 60_000;

/** No plan has this id, and a robot that says that it follows an unknown one is planned for afresh. */
const NO_PLAN = 0;

const OFF_PLAN = "No order: it stands beside its plan, and only that is released. Move it, or give it more margin.";

const MISSED = "Only the planner's own path is released, so it waits. Set its waypoints anew, with a stop there.";

interface DispatcherParts {
  readonly client: Client;
  readonly retryMs: number;
  readonly tracker: ActionTracker;
  readonly problems: Problems;
  readonly onward: OnwardPlanner;
  readonly stepsOf: StepMaker;
}

const startsAt = ({ spans: [first] }: Plan, pose: Pose): boolean =>
  distance(startOf(first), positionOf(pose)) <= SAME_PLACE &&
  Math.abs(turnBetween(startHeading(first), pose.heading)) <= SAME_HEADING;

/** Finds the plan for a new order, and holds back when orders keep coming to nothing. */
export class Dispatcher {
  readonly #parts: DispatcherParts;
  #goal?: Waypoint | Plan;
  #retries = 0;
  #notBefore = 0;
  #refreshedAt?: number;
  #wantsPlan = false;

  constructor(parts: DispatcherParts) {
    this.#parts = parts;
  }

  /** An order has ended. If the planner still wants the same waypoint, each further try waits twice as long. */
  backOff(now: number): void {
    this.#notBefore = Math.max(
      this.#notBefore,
      now + Math.min(LONGEST_PAUSE_MS, this.#parts.retryMs * 2 ** this.#retries++),
    );
  }

  /** A new order for a vehicle at rest. Actions that it owes come before the planner's path. */
  firstSteps(pose: Pose, context: RobotContext, now: number): Step[] | undefined {
    const { tracker, problems, onward, stepsOf } = this.#parts;
    const [owed] = tracker.owed;
    const next = owed ?? waypointsBeyond([], context).at(0);
    const isHere = next && tracker.isDue(next) && hasArrived(pose, next, context.robot);
    const isOutOfReach = owed && !isHere && context.released !== undefined;
    problems.set("owed", isOutOfReach ? `It has missed the actions at ${quote(owed.id)}. ${MISSED}` : undefined);
    if (isOutOfReach || ((isHere || owed) && now < this.#notBefore)) return undefined;
    if (isHere) return [stepInPlace(pose, tracker.tasksAt([next]), context.robot.maxSpeed)];
    if (owed) {
      const plan = onward.planFrom(owed, context, [pose], [owed]);
      if (plan) problems.set("path", plan === "none" ? `No path to the actions at ${quote(owed.id)}.` : undefined);
      if (plan === "none") this.backOff(now);
      return plan && plan !== "none" ? stepsOf(plan, context) : undefined;
    }
    if (context.released === undefined) {
      const plan = this.#planFor(pose, context, now);
      return plan && stepsOf(plan, context);
    }
    const rest = this.#restFor(pose, context, now);
    if (rest) problems.set("start", rest === "off-plan" ? OFF_PLAN : undefined);
    return rest && rest !== "off-plan" ? stepsOf(rest.plan, context, rest.from) : undefined;
  }

  /** The path from a vehicle at rest, once the planner has somewhere to send it. */
  #planFor(pose: Pose, context: RobotContext, now: number): Plan | undefined {
    const [plan, waypoints] = [drivablePlan(context), waypointsBeyond([], context)];
    const isThere = isShutOut(context) && lengthLeft(context.planned) <= context.robot.reachDistance;
    if (!plan || isThere || waypoints.length === 0 || !this.#isDue(plan, pose, context, now)) return undefined;
    const fits = startsAt(plan, pose) && waypoints[0].id === (plan.waypoints[0] ?? waypoints[0]).id;
    if (!fits && this.#refreshedAt === undefined) {
      this.#refreshedAt = now;
      // An edit that changes nothing is answered from the last pose, which may be the one that arrives.
      void this.#parts.client.send({ type: "robot.set", robotId: context.planned.robotId, robot: {} });
    }
    if (!fits && now < (this.#refreshedAt ?? now) + this.#parts.retryMs) return undefined;
    // The planner lets a path stand while a robot beside it is about to stop, but an order must start at the vehicle.
    const found = fits ? plan : this.#parts.onward.planFrom(waypoints[0], context, [pose], waypoints);
    if (found) this.#refreshedAt = undefined;
    return found && found !== "none" && startsAt(found, pose) ? found : undefined;
  }

  /** The same while there are releases: the rest of the planner's own plan, once some of that is released. */
  #restFor(pose: Pose, context: RobotContext, now: number): Rest | "off-plan" | undefined {
    const { planned, robot, released = 0 } = context;
    const plan = drivablePlan(context);
    // A robot with no waypoints left has a plan to drive only while it makes way.
    const goesNoFurther = isShutOut(context) || waypointsBeyond([], context).length === 0;
    const isDone = goesNoFurther && lengthLeft(planned) <= robot.arriveDistance;
    if (!plan || isDone || !this.#isDue(plan, pose, context, now)) return undefined;
    const rest = restFromPose(plan, pose, context);
    if (rest && rest.passed.length === 0 && rest.plan.spans.length > 0) {
      this.#refreshedAt = undefined;
      return released > rest.from + SHORTEST_PART ? rest : undefined;
    }
    // At a waypoint, the planner may only not have seen it there yet.
    this.#refreshedAt ??= rest ? now : -Infinity;
    if (now - this.#refreshedAt < this.#parts.retryMs) return undefined;
    const hasAsked = this.#refreshedAt > -Infinity;
    [this.#refreshedAt, this.#wantsPlan] = [now, true];
    return hasAsked && !rest ? "off-plan" : undefined;
  }

  /** What a vehicle with no order says that it follows. It will drive no plan that is older than the planner's. */
  following({ planned }: RobotContext): number | undefined {
    const wantsPlan = this.#wantsPlan;
    this.#wantsPlan = false;
    return wantsPlan ? NO_PLAN : planned.planId;
  }

  #isDue(plan: Plan, pose: Pose, context: RobotContext, now: number): boolean {
    if (!context.planned.pose) return false;
    const next = waypointsBeyond([], context).at(0);
    if ((next ?? plan) !== this.#goal) {
      // An order cannot say "wait", so the next one is held back.
      const before = next && waypointBefore(next, context.mission);
      const near = context.robot.replanDistance + (before?.tolerance ?? 0);
      const wait = before?.wait && distance(positionOf(before), positionOf(pose)) <= near ? before.wait : 0;
      [this.#goal, this.#retries, this.#notBefore] = [next ?? plan, 0, now + 1000 * wait];
    }
    return now >= this.#notBefore;
  }
}
