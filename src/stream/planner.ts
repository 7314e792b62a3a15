import { type Budget, clockBudget } from "../model/budget.ts";
import {
  DEFAULT_ROBOT,
  type ErrorReply,
  type KeptReply,
  type Message,
  type OtherPlan,
  type ProgressReply,
  type Reply,
} from "../model/message.ts";
import { parseMessage, refOf } from "../model/parse.ts";
import { type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { dueJob } from "../replan/decisions.ts";
import { isDone } from "../replan/itinerary.ts";
import { type JobKind, jobFor, runJob } from "../replan/job.ts";
import { presentPlan } from "../replan/plan-cache.ts";
import { admit } from "../replan/reducer.ts";
import type { Remedy } from "../replan/repair/path-repair.ts";
import type { PlanNews, RobotReply } from "../replan/replies.ts";
import { initialState, newRobot, robotOf, type State } from "../replan/state.ts";
import { Store } from "./store.ts";

export type SavedState = State;

export interface PlannerOptions {
  /** Makes one plan's budget from the scenario's `timeLimit`. By default it reads the clock. */
  readonly budget?: (seconds: number) => Budget;
  /** The time of arrival of a message, in seconds. By default it reads the clock. */
  readonly now?: () => number;
  readonly saved?: SavedState;
}

/** A message that has taken effect. */
export interface Accepted {
  readonly type: "accepted";
  readonly message: Message;
  readonly robotId: string;
  readonly revision: number;
  /** The whole answer to a pose on the path last sent. */
  readonly progress?: ProgressReply;
}

export type RobotPlan = OtherPlan;

/** The pipeline in lockstep: each job runs on this thread, and is over before the next message is taken. */
export class Planner {
  readonly #budget: (seconds: number) => Budget;
  readonly #store: Store;

  constructor(scenario: Scenario, { budget = clockBudget, now, saved }: PlannerOptions = {}) {
    this.#budget = budget;
    this.#store = new Store(saved ?? initialState(scenario), now);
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

  get robotIds(): string[] {
    return this.state.robots.map(({ id }) => id);
  }

  /** Whether `replan` has work to do. */
  get pending(): boolean {
    return this.state.robots.some((robot) => dueJob(robot, this.state.now));
  }

  /** Takes one message and gives its one reply. */
  send(input: unknown, options: PlanOptions = {}): Reply {
    const message = parseMessage(input, this.scenario);
    const event = isFailure(message) ? message : admit(this.state, message, this.#store.now(), { asked: true });
    if (isFailure(event)) return refusal(input, event);
    const { robotId = DEFAULT_ROBOT } = event.message;
    const first = this.#store.dispatch(event).replies;
    const replies = first[0]?.type === "progress" ? first : [...first, ...this.#drain(() => true)];
    const others = replies.filter((reply): reply is PlanNews => reply.type === "plan" && reply.robotId !== robotId);
    let own = replies.findLast((reply) => reply.robotId === robotId) as RobotReply;
    // A client that never says `following` may look for other robots' plans only in a plan reply.
    const isPlain = robotOf(this.state, robotId)?.following === undefined;
    if (others.length > 0 && own.type !== "plan" && isPlain) own = this.#run(robotId, "plan")[0];
    const ref = echo(event.message);
    const handed = others.map((other) => this.#handOver(other, options));
    if (own.type !== "plan") return { ...own, ...ref, ...(handed.length > 0 && { others: handed }) };
    const { adopted: _, type, ...fields } = own;
    const { plan } = this.#handOver(own, options);
    return { type, ...ref, ...fields, plan, others: handed };
  }

  /** Reads a message and applies it, without planning. */
  accept(input: unknown): Accepted | ErrorReply {
    const message = parseMessage(input, this.scenario);
    return isFailure(message) ? refusal(input, message) : this.edit(message);
  }

  /** Applies a message that is already parsed, without planning. If it is `asked`, `replan` answers its robot. */
  edit(message: Message, asked = false): Accepted | ErrorReply {
    const event = admit(this.state, message, this.#store.now(), { asked });
    if (isFailure(event)) return refusal(message, event);
    const [reply] = this.#store.dispatch(event).replies;
    const { robotId = DEFAULT_ROBOT } = message;
    const progress = reply?.type === "progress" ? reply : undefined;
    return { type: "accepted", message, robotId, revision: this.revision, progress };
  }

  /** A plan from where the robot is. It becomes the path that the robot's poses are held against. */
  plan(robotId: string = DEFAULT_ROBOT, options: PlanOptions = {}): PlanResult {
    if (!robotOf(this.state, robotId)) {
      const job = jobFor(this.state, newRobot(robotId, { robot: {}, waypoints: [], closed: false }, 0), "plan");
      const outcome = runJob(job, this.#store.site, () => true).found?.outcome;
      return (outcome && "plan" in outcome ? outcome.plan : outcome) as PlanResult;
    }
    return this.#handOver(this.#run(robotId, "plan")[0] as PlanNews, options).plan;
  }

  answer(robotId: string): PlanResult | KeptReply {
    if (!robotOf(this.state, robotId)) return this.plan(robotId);
    const [reply] = this.#run(robotId, robotOf(this.state, robotId)?.need === "plan" ? "plan" : "answer");
    return reply?.type === "plan" ? this.#handOver(reply, {}).plan : { type: "kept", robotId, revision: this.revision };
  }

  /** Runs the jobs that edits have called for, and gives each new plan. */
  *replan(options: PlanOptions = {}, mayReview: () => boolean = () => true): Generator<RobotPlan> {
    for (const reply of this.#drain(mayReview)) if (reply.type === "plan") yield this.#handOver(reply, options);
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

  save(): SavedState {
    return this.state;
  }

  /** Spends about this long on work that makes later plans quicker. Returns whether more is left. */
  idle(seconds = 0.002): boolean {
    return this.#store.site.router.prepare(this.#budget(seconds));
  }

  *#drain(mayReview: () => boolean): Generator<RobotReply> {
    const { now } = this.state;
    for (const kind of ["plan", "answer", "review"] as const) {
      const due = this.state.robots.filter((robot) => dueJob(robot, now) === kind);
      for (const { id } of due.sort(
        (a, b) => a.leeway - b.leeway || (kind === "review" ? a.shapedAt - b.shapedAt : 0),
      )) {
        if (kind === "review" && !mayReview()) return;
        yield* this.#run(id, kind);
      }
    }
  }

  #run(robotId: string, kind: JobKind): readonly RobotReply[] {
    const { state, scenario } = this;
    const robot = robotOf(state, robotId);
    if (!robot) return [];
    const job = jobFor(state, robot, kind);
    const result = runJob(job, this.#store.site, this.#budget(job.timeLimit));
    return this.#store.dispatch({ type: "result", job, scenario, result }).replies;
  }

  /** If a plan cannot be put as asked, the robot is sent a failure, which voids it. */
  #handOver({ adopted, type: _, revision: __, ...fields }: PlanNews, options: PlanOptions): RobotPlan {
    const plan = presentPlan(adopted, this.#store.site, options);
    if (isFailure(plan) && plan !== adopted.outcome) {
      this.#store.dispatch({ type: "voided", robotId: fields.robotId, failure: plan });
    }
    return { ...fields, plan };
  }
}

function echo(input: unknown): { ref?: unknown } {
  const ref = refOf(input);
  return ref === undefined ? {} : { ref };
}

export const refusal = (input: unknown, { error }: Failure): ErrorReply => ({ type: "error", ...echo(input), error });
