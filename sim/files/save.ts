import { OUTPUT_FORMATS, type OutputFormat, writePlan } from "../../src/formats/write.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { authoredOf, hasRealRobot } from "../model/scene.ts";
import { counted } from "../model/words.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { fetched, reasonOf } from "./fetched.ts";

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

export const saveCopy = (scenario: Scenario): void =>
  download(scenario, ".json", "application/json", scenarioText(scenario));

/** What is only passing is left out: what sensors and trackers report, and what a simulation has played. */
export function saveScenario({ viewModel, editor, playback, journal }: Dashboard): void {
  const scene = viewModel.scene.value;
  const scenario = playback.mode.value === "replay" ? authoredOf(scene) : editor.authored.value;
  const obstacles = scenario.obstacles.filter(({ ttl, velocity }) => !(hasRealRobot(scene) && (ttl || velocity)));
  const passing = scenario.obstacles.length - obstacles.length;
  saveCopy({ ...scenario, obstacles });
  if (passing > 0) journal.tell("info", `Saved without ${counted(passing, "moving or expiring obstacle")}.`);
}

/** Downloads the plan of the robot on show. */
export async function exportPlan({ viewModel, session, journal }: Dashboard, format: OutputFormat): Promise<void> {
  const result = viewModel.result.value;
  if (!result || !viewModel.verdict.value.current)
    return journal.tell("warning", "The plan for the last edit has not come yet.");
  const { robot, waypoints, closed, cover } = viewModel.mission.value;
  const scenario = { ...viewModel.scenario.value, robot, waypoints, closed, cover, robots: [] };
  if (result.status === "ok" && result.waypoints.length === 0 && result.spans.length === 0 && format !== "svg")
    return journal.tell("warning", "There is no path to export. Add waypoints first.");
  // A trajectory that starts in motion cannot be worked out again from the spans.
  const isMoving = result.status === "ok" && Boolean(result.trajectory?.[0]?.speed);
  const plain =
    result.status === "ok" ? { ...result, ...(!isMoving && { trajectory: undefined }), workings: undefined } : result;
  const write = () => writePlan(format, plain, scenario);
  try {
    const text = await (format === "json" ? write() : fetched(session, write));
    if (typeof text !== "string") return journal.tell("error", text.error.message);
    const { endings, mediaType } = OUTPUT_FORMATS[format];
    download(scenario, `-plan${endings[0]}`, mediaType, text);
  } catch (error) {
    journal.tell("error", `The plan could not be written. ${reasonOf(error)}`);
  }
}
