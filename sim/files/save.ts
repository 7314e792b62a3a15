import { OUTPUT_FORMATS, type OutputFormat, writePlan } from "../../src/formats/write.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { isReport } from "../../src/simulator/sensor.ts";
import type { Dashboard } from "../state/dashboard.ts";

const DOWNLOAD_LASTS_MS = 60_000;

function download({ name = "" }: Scenario, ending: string, type: string, text: string): void {
  const stem =
    name
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu)
      ?.join("-")
      .slice(0, 60) ?? "scenario";
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: stem + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LASTS_MS);
}

/** JSON with a line for each waypoint, obstacle and event, so that it reads and diffs well. */
export function scenarioText(scenario: Scenario): string {
  const spell = (value: unknown) =>
    Array.isArray(value) && value.length > 0
      ? `[\n${value.map((entry) => `    ${JSON.stringify(entry)}`).join(",\n")}\n  ]`
      : JSON.stringify(value);
  const given = Object.entries(scenario).filter(([, value]) => value !== undefined);
  return `{\n${given.map(([key, value]) => `  "${key}": ${spell(value)}`).join(",\n")}\n}\n`;
}

/** What sensors have reported is left out. */
export function saveScenario({ viewModel }: Dashboard): void {
  const shown = viewModel.scenario.value;
  const scenario = { ...shown, obstacles: shown.obstacles.filter((obstacle) => !isReport(obstacle)) };
  download(scenario, ".json", "application/json", scenarioText(scenario));
}

/** Downloads the plan of the robot on show. */
export async function exportPlan(
  { viewModel, session, playback, journal }: Dashboard,
  format: OutputFormat,
): Promise<void> {
  const result = viewModel.result.value;
  const outdated = playback.mode.value !== "replay" && session.mirror.value?.awaited !== undefined;
  if (!result || outdated) return journal.tell("warning", "The plan for the last edit has not come yet.");
  const { robot, waypoints, closed } = viewModel.mission.value;
  const scenario = { ...viewModel.scenario.value, robot, waypoints, closed, robots: [] };
  const plain = result.status === "ok" ? { ...result, trajectory: undefined, workings: undefined } : result;
  try {
    const text = await writePlan(format, plain, scenario);
    if (typeof text !== "string") return journal.tell("error", text.error.message);
    const { endings, mediaType } = OUTPUT_FORMATS[format];
    download(scenario, `-plan${endings[0]}`, mediaType, text);
  } catch (error) {
    journal.tell("error", `The plan could not be written: ${error}`);
  }
}
