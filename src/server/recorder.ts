import {
  closeSync,
  existsSync,
  fdatasync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { promisify } from "node:util";
import { causeOf } from "../files/errors.ts";
import { HEADER, type PlacedEntry, type RecordingEntry, RecordingError } from "../formats/recording.ts";
import { readRecording } from "./recording.ts";
import { nextPartOf, pruneParts } from "./recording-parts.ts";

const FLUSH_MS = 1000;

/** Appends to a recording. Once `append` has returned, the line outlives the process. */
export class Recorder {
  readonly #file: string;
  #descriptor: number;
  readonly #timer = setInterval(() => this.#flush(), FLUSH_MS).unref();
  #began = performance.now();
  /** Where the last whole line ends. */
  #size = 0;
  #unflushed = false;
  #flushing?: Promise<void>;
  #retiring?: Promise<void>;
  #flushError?: unknown;

  private constructor(file: string, descriptor: number) {
    this.#file = file;
    this.#descriptor = descriptor;
  }

  get #time(): number {
    return Math.round(performance.now() - this.#began) / 1000;
  }

  /** Opens or makes the file, hands over what it holds, and cuts off a last line that was left unfinished. */
  static async open(file: string, restore: (entry: PlacedEntry) => void): Promise<Recorder> {
    const descriptor = writing(file, () => {
      // The process ended between the two renamings of `rotate`.
      const real = resolved(file);
      if (!existsSync(real) && existsSync(successorOf(real))) renameSync(successorOf(real), real);
      return openSync(file, "a");
    });
    const recorder = new Recorder(file, descriptor);
    try {
      await recorder.#resume(restore);
      return recorder;
    } catch (error) {
      await recorder.close();
      throw error;
    }
  }

  /** `message` is JSON. It throws a `RecordingError`, and leaves the file as it was, if the line cannot be kept. */
  append(message: string, { simulated, elapsed }: Pick<RecordingEntry, "simulated" | "elapsed"> = {}): void {
    const header = this.#size === 0 ? `${JSON.stringify(HEADER)}\n` : "";
    const fields = JSON.stringify({ time: this.#time, simulated: simulated || undefined, elapsed }).slice(0, -1);
    this.#write(`${header}${fields},"message":${message}}\n`);
  }

  appendCheckpoint(checkpoint: string): void {
    this.#write(`${JSON.stringify({ time: this.#time, checkpoint })}\n`);
  }

  /**
   * Moves the file aside as a part, and carries on in a new one that opens with this `scenario.set` and checkpoint.
   * Gives the parts that were deleted to keep within `keepBytes`. Whenever it stops, a whole recording is left.
   */
  rotate(opening: string, checkpoint: string, keepBytes: number): string[] {
    const text = `${JSON.stringify(HEADER)}\n{"time":0,"message":${opening}}\n${JSON.stringify({ time: 0, checkpoint })}\n`;
    return writing(this.#file, () => {
      this.#checkFile();
      const [file, old] = [resolved(this.#file), this.#descriptor];
      this.#descriptor = replace(file, text);
      this.#size = Buffer.byteLength(text);
      this.#began = performance.now();
      const flushed = Promise.all([this.#retiring, this.#flushing]).then(() => promisify(fdatasync)(old));
      // The checkpoint has all that a resume needs of the old file, so a failure to flush that stops nothing.
      this.#retiring = flushed.catch(() => {}).then(() => closeSync(old));
      return pruneParts(file, keepBytes);
    });
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await Promise.all([this.#flushing, this.#retiring]);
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

const successorOf = (file: string): string => `${file}.next`;

/** A link to a recording goes on leading to its newest part, also while that is missing. */
function resolved(file: string): string {
  if (existsSync(file)) return realpathSync(file);
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? resolve(dirname(file), readlinkSync(file)) : file;
}

/** Puts a new file in the place of one that becomes a part, and gives its descriptor. */
function replace(file: string, text: string): number {
  const [next, part] = [successorOf(file), nextPartOf(file)];
  rmSync(next, { force: true });
  const descriptor = openSync(next, "a", statSync(file).mode);
  try {
    writeFileSync(descriptor, text);
    fdatasyncSync(descriptor);
    renameSync(file, part);
    renameSync(next, file);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    if (!existsSync(file)) renameSync(part, file);
    rmSync(next, { force: true });
    throw error;
  }
}

function writing<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new RecordingError(`The recording ${file} cannot be written: ${causeOf(error)}.`);
  }
}
