import type { SourceFile } from "./content.ts";
import { refuse } from "./refusal.ts";

const isAbsolute = (path: string): boolean => /^([\\/]|[a-z]:[\\/])/i.test(path);

/** Where a path that is written in a file leads, seen from wherever that file's own name is. */
const beside = (file: string, path: string): string => (isAbsolute(path) ? path : file.replace(/[^\\/]*$/, "") + path);

/** Opens the file that another names under `key`. Its own references then start in its own folder. */
export async function openLinked({ name, open }: SourceFile, key: string, path: string): Promise<SourceFile> {
  if (!open) refuse(`${key} names the file ${path}, which must be given too.`);
  // A path that was typed on Windows still leads somewhere elsewhere.
  const portable = isAbsolute(path) ? path : path.replaceAll("\\", "/");
  try {
    return { name: beside(name, portable), bytes: await open(portable), open: (next) => open(beside(portable, next)) };
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    refuse(`${key} names the file ${path}, which cannot be read. ${reason}`);
  }
}
