// Keeps a planner at work on another thread, a round at a time, and replaces it when it fails.
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  BehaviorSubject,
  concatMap,
  defer,
  first,
  type Observable,
  repeat,
  retry,
  Subject,
  type Subscription,
  takeWhile,
  throwError,
  timeout,
  timer,
} from "rxjs";
import type { Ledger } from "./ledger.ts";
import type { Limits } from "./limits.ts";
import type { PlannerThread } from "./planner-thread.ts";
import type { Edit, Report, View } from "./round.ts";

export interface PlanningListener {
  /** Asked once at the start of each round. */
  views(): View[];
  report(report: Report): void;
  failed(error: Error): void;
}

const LONGEST_PAUSE_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class Planning {
  readonly #ledger: Ledger;
  readonly #limits: Limits;
  readonly #spawn: () => PlannerThread;
  readonly #listener: PlanningListener;
  readonly #due = new BehaviorSubject(true);
  readonly #rounds: Subscription;
  #current?: { readonly thread: PlannerThread; readonly reports: Subject<Report> };
  #backlog: Edit[] = [];
  #backlogBytes = 0;
  /** In a row, with no round finished between them. */
  #failures = 0;

  constructor(ledger: Ledger, limits: Limits, spawn: () => PlannerThread, listener: PlanningListener) {
    this.#ledger = ledger;
    this.#limits = limits;
    this.#spawn = spawn;
    this.#listener = listener;
    this.#rounds = this.#due
      .pipe(
        first(Boolean),
        // What the sockets have already delivered joins this round.
        concatMap(() => nextTurn()),
        concatMap(() => defer(() => this.#round())),
        retry({ delay: (error) => timer(this.#discard(error)) }),
        repeat(),
      )
      .subscribe((report) => {
        if (report.type === "done") this.#failures = 0;
        if (report.type === "done" && report.pending) this.wake();
        listener.report(report);
      });
  }

  get backlog(): number {
    return this.#backlog.length;
  }

  get overloaded(): boolean {
    return this.#backlog.length >= this.#limits.backlogMessages || this.#backlogBytes >= this.#limits.backlogBytes;
  }

  get down(): boolean {
    return this.#failures > 0;
  }

  /** For a message that the ledger has taken. A planner yet to start will find it there. */
  submit(edit: Edit, bytes: number): void {
    if (!this.#current) return;
    this.#backlog.push(edit);
    this.#backlogBytes += bytes;
    this.wake();
  }

  wake(): void {
    this.#due.next(true);
  }

  async close(): Promise<void> {
    this.#rounds.unsubscribe();
    await this.#current?.thread.terminate();
  }

  #round(): Observable<Report> {
    this.#due.next(false);
    const { scenario } = this.#ledger;
    const start = this.#current ? undefined : { scenario, saved: this.#ledger.save() };
    this.#current ??= this.#start();
    this.#current.thread.postMessage({ start, edits: this.#takeBacklog(), views: this.#listener.views() });
    // The grace grows, so that a world that is merely slow to build is built in the end.
    const seconds = 2 * scenario.timeLimit + this.#limits.graceSeconds * 2 ** this.#failures;
    const overrun = () => throwError(() => new Error(`it gave no answer for ${seconds} s`));
    return this.#current.reports.pipe(
      timeout({ each: Math.min(seconds * 1000, LONGEST_TIMER_MS), with: overrun }),
      takeWhile((report) => report.type !== "done", true),
    );
  }

  #start(): { thread: PlannerThread; reports: Subject<Report> } {
    const thread = this.#spawn();
    const reports = new Subject<Report>();
    const fail = (error: Error) => {
      reports.error(error);
      // It may have died between rounds, with nobody listening.
      if (this.#current?.thread === thread) this.wake();
    };
    thread.on("message", (report) => reports.next(report));
    thread.on("error", fail);
    thread.on("exit", () => fail(new Error("its thread ended")));
    return { thread, reports };
  }

  /** Gives the pause before the next planner: none at first, and longer while they keep failing. */
  #discard(error: Error): number {
    void this.#current?.thread.terminate();
    this.#current = undefined;
    this.#takeBacklog();
    const pause = Math.min((2 ** this.#failures++ - 1) * 250, LONGEST_PAUSE_MS);
    this.wake();
    this.#listener.failed(error);
    return pause;
  }

  #takeBacklog(): Edit[] {
    const edits = this.#backlog;
    this.#backlog = [];
    this.#backlogBytes = 0;
    return edits;
  }
}
