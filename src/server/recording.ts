// Recordings on the disk.
import { createReadStream } from "node:fs";
import { causeOf } from "../files/errors.ts";
import { beginsRecording, entriesOf, HEADER_BYTES, type PlacedEntry, RecordingError } from "../formats/recording.ts";
import { invalidInput } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";

export function recordingFailure(error: unknown): Failure {
  if (error instanceof RecordingError) return invalidInput(error.message);
  throw error;
}

export async function isRecording(file: string): Promise<boolean> {
  try {
    return beginsRecording(Buffer.concat(await createReadStream(file, { end: HEADER_BYTES }).toArray()).toString());
  } catch {
    return false;
  }
}

export const readRecording = (file: string): AsyncGenerator<PlacedEntry> => entriesOf(chunksOf(file), file);

async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(file);
  } catch (error) {
    throw new RecordingError(`${file} cannot be read: ${causeOf(error)}.`);
  }
}
