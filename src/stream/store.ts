import { type Observable, Subject, scan, share } from "rxjs";
import { changedIndices } from "../model/copy.ts";
import type { Message } from "../model/message.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { recover } from "../replan/recovery.ts";
import { type Admitted, admit, type Event, type Origin, reduce, type Transition } from "../replan/reducer.ts";
import { Site } from "../replan/site.ts";
import type { RobotState, State } from "../replan/state.ts";

export interface StoreUpdate extends Transition {
  readonly event: Event;
  /** The robots as they were before it. */
  readonly robotsBefore: readonly RobotState[];
}

const isIdle = (robot?: RobotState): boolean => robot?.need === "nothing" && robot.owed.edit === undefined;

/** Whether a pose has left nothing to do. It may have ended an obstacle's life, or called for another robot's job. */
export const leavesNoJob = ({ event, robotsBefore, state: { robots } }: StoreUpdate): boolean =>
  event.type === "message" &&
  event.message.type === "pose" &&
  event.derived.length === 0 &&
  changedIndices(robotsBefore, robots).every((index) => isIdle(robots[index]) && isIdle(robotsBefore[index]));

/** Folds events into the state, each at once and in order. */
export class Store {
  /** The newest state's world, for checks on this thread. */
  readonly site: Site;
  /** In seconds. */
  readonly now: () => number;
  readonly steps: Observable<StoreUpdate>;
  /** If set, a throw in the reducer is reported here, and costs only the paths that it was checking. */
  onBug?: (error: Error) => void;
  readonly #events = new Subject<Event>();
  #latest: Transition;
  #fault?: { readonly error: unknown };

  constructor(state: State, now = () => performance.now() / 1000) {
    this.site = new Site(state.scenario);
    this.now = now;
    this.#latest = { state, replies: [] };
    const step = (last: Transition, event: Event): StoreUpdate => {
      const { state, replies, unasked } = this.#reduce(last.state, event, now());
      return { state, replies, unasked, event, robotsBefore: last.state.robots };
    };
    this.steps = this.#events.pipe(scan<Event, StoreUpdate, Transition>(step, this.#latest), share());
    this.steps.subscribe({ next: (next) => (this.#latest = next), error: (error) => (this.#fault = { error }) });
  }

  /** After a throw in the reducer that nothing caught, the state is lost, and every use throws that error. */
  get state(): State {
    if (this.#fault) throw this.#fault.error;
    return this.#latest.state;
  }

  /** The event for a message, or why it is refused. Nothing changes until the event is dispatched. */
  admit(message: Message | Failure, origin: Origin): Admitted | Failure {
    return isFailure(message) ? message : admit(this.state, message, this.now(), origin, this.site);
  }

  /** Gives what the event led to, which `steps` has emitted by then. */
  dispatch(event: Event): StoreUpdate {
    this.#events.next(event);
    if (this.#fault) throw this.#fault.error;
    return this.#latest as StoreUpdate;
  }

  #reduce(state: State, event: Event, now: number): Transition {
    try {
      return reduce(state, event, now, this.site);
    } catch (bug) {
      if (!this.onBug) throw bug;
      this.onBug(bug as Error);
      return recover(state, event, now, this.site);
    }
  }
}
