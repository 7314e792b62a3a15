import {
  concatMap,
  defer,
  delay,
  filter,
  map,
  merge,
  type Observable,
  type OperatorFunction,
  observeOn,
  queueScheduler,
  takeUntil,
  tap,
  throwError,
  timer,
} from "rxjs";
import { DEFAULT_ROBOT, type Reply } from "../model/message.ts";
import { checkPlanOptions } from "../model/options.ts";
import { parseMessage, parseScenario } from "../model/parse.ts";
import { isFailure, type PlanOptions } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import type { RobotReply } from "../replan/replies.ts";
import { initialState } from "../replan/state.ts";
import { type Executor, inProcess } from "./executor.ts";
import { echo, handOver, refusal } from "./hand-over.ts";
import { Planner } from "./planner.ts";
import { Refs } from "./refs.ts";
import { Scheduler } from "./scheduler.ts";
import { Store } from "./store.ts";

/**
 * Answers each message with exactly one reply, at once and in order. Nothing is dropped, and a bad message gets an
 * `error` reply. Each subscription has its own state, starting from `scenario`. If that or `options` is not valid, the
 * subscription fails at once with an error whose `cause` is the `PlanError`.
 */
export function planPaths(scenario: unknown = {}, options: PlanOptions = {}): OperatorFunction<unknown, Reply> {
  return (messages) =>
    startingFrom(scenario, options, (start) => {
      const planner = new Planner(start);
      return messages.pipe(map((message) => planner.send(message, options)));
    });
}

/**
 * As `planPaths`, for a feed that may be faster than planning. It applies every message and plans only the newest
 * state, the most pressing robot first. Each robot's plan is a reply of its own, and one reply may answer several
 * messages: it carries the last one's `ref`. It completes once the messages have ended and are all answered.
 */
export function planLatest(scenario: unknown = {}, options: PlanOptions = {}): OperatorFunction<unknown, Reply> {
  return (messages) =>
    startingFrom(scenario, options, (start) => {
      const store = new Store(initialState(start));
      const { run } = inProcess(store.site);
      // A result waits for the messages that came while its job ran, and is held against them.
      return messages.pipe(coalesce(store, { size: 1, run: (...job) => run(...job).pipe(delay(0)) }, options));
    });
}

/** The pipeline: messages → parse → store → scheduler → executor → store → replies. */
export function coalesce(
  store: Store,
  executor: Executor,
  options: PlanOptions = {},
): OperatorFunction<unknown, Reply> {
  const scheduler = new Scheduler(store, executor);
  const refs = new Refs<{ ref?: unknown }>();
  let ended = false;
  const take = (input: unknown): Reply[] => {
    const event = store.admit(parseMessage(input, store.state.scenario), { asked: true });
    if (isFailure(event)) return [refusal(input, event)];
    refs.add(event.message.robotId ?? DEFAULT_ROBOT, store.state.revision + 1, echo(event.message));
    store.dispatch(event);
    return [];
  };
  const end = () => {
    ended = true;
    scheduler.wake();
  };
  const address = (reply: RobotReply): Reply => {
    const ref = refs.settle(reply)?.ref;
    if (reply.type !== "plan") return { ...reply, ...ref };
    return { type: "plan", ...ref, revision: reply.revision, ...handOver(store, reply, options), others: [] };
  };
  // A subscriber may answer a reply with a message, whose replies then queue behind the rest of that step's.
  const replies = store.steps.pipe(
    observeOn(queueScheduler),
    concatMap((step) => [...step.replies, ...(step.unasked ?? [])]),
    map(address),
  );
  const finished = scheduler.follow(timer(0)).pipe(filter(() => ended && scheduler.backlog === 0));
  return (messages) => merge(replies, messages.pipe(concatMap(take), tap({ complete: end }))).pipe(takeUntil(finished));
}

function startingFrom(input: unknown, options: PlanOptions, run: (start: Scenario) => Observable<Reply>) {
  return defer(() => {
    const start = checkPlanOptions(options) ?? parseScenario(input);
    return isFailure(start) ? throwError(() => new Error(start.error.message, { cause: start.error })) : run(start);
  });
}
