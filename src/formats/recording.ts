// A recording is lines of JSON: a header, a `scenario.set` with the starting scenario, then each accepted message.
// One that carries on from an earlier part has a checkpoint before its messages. A `cover` may add more.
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

const LINE_FEED = 10;
/** A scenario of the largest size allowed fits, and so does a JavaScript string. */
const LONGEST_LINE = 500 * 2 ** 20;
export const HEADER_BYTES = 1024;

/** By the text of a file's first `HEADER_BYTES`. */
export const beginsRecording = (start: string): boolean => decode(start.split("\n")[0])?.format === HEADER.format;

/**
 * The entries, a line in memory at a time. It throws a `RecordingError` at a damaged line, except for a last one
 * that was cut short: that message was never acknowledged.
 * The chunks begin the file, or the line `after` an entry.
 */
export async function* entriesOf(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  after: Pick<PlacedEntry, "line" | "end"> = { line: 0, end: 0 },
): AsyncGenerator<PlacedEntry> {
  let { line } = after;
  for await (const { text, end, whole } of linesOf(chunks, file, after.end)) {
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

async function* linesOf(chunks: AsyncIterable<Uint8Array>, file: string, after: number) {
  const decoder = new TextDecoder();
  let text = "";
  let lineStart = after > 0 ? after + 1 : 0;
  let read = lineStart;
  for await (const chunk of chunks) {
    let from = 0;
    for (let to = chunk.indexOf(LINE_FEED); to >= 0; to = chunk.indexOf(LINE_FEED, from)) {
      yield { text: text + decoder.decode(chunk.subarray(from, to)), end: read + to, whole: true };
      text = "";
      from = to + 1;
      lineStart = read + from;
    }
    read += chunk.length;
    if (read - lineStart > LONGEST_LINE) throw new RecordingError(`${file} has a line of over 500 MB.`);
    text += decoder.decode(chunk.subarray(from), { stream: true });
  }
  if (read > lineStart) yield { text: text + decoder.decode(), end: read, whole: false };
}
