import type { Command } from "commander";
import { inputNames } from "../files/load.ts";
import { missionOf } from "../model/apply.ts";
import { DEFAULT_ROBOT } from "../model/message.ts";
import { isFailure, type PlanResult, type Warning } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { quote, suggestion } from "../model/suggest.ts";
import { planScenario } from "../stream/plan-once.ts";
import {
  addExample,
  badInput,
  listFlag,
  orExit,
  pairsFlag,
  positiveFlag,
  printable,
  type Terminal,
} from "./command.ts";
import type { ExportFlags } from "./export.ts";
import { addScenarioFlags, loadInputs, reportReading, type ScenarioFlags } from "./input.ts";
import { writeJsonLine } from "./output.ts";
import { summarise } from "./summary.ts";

interface Flags extends ScenarioFlags, ExportFlags {
  readonly robot?: string;
}

export function describe(command: Command): void {
  addScenarioFlags(command.argument("[file]", "a scenario, or any other file that Fairway reads; - is standard input"))
    .option("--robot <id>", "plan for this one of the scenario's robots")
    .option("--json", "print the plan as JSON, and nothing else")
    .option("--dt <seconds>", "add the trajectory, at this time step", positiveFlag)
    .option(
      "-o, --output <file>",
      "write the plan to a file, in the format that its ending names; may be repeated",
      listFlag,
    )
    .option(
      "--format <name>",
      "json, csv, svg, geojson, ros, vda5050, wpilib, qgc or qgc-plan; without -o it is printed",
    )
    .option("--set <key=value>", "a field of the format, such as frameId=map; may be repeated", pairsFlag);
  addExample(
    command,
    "fairway plan scenario.json -o path.svg",
    "fairway plan --map depot.yaml --waypoints tour.csv --radius 0.3 --json --dt 0.1",
  );
}

export async function run([file]: string[], flags: Flags, terminal: Terminal): Promise<void> {
  const inputs = inputNames(file, flags).flat();
  if (inputs.length === 0) throw badInput("Give a scenario file, or --waypoints. See fairway plan --help.");
  const exports = [flags.output, flags.format, flags.set].some((flag) => flag !== undefined);
  const write = exports ? await (await import("./export.ts")).prepareExport(flags, inputs, terminal) : undefined;

  const loaded = await loadInputs(file, flags, terminal);
  const scenario = forRobot(loaded.scenario, flags);
  const result = withWarnings(planScenario(scenario, { dt: flags.dt }), loaded.warnings);
  const warnings = isFailure(result) ? loaded.warnings : flags.json ? [] : result.warnings;
  reportReading({ notes: loaded.notes, warnings }, terminal);

  await write?.(result, scenario);
  const plan = orExit(result);
  if (flags.json) await writeJsonLine(terminal.stdout, plan);
  else if (!write || flags.output)
    terminal.stdout.write(printable(summarise(plan) + footnotes(loaded.scenario, flags)));
}

/** The scenario with the chosen robot in the default one's place. */
function forRobot(scenario: Scenario, { robot: id = DEFAULT_ROBOT, radius, waypoints, cover: width }: Flags): Scenario {
  if (id === DEFAULT_ROBOT) return scenario;
  const mission = missionOf(scenario, id);
  const ids = [DEFAULT_ROBOT, ...scenario.robots.map((other) => other.id)];
  if (!mission) throw badInput(`There is no robot ${quote(id)}. ${suggestion(id, ids, "robots")}`);
  const robot = radius === undefined ? mission.robot : { ...mission.robot, radius, footprint: undefined };
  const route = waypoints === undefined ? mission : scenario;
  const cover = width === undefined ? mission.cover : scenario.cover;
  return { ...scenario, robot, waypoints: route.waypoints, closed: route.closed, cover, robots: [] };
}

const withWarnings = (result: PlanResult, warnings: readonly Warning[]): PlanResult =>
  isFailure(result) ? result : { ...result, warnings: [...warnings, ...result.warnings] };

function footnotes({ robots }: Scenario, { robot, output }: Flags): string {
  const notes = [
    ...(robots.length > 0 && !robot ? ["This is the default robot's path. --robot ID plans for another."] : []),
    ...(output ?? []).map((name) => `Wrote ${name}`),
  ];
  return notes.length > 0 ? `\n${notes.join("\n")}\n` : "";
}
