// The way into the server's store: a message is recorded before it takes effect, and a recording is resumed by reducing it.

import { stat } from "node:fs/promises";
import { type RecordingEntry, RecordingError } from "../formats/recording.ts";
import { limitExceeded } from "../model/limits.ts";
import type { Message } from "../model/message.ts";
import { parseMessage } from "../model/parse.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { type Admitted, admit, reduce } from "../replan/reducer.ts";
import { initialState, type RobotState, type State } from "../replan/state.ts";
import { hasLifetimes } from "../replan/transients.ts";
import { baselineAfter } from "../simulator/baseline.ts";
import { Store } from "../stream/store.ts";
import { decodeCheckpoint, encodeCheckpoint } from "./checkpoint.ts";
import { Recorder } from "./recorder.ts";
import { recordingFailure } from "./recording.ts";

export interface Keeping {
  /** How many megabytes of earlier parts are kept. */
  readonly keep?: number;
  /** A file is closed as a part once it has this many bytes of streamed messages. A resume goes through no more. */
  readonly partBytes?: number;
}

const MEGABYTE = 2 ** 20;
const DEFAULT_KEEPING = { keep: 1024, partBytes: 8 * MEGABYTE };

/** A sensor's frames come without end, and so do a fleet's poses. */
const isStreamed = ({ type }: Message, { traffic }: Scenario): boolean =>
  type === "scan" || type === "obstacles.set" || (type === "pose" && traffic === true);

export class Journal {
  store: Store;
  /** Why the last message could not be recorded. */
  fault?: string;
  /** What ending the simulation goes back to, if it has changed anything. */
  baseline?: Scenario;
  #recorder?: Recorder;
  #keeping = DEFAULT_KEEPING;
  #log: (line: string) => void = () => {};
  /** The streamed messages in the file, less its opening: a large map must not be written out again for every few of them. */
  #streamedBytes = 0;
  /** Each layout has a list of its own. */
  readonly #recordedSkips = new WeakSet<object>();

  constructor(scenario: Scenario) {
    this.store = new Store(initialState(scenario));
  }

  get scenario(): Scenario {
    return this.store.state.scenario;
  }

  /** Records to `file` from here on. What it holds already replaces the store. */
  async record(file: string, log: (line: string) => void, { keep, partBytes }: Keeping = {}): Promise<undefined> {
    this.#keeping = { keep: keep ?? DEFAULT_KEEPING.keep, partBytes: partBytes ?? DEFAULT_KEEPING.partBytes };
    this.#log = log;
    const idleMs = await stat(file).then(
      ({ mtimeMs }) => Math.max(0, Date.now() - mtimeMs),
      () => 0,
    );
    const writtenAt = this.store.now() - idleMs / 1000;
    let state: State | undefined;
    let end = 0;
    this.#recorder = await Recorder.open(file, (entry) => {
      const next = this.#restore(state, entry, writtenAt, entry.end - end);
      end = entry.end;
      if (typeof next === "string") throw new RecordingError(`${file}, line ${entry.line}: ${next}`);
      state = next;
    });
    if (!state) return void this.#recorder.append(JSON.stringify({ type: "scenario.set", scenario: this.scenario }));
    this.store = new Store(afterOutage(state));
    log(`Resumed from ${file} at revision ${state.revision}. Its scenario replaces any other that was given.`);
  }

  /** Parses a message, less the `ref` that is its sender's own, and records it. The event must then be dispatched. */
  accept(input: unknown, simulated: boolean): { event: Admitted; json: string } | Failure {
    const parsed = parseMessage(input, this.scenario);
    if (isFailure(parsed)) return parsed;
    const { ref: _, ...message } = parsed;
    // A simulated sensor frame is answered as a real one would be, and a simulated pose only if there is news.
    const asked = !simulated || message.type === "obstacles.set" || message.type === "scan";
    const event = this.store.admit(message, { simulated, asked });
    if (isFailure(event)) return event;
    const json = JSON.stringify(message);
    const isAgeing = hasLifetimes(this.store.state.transients) || hasLifetimes(event.transients);
    const elapsed = isAgeing ? event.transients.timer.elapsed : undefined;
    if (this.#streamedBytes >= this.#keeping.partBytes) this.#rotate();
    try {
      this.#recordCovers();
      this.#recorder?.append(json, { simulated, elapsed });
      if (this.#recorder && isStreamed(message, this.scenario)) this.#streamedBytes += json.length;
      this.fault = undefined;
    } catch (error) {
      this.fault = `${recordingFailure(error).error.message} Messages are refused for as long as they cannot be recorded.`;
      return limitExceeded(this.fault);
    }
    this.baseline = baselineAfter(this.baseline, this.scenario, message, simulated);
    return { event, json };
  }

  async close(): Promise<Failure | undefined> {
    return this.#recorder?.close().then(() => undefined, recordingFailure);
  }

  /**
   * A cover's passes, and what it leaves out, come of jobs and not of the messages, so only a checkpoint can keep them.
   * A robot with no pose has no progress to lose.
   */
  #recordCovers(): void {
    const { state } = this.store;
    const isNew = ({ cover, pose }: RobotState) => pose && cover?.layout && !this.#recordedSkips.has(cover.skipped);
    if (!this.#recorder || !state.robots.some(isNew)) return;
    this.#recorder.appendCheckpoint(encodeCheckpoint({ state, baseline: this.baseline }));
    for (const { cover } of state.robots) if (cover?.layout) this.#recordedSkips.add(cover.skipped);
  }

  /** If it fails, nothing is lost: the file goes on growing until the next try. */
  #rotate(): void {
    this.#streamedBytes = 0;
    try {
      const opening = JSON.stringify({ type: "scenario.set", scenario: this.scenario });
      const checkpoint = encodeCheckpoint({ state: this.store.state, baseline: this.baseline });
      this.#streamedBytes = -(opening.length + checkpoint.length);
      const { keep } = this.#keeping;
      for (const part of this.#recorder?.rotate(opening, checkpoint, keep * MEGABYTE) ?? []) {
        this.#log(`Deleted ${part}, to keep the recording's earlier parts within ${keep} MB.`);
      }
    } catch (error) {
      this.#log(`The recording could not be moved on to a new part. ${(error as Error).message}`);
    }
  }

  #restore(state: State | undefined, entry: RecordingEntry, at: number, bytes: number): State | string {
    const { message: input, checkpoint, simulated = false, elapsed } = entry;
    if (checkpoint !== undefined) {
      const restored = decodeCheckpoint(checkpoint, at);
      this.baseline = restored?.baseline;
      return (
        restored?.state ?? "The checkpoint cannot be read. Remove that line to resume without the robots' progress."
      );
    }
    const message = parseMessage(input, state?.scenario ?? this.scenario);
    if (isFailure(message)) return message.error.message;
    if (!state && message.type !== "scenario.set") return "The first message should be a scenario.set.";
    if (isStreamed(message, state?.scenario ?? this.scenario)) this.#streamedBytes += bytes;
    // The first line is revision 0.
    const before = state ?? initialState(this.scenario, -1);
    const event = admit(before, message, at, { simulated, resumed: true, elapsed }, this.store.site);
    if (isFailure(event)) return event.error.message;
    this.baseline = baselineAfter(this.baseline, before.scenario, message, simulated);
    return reduce(before, event, at, this.store.site).state;
  }
}

/** Times of arrival start again with the process, so only stamps can tell how long it was down. */
function afterOutage(state: State): State {
  const { clock, transients } = state;
  return clock.stamped
    ? state
    : { ...state, transients: { ...transients, timer: { elapsed: transients.timer.elapsed } } };
}
