import { availableParallelism } from "node:os";
import { catchError, filter, finalize, type Observable, of } from "rxjs";
import { memoized } from "../geometry/memo.ts";
import { failure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import type { JobResult, PlanJob } from "../replan/job.ts";
import { inflationsOf } from "../replan/work-ahead.ts";
import type { Executor } from "../stream/executor.ts";
import { Supervisor, type WorkerOptions } from "./supervisor.ts";
import { SIGNAL } from "./tasks.ts";

/** One for each core but the main thread's, and at least two, so that a hard plan leaves one free. */
export const defaultWorkers = (): number => Math.max(2, availableParallelism() - 1);

/** The share of the clock's time that a job is charged even if it counts no work. */
const LEAST_SHARE = 0.1;

const inflationsIn = memoized(inflationsOf);

interface Member {
  readonly worker: Supervisor;
  readonly signals: Int32Array;
  /** The last robots that it planned for. Its route graph is warm for them. */
  readonly robots: Set<string>;
}

/** Runs plan jobs on worker threads. They start as they are needed, with one to spare. */
export class Pool implements Executor {
  readonly size: number;
  readonly #members: Member[];

  constructor(size: number, options: WorkerOptions) {
    this.size = size;
    this.#members = Array.from({ length: size }, () => ({
      worker: new Supervisor(options),
      signals: new Int32Array(new SharedArrayBuffer(8)),
      robots: new Set(),
    }));
  }

  /** Whether no worker can take a job. */
  get down(): boolean {
    const statuses = this.#members.map(({ worker }) => worker.status);
    return statuses.includes("down") && !statuses.includes("idle") && !statuses.includes("busy");
  }

  run(job: PlanJob, scenario: Scenario, interrupts: Observable<void>): Observable<JobResult> {
    const { worker, signals } = this.#assign(job.robot.id, scenario);
    signals.fill(0);
    const inflations = inflationsIn(scenario);
    for (const member of this.#members) member.worker.expect(inflations);
    const listening = interrupts.subscribe(() => Atomics.store(signals, SIGNAL.interrupt, 1));
    const answer = worker.request<JobResult | undefined>({ type: "job", job, signals }, scenario, job.timeLimit);
    this.#warmSpares(scenario);
    return answer.pipe(
      filter((result) => result !== undefined),
      catchError((error: Error) => of(lost(job, error))),
      finalize(() => listening.unsubscribe()),
    );
  }

  /** As its worker has measured it, since on a busy machine the time that has elapsed would make every job seem hard. */
  effortOf(robotId: string, elapsed: number): number {
    const member = this.#members.find(({ robots }) => robots.has(robotId));
    const counted = member ? Atomics.load(member.signals, SIGNAL.microsecondsWorked) / 1e6 : 0;
    return Math.min(elapsed, Math.max(counted, LEAST_SHARE * elapsed));
  }

  /** Takes the results that have come. Left to the event loop, a worker does one job for each round of all the sockets. */
  poll(): void {
    for (const { worker } of this.#members) worker.poll();
  }

  async close(): Promise<void> {
    await Promise.all(this.#members.map(({ worker }) => worker.close()));
  }

  #assign(robotId: string, { robots }: Scenario): Member {
    const free = this.#members.filter(({ worker }) => worker.isFree);
    const idle = free.filter(({ worker }) => worker.status === "idle");
    const member = idle.find((each) => each.robots.has(robotId)) ?? idle[0] ?? free[0];
    for (const each of this.#members) each.robots.delete(robotId);
    // Robots that have been removed must not pile up.
    if (member.robots.size > robots.length) member.robots.clear();
    member.robots.add(robotId);
    return member;
  }

  #warmSpares(scenario: Scenario): void {
    const free = this.#members.map(({ worker }) => worker).filter(({ isFree, status }) => isFree && status !== "down");
    const started = free.filter(({ status }) => status !== "unstarted");
    for (const worker of started.length > 0 ? started : free.slice(0, 1)) worker.warm(scenario);
  }
}

/** A path that stands has been checked on the main thread, so it outlives a worker that was looking for a better one. */
function lost({ kind, robot }: PlanJob, error: Error): JobResult {
  if (kind !== "plan" && robot.tracking && robot.pose) return {};
  const message = `The worker that was making this plan failed (${error.message}). No edit is lost, and the plan will be tried again.`;
  return { found: { outcome: failure({ code: "internal-error", message }), remedy: "route" } };
}
