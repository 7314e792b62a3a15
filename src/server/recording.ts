// A recording is lines of JSON: a header, a `scenario.set` with the starting scenario, then each accepted message.
// One that carries on from an earlier part has a checkpoint before its messages. A `cover` may add more.
import { createReadStream } from "node:fs";
import { causeOf } from "../files/errors.ts";
import { invalidInput } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";
import { restoreRings } from "../model/stored-rings.ts";

export const HEADER = { format: "fairway-recording", version: 1 } as const;

export interface RecordingEntry {
  /** Seconds since the recording began, leaving out the time when no server ran. */
  readonly time: number;
  /** A line has this or a `checkpoint`. */
  readonly message?: unknown;
  /** The state that all before it led to. */
  readonly checkpoint?: string;
  /** It came from a simulated robot, or is one of the scenario's events. */
  readonly simulated?: boolean;
  /** The timer of lifetimes, while anything has one, so that a resume lets the same things expire. */
  readonly elapsed?: number;
}

export interface PlacedEntry extends RecordingEntry {
  /** Counts from 1. */
  readonly line: number;
  /** How many bytes of the file come before the end of its line, without the line feed. */
  readonly end: number;
}

/** A fault in a file or its disk. Its message is for the user. */
export class RecordingError extends Error {}

export function recordingFailure(error: unknown): Failure {
  if (error instanceof RecordingError) return invalidInput(error.message);
  throw error;
}

const LINE_FEED = 10;
/** A scenario of the largest size allowed fits, and so does a JavaScript string. */
const LONGEST_LINE = 500 * 2 ** 20;
const HEADER_BYTES = 1024;

export async function isRecording(file: string): Promise<boolean> {
  try {
    const start = Buffer.concat(await createReadStream(file, { end: HEADER_BYTES }).toArray());
    return decode(start.toString().split("\n")[0])?.format === HEADER.format;
  } catch {
    return false;
  }
}

/**
 * The entries, a line in memory at a time. It throws a `RecordingError` at a damaged line, except for a last one
 * that was cut short: that message was never acknowledged.
 */
export async function* readRecording(file: string): AsyncGenerator<PlacedEntry> {
  let line = 0;
  for await (const { text, end, whole } of linesOf(file)) {
    const value = decode(text);
    if (++line === 1) {
      if (!whole && JSON.stringify(HEADER).startsWith(text)) return;
      checkHeader(file, value);
    } else if (typeof value?.time === "number" && "message" in value) {
      restoreRings(value.message);
      const elapsed = typeof value.elapsed === "number" ? value.elapsed : undefined;
      yield { time: value.time, message: value.message, simulated: value.simulated === true, elapsed, line, end };
    } else if (typeof value?.time === "number" && typeof value.checkpoint === "string") {
      yield { time: value.time, checkpoint: value.checkpoint, line, end };
    } else if (whole && text.trim() !== "") {
      throw new RecordingError(`${file}, line ${line}: expected {"time": …, "message": …}. Mend or remove that line.`);
    }
  }
}

function checkHeader(file: string, header?: Record<string, unknown>): void {
  if (header?.format !== HEADER.format) {
    throw new RecordingError(`${file} is not a Fairway recording: its first line should be ${JSON.stringify(HEADER)}.`);
  }
  if (header.version !== HEADER.version) {
    throw new RecordingError(
      `${file} is a recording of version ${JSON.stringify(header.version)}, and this Fairway reads version ${HEADER.version}.`,
    );
  }
}

function decode(text: string): Record<string, unknown> | undefined {
  try {
    // Trimming takes off the byte order mark that an editor may have added.
    const value = JSON.parse(text.trim());
    return typeof value === "object" && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

async function* linesOf(file: string): AsyncGenerator<{ text: string; end: number; whole: boolean }> {
  let pieces: Buffer[] = [];
  let lineStart = 0;
  let read = 0;
  for await (const chunk of chunksOf(file)) {
    let from = 0;
    for (let to = chunk.indexOf(LINE_FEED); to >= 0; to = chunk.indexOf(LINE_FEED, from)) {
      yield { text: Buffer.concat([...pieces, chunk.subarray(from, to)]).toString(), end: read + to, whole: true };
      pieces = [];
      from = to + 1;
      lineStart = read + from;
    }
    pieces.push(chunk.subarray(from));
    read += chunk.length;
    if (read - lineStart > LONGEST_LINE) throw new RecordingError(`${file} has a line of over 500 MB.`);
  }
  if (read > lineStart) yield { text: Buffer.concat(pieces).toString(), end: read, whole: false };
}

async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(file);
  } catch (error) {
    throw new RecordingError(`${file} cannot be read: ${causeOf(error)}.`);
  }
}
