import type { Planned } from "../client/protocol.ts";
import { dueJob } from "../replan/decisions.ts";
import type { Admitted } from "../replan/reducer.ts";
import { type RobotState, robotOf, type State } from "../replan/state.ts";
import type { StoreUpdate } from "../stream/store.ts";

/** A robot whose plans time out has been told so, and its retries hold up no edit but its own. */
const isWaiting = (robot: RobotState, { now }: State): boolean =>
  dueJob(robot, now) !== undefined && (!robot.backoff || robot.owed.edit !== undefined);

/** Whether clients are told of an edit. */
const isEdit = ({ message, derived }: Admitted): boolean =>
  derived.length > 0 || (message.type !== "pose" && message.type !== "scan");

/** The edits whose plans are not all made, which is what `planned` reports on. */
export class Unplanned {
  /** That of the last `planned`. */
  planningTime = 0;
  #edits: number[] = [];
  /** For each robot that waits, the first edit that it waits for. */
  #waiting = new Map<string, number>();
  #spent = 0;

  get any(): boolean {
    return this.#edits.length > 0;
  }

  note({ state, event, replies }: StoreUpdate): void {
    if (event.type === "result") {
      const { robot, revision, kind } = event.job;
      if (!this.#waiting.has(robot.id)) return;
      const after = robotOf(state, robot.id);
      const waits = after !== undefined && isWaiting(after, state);
      this.#spent += event.result.seconds ?? 0;
      // Its result was out of date, so it waits for the same edits still.
      if (waits && replies.length === 0 && (kind !== "review" || after.need === "plan")) return;
      const later = waits ? this.#edits.find((edit) => edit > revision) : undefined;
      if (later === undefined) this.#waiting.delete(robot.id);
      else this.#waiting.set(robot.id, later);
    } else if (event.type === "start" || (event.type === "message" && isEdit(event))) {
      const waiting = state.robots.filter((robot) => isWaiting(robot, state));
      this.#waiting = new Map(waiting.map(({ id }) => [id, this.#waiting.get(id) ?? state.revision]));
      this.#edits.push(state.revision);
    }
  }

  /** The news, if the oldest edit has all its plans. */
  settle(state: State): Planned | undefined {
    if (!this.any) return undefined;
    const waiting = state.robots.filter((robot) => isWaiting(robot, state));
    const first = Math.min(...waiting.map(({ id }) => this.#waiting.get(id) ?? Infinity));
    // It may speak for the poses too only once they are all answered.
    const revision = waiting.length === 0 ? state.revision : this.#edits.findLast((edit) => edit < first);
    if (revision === undefined) return undefined;
    this.#edits = this.#edits.filter((edit) => edit > revision);
    [this.planningTime, this.#spent] = [this.#spent, 0];
    return { type: "planned", revision, planningTime: this.planningTime };
  }
}
