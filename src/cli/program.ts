import { Command, CommanderError, InvalidArgumentError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { toJson } from "../formats/escape.ts";
import { invalidInput } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";
import { CommandError, type CommandModule, EXIT, printable, type Terminal } from "./command.ts";

/** Only the command that runs is loaded, so none pays for another's imports. */
export const COMMANDS: Record<string, [summary: string, load: () => Promise<CommandModule>]> = {
  plan: ["Plan a path once", () => import("./plan.ts")],
  stream: ["Answer each line of standard input with a line of JSON", () => import("./stream.ts")],
  serve: ["Serve the dashboard and the WebSocket", () => import("./serve.ts")],
  replay: ["Drive a simulated robot through a scenario, or play a recording", () => import("./replay.ts")],
  convert: ["Print a file as a plain JSON scenario", () => import("./convert.ts")],
  ros: ["Plan for a ROS robot, through rosbridge", () => import("./ros.ts")],
  vda5050: ["Control VDA 5050 vehicles, through an MQTT broker", () => import("./vda5050.ts")],
  check: ["Prove a path that was made elsewhere", () => import("./check.ts")],
};

/** A flag that takes one file would keep the last of two without a word. */
function refuseSecondFiles({ options }: Command): void {
  for (const option of options.filter(({ flags, parseArg }) => flags.endsWith("<file>") && !parseArg)) {
    option.argParser((name: string, earlier: unknown) => {
      if (earlier === undefined) return name;
      throw new InvalidArgumentError(`It is given as ${earlier} already, and takes one file.`);
    });
  }
}

/** Prints the failure, for programs or for people, and gives its exit code. */
function reportFailure(failure: Failure, terminal: Terminal, json: boolean): number {
  const { code, message } = failure.error;
  if (json) terminal.stdout.write(`${toJson(failure)}\n`);
  else terminal.stderr.write(printable(`${code}: ${message}\n`));
  return code === "invalid-input" || code === "limit-exceeded" ? EXIT.badInput : EXIT.failed;
}

/** Runs the program on its arguments, and gives the exit code. */
export async function runProgram(argv: readonly string[], terminal: Terminal): Promise<number> {
  let exitCode: number = EXIT.ok;
  const json = argv.includes("--json");
  const program = new Command("fairway")
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText("after", "\nExample:\n  fairway plan scenario.json -o path.svg")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      outputError: () => {},
    });
  const named = argv[0] === "help" ? argv[1] : argv[0];
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name !== named) continue;
    const { describe, run } = await load();
    describe(command);
    refuseSecondFiles(command);
    command.action(async () => {
      exitCode = (await run(command.args, command.opts() as never, terminal)) ?? EXIT.ok;
    });
  }
  try {
    await program.parseAsync(argv, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommandError) return reportFailure(error.failure, terminal, json);
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return EXIT.ok;
    if (error.code === "commander.help") return EXIT.badInput;
    const help = Object.hasOwn(COMMANDS, named) ? `fairway ${named} --help` : "fairway --help";
    const complaint = error.message
      .replace(/^error: /, "")
      .replace("\n", " ")
      .replace(/(?<![.)])$/, ".");
    return reportFailure(invalidInput(`${complaint} See ${help}.`), terminal, json);
  }
}
