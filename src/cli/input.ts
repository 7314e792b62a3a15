// The flags that say which scenario a command works on.
import { type Command, Option } from "commander";
import { type Loaded, type LoadOptions, loadFiles } from "../files/load.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { CURVES, type Scenario } from "../model/scenario.ts";
import { numberFlag, printable, type Terminal } from "./command.ts";

export type ScenarioFlags = LoadOptions;

function addReadFlags(command: Command): Command {
  const names = (list: string) => list.split(",").map((name) => name.trim());
  const units = new Option("--units <unit>", "a drawing's unit of length, if its own is wrong");
  return command
    .option("--layers <a,b>", "the layers to read from a drawing", names)
    .addOption(units.choices(["mm", "cm", "m", "in", "ft"]))
    .addOption(
      new Option("--polygons <kind>", "what a GeoJSON file's outer polygons are").choices(["fields", "obstacles"]),
    );
}

/** The flags that change the floor and the body. */
export function addWorldFlags(command: Command): Command {
  const radius = numberFlag("a number of metres, 0 or more", (value) => value >= 0);
  command
    .option("--map <file>", "take the floor from this file")
    .option("--radius <metres>", "make the body a disc of this radius", radius);
  return addReadFlags(command);
}

export function addScenarioFlags(command: Command): Command {
  return addWorldFlags(command)
    .option("--waypoints <file>", "take the waypoints from this file")
    .addOption(new Option("--curve <name>", "the curve family").choices(CURVES));
}

export function reportReading({ notes, warnings }: Omit<Loaded, "scenario">, terminal: Terminal): void {
  const lines = [...notes, ...warnings.map(({ code, message }) => `warning (${code}): ${message}`)];
  if (lines.length > 0) terminal.stderr.write(printable(`${lines.join("\n")}\n`));
}

/** Loads the scenario, and says on standard error what was read and what was doubtful. */
export async function openScenario(
  file: string | undefined,
  flags: ScenarioFlags,
  terminal: Terminal,
): Promise<Scenario | Failure> {
  const loaded = await loadFiles(file, flags);
  if (isFailure(loaded)) return loaded;
  reportReading(loaded, terminal);
  return loaded.scenario;
}
