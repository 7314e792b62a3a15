// What every command is made of.
import type { Readable, Writable } from "node:stream";
import { type Command, InvalidArgumentError } from "commander";
import { escapeControls, toJson } from "../formats/escape.ts";
import type { Failure } from "../model/plan.ts";

export interface Terminal {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable;
}

export interface CommandModule {
  /** Adds the command's arguments, flags and example. */
  describe(command: Command): void;
  /** Gives the exit code. */
  run(args: string[], flags: never, terminal: Terminal): Promise<number>;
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

const exitCodeOf = ({ error: { code } }: Failure): number =>
  code === "invalid-input" || code === "limit-exceeded" ? EXIT.badInput : EXIT.failed;

/** Text that is safe to show in a terminal. */
export const printable = escapeControls;

/** Prints the failure, for programs or for people, and gives its exit code. */
export function reportFailure(failure: Failure, terminal: Terminal, json = false): number {
  if (json) terminal.stdout.write(`${toJson(failure)}\n`);
  else terminal.stderr.write(printable(`${failure.error.code}: ${failure.error.message}\n`));
  return exitCodeOf(failure);
}
