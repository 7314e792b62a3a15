import type { Command } from "commander";
import { checkForeignPath, type PathCheck } from "../check/check.ts";
import { openInput } from "../files/open.ts";
import type { ReadOptions } from "../formats/content.ts";
import { readPath } from "../formats/read-path.ts";
import { formatPoint, formatSolid } from "../plan/failures.ts";
import { addExample, EXIT, orExit, printable, type Terminal } from "./command.ts";
import { addWorldFlags, openScenario, reportReading, type ScenarioFlags } from "./input.ts";
import { atLeast } from "./summary.ts";

interface Flags extends ScenarioFlags {
  readonly json?: boolean;
}

export function describe(command: Command): void {
  command
    .argument("<scenario>", "the world and the robot: a scenario, or a map with --radius")
    .argument("<path>", "a table of points, a ROS path, a VDA 5050 order, GeoJSON, a mission or a plan")
    .option("--json", "print the result as JSON");
  addWorldFlags(command);
  addExample(command, "fairway check depot.yaml path.csv --radius 0.3");
}

function summarise({ clear, clearance, at, obstacle, length, violations, warnings }: PathCheck): string {
  const place = at && obstacle ? `, least at ${formatPoint(at)}, to ${formatSolid(obstacle)}` : "";
  return [
    clear ? "The path is clear." : "The path is not clear.",
    `  length       ${length.toFixed(3)} m`,
    `  clearance    ${clearance === null ? "nothing solid in this world" : atLeast(clearance) + place}`,
    ...violations.map(({ limit, message }) => `broken (${limit}): ${message}`),
    ...warnings.map(({ code, message }) => `warning (${code}): ${message}`),
    "",
  ].join("\n");
}

export async function run([scenarioName, pathName]: string[], flags: Flags, terminal: Terminal): Promise<number> {
  const options: ScenarioFlags & ReadOptions = { ...flags, floorOnly: true };
  const scenario = await openScenario(scenarioName, options, terminal);
  const read = orExit(await readPath(orExit(await openInput(pathName, terminal)), scenario.origin));
  reportReading({ notes: read.notes, warnings: [] }, terminal);
  const checked = orExit(checkForeignPath(scenario, read.path));
  const result = { ...checked, warnings: [...read.warnings, ...checked.warnings] };
  terminal.stdout.write(flags.json ? `${JSON.stringify(result)}\n` : printable(summarise(result)));
  return result.clear ? EXIT.ok : EXIT.failed;
}
