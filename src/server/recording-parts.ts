// The earlier parts of a recording, which lie beside it: site.part-000001.jsonl and so on for site.jsonl.
import { readdirSync, rmSync, statSync } from "node:fs";
import { join, parse } from "node:path";

const DIGITS = 6;

function partNumbered(file: string, number: number): string {
  const { dir, name, ext } = parse(file);
  return join(dir, `${name}.part-${String(number).padStart(DIGITS, "0")}${ext}`);
}

/** Oldest first. */
function numbersOf(file: string): number[] {
  const { dir } = parse(file);
  const numbers = readdirSync(dir || ".").flatMap((name) => {
    const number = Number(/.*\.part-(\d+)/.exec(name)?.[1]);
    return join(dir, name) === partNumbered(file, number) && number > 0 ? [number] : [];
  });
  return numbers.sort((a, b) => a - b);
}

export const nextPartOf = (file: string): string => partNumbered(file, (numbersOf(file).at(-1) ?? 0) + 1);

/**
 * Deletes the oldest parts until the rest fit in so many bytes, and gives their names. The first part is neither
 * counted nor deleted, as it holds all that the file held before it had parts.
 */
export function pruneParts(file: string, mostBytes: number): string[] {
  let bytes = 0;
  const parts = numbersOf(file)
    .filter((number) => number > 1)
    .map((number) => partNumbered(file, number));
  const surplus = parts.reverse().filter((part) => {
    bytes += statSync(part).size;
    return bytes > mostBytes;
  });
  for (const part of surplus) rmSync(part);
  return surplus;
}
