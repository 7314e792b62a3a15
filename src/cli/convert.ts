import { type Command, Option } from "commander";
import { toJson } from "../formats/escape.ts";
import { orFailure } from "../formats/refusal.ts";
import type { Scenario } from "../model/scenario.ts";
import { addExample, orExit, type Terminal } from "./command.ts";
import { addScenarioFlags, openScenario, type ScenarioFlags } from "./input.ts";

export function describe(command: Command): void {
  addScenarioFlags(command.argument("<file>", "a scenario, a floor or a list of waypoints"));
  command.addOption(new Option("--format <name>", "geojson prints the site for a GIS").choices(["json", "geojson"]));
  addExample(command, "fairway convert floor.dxf --layers WALLS --units mm > floor.json");
}

export async function run([file]: string[], flags: ScenarioFlags & { format?: string }, terminal: Terminal) {
  const scenario = await openScenario(file, flags, terminal);
  const text = flags.format === "geojson" ? await orFailure(() => asGeojson(scenario)) : layOut(scenario);
  terminal.stdout.write(orExit(text));
}

async function asGeojson(scenario: Scenario): Promise<string> {
  return layOut((await import("../formats/writers/geojson.ts")).geojsonOfSite(scenario));
}

/** A line for each key and for each item of a list: easy to edit, and not a line for every number. */
function layOut(document: object): string {
  const lines = Object.entries(document).map(([key, value]) => {
    const items = Array.isArray(value) ? value.map((item) => `    ${toJson(item)}`) : [];
    return `  "${key}": ${items.length > 0 ? `[\n${items.join(",\n")}\n  ]` : toJson(value)}`;
  });
  return `{\n${lines.join(",\n")}\n}\n`;
}
