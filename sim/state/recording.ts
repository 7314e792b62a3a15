import { signal } from "@preact/signals";
import type { Point } from "../../src/geometry/point.ts";
import { positionOf } from "../../src/model/scenario.ts";
import type { Scene } from "../model/scene.ts";
import { indexAt } from "../model/search.ts";

export interface Mark {
  readonly time: number;
  readonly kind: "event" | "replan" | "failure" | "waypoint";
  readonly text: string;
}

interface Frame {
  readonly time: number;
  readonly scene: Scene;
}

const FRAMES_A_SECOND = 20;
const SECONDS_KEPT = 300;
/** Frames share all that did not change, so it is the plans and edits that take the memory. */
const MOST_MARKS = 1000;
const TRAIL_SECONDS = 30;

/** The last minutes of a live run, to scrub back through. */
export class Recording {
  readonly marks = signal<readonly Mark[]>([]);
  /** The times of the first frame and of the last. */
  readonly range = signal<readonly [from: number, to: number]>([0, 0]);
  /** When the run began: the timeline's zero. */
  began = 0;
  #frames: Frame[] = [];

  record(time: number, scene: Scene): void {
    const last = this.#frames.at(-1);
    if (!last) this.began = time;
    else if (Math.floor(last.time * FRAMES_A_SECOND) === Math.floor(time * FRAMES_A_SECOND)) this.#frames.pop();
    this.#frames.push({ time, scene });
    const oldest = Math.max(time - SECONDS_KEPT, this.marks.value.at(-MOST_MARKS)?.time ?? 0);
    while (this.#frames[0].time < oldest) this.#frames.shift();
    if (this.marks.value[0]?.time < oldest) this.marks.value = this.marks.value.filter((mark) => mark.time >= oldest);
    this.range.value = [this.#frames[0].time, time];
  }

  mark(mark: Mark): void {
    this.marks.value = [...this.marks.value, mark];
  }

  clear(): void {
    if (this.#frames.length === 0) return;
    this.#frames = [];
    this.marks.value = [];
    this.range.value = [0, 0];
  }

  sceneAt(time: number): Scene | undefined {
    return this.#frames[this.#indexAt(time)]?.scene;
  }

  trail(robotId: string, until: number): Point[] {
    return this.#frames.slice(this.#indexAt(until - TRAIL_SECONDS), this.#indexAt(until) + 1).flatMap(({ scene }) => {
      const pose = scene.robots.get(robotId)?.pose;
      return pose ? [positionOf(pose)] : [];
    });
  }

  /** A frame stands for its whole slot of time, so that a mark leads to the frame that shows what it marks. */
  #indexAt(time: number): number {
    return indexAt(this.#frames, (frame) => Math.floor(frame.time * FRAMES_A_SECOND), time * FRAMES_A_SECOND);
  }
}
