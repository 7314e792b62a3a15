// Loaded on use, since it brings the reducer. A file of any length is read through once, for its bookmarks, and
// then only the part round the playhead is held as scenes.
import { batch, signal } from "@preact/signals";
import { entriesOf, type PlacedEntry } from "../../src/formats/recording.ts";
import type { Point } from "../../src/geometry/point.ts";
import { describeMessage, isSensorFrame } from "../model/describe.ts";
import type { Scene } from "../model/scene.ts";
import { indexAt } from "../model/search.ts";
import type { RecordedFile } from "../state/playback.ts";
import { FRAMES_A_SECOND, Frames, type Mark } from "../state/recording.ts";
import { Tally } from "../state/tally.ts";
import { type Bookmark, SceneReader } from "./recorded-scene.ts";

/** A part between two bookmarks has this many bytes, or in a large file this share of it. */
const PART = { bytes: 2 ** 18, share: 1 / 2000 };
const PARTS_HELD = 4;
/** Marks stand at least this share of the file apart. */
const MARK_SPACING = 1 / 5000;
/** Reading leaves the page alone for a moment after each chunk of this many bytes. */
const CHUNK = 2 ** 16;

async function* chunksOf(file: Blob, from = 0, to = file.size): AsyncGenerator<Uint8Array> {
  for (let at = from; at < to; at += CHUNK)
    yield new Uint8Array(await file.slice(at, Math.min(to, at + CHUNK)).arrayBuffer());
}

export class RecordedRun implements RecordedFile {
  readonly marks = signal<readonly Mark[]>([]);
  readonly range = signal<readonly [from: number, to: number]>([0, 0]);
  readonly read = signal(0);
  readonly tally = new Tally();
  readonly began = 0;
  readonly name: string;
  readonly #file: File;
  readonly #complain: (text: string) => void;
  readonly #bookmarks: Bookmark[] = [];
  /** By the index of the bookmark that each starts at. */
  readonly #parts = signal<ReadonlyMap<number, Frames>>(new Map());
  #loading = false;
  #closed = false;

  private constructor(file: File, complain: (text: string) => void) {
    this.name = file.name;
    this.#file = file;
    this.#complain = complain;
  }

  /** Reads as far as the first scene. If there is none, it complains. */
  static async open(file: File, complain: (text: string) => void): Promise<RecordedRun | undefined> {
    const [run, reader] = [new RecordedRun(file, complain), new SceneReader(file.name)];
    try {
      const { value: first } = await entriesOf(chunksOf(file), file.name).next();
      if (!first || reader.take(first)?.type !== "scenario.set")
        throw new Error(`${file.name} does not begin with a scenario, so there is nothing to show.`);
      run.#keep(reader.bookmark(first), []);
      return run;
    } catch (error) {
      return void complain((error as Error).message);
    }
  }

  /** The timeline grows meanwhile. What comes before a damaged line can still be seen. */
  async readOn(): Promise<void> {
    const [{ name, size }, first] = [this.#file, this.#bookmarks[0]];
    const reader = new SceneReader(name, first);
    const marks: Mark[] = [];
    let [kept, marked, tallied] = [first.end, -Infinity, -Infinity];
    let last: PlacedEntry | undefined;
    try {
      for await (const entry of this.#entriesAfter(first)) {
        if (this.#closed) return;
        const message = reader.take(entry);
        last = entry;
        if (message && !isSensorFrame(message, entry.simulated) && entry.end - marked >= MARK_SPACING * size) {
          marks.push({ time: reader.time, kind: "event", text: describeMessage(message) });
          marked = entry.end;
        }
        if (reader.time - tallied >= Tally.LOOK) {
          this.tally.take(reader.scene());
          tallied = reader.time;
        }
        if (entry.end - kept < Math.max(PART.bytes, PART.share * size)) continue;
        this.#keep(reader.bookmark(entry), marks);
        kept = entry.end;
      }
    } catch (error) {
      this.#complain(`${(error as Error).message} The recording is shown up to there.`);
    }
    if (last) this.tally.take(reader.scene(), true);
    if (last && last.end > kept) this.#keep(reader.bookmark(last), marks);
    this.read.value = 1;
  }

  /** Until its part is loaded, the scene of the bookmark before stands in. */
  sceneAt(time: number): Scene {
    const [index, parts] = [this.#indexAt(time), this.#parts.value];
    const missing = [index, index + 1].find((i) => !parts.has(i) && i + 1 < this.#bookmarks.length);
    if (missing !== undefined && !this.#loading && !this.#closed) void this.#load(missing);
    const scene = parts.get(index)?.at(time);
    return scene ? { ...scene, time } : this.#bookmarks[index].scene;
  }

  trail(robotId: string, until: number): Point[] {
    const [index, parts] = [this.#indexAt(until), this.#parts.value];
    const frames = new Frames();
    frames.list = [index - 1, index].flatMap((i) => parts.get(i)?.list ?? []);
    return frames.trail(robotId, until);
  }

  close(): void {
    this.#closed = true;
  }

  #indexAt(time: number): number {
    return indexAt(this.#bookmarks, ({ scene }) => scene.time, time);
  }

  #entriesAfter(bookmark: Bookmark, to?: number): AsyncGenerator<PlacedEntry> {
    return entriesOf(chunksOf(this.#file, bookmark.end + 1, to), this.name, bookmark);
  }

  #keep(bookmark: Bookmark, marks: readonly Mark[]): void {
    this.#bookmarks.push(bookmark);
    batch(() => {
      this.range.value = [this.#bookmarks[0].scene.time, bookmark.scene.time];
      this.marks.value = [...marks];
      this.read.value = bookmark.end / this.#file.size;
      // The part before it can be loaded now.
      if (this.#parts.value.size < PARTS_HELD) this.#parts.value = new Map(this.#parts.value);
    });
  }

  async #load(index: number): Promise<void> {
    const [from, to] = [this.#bookmarks[index], this.#bookmarks[index + 1]];
    const [reader, frames] = [new SceneReader(this.name, from), new Frames()];
    const slotOf = (time: number) => Math.floor(time * FRAMES_A_SECOND);
    this.#loading = true;
    try {
      for await (const entry of this.#entriesAfter(from, to.end)) {
        if (frames.list.length === 0 || slotOf(entry.time) > slotOf(reader.time)) frames.add(reader.scene());
        reader.take(entry);
      }
    } catch {
      this.#complain(`${this.name} has changed since it was opened. Open it again, or a copy of it.`);
      return;
    }
    frames.add(to.scene);
    this.#loading = false;
    const held = [...this.#parts.value].sort(([a], [b]) => Math.abs(a - index) - Math.abs(b - index));
    this.#parts.value = new Map(held.slice(0, PARTS_HELD - 1)).set(index, frames);
  }
}
