import { checkCount, formatCount, LIMITS } from "../model/limits.ts";
import { type ErrorCode, type Failure, failure, isFailure } from "../model/plan.ts";
import { toJson } from "./escape.ts";

/** Unwinds a parser from deep inside a bad file. It never reaches a caller: `failureOf` makes a value of it. */
export class FormatError extends Error {
  readonly code: ErrorCode;
  readonly line?: number;
  file?: string;

  constructor(code: ErrorCode, message: string, line?: number) {
    super(message);
    this.code = code;
    this.line = line;
  }
}

export function refuse(message: string, line?: number): never {
  throw new FormatError("invalid-input", message, line);
}

/** What a check in the model gave, unless that is a failure. */
export function accepted<T extends object | undefined>(result: T | Failure): T {
  if (result && isFailure(result)) throw new FormatError(result.error.code, result.error.message);
  return result;
}

/** Refuses a count that is over its limit. */
export const limit = (count: number, most: number, what: string): void => accepted(checkCount(count, most, what));

/** For a count that was given up on when it passed its limit. */
export function refuseOver(most: number, what: string, advice = ""): never {
  throw new FormatError(
    "limit-exceeded",
    `There are more ${what} than the limit of ${formatCount(most)}.${advice && ` ${advice}`}`,
  );
}

/** Lays the work's refusals at this file's door, unless a file that it refers to is to blame. */
export async function blaming<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof FormatError) error.file ??= file;
    throw error;
  }
}

/** The failure that a refusal stands for. Any other error is a bug, and is thrown on. */
export function failureOf(error: unknown): Failure {
  if (!(error instanceof FormatError)) throw error;
  const place = `${error.file}${error.line ? `, line ${error.line}` : ""}: `;
  return failure({ code: error.code, message: (error.file ? place : "") + error.message });
}

export const orFailure = <T>(work: () => Promise<T>): Promise<T | Failure> => work().catch(failureOf);

const LONGEST_QUOTE = 40;

/** A piece of the user's file, short and harmless enough for a message. */
export function quote(value: unknown): string {
  if (value === undefined) return "nothing";
  const text = typeof value === "number" ? String(value) : toJson(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Each name with how often it occurs, such as "HATCH × 2, TEXT × 1". */
export function tally(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, count]) => `${name} × ${count}`).join(", ");
}

export const tooDeep = (line?: number): FormatError =>
  new FormatError("limit-exceeded", `The nesting is deeper than the limit of ${LIMITS.depth}.`, line);
