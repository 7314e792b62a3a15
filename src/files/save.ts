import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { invalidInput } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";
import { causeOf } from "./errors.ts";

/** Writes the file whole or not at all: a reader sees the old content or the new, never a part. */
export async function saveFile(path: string, content: string | Iterable<string>): Promise<Failure | undefined> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device must be written into, not replaced; a link keeps pointing to its file.
    if (existing && !existing.isFile()) await writeFile(path, content);
    else await replace(existing ? await realpath(path) : path, content, existing?.mode);
    return undefined;
  } catch (error) {
    return invalidInput(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

async function replace(path: string, content: string | Iterable<string>, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 100)}.${process.pid}.${Date.now()}.tmp`);
  const file = await open(draft, "wx", mode);
  try {
    await writeFile(file, content)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  return first?.isFile() === true && first.ino === second?.ino && first.dev === second.dev;
}
