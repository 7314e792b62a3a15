// The flags that say which scenario a command works on.
import { type Command, Option } from "commander";
import { type Loaded, type LoadFlags, loadFiles } from "../files/load.ts";
import { openInput } from "../files/open.ts";
import { CURVES, type Scenario } from "../model/scenario.ts";
import { listFlag, numberFlag, orExit, printable, type Terminal } from "./command.ts";

export type ScenarioFlags = LoadFlags;

const metres = numberFlag("a number of metres, 0 or more", (value) => value >= 0);

const anyNumber = numberFlag("a number", Number.isFinite);

const names = (list: string, earlier: string[] = []) => [...earlier, ...list.split(",").map((name) => name.trim())];

function addReadFlags(command: Command): Command {
  const units = new Option("--units <unit>", "a drawing's unit of length, if its own is wrong");
  // A command may have a --base of its own. A mask's then goes in the scenario.
  if (!command.options.some(({ long }) => long === "--base"))
    command.option("--base <number>", "a speed mask's limit at an occupancy of 0 (default: 100)", anyNumber);
  return command
    .option("--layers <a,b>", "the layers to read from a drawing", names)
    .option("--level <name>", "the level of an Open-RMF building, or the layout of a LIF file")
    .option("--fleet <name>", "whose lanes to read: a LIF vehicle type, or an Open-RMF graph's number")
    .option(
      "--multiplier <number>",
      "what each step of a speed mask's occupancy adds to its limit (default: -1)",
      anyNumber,
    )
    .addOption(new Option("--speed-unit <unit>", "the unit of a speed mask's limits").choices(["percent", "m/s"]))
    .addOption(units.choices(["mm", "cm", "m", "in", "ft"]))
    .addOption(
      new Option("--polygons <kind>", "what a GeoJSON or KML file's outer polygons are").choices([
        "fields",
        "obstacles",
      ]),
    );
}

/** The flags that change the floor and the body. */
export function addWorldFlags(command: Command): Command {
  command
    .option("--map <file>", "take the floor from this file; of several, all hold", listFlag)
    .option("--radius <metres>", "make the body a disc of this radius", metres);
  return addReadFlags(command);
}

export function addScenarioFlags(command: Command): Command {
  return addWorldFlags(command)
    .option("--waypoints <file>", "take the waypoints from this file; several are driven in order", listFlag)
    .option("--visit <a,b>", "visit these stations, instead of the waypoints", names)
    .option("--cover <width>", "sweep the whole area with a tool of this width, in metres", anyNumber)
    .option("--tolerance <metres>", "pass within this distance of each waypoint that has no tolerance", metres)
    .addOption(new Option("--curve <name>", "the curve family").choices(CURVES));
}

export function reportReading({ notes, warnings }: Omit<Loaded, "scenario">, terminal: Terminal): void {
  const lines = [...notes, ...warnings.map(({ code, message }) => `warning (${code}): ${message}`)];
  if (lines.length > 0) terminal.stderr.write(printable(`${lines.join("\n")}\n`));
}

/** Loads the files that a command line names, where "-" is standard input. */
export const loadInputs = async (file: string | undefined, flags: ScenarioFlags, terminal: Terminal): Promise<Loaded> =>
  orExit(await loadFiles(file, flags, (name) => openInput(name, terminal)));

/** Loads the scenario, and says on standard error what was read and what was doubtful. */
export async function openScenario(
  file: string | undefined,
  flags: ScenarioFlags,
  terminal: Terminal,
): Promise<Scenario> {
  const loaded = await loadInputs(file, flags, terminal);
  reportReading(loaded, terminal);
  return loaded.scenario;
}
