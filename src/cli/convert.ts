import type { Command } from "commander";
import { toJson } from "../formats/escape.ts";
import { isFailure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { addExample, EXIT, reportFailure, type Terminal } from "./command.ts";
import { addScenarioFlags, openScenario, type ScenarioFlags } from "./input.ts";

export function describe(command: Command): void {
  addScenarioFlags(command.argument("<file>", "a scenario, a floor or a list of waypoints"));
  addExample(command, "fairway convert floor.dxf --layers WALLS --units mm > floor.json");
}

export async function run([file]: string[], flags: ScenarioFlags, terminal: Terminal): Promise<number> {
  const scenario = await openScenario(file, flags, terminal);
  if (isFailure(scenario)) return reportFailure(scenario, terminal);
  terminal.stdout.write(layOut(scenario));
  return EXIT.ok;
}

/** A line for each key and for each item of a list: easy to edit, and not a line for every number. */
function layOut(scenario: Scenario): string {
  const lines = Object.entries(scenario).map(([key, value]) => {
    const items = Array.isArray(value) ? value.map((item) => `    ${toJson(item)}`) : [];
    return `  "${key}": ${items.length > 0 ? `[\n${items.join(",\n")}\n  ]` : toJson(value)}`;
  });
  return `{\n${lines.join(",\n")}\n}\n`;
}
