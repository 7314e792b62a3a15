import { closeSync, fdatasync, fdatasyncSync, fstatSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { promisify } from "node:util";
import { causeOf } from "../files/errors.ts";
import { type Entry, HEADER, type PlacedEntry, RecordingError, readRecording } from "./recording.ts";

const FLUSH_MS = 1000;

/** Appends to a recording. Once `append` has returned, the line outlives the process. */
export class Recorder {
  readonly #file: string;
  readonly #descriptor: number;
  readonly #timer = setInterval(() => this.#flush(), FLUSH_MS).unref();
  #began = performance.now();
  /** Where the last whole line ends. */
  #size = 0;
  #unflushed = false;
  #flushing?: Promise<void>;
  #flushError?: unknown;

  private constructor(file: string, descriptor: number) {
    this.#file = file;
    this.#descriptor = descriptor;
  }

  /** Opens or makes the file, hands over what it holds, and cuts off a last line that was left unfinished. */
  static async open(file: string, restore: (entry: PlacedEntry) => void): Promise<Recorder> {
    const recorder = new Recorder(
      file,
      writing(file, () => openSync(file, "a")),
    );
    try {
      await recorder.#resume(restore);
      return recorder;
    } catch (error) {
      await recorder.close();
      throw error;
    }
  }

  /** `message` is JSON. It throws a `RecordingError`, and leaves the file as it was, if the line cannot be kept. */
  append(message: string, { simulated, elapsed }: Pick<Entry, "simulated" | "elapsed"> = {}): void {
    const time = Math.round(performance.now() - this.#began) / 1000;
    const header = this.#size === 0 ? `${JSON.stringify(HEADER)}\n` : "";
    const fields = JSON.stringify({ time, simulated: simulated || undefined, elapsed }).slice(0, -1);
    this.#write(`${header}${fields},"message":${message}}\n`);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.#flushing;
    try {
      if (this.#unflushed) writing(this.#file, () => fdatasyncSync(this.#descriptor));
    } finally {
      closeSync(this.#descriptor);
    }
  }

  async #resume(restore: (entry: PlacedEntry) => void): Promise<void> {
    if (!fstatSync(this.#descriptor).isFile()) throw new RecordingError(`${this.#file} is not a plain file.`);
    let last: PlacedEntry | undefined;
    for await (last of readRecording(this.#file)) restore(last);
    this.#began = performance.now() - (last?.time ?? 0) * 1000;
    const { size } = fstatSync(this.#descriptor);
    this.#size = last ? Math.min(last.end + 1, size) : 0;
    if (size > this.#size) writing(this.#file, () => ftruncateSync(this.#descriptor, this.#size));
    if (last?.end === size) this.#write("\n");
  }

  #write(text: string): void {
    const bytes = Buffer.from(text);
    writing(this.#file, () => {
      this.#checkFile();
      try {
        for (let done = 0; done < bytes.length; ) done += writeSync(this.#descriptor, bytes, done);
      } catch (error) {
        ftruncateSync(this.#descriptor, this.#size);
        throw error;
      }
    });
    this.#size += bytes.length;
    this.#unflushed = true;
  }

  /** Writing would succeed in each of these cases, and the line would still be lost. */
  #checkFile(): void {
    if (this.#flushError) throw this.#flushError;
    const { size, nlink } = fstatSync(this.#descriptor);
    if (nlink === 0) throw new Error("it has been deleted");
    if (size !== this.#size) throw new Error("another program has changed it");
  }

  /** Bounds what a power cut can take, without making each message wait for the disk. */
  #flush(): void {
    if (!this.#unflushed || this.#flushing) return;
    this.#unflushed = false;
    this.#flushing = promisify(fdatasync)(this.#descriptor)
      .catch((error) => {
        this.#flushError = error;
      })
      .finally(() => {
        this.#flushing = undefined;
      });
  }
}

function writing<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new RecordingError(`The recording ${file} cannot be written: ${causeOf(error)}.`);
  }
}
