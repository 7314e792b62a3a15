// The planner's side of a round.
import type { MessagePort } from "node:worker_threads";
import { Planner } from "../live/planner.ts";
import type { KeptReply, ProgressReply } from "../scenario/message.ts";
import type { PlanOptions, PlanResult } from "../scenario/plan.ts";
import { LIMITS } from "./limits.ts";
import { type Edit, PLAIN, type PlanReport, type Report, type Round, type View } from "./round.ts";

/** Better ways are looked for only this long in one round, so that a path blocked meanwhile does not wait for them. */
const REVIEW_MS = 2;

/** Answers the rounds that come through `port`, and prepares routes in between. */
export function work(port: MessagePort): void {
  let planner: Planner;
  let idling: NodeJS.Immediate | undefined;
  const idle = () => {
    idling = planner.idle() ? setImmediate(idle) : undefined;
  };
  port.on("message", (round: Round) => {
    if (round.start) planner = new Planner(round.start.scenario, { saved: round.start.saved });
    for (const report of reportsOf(planner, round)) port.postMessage(report);
    idling ??= setImmediate(idle);
  });
  port.on("close", () => clearImmediate(idling));
}

/** Plain plans leave first and one by one, so that no robot waits for another's plan or for a dashboard's. */
function* reportsOf(planner: Planner, { start, edits, views }: Round): Generator<Report> {
  const began = performance.now();
  const { owed, progress } = editAll(planner, edits);
  const replies = [...progress.values()].filter(({ robotId }) => !owed.has(robotId));
  if (replies.length > 0) yield { type: "progress", replies };
  const planned = new Set<string>();
  for (const [robotId, answer] of answersOf(planner, start ? planner.robotIds : owed)) {
    if ("status" in answer) {
      planned.add(robotId);
      yield planReport(planner, robotId, answer, PLAIN);
      continue;
    }
    // No plan answers its poses after all.
    const withheld = progress.get(robotId);
    if (withheld) yield { type: "progress", replies: [withheld] };
    yield answer;
  }
  const seconds = (performance.now() - began) / 1000;
  for (const view of views) yield* viewReports(planner, view, planned);
  yield { type: "done", revision: planner.revision, seconds, pending: planner.pending };
}

function editAll(
  planner: Planner,
  edits: readonly Edit[],
): { owed: Set<string>; progress: Map<string, ProgressReply> } {
  const owed = new Set<string>();
  const progress = new Map<string, ProgressReply>();
  for (const { message, asked } of edits) {
    const accepted = planner.edit(message);
    if (accepted.type === "error") throw new Error(`it refused an accepted message: ${accepted.error.message}`);
    if (message.type === "scenario.set") for (const robotId of planner.robotIds) owed.add(robotId);
    else if (accepted.progress) progress.set(accepted.robotId, accepted.progress);
    else if (asked) owed.add(accepted.robotId);
  }
  return { owed, progress };
}

/** The plans that changed, and then an answer for each robot that is still owed one. */
function* answersOf(planner: Planner, owed: Iterable<string>): Generator<[string, PlanResult | KeptReply]> {
  const unanswered = new Set(owed);
  let reviewsEnd: number | undefined;
  const mayReview = () => {
    const now = performance.now();
    reviewsEnd ??= now + REVIEW_MS;
    return now < reviewsEnd;
  };
  for (const { robotId, plan } of planner.replan({}, mayReview)) {
    unanswered.delete(robotId);
    yield [robotId, plan];
  }
  for (const robotId of unanswered) yield [robotId, planner.answer(robotId)];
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
