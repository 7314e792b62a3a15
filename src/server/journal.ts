// The way into the server's store: a message is recorded before it takes effect, and a recording is resumed by reducing it.
import { stat } from "node:fs/promises";
import { limitExceeded } from "../model/limits.ts";
import { parseMessage } from "../model/parse.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { type Admitted, admit, reduce } from "../replan/reducer.ts";
import { initialState, type State } from "../replan/state.ts";
import { hasLifetimes } from "../replan/transients.ts";
import { baselineAfter } from "../simulator/baseline.ts";
import { Store } from "../stream/store.ts";
import { Recorder } from "./recorder.ts";
import { type Entry, RecordingError, recordingFailure } from "./recording.ts";

export class Journal {
  store: Store;
  /** Why the last message could not be recorded. */
  fault?: string;
  /** What ending the simulation goes back to, if it has changed anything. */
  baseline?: Scenario;
  #recorder?: Recorder;

  constructor(scenario: Scenario) {
    this.store = new Store(initialState(scenario));
  }

  get scenario(): Scenario {
    return this.store.state.scenario;
  }

  /** Records to `file` from here on. What it holds already replaces the store. */
  async record(file: string, log: (line: string) => void): Promise<undefined> {
    const idleMs = await stat(file).then(
      ({ mtimeMs }) => Math.max(0, Date.now() - mtimeMs),
      () => 0,
    );
    const writtenAt = this.store.now() - idleMs / 1000;
    let state: State | undefined;
    this.#recorder = await Recorder.open(file, (entry) => {
      const next = this.#restore(state, entry, writtenAt);
      if (typeof next === "string") throw new RecordingError(`${file}, line ${entry.line}: ${next}`);
      state = next;
    });
    if (!state) return void this.#recorder.append(JSON.stringify({ type: "scenario.set", scenario: this.scenario }));
    this.store = new Store(state);
    log(`Resumed from ${file} at revision ${state.revision}. Its scenario replaces any other that was given.`);
  }

  /** Parses a message, less the `ref` that is its sender's own, and records it. The event must then be dispatched. */
  accept(input: unknown, simulated: boolean): { event: Admitted; json: string } | Failure {
    const parsed = parseMessage(input, this.scenario);
    if (isFailure(parsed)) return parsed;
    const { ref: _, ...message } = parsed;
    // A simulated sensor frame is answered as a real one would be, and a simulated pose only if there is news.
    const asked = !simulated || message.type === "obstacles.set" || message.type === "scan";
    const event = admit(this.store.state, message, this.store.now(), { simulated, asked }, this.store.site);
    if (isFailure(event)) return event;
    const json = JSON.stringify(message);
    const isAgeing = hasLifetimes(this.store.state.transients) || hasLifetimes(event.transients);
    const elapsed = isAgeing ? event.transients.timer.elapsed : undefined;
    try {
      this.#recorder?.append(json, { simulated, elapsed });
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

  #restore(
    state: State | undefined,
    { message: input, simulated = false, elapsed }: Entry,
    at: number,
  ): State | string {
    const message = parseMessage(input, state?.scenario ?? this.scenario);
    if (isFailure(message)) return message.error.message;
    if (!state && message.type !== "scenario.set") return "The first message should be a scenario.set.";
    // The first line is revision 0.
    const before = state ?? initialState(this.scenario, -1);
    const event = admit(before, message, at, { simulated, resumed: true, elapsed }, this.store.site);
    if (isFailure(event)) return event.error.message;
    this.baseline = baselineAfter(this.baseline, before.scenario, message, simulated);
    return reduce(before, event, at, this.store.site).state;
  }
}
