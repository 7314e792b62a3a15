import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { inputNames } from "../files/load.ts";
import { STANDARD_INPUT } from "../files/open.ts";
import { decodeMessage } from "../model/decode.ts";
import { LIMITS, limitExceeded } from "../model/limits.ts";
import type { Reply } from "../model/message.ts";
import { isFailure, type PlanOptions } from "../model/plan.ts";
import { withRehearsal } from "../replan/work-ahead.ts";
import { Planner } from "../stream/planner.ts";
import { addExample, badInput, positiveFlag, type Terminal } from "./command.ts";
import { addScenarioFlags, openScenario, type ScenarioFlags } from "./input.ts";
import { LineSplitter } from "./lines.ts";
import { writeJsonLine } from "./output.ts";

/** Work ahead starts after this long without a message, and is done in slices that a message barely waits for. */
const QUIET_MS = 20;
const SLICE_SECONDS = 0.0005;

const TOO_LONG = limitExceeded(`The message is over the limit of ${LIMITS.messageBytes / 2 ** 20} MB.`);

export function describe(command: Command): void {
  addScenarioFlags(command.argument("[file]", "the scenario to start from"));
  command.option("--dt <seconds>", "add the trajectory to each plan, at this time step", positiveFlag);
  addExample(command, `echo '{"type": "waypoints.set", "waypoints": [[0, 0], [4, 3]]}' | fairway stream`);
}

export async function run([file]: string[], flags: ScenarioFlags & PlanOptions, terminal: Terminal): Promise<void> {
  if (inputNames(file, flags).flat().includes(STANDARD_INPUT))
    throw badInput('Standard input carries the messages, so no file can be "-".');
  const planner = new Planner(await openScenario(file, flags, terminal));
  const options = { dt: flags.dt };
  const lines = new LineSplitter(LIMITS.messageBytes);
  const quiet = workWhileQuiet(planner);
  let heard = true;
  terminal.stdout.once("error", () => {
    heard = false;
    terminal.stdin.destroy();
  });
  const answerEach = async (batch: Iterable<string | undefined>) => {
    for (const line of batch) if (heard) await writeJsonLine(terminal.stdout, answer(planner, line, options));
  };
  try {
    // Unlike `for await`, this answers a line in the turn in which it arrives.
    const write = (chunk: Buffer, _: string, done: (error?: Error) => void) =>
      answerEach(lines.push(chunk)).then(() => {
        quiet.restart();
        done();
      }, done);
    await pipeline(terminal.stdin, new Writable({ write }));
    await answerEach(lines.end());
  } catch (error) {
    if (heard) throw error;
  } finally {
    quiet.stop();
  }
}

function answer(planner: Planner, line: string | undefined, options: PlanOptions): Reply {
  const decoded = line === undefined ? TOO_LONG : decodeMessage(line);
  return isFailure(decoded) ? { type: "error", error: decoded.error } : planner.send(decoded.value, options);
}

/** Lets the planner prepare for later plans while no messages come. */
function workWhileQuiet(planner: Planner) {
  let slice: NodeJS.Immediate | undefined;
  const workAhead = withRehearsal(() => planner.idle(SLICE_SECONDS));
  const work = () => {
    slice = workAhead() ? setImmediate(work) : undefined;
  };
  const timer = setTimeout(work, QUIET_MS);
  return {
    restart() {
      clearImmediate(slice);
      timer.refresh();
    },
    stop() {
      clearImmediate(slice);
      clearTimeout(timer);
    },
  };
}
