// The planner's side of a round.
import type { MessagePort } from "node:worker_threads";
import type { KeptReply, ProgressReply } from "../model/message.ts";
import type { PlanOptions, PlanResult } from "../model/plan.ts";
import { Planner } from "../stream/planner.ts";
import { LIMITS } from "./limits.ts";
import { type Edit, PLAIN, type PlanReport, type Report, type Round, type View } from "./round.ts";

/** Better ways are looked for only this long in one round, so that a path blocked meanwhile does not wait for them. */
const REVIEW_MS = 2;

/** A round this long breaks off, since the messages that came meanwhile may be more pressing than what it has left. */
const ROUND_MS = 5;
/** After so many in a row, one runs to its end, so that no robot waits for ever. */
const MOST_BROKEN_ROUNDS = 8;

/** Answers the rounds that come through `port`, and prepares routes in between. */
export function work(port: MessagePort): void {
  let desk: Desk;
  let idling: NodeJS.Immediate | undefined;
  const idle = () => {
    idling = desk.planner.idle() ? setImmediate(idle) : undefined;
  };
  port.on("message", (round: Round) => {
    if (round.start) desk = new Desk(new Planner(round.start.scenario, { saved: round.start.saved }));
    for (const report of desk.reportsOf(round)) port.postMessage(report);
    idling ??= setImmediate(idle);
  });
  port.on("close", () => clearImmediate(idling));
}

/** A planner, and the answers that it still owes. */
export class Desk {
  readonly planner: Planner;
  readonly #now: () => number;
  readonly #owed: Set<string>;
  /** Progress waits while its robot is owed an answer, since a plan would outdate it. */
  readonly #progress = new Map<string, ProgressReply>();
  #brokenRounds = 0;

  constructor(planner: Planner, now = () => performance.now()) {
    this.planner = planner;
    this.#now = now;
    this.#owed = new Set(planner.robotIds);
  }

  /** Plain plans leave first and one by one, so that no robot waits for another's plan or for a dashboard's. */
  *reportsOf({ start, edits, views }: Round): Generator<Report> {
    const { planner } = this;
    const began = this.#now();
    for (const edit of edits) this.#edit(edit);
    const replies = [...this.#progress.values()].filter(({ robotId }) => !this.#owed.has(robotId));
    for (const { robotId } of replies) this.#progress.delete(robotId);
    if (replies.length > 0) yield { type: "progress", replies };

    // A new subscriber is sent the standing plans, and none of those may be out of date.
    const mayBreak = !start && this.#brokenRounds < MOST_BROKEN_ROUNDS && !views.some(({ fresh }) => fresh);
    const planned = new Set<string>();
    let broken = false;
    for (const [robotId, answer] of this.#answers()) {
      if ("status" in answer) planned.add(robotId);
      yield* this.#deliver(robotId, answer);
      broken = mayBreak && this.#now() - began > ROUND_MS;
      if (broken) break;
    }
    this.#brokenRounds = broken ? this.#brokenRounds + 1 : 0;
    const seconds = (this.#now() - began) / 1000;
    for (const view of views) yield* viewReports(planner, view, planned);
    yield { type: "done", revision: planner.revision, seconds, pending: planner.pending || this.#owed.size > 0 };
  }

  #edit({ message, asked }: Edit): void {
    const accepted = this.planner.edit(message);
    if (accepted.type === "error") throw new Error(`it refused an accepted message: ${accepted.error.message}`);
    if (message.type === "scenario.set") for (const robotId of this.planner.robotIds) this.#owed.add(robotId);
    else if (accepted.progress) this.#progress.set(accepted.robotId, accepted.progress);
    else if (asked) this.#owed.add(accepted.robotId);
  }

  /** The plans that changed, and then an answer for each robot that is still owed one. */
  *#answers(): Generator<[string, PlanResult | KeptReply]> {
    let reviewsEnd: number | undefined;
    const mayReview = () => {
      const now = this.#now();
      reviewsEnd ??= now + REVIEW_MS;
      return now < reviewsEnd;
    };
    for (const { robotId, plan } of this.planner.replan({}, mayReview)) yield [robotId, plan];
    for (const robotId of this.#owed) yield [robotId, this.planner.answer(robotId)];
  }

  *#deliver(robotId: string, answer: PlanResult | KeptReply): Generator<Report> {
    const withheld = this.#progress.get(robotId);
    this.#owed.delete(robotId);
    this.#progress.delete(robotId);
    if ("status" in answer) return yield planReport(this.planner, robotId, answer, PLAIN);
    // No plan answers its poses after all.
    if (withheld) yield { type: "progress", replies: [withheld] };
    yield answer;
  }
}

function* viewReports(planner: Planner, view: View, planned: ReadonlySet<string>): Generator<PlanReport> {
  for (const robotId of view.fresh ? new Set([...planned, ...planner.robotIds]) : planned) {
    const repeat = !planned.has(robotId);
    if (view.robots?.has(robotId) === false || (view.key === PLAIN && !repeat)) continue;
    yield { ...planReport(planner, robotId, presented(planner, robotId, view.options), view.key), repeat };
  }
}

/** A time step too fine for the path costs the client its trajectory, and not its plan. */
function presented(planner: Planner, robotId: string, options: PlanOptions): PlanResult {
  const plain = planner.lastPlan(robotId) ?? planner.plan(robotId);
  if (plain.status === "failed") return plain;
  if (plain.duration / (options.dt ?? Infinity) <= LIMITS.trajectorySamples) {
    return planner.lastPlan(robotId, options) ?? plain;
  }
  const message = `The trajectory is left out: it would have over ${LIMITS.trajectorySamples} samples. Subscribe with a larger dt.`;
  return { ...plain, warnings: [...plain.warnings, { code: "trajectory-too-long", message }] };
}

const planReport = ({ revision }: Planner, robotId: string, plan: PlanResult, view: string): PlanReport => ({
  type: "plan",
  robotId,
  revision,
  status: plan.status,
  json: JSON.stringify(plan),
  view,
});
