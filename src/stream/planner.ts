import { type Budget, clockBudget } from "../model/budget.ts";
import { invalidInput } from "../model/limits.ts";
import { DEFAULT_ROBOT, type ErrorReply, type Message, type OtherPlan, type Reply } from "../model/message.ts";
import { parseMessage } from "../model/parse.ts";
import { type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { quote } from "../model/suggest.ts";
import { dueJob } from "../replan/decisions.ts";
import { isDone } from "../replan/itinerary.ts";
import { presentPlan } from "../replan/plan-cache.ts";
import type { Origin } from "../replan/reducer.ts";
import { releasedOf } from "../replan/release/release.ts";
import type { Remedy } from "../replan/repair/path-repair.ts";
import { isPlainProgress, type PlanNews, type RobotReply } from "../replan/replies.ts";
import { initialState, robotOf, type State } from "../replan/state.ts";
import { inflationsOf } from "../replan/work-ahead.ts";
import { inProcess } from "./executor.ts";
import { echo, handOver, refusal } from "./hand-over.ts";
import { Scheduler } from "./scheduler.ts";
import { leavesNoJob, Store } from "./store.ts";

export interface PlannerOptions {
  /** Makes one plan's budget from the scenario's `timeLimit`. By default it reads the clock. */
  readonly budget?: (seconds: number) => Budget;
  /** The time of arrival of a message, in seconds. By default it reads the clock. */
  readonly now?: () => number;
}

/** The pipeline in lockstep: each job runs on this thread, and is over before the next message is taken. */
export class Planner {
  readonly #budget: (seconds: number) => Budget;
  readonly #store: Store;
  readonly #scheduler: Scheduler;
  /** The replies of the jobs that are being run. */
  #collected: RobotReply[] | undefined;

  constructor(scenario: Scenario, { budget = clockBudget, now }: PlannerOptions = {}) {
    this.#budget = budget;
    this.#store = new Store(initialState(scenario), now);
    this.#scheduler = new Scheduler(this.#store, inProcess(this.#store.site, budget));
    // The store throws its own error to whoever uses it next.
    this.#store.steps.subscribe({ next: (step) => this.#collected?.push(...step.replies), error: () => {} });
  }

  get state(): State {
    return this.#store.state;
  }

  get scenario(): Scenario {
    return this.state.scenario;
  }

  /** How many messages have been accepted. */
  get revision(): number {
    return this.state.revision;
  }

  /** Takes one message and gives its one reply. */
  send(input: unknown, options: PlanOptions = {}): Reply {
    const event = this.#store.admit(parseMessage(input, this.scenario), { asked: true });
    if (isFailure(event)) return refusal(input, event);
    const { robotId = DEFAULT_ROBOT } = event.message;
    const update = this.#store.dispatch(event);
    const first = update.replies;
    if (leavesNoJob(update) && isPlainProgress(first[0])) return { ...first[0], ...echo(event.message) };
    const replies = [...first, ...this.#drain()];
    const plans = new Map<string, PlanNews>();
    for (const reply of replies) if (reply.type === "plan") plans.set(reply.robotId, reply);
    let own = plans.get(robotId) ?? (replies.findLast((reply) => reply.robotId === robotId) as RobotReply);
    plans.delete(robotId);
    const others = [...plans.values()];
    // A client that never says `following` may look for other robots' plans only in a plan reply.
    const isPlain = robotOf(this.state, robotId)?.following === undefined && !this.scenario.traffic;
    if (others.length > 0 && own.type !== "plan" && isPlain) own = this.#run(robotId)[0];
    own = this.#withLatestRelease(own);
    const ref = echo(event.message);
    const handed = others.map((other) => handOver(this.#store, this.#withLatestRelease(other), options));
    if (own.type !== "plan") return { ...own, ...ref, ...(handed.length > 0 && { others: handed }) };
    const { adopted: _, type, ...fields } = own;
    const { plan } = handOver(this.#store, own, options);
    return { type, ...ref, ...fields, plan, others: handed };
  }

  /** Applies a parsed message, without planning, and gives the replies that need no job. */
  edit(message: Message | Failure, origin: Origin = {}): readonly RobotReply[] | ErrorReply {
    const event = this.#store.admit(message, origin);
    return isFailure(event) ? refusal(message, event) : this.#store.dispatch(event).replies;
  }

  /** A plan from where the robot is. It becomes the path that the robot's poses are held against. */
  plan(robotId: string = DEFAULT_ROBOT, options: PlanOptions = {}): PlanResult {
    if (!robotOf(this.state, robotId)) {
      return invalidInput(`There is no robot ${quote(String(robotId))}. Add it with a robot.set message.`);
    }
    return handOver(this.#store, this.#run(robotId)[0] as PlanNews, options).plan;
  }

  /** Runs the jobs that edits have called for, and gives each new plan. */
  replan(options: PlanOptions = {}): OtherPlan[] {
    return this.#drain().flatMap((reply) => (reply.type === "plan" ? [handOver(this.#store, reply, options)] : []));
  }

  /** The plan that a robot was last given, without planning. */
  lastPlan(robotId: string = DEFAULT_ROBOT, options: PlanOptions = {}): PlanResult | undefined {
    const adopted = robotOf(this.state, robotId)?.adopted;
    return adopted && presentPlan(adopted, this.#store.site, options);
  }

  /** Whether a robot has reached its last waypoint, or has been once round a closed path. */
  isDone(robotId: string = DEFAULT_ROBOT): boolean {
    const robot = robotOf(this.state, robotId);
    return robot !== undefined && isDone(robot.itinerary, robot.mission);
  }

  /** How a robot's last plan came about: how much of the path before it was kept. */
  remedyOf(robotId: string = DEFAULT_ROBOT): Remedy | undefined {
    return robotOf(this.state, robotId)?.adopted?.remedy;
  }

  /** Spends about this long on work that makes later plans quicker. Returns whether more is left. */
  idle(seconds = 0.002): boolean {
    return this.#store.site.router.prepare(this.#budget(seconds), inflationsOf(this.scenario));
  }

  /** Later jobs for the same message may have changed it. */
  #withLatestRelease<Given extends RobotReply>(reply: Given): Given {
    const robot = robotOf(this.state, reply.robotId);
    return robot?.release ? { ...reply, ...releasedOf(robot) } : reply;
  }

  /** What falls due by the clock meanwhile waits for the next message, or retries could follow each other for ever. */
  #drain(): RobotReply[] {
    const { now } = this.state;
    const isDue = () => this.state.robots.some((robot) => dueJob(robot, now));
    if (!isDue()) return [];
    return this.#repliesOf(() => {
      while (isDue()) this.#scheduler.turn(now);
    });
  }

  /** A `cover` may take several jobs to come to a plan. */
  #run(robotId: string): RobotReply[] {
    const replies = this.#repliesOf(() => this.#scheduler.start(robotId, "plan"));
    const own = replies.filter((reply) => reply.robotId === robotId);
    return own.length > 0 ? own : this.#run(robotId);
  }

  #repliesOf(work: () => void): RobotReply[] {
    const replies: RobotReply[] = [];
    this.#collected = replies;
    try {
      work();
      return replies;
    } finally {
      this.#collected = undefined;
    }
  }
}
