// Turns the newest state into plan jobs, the most pressing first, and gives their results back to the store.
import {
  audit,
  EMPTY,
  filter,
  ignoreElements,
  map,
  merge,
  type Observable,
  of,
  Subject,
  share,
  switchMap,
  tap,
  timer,
} from "rxjs";
import { dueJob, hasSameTour } from "../replan/decisions.ts";
import { type JobKind, type JobResult, jobFor, type PlanJob } from "../replan/job.ts";
import { initialState, type RobotState, robotOf } from "../replan/state.ts";
import type { Executor } from "./executor.ts";
import { ASKED, deadlineOf, HARD, OPTIONAL, patienceOf, rankOf, type Ticket } from "./priority.ts";
import { leavesNoJob, type Store } from "./store.ts";

/** Plans once for a robot that is not in the state, alone among the solids. Its id must be that of no other. */
export type Ask = (robot: RobotState, mostSeconds: number) => Promise<JobResult>;

interface Question {
  readonly robot: RobotState;
  readonly mostSeconds: number;
  readonly answer: (result: JobResult) => void;
}

interface Waiting {
  readonly robot: RobotState;
  readonly kind: JobKind;
  readonly ticket: Ticket;
  readonly rank: number;
}

interface Running {
  readonly job: PlanJob;
  readonly ticket: Ticket;
  readonly startedAt: number;
  readonly interrupt: Subject<void>;
  interrupted?: boolean;
}

/** In seconds. While a job waits, the running ones are looked at this often, since they sink as they run. */
const RECHECK = 0.005;

/** In seconds, and well within what a timer can hold. */
const LONGEST_SLEEP = 3600;

/** In seconds. Against starvation, one job that has waited `after` goes first, and another only `every` later. */
const PROMOTION = { after: 1, every: 0.1, lasts: 0.015 };

/**
 * In seconds. While messages wait, only a blocked robot's job starts sooner than this after another. Jobs would take the
 * cores from the poses, and robots that hear late of their releases stop, which calls for yet more jobs.
 */
const PAUSE_WHILE_BEHIND = 0.5;

/** A robot has one job at a time, made when it starts. So a burst of edits costs it one plan. */
export class Scheduler {
  readonly #store: Store;
  readonly #executor: Executor;
  readonly #isBehind: () => boolean;
  readonly #wakes = new Subject<void>();
  readonly #finishes = new Subject<void>();
  readonly #running = new Map<string, Running>();
  readonly #questions = new Map<string, Question>();
  #tickets = new Map<string, Ticket>();
  #promotedAt = -Infinity;
  #pausedAt = -Infinity;

  /** `isBehind` says whether messages wait for this thread. */
  constructor(store: Store, executor: Executor, isBehind = () => false) {
    this.#isBehind = isBehind;
    this.#store = store;
    this.#executor = executor;
  }

  /** How many robots wait for a job or have one running, as of the last turn. */
  get backlog(): number {
    return this.#tickets.size;
  }

  /**
   * Keeps the executor busy for as long as it is subscribed to, and emits after each turn. A turn comes `pause` after
   * an event, so that the messages which have already arrived are applied first. After a result it comes at once, so
   * that a worker does not idle while a fleet's poses are read.
   */
  follow(pause: Observable<unknown>): Observable<unknown> {
    const news = this.#store.steps.pipe(filter((update) => !leavesNoJob(update)));
    const afterNews = merge(news, this.#wakes, of(undefined)).pipe(audit(() => pause));
    const turns = merge(afterNews, this.#finishes).pipe(
      map(() => this.turn(this.#store.now())),
      share(),
    );
    const alarms = turns.pipe(
      switchMap((seconds) => (seconds < Infinity ? timer(Math.ceil(Math.min(seconds, LONGEST_SLEEP) * 1000)) : EMPTY)),
    );
    return merge(
      turns,
      alarms.pipe(
        tap(() => this.wake()),
        ignoreElements(),
      ),
    );
  }

  /** The job is ranked and interrupted as any other. Its result goes to the caller, and changes no state. */
  readonly ask: Ask = (robot, mostSeconds) =>
    new Promise((answer) => {
      this.#questions.set(robot.id, { robot, mostSeconds, answer });
      this.wake();
    });

  wake(): void {
    this.#wakes.next();
  }

  /** Starts what is due, and interrupts what is in its way. Gives the seconds until it needs a turn without an event. */
  turn(now: number): number {
    for (const running of this.#running.values()) if (this.#isPointless(running, now)) interrupt(running);
    const waiting = this.#waiting(now);
    let freed = [...this.#running.values()].filter(({ interrupted }) => interrupted).length;
    let wait = Infinity;
    let full = false;
    for (const next of waiting) {
      if (next.rank >= ASKED && this.#isPausing(now)) {
        wait = RECHECK;
        continue;
      }
      full ||= !this.#hasRoomFor(next, now);
      if (!full) {
        if (next.rank >= ASKED) this.#pausedAt = now;
        this.start(next.robot.id, next.kind);
        continue;
      }
      // A hard job's lot changes only when another ends.
      if (next.rank < HARD) wait = RECHECK;
      if (freed-- > 0) continue;
      const victim = this.#victimFor(next, now);
      if (!victim) break;
      interrupt(victim);
    }
    for (const robot of this.#store.state.robots) {
      const { backoff } = robot;
      if (backoff && backoff.until > now) wait = Math.min(wait, backoff.until - now);
      if (robot.leeway < Infinity) wait = Math.min(wait, this.#stopIfOverdue(robot, now));
    }
    return wait;
  }

  /** Starts a job for a robot that has none running, whether it is due or not. */
  start(robotId: string, kind: JobKind): void {
    const store = this.#store;
    const { state } = store;
    const question = this.#questions.get(robotId);
    const robot = question?.robot ?? robotOf(state, robotId);
    if (!robot) return;
    const timeLimit = Math.min(state.scenario.timeLimit, question?.mostSeconds ?? Infinity);
    const job = jobFor(question ? initialState({ ...state.scenario, timeLimit }) : state, robot, kind);
    const startedAt = store.now();
    const ticket = this.#tickets.get(robotId) ?? { since: startedAt, spent: 0 };
    const running = { job, ticket, startedAt, interrupt: new Subject<void>() };
    const results = this.#executor.run(job, state.scenario, running.interrupt);
    this.#running.set(robotId, running);
    let answered = false;
    results.subscribe({
      next: (result) => {
        answered = true;
        // A robot that has only its passes goes on waiting, and must be stopped as soon if it is blocked.
        if (!result.layout && !result.unreachable) this.#tickets.delete(robotId);
        if (this.#questions.delete(robotId)) question?.answer(result);
        else store.dispatch({ type: "result", job, scenario: state.scenario, result });
      },
      complete: () => {
        ticket.spent += this.#effortOf(running, store.now());
        this.#running.delete(robotId);
        (answered ? this.#finishes : this.#wakes).next();
      },
    });
  }

  /** Gives the seconds until a blocked robot must be told to stop. */
  #stopIfOverdue(robot: RobotState, now: number): number {
    const ticket = this.#tickets.get(robot.id);
    if (!ticket || robot.need !== "plan") return Infinity;
    ticket.blockedAt ??= now;
    const left = ticket.blockedAt + patienceOf(robot) - now;
    if (left > 0) return left;
    this.#store.dispatch({ type: "overdue", robotId: robot.id });
    return Infinity;
  }

  #waiting(now: number): Waiting[] {
    const tickets = new Map<string, Ticket>();
    const waiting: Waiting[] = [];
    for (const robot of this.#store.state.robots.concat([...this.#questions.values()].map(({ robot }) => robot))) {
      const kind = dueJob(robot, now);
      if (!kind) continue;
      const ticket = this.#tickets.get(robot.id) ?? { since: now, spent: 0 };
      tickets.set(robot.id, ticket);
      if (!this.#running.has(robot.id)) waiting.push({ robot, kind, ticket, rank: rankOf(robot, kind, ticket) });
    }
    this.#tickets = tickets;
    waiting.sort((a, b) => a.rank - b.rank || deadlineOf(a.robot, a.ticket) - deadlineOf(b.robot, b.ticket));
    return now - this.#promotedAt >= PROMOTION.every && !this.#isPausing(now) ? this.#promote(waiting, now) : waiting;
  }

  #isPausing(now: number): boolean {
    return now - this.#pausedAt < PAUSE_WHILE_BEHIND && this.#isBehind();
  }

  /** Gives a free worker to the job that has waited longest, if that is too long. */
  #promote(waiting: Waiting[], now: number): Waiting[] {
    const mayStart = (next: Waiting) => this.#hasRoomFor(next, now) && (next.rank < HARD || this.#executor.size > 1);
    const starving = waiting.filter((next) => now - next.ticket.since >= PROMOTION.after && mayStart(next));
    const [oldest] = starving.sort((a, b) => a.ticket.since - b.ticket.since);
    if (!oldest) return waiting;
    oldest.ticket.promoted = oldest.rank < HARD;
    this.#promotedAt = now;
    return [oldest, ...waiting.filter((next) => next !== oldest)];
  }

  #effortOf({ job, startedAt }: Running, now: number): number {
    return this.#executor.effortOf?.(job.robot.id, now - startedAt) ?? now - startedAt;
  }

  #rankNow(running: Running, now: number): number {
    const { job, ticket, startedAt } = running;
    const rank = rankOf(job.robot, job.kind, ticket, this.#effortOf(running, now));
    // A job that only counts as blocked keeps a blocked robot waiting, so that is bounded by the clock.
    const onlyPromoted = ticket.promoted && job.robot.leeway === Infinity;
    return onlyPromoted && now - startedAt >= PROMOTION.lasts ? Math.max(1, rank) : rank;
  }

  /** Optional jobs leave a worker, and its core, to those that a robot waits for. Hard ones leave one to quick ones. */
  #hasRoomFor({ rank }: Waiting, now: number): boolean {
    const { size } = this.#executor;
    if (this.#running.size >= size) return false;
    const isPeer = (running: Running) =>
      this.#rankNow(running, now) >= OPTIONAL && this.#rankNow(running, now) >= HARD === rank >= HARD;
    return rank < OPTIONAL || [...this.#running.values()].filter(isPeer).length < Math.max(1, size - 1);
  }

  /** An interrupted job starts again from nothing. So the youngest yields, and one hard job is always left to finish. */
  #victimFor({ rank }: Waiting, now: number): Running | undefined {
    const live = [...this.#running.values()].filter(({ interrupted }) => !interrupted);
    live.sort((a, b) => this.#rankNow(a, now) - this.#rankNow(b, now) || a.startedAt - b.startedAt);
    const spared =
      rank < HARD && this.#executor.size > 1 && live.find((running) => this.#rankNow(running, now) >= HARD);
    return live.findLast((running) => running !== spared && this.#rankNow(running, now) > rank);
  }

  /** Whether its own robot has moved on, and would only be kept waiting by it. */
  #isPointless(running: Running, now: number): boolean {
    const { job, ticket } = running;
    const robot = this.#questions.get(job.robot.id)?.robot ?? robotOf(this.#store.state, job.robot.id);
    if (!robot || running.interrupted) return true;
    const outdated = robot.epoch > job.revision || !hasSameTour(robot.mission, job.robot.mission);
    // Only once, or a steady feed of waypoints would never let a hard plan finish.
    const restarts = outdated && !ticket.restarted && this.#rankNow(running, now) >= HARD;
    if (!restarts && (job.kind === "plan" || robot.need !== "plan")) return false;
    this.#tickets.set(robot.id, { ...ticket, spent: 0, promoted: false, restarted: restarts });
    return true;
  }
}

function interrupt(running: Running): void {
  running.interrupted = true;
  running.interrupt.next();
}
