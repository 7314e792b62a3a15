// What every command is made of.
import type { Readable, Writable } from "node:stream";
import { type Command, InvalidArgumentError } from "commander";
import { escapeControls } from "../formats/escape.ts";
import { invalidInput } from "../model/limits.ts";
import { type Failure, isFailure } from "../model/plan.ts";

export interface Terminal {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable;
}

export interface CommandModule {
  /** Adds the command's arguments, flags and example. */
  describe(command: Command): void;
  /** Gives the exit code, or nothing for success. */
  run(args: string[], flags: never, terminal: Terminal): Promise<number> | Promise<void>;
}

export const EXIT = { ok: 0, failed: 1, badInput: 2, bug: 70 } as const;

export function addExample(command: Command, ...lines: string[]): Command {
  const title = lines.length > 1 ? "Examples" : "Example";
  return command.addHelpText("after", `\n${title}:\n${lines.map((line) => `  ${line}`).join("\n")}`);
}

/** A parser for a flag that takes a number. `wanted` follows "It should be". */
export const numberFlag =
  (wanted: string, accepts: (value: number) => boolean) =>
  (text: string): number => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InvalidArgumentError(`It should be ${wanted}.`);
  };

export const positiveFlag = numberFlag("a number above 0", (value) => value > 0);

/** Collects a flag that may be repeated. */
export const listFlag = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

/** Collects a repeated `key=value` flag. */
export function pairsFlag(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const split = text.indexOf("=");
  if (split < 1) throw new InvalidArgumentError("It should be key=value.");
  return { ...earlier, [text.slice(0, split)]: text.slice(split + 1) };
}

/** Ends a command. `runProgram` prints its failure, and exits with that one's code. */
export class CommandError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.error.message);
    this.failure = failure;
  }
}

/** The result, unless it is a failure: that ends the command. */
export function orExit<T>(result: T | Failure): T {
  if (isFailure(result)) throw new CommandError(result);
  return result;
}

export const badInput = (message: string): CommandError => new CommandError(invalidInput(message));

/** Text that is safe to show in a terminal. */
export const printable = escapeControls;
