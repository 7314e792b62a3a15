import { type ReadonlySignal, signal } from "@preact/signals";
import { distance, type Point } from "../../src/geometry/point.ts";
import { positionOf } from "../../src/model/scenario.ts";
import type { Scene } from "../model/scene.ts";
import { indexAt } from "../model/search.ts";
import { Tally } from "./tally.ts";

export interface Mark {
  readonly time: number;
  readonly kind: "event" | "replan" | "failure" | "waypoint";
  readonly text: string;
  /** It is shown only while this robot is. */
  readonly robotId?: string;
}

/** A run that can be scrubbed through: what the page has seen, or a file. */
export interface RunHistory {
  readonly marks: ReadonlySignal<readonly Mark[]>;
  /** The times of the first scene and of the last. */
  readonly range: ReadonlySignal<readonly [from: number, to: number]>;
  /** The timeline's zero. */
  readonly began: number;
  readonly tally: Tally;
  sceneAt(time: number): Scene | undefined;
  trail(robotId: string, until: number): Point[];
}

export const FRAMES_A_SECOND = 20;
const SECONDS_KEPT = 300;
/** Frames share all that did not change, so it is the plans and edits that take the memory. */
const MOST_MARKS = 1000;
const MOST_FRAMES = 2 * FRAMES_A_SECOND * SECONDS_KEPT;
/** In seconds. */
const TRAIL = 30;
/** In metres. A robot that is further on in the next frame was put there. */
const LONGEST_STEP = 5;

const slotOf = ({ time }: Scene): number => Math.floor(time * FRAMES_A_SECOND);

/** Scenes in the order of time, at most one for each slot of it. */
export class Frames {
  list: Scene[] = [];

  add(scene: Scene): void {
    const last = this.list.at(-1);
    if (last && slotOf(last) === slotOf(scene)) this.list.pop();
    this.list.push(scene);
  }

  at(time: number): Scene | undefined {
    return this.list[this.#indexAt(time)];
  }

  trail(robotId: string, until: number): Point[] {
    const places: Point[] = [];
    for (let i = this.#indexAt(until); i >= 0 && this.list[i]?.time >= until - TRAIL; i--) {
      const pose = this.list[i].robots.get(robotId)?.pose;
      const step = pose && places.length > 0 ? distance(positionOf(pose), places[places.length - 1]) : undefined;
      if (!pose || (step ?? 0) > LONGEST_STEP) break;
      if (step !== 0) places.push(positionOf(pose));
    }
    return places.reverse();
  }

  /** A frame stands for its whole slot of time, so that a mark leads to the frame that shows what it marks. */
  #indexAt(time: number): number {
    return indexAt(this.list, slotOf, time * FRAMES_A_SECOND);
  }
}

/** The last minutes of a live run. */
export class Recording implements RunHistory {
  readonly marks = signal<readonly Mark[]>([]);
  readonly range = signal<readonly [from: number, to: number]>([0, 0]);
  began = 0;
  tally = new Tally();
  #frames = new Frames();

  /** While a moment is `watched` nothing is dropped at the start. What is far from it is thinned out instead. */
  record(scene: Scene, watched?: number): void {
    const frames = this.#frames;
    if (frames.list.length === 0) this.began = scene.time;
    frames.add(scene);
    this.tally.take(scene);
    if (watched === undefined) this.#dropBefore(scene.time - SECONDS_KEPT);
    else if (frames.list.length > MOST_FRAMES || this.marks.value.length > 2 * MOST_MARKS) this.#thinOut(watched);
    this.range.value = [frames.list[0].time, scene.time];
  }

  mark(mark: Mark): void {
    this.marks.value = [...this.marks.value, mark];
  }

  clear(): void {
    if (this.#frames.list.length === 0) return;
    this.#frames = new Frames();
    this.tally = new Tally();
    this.marks.value = [];
    this.range.value = [0, 0];
  }

  sceneAt(time: number): Scene | undefined {
    return this.#frames.at(time);
  }

  trail(robotId: string, until: number): Point[] {
    return this.#frames.trail(robotId, until);
  }

  #dropBefore(time: number): void {
    const [{ list }, marks] = [this.#frames, this.marks.value];
    const oldest = Math.max(time, marks.at(-MOST_MARKS)?.time ?? 0);
    list.splice(
      0,
      list.findIndex((frame) => frame.time >= oldest),
    );
    if (marks[0]?.time < oldest) this.marks.value = marks.filter((mark) => mark.time >= oldest);
  }

  #thinOut(watched: number): void {
    const isKept = ({ time }: { time: number }, i: number, { length }: readonly unknown[]) =>
      i % 2 === 0 || i === length - 1 || Math.abs(time - watched) < TRAIL;
    this.#frames.list = this.#frames.list.filter(isKept);
    this.marks.value = this.marks.value.filter(isKept);
  }
}
