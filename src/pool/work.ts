// A worker's side: it keeps its own copy of the world, does one task at a time, and prepares routes in between.

import type { MessagePort } from "node:worker_threads";
import { type Budget, clockBudget } from "../model/budget.ts";
import { isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import { type JobResult, type PlanJob, runJob } from "../replan/job.ts";
import { presentPlan } from "../replan/plan-cache.ts";
import type { SiteSource } from "../replan/site.ts";
import { Site } from "../replan/site.ts";
import type { AdoptedPlan } from "../replan/state.ts";
import { withRehearsal } from "../replan/work-ahead.ts";
import { KnownPaths } from "./known-paths.ts";
import { planDocument } from "./plan-document.ts";
import { MOST_SAMPLES, patched, SIGNAL, type WorkerRequest, type WorkerResponse } from "./tasks.ts";

/** In seconds: the longest that work ahead keeps a task waiting. */
const IDLE_SLICE = 0.001;

/**
 * In microseconds. Counted work is only rough, so the clock is read after each `work` of it. Time beyond `longest`
 * between two readings is taken to have gone to other threads.
 */
const METER = { work: 20, longest: 1000 };

/** One that `rehearses` also warms up its code between tasks. */
export function work(port: MessagePort, rehearses = false): void {
  const site = new Site<SiteSource>({ obstacles: [] });
  const paths = new KnownPaths();
  const respond = (response: WorkerResponse) => port.postMessage(response);
  let idling: NodeJS.Immediate | undefined;
  let expected: readonly number[] = [];
  const prepare = () => site.router.prepare(clockBudget(IDLE_SLICE), expected);
  const workAhead = rehearses ? withRehearsal(prepare) : prepare;
  const idle = () => {
    idling = workAhead() ? setImmediate(idle) : undefined;
  };
  port.on("message", ({ patch, inflations, task }: WorkerRequest) => {
    expected = inflations ?? expected;
    if (patch) site.update(patched(site.scenario, patch));
    if (task?.type === "job")
      respond({ type: "done", value: runUnlessInterrupted(paths.unpack(task.job), site, task.signals) });
    else if (task?.type === "document") respond({ type: "done", value: planDocument(task.document) });
    else if (task) respond({ type: "done", value: JSON.stringify(render(task.adopted, site, task.options)) });
    idling ??= setImmediate(idle);
  });
  port.on("close", () => clearImmediate(idling));
  respond({ type: "ready" });
}

/** What a job finds after it was cut short is not what it would have found, so nothing of it is kept. */
function runUnlessInterrupted(job: PlanJob, site: Site, signals: Int32Array): JobResult | undefined {
  const began = performance.now();
  const clock = clockBudget(job.timeLimit);
  let cutShort = false;
  let [worked, unclocked, clockedAt] = [0, 0, began];
  const budget: Budget = (work) => {
    unclocked += work;
    if (unclocked >= METER.work) {
      const now = performance.now();
      worked += Math.min(1000 * (now - clockedAt), Math.max(unclocked, METER.longest));
      signals[SIGNAL.microsecondsWorked] = Math.min(worked, 2 ** 31 - 1);
      unclocked = 0;
      clockedAt = now;
    }
    cutShort ||= Atomics.load(signals, SIGNAL.interrupt) !== 0;
    return !cutShort && clock(work);
  };
  const result = runJob(job, site, budget);
  return cutShort ? undefined : { ...result, seconds: (performance.now() - began) / 1000 };
}

/** A time step too fine for the path costs the client its trajectory, and not its plan. */
function render(adopted: AdoptedPlan, site: Site, options: PlanOptions): PlanResult {
  const plain = presentPlan(adopted, site, {});
  if (isFailure(plain) || plain.duration / (options.dt ?? Infinity) <= MOST_SAMPLES) {
    return presentPlan(adopted, site, options);
  }
  const message = `The trajectory is left out: it would have over ${MOST_SAMPLES} samples. Subscribe with a larger dt.`;
  return { ...plain, warnings: [...plain.warnings, { code: "trajectory-too-long", message }] };
}
