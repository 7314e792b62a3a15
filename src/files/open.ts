import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Readable } from "node:stream";
import type { SourceFile } from "../formats/content.ts";
import { FormatError } from "../formats/refusal.ts";
import { invalidInput, LIMITS, limitExceeded } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";
import { causeOf } from "./errors.ts";

const CHUNK_BYTES = 65_536;

const tooLarge = () => new FormatError("limit-exceeded", `it is over the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);

/** A pipe or a device tells no size, so the limit is held while reading too. */
function readBytes(path: string): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= LIMITS.fileBytes; ) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
      const count = readSync(descriptor, chunk);
      if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(count < chunk.length / 2 ? Buffer.from(chunk.subarray(0, count)) : chunk.subarray(0, count));
      total += count;
    }
    throw tooLarge();
  } finally {
    closeSync(descriptor);
  }
}

const openerIn = (folder: string) => async (relativeName: string) => {
  try {
    return readBytes(resolve(folder, relativeName));
  } catch (error) {
    throw new Error(causeOf(error));
  }
};

const unreadable = (name: string, error: unknown): Failure =>
  (error instanceof FormatError ? limitExceeded : invalidInput)(`Cannot read ${name}: ${causeOf(error)}.`);

/** A file as the readers take it: its bytes, and a way to the files that it names. */
export function openFile(name: string): SourceFile | Failure {
  try {
    return { name, bytes: readBytes(name), open: openerIn(dirname(name)) };
  } catch (error) {
    return unreadable(name, error);
  }
}

/** The name that stands for standard input on a command line. */
export const STANDARD_INPUT = "-";

/** `openFile` for a command, to which "-" is its standard input. Files that this names start in the working folder. */
export async function openInput(name: string, terminal: { readonly stdin: Readable }): Promise<SourceFile | Failure> {
  if (name !== STANDARD_INPUT) return openFile(name);
  const { stdin } = terminal;
  if (stdin.readableEnded) return invalidInput('Only one file can be "-", as there is one standard input.');
  try {
    const chunks: Buffer[] = [];
    let total = 0;
    for await (const chunk of stdin) {
      total += chunk.length;
      if (total > LIMITS.fileBytes) throw tooLarge();
      chunks.push(chunk);
    }
    return { name: "standard input", bytes: Buffer.concat(chunks), open: openerIn(".") };
  } catch (error) {
    return unreadable("standard input", error);
  }
}
