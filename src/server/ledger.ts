// The accepted messages' sum, kept on the socket's thread: snapshots and new planners start from it.
import { stat } from "node:fs/promises";
import { apply } from "../model/apply.ts";
import { limitExceeded } from "../model/limits.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import { parseMessage } from "../model/parse.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Pose, Scenario } from "../model/scenario.ts";
import { baselineAfter } from "../simulator/baseline.ts";
import { Planner, type SavedState } from "../stream/planner.ts";
import { Recorder } from "./recorder.ts";
import { type Entry, RecordingError, recordingFailure } from "./recording.ts";

export interface Sighting {
  readonly pose: Pose;
  /** By `performance.now()`. */
  readonly at: number;
  readonly simulated: boolean;
}

export class Ledger {
  /** It is only ever edited, so it never builds an index or plans. */
  #keeper: Planner;
  #recorder?: Recorder;
  readonly #sightings = new Map<string, Sighting>();
  /** Why the last message could not be recorded. */
  fault?: string;
  /** What ending the simulation goes back to, if it has changed anything. */
  baseline?: Scenario;

  constructor(scenario: Scenario) {
    this.#keeper = new Planner(scenario);
  }

  get scenario(): Scenario {
    return this.#keeper.scenario;
  }

  get revision(): number {
    return this.#keeper.revision;
  }

  /** Each robot's last pose. */
  get sightings(): ReadonlyMap<string, Sighting> {
    return this.#sightings;
  }

  save(): SavedState {
    return this.#keeper.save();
  }

  /** Records to `file` from now on. What it holds already replaces the scenario. */
  async record(file: string, log: (line: string) => void): Promise<undefined> {
    const idleMs = await stat(file).then(
      ({ mtimeMs }) => Math.max(0, Date.now() - mtimeMs),
      () => 0,
    );
    const writtenAt = performance.now() - idleMs;
    let resumed = false;
    this.#recorder = await Recorder.open(file, (entry) => {
      const fault = this.#restore(entry, !resumed, writtenAt);
      if (fault) throw new RecordingError(`${file}, line ${entry.line}: ${fault}`);
      resumed = true;
    });
    if (resumed)
      log(`Resumed from ${file} at revision ${this.revision}. Its scenario replaces any other that was given.`);
    else this.#recorder.append(JSON.stringify({ type: "scenario.set", scenario: this.scenario }));
  }

  /** Records a message and applies it, or does neither. Gives it as parsed, less the `ref` that is its sender's own. */
  accept(input: unknown, simulated: boolean): { message: Message; json: string } | Failure {
    const parsed = parseMessage(input, this.scenario);
    if (isFailure(parsed)) return parsed;
    const { ref: _, ...message } = parsed;
    const json = JSON.stringify(message);
    return (
      this.#write(message, json, simulated) ?? this.#edit(message, simulated, performance.now()) ?? { message, json }
    );
  }

  async close(): Promise<Failure | undefined> {
    return this.#recorder?.close().then(() => undefined, recordingFailure);
  }

  #write(message: Message, json: string, simulated: boolean): Failure | undefined {
    if (!this.#recorder) return undefined;
    const trial = apply(this.scenario, message);
    if (isFailure(trial)) return trial;
    try {
      this.#recorder.append(json, simulated);
      this.fault = undefined;
      return undefined;
    } catch (error) {
      this.fault = `${recordingFailure(error).error.message} Messages are refused for as long as they cannot be recorded.`;
      return limitExceeded(this.fault);
    }
  }

  #edit(message: Message, simulated: boolean, at: number): Failure | undefined {
    const before = this.scenario;
    const outcome = this.#keeper.edit(message);
    if (outcome.type === "error") return { status: "failed", error: outcome.error };
    this.baseline = baselineAfter(this.baseline, before, message, simulated);
    const { robotId = DEFAULT_ROBOT } = message;
    if (message.type === "scenario.set") this.#sightings.clear();
    if (message.type === "robot.remove") this.#sightings.delete(robotId);
    if (message.type === "pose") {
      const { x, y, heading, speed } = message;
      this.#sightings.set(robotId, { pose: { x, y, heading, speed }, at, simulated });
    }
    return undefined;
  }

  #restore({ message: input, simulated = false }: Entry, first: boolean, at: number): string | undefined {
    const message = parseMessage(input, this.scenario);
    if (isFailure(message)) return message.error.message;
    if (!first) return this.#edit(message, simulated, at)?.error.message;
    if (message.type !== "scenario.set") return "The first message should be a scenario.set.";
    this.#keeper = new Planner(message.scenario);
    return undefined;
  }
}
