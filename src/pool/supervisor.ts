// The main thread's side of one worker.

import { AsyncSubject, type Observable } from "rxjs";
import type { SiteSource } from "../replan/site.ts";
import { KnownPaths } from "./known-paths.ts";
import { hasSameFloor, patchBetween, type Task } from "./tasks.ts";
import type { Spawn, Thread } from "./thread.ts";

export interface WorkerOptions {
  readonly spawn: Spawn;
  /** A worker is ended after twice a task's time limit and this much more without an answer. */
  readonly graceSeconds: number;
  readonly died: (error: Error) => void;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Gives a worker its tasks, keeps its world in step, and replaces it when it dies or hangs. */
export class Supervisor {
  readonly #options: WorkerOptions;
  #thread?: Thread;
  #ready = false;
  #paths = new KnownPaths();
  /** What the worker has been sent. */
  #solids?: SiteSource;
  #sentInflations?: readonly number[];
  #inflations: readonly number[] = [];
  #task?: { readonly answer: AsyncSubject<unknown>; readonly watchdog: NodeJS.Timeout };
  /** In a row, with no task finished between them. */
  #deaths = 0;

  constructor(options: WorkerOptions) {
    this.#options = options;
  }

  get status(): "unstarted" | "starting" | "down" | "idle" | "busy" {
    if (this.#ready) return this.#task ? "busy" : "idle";
    if (this.#deaths > 0) return "down";
    return this.#thread ? "starting" : "unstarted";
  }

  get isFree(): boolean {
    return !this.#task;
  }

  /** The radii for which it is to prepare routes. They go with whatever it is sent next. */
  expect(inflations: readonly number[]): void {
    if (String(inflations) !== String(this.#inflations)) this.#inflations = inflations;
  }

  /** Has the worker start, and index a new map, before a task waits for that. */
  warm(solids?: SiteSource): void {
    const isBehind = this.#sentInflations !== this.#inflations;
    if (solids && (isBehind || !hasSameFloor(this.#solids, solids))) this.#post(solids);
    else this.#start();
  }

  /** It fails if the worker dies. Without `solids`, the task needs no world. */
  request<Answer>(task: Task, solids: SiteSource | undefined, timeLimit: number): Observable<Answer> {
    // The grace grows, so that a world that is merely slow to build is built in the end.
    const seconds = 2 * timeLimit + this.#options.graceSeconds * 2 ** this.#deaths;
    const overrun = () => this.#replace(new Error(`it gave no answer for ${seconds} s`));
    const answer = new AsyncSubject<unknown>();
    this.#task = { answer, watchdog: setTimeout(overrun, Math.min(seconds * 1000, LONGEST_TIMER_MS)) };
    this.#post(solids, task.type === "job" ? { ...task, job: this.#paths.pack(task.job) } : task);
    return answer as Observable<Answer>;
  }

  /** Takes the task's answer at once, if it has come. */
  poll(): void {
    if (this.#task) this.#thread?.poll?.();
  }

  /** A task under way is never answered. */
  async close(): Promise<void> {
    this.#endTask();
    await this.#stop();
  }

  #post(solids?: SiteSource, task?: Task): void {
    const inflations = this.#sentInflations === this.#inflations ? undefined : this.#inflations;
    this.#start().postMessage({ patch: solids && patchBetween(this.#solids, solids), inflations, task });
    this.#sentInflations = this.#inflations;
    this.#solids = solids ?? this.#solids;
  }

  #start(): Thread {
    if (this.#thread) return this.#thread;
    const thread = this.#options.spawn();
    const fail = (error: Error) => this.#thread === thread && this.#replace(error);
    thread.on("error", fail);
    thread.on("exit", () => fail(new Error("its thread ended")));
    thread.on("message", (response) => {
      if (this.#thread !== thread) return;
      this.#ready = true;
      if (response.type === "ready") return;
      this.#deaths = 0;
      const answer = this.#endTask();
      answer?.next(response.value);
      answer?.complete();
    });
    this.#thread = thread;
    return thread;
  }

  /** One that dies again before it has done a task is started only by the next task, so that it cannot loop. */
  #replace(error: Error): void {
    const answer = this.#endTask();
    void this.#stop();
    if (this.#deaths++ === 0) this.#start();
    this.#options.died(error);
    answer?.error(error);
  }

  #stop(): Promise<unknown> | undefined {
    const thread = this.#thread;
    [this.#thread, this.#solids, this.#ready] = [undefined, undefined, false];
    this.#sentInflations = undefined;
    this.#paths = new KnownPaths();
    return thread?.terminate();
  }

  #endTask(): AsyncSubject<unknown> | undefined {
    const task = this.#task;
    this.#task = undefined;
    clearTimeout(task?.watchdog);
    return task?.answer;
  }
}
