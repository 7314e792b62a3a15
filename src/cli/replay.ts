import { stat } from "node:fs/promises";
import type { Command } from "commander";
import { RecordingError } from "../formats/recording.ts";
import { invalidInput } from "../model/limits.ts";
import { type Failure, failure } from "../model/plan.ts";
import { EMPTY_SCENARIO } from "../model/scenario.ts";
import { isRecording, readRecording } from "../server/recording.ts";
import type { Imperfections } from "../simulator/imperfections.ts";
import { Playback, type PlaybackOptions } from "../simulator/playback.ts";
import { Replay } from "../simulator/replay.ts";
import type { ReplayReport } from "../simulator/report.ts";
import { addExample, EXIT, orExit, printable, type Terminal } from "./command.ts";
import { addImperfectionFlags } from "./imperfections.ts";
import { addScenarioFlags, openScenario, type ScenarioFlags } from "./input.ts";
import { writeJsonLine } from "./output.ts";
import { ProgressLine } from "./progress-line.ts";
import { describePlan, describeReport } from "./replay-summary.ts";

type Flags = ScenarioFlags & Imperfections & { readonly json?: boolean };

export function describe(command: Command): void {
  command
    .argument("<file>", "a scenario, or a recording from serve --record")
    .option("--json", "print the report as JSON");
  addExample(
    addScenarioFlags(addImperfectionFlags(command)),
    "fairway replay scenarios/come-and-go.json --noise 0.01 --lag 0.1",
  );
}

export async function run([file]: string[], flags: Flags, terminal: Terminal): Promise<number> {
  const progress = new ProgressLine(terminal.stderr);
  const onPlan: PlaybackOptions["onPlan"] = (entry) => {
    if (flags.json) return;
    progress.clear();
    terminal.stdout.write(printable(`${describePlan(entry)}\n`));
  };
  const playing = (await isRecordingFile(file))
    ? playRecording(file, flags, { onPlan }, progress)
    : playScenario(file, flags, { onPlan }, progress, terminal);
  const report = orExit(await playing.finally(() => progress.clear()));
  if (flags.json) await writeJsonLine(terminal.stdout, report);
  else terminal.stdout.write(printable(describeReport(report)));
  return report.status === "ok" ? EXIT.ok : EXIT.failed;
}

/** A look at the start of a pipe would use it up. */
const isRecordingFile = (file: string): Promise<boolean> =>
  stat(file).then(
    (found) => found.isFile() && isRecording(file),
    () => false,
  );

async function playScenario(
  file: string,
  { json: _, noise, jitter, lag, frames, seed, ...reading }: Flags,
  options: PlaybackOptions,
  progress: ProgressLine,
  terminal: Terminal,
): Promise<ReplayReport | Failure> {
  const scenario = await openScenario(file, reading, terminal);
  const replay = new Replay(scenario, { ...options, noise, jitter, lag, frames, seed });
  while (replay.step()) {
    progress.show(() => `${replay.simulation.time.toFixed(0)} s of about ${replay.expectedTime.toFixed(0)} s`);
  }
  return replay.report();
}

async function playRecording(
  file: string,
  flags: Flags,
  options: PlaybackOptions,
  progress: ProgressLine,
): Promise<ReplayReport | Failure> {
  const unused = Object.keys(flags).find((flag) => flag !== "json");
  if (unused) return invalidInput(`${file} is a recording, which is played as it happened. Leave out --${unused}.`);
  const playback = new Playback(EMPTY_SCENARIO, options);
  const { size } = await stat(file);
  try {
    for await (const { time, message, checkpoint, line, end } of readRecording(file)) {
      if (checkpoint !== undefined) continue;
      const played = playback.playRecorded(time, message);
      if ("error" in played)
        return failure({ ...played.error, message: `${file}, line ${line}: ${played.error.message}` });
      progress.show(() => `${time.toFixed(0)} s, ${Math.floor((100 * end) / size)}% of the recording`);
    }
  } catch (error) {
    if (error instanceof RecordingError) return invalidInput(error.message);
    throw error;
  }
  const report = playback.report(false);
  return report.robots.length > 0
    ? report
    : invalidInput(`There is nothing to replay: ${file} holds no waypoint or pose.`);
}
