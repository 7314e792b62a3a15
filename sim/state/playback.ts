import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import { isLive, longestDuration, type Scene } from "../model/scene.ts";
import { clamp } from "../model/search.ts";
import type { Recording, RunHistory } from "./recording.ts";

/** A preview plays the plans; live shows the robots' poses as they come; a replay shows those of a moment ago. */
export type Mode = "preview" | "live" | "replay";

export const RATES = [0.25, 0.5, 1, 2, 4, 8, 32] as const;

export interface RecordedFile extends RunHistory {
  readonly name: string;
  /** The share of it that has been read. */
  readonly read: ReadonlySignal<number>;
  close(): void;
}

/** The timeline's playhead. */
export class Playback {
  readonly rate = signal(1);
  readonly loop = signal(false);
  readonly #running = signal(false);
  /** Undefined at the start of a preview, and at the present of a live run. */
  readonly #chosen = signal<{ readonly time: number; readonly mode: Mode } | undefined>(undefined);
  /** A recording from a file, which is on show in place of the server's world. */
  readonly file = signal<RecordedFile | undefined>(undefined);
  readonly #scene: ReadonlySignal<Scene>;
  readonly #recording: Recording;

  readonly run = computed((): RunHistory => this.file.value ?? this.#recording);

  readonly mode = computed((): Mode => this.#chosen.value?.mode ?? (isLive(this.#scene.value) ? "live" : "preview"));

  readonly range = computed((): readonly [from: number, to: number] =>
    this.mode.value === "preview" ? [0, longestDuration(this.#scene.value)] : this.run.value.range.value,
  );

  readonly time = computed(() =>
    clamp(this.#chosen.value?.time ?? (this.mode.value === "live" ? Infinity : 0), ...this.range.value),
  );

  readonly playing = computed(() => this.#running.value || this.mode.value === "live");

  constructor(scene: ReadonlySignal<Scene>, recording: Recording) {
    this.#scene = scene;
    this.#recording = recording;
  }

  seek(time: number): void {
    const mode = this.mode.value === "preview" ? "preview" : "replay";
    this.#chosen.value = { time: clamp(time, ...this.range.value), mode };
  }

  /** Plays the plans as they stand, although robots have sent poses. */
  preview(): void {
    this.#chosen.value = { time: 0, mode: "preview" };
  }

  open(file: RecordedFile): void {
    batch(() => {
      this.reset();
      this.file.value = file;
      this.#chosen.value = { time: 0, mode: "replay" };
    });
  }

  step(seconds: number): void {
    this.#running.value = false;
    this.seek(this.time.value + seconds);
  }

  toggle(): void {
    const [from, to] = this.range.value;
    if (this.playing.value) this.step(0);
    else {
      if (this.time.value >= to) this.seek(from);
      this.#running.value = true;
    }
  }

  /** Lets `elapsed` seconds of the wall clock pass. */
  advance(elapsed: number): void {
    const [from, to] = this.range.value;
    // While there is no plan the playhead waits, so that a drag through a failure does not lose its place.
    if (!this.#running.value || to <= from) return;
    const time = this.time.value + elapsed * this.rate.value;
    this.seek(time > to && this.loop.value ? from : time);
    if (time > to && !this.loop.value) this.#running.value = false;
  }

  /** Back to the start of a preview, or to the present of a live run. */
  reset(): void {
    this.file.value?.close();
    batch(() => {
      this.#running.value = false;
      this.#chosen.value = this.file.value = undefined;
    });
  }
}
