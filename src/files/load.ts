import { type ReadOptions, readFiles } from "../formats/read.ts";
import { apply } from "../model/apply.ts";
import { invalidInput } from "../model/limits.ts";
import { checkOptions, type OptionRules } from "../model/options.ts";
import { parseMessage, parseScenario } from "../model/parse.ts";
import { type Failure, failure, isFailure, type Warning } from "../model/plan.ts";
import type { CurveName, Scenario } from "../model/scenario.ts";
import { openFile } from "./open.ts";

export interface LoadOptions {
  /** A file whose floor replaces the scenario's. */
  readonly map?: string;
  /** A file whose waypoints replace the scenario's. */
  readonly waypoints?: string;
  /** The body becomes a disc of this radius. */
  readonly radius?: number;
  readonly curve?: CurveName;
  /** The layers to read from a drawing. By default, all. */
  readonly layers?: readonly string[];
  /** The unit of length of a drawing, where the file's own is wrong or missing. */
  readonly units?: "mm" | "cm" | "m" | "in" | "ft";
  /** What the outermost polygons of a GeoJSON file are, unless they say. By default, fields to stay inside. */
  readonly polygons?: "fields" | "obstacles";
}

export interface Loaded {
  readonly scenario: Scenario;
  readonly warnings: readonly Warning[];
  /** What was read from other formats, and how large it is in metres. */
  readonly notes: readonly string[];
}

const isText = (value: unknown): boolean => typeof value === "string";

const OPTIONS: OptionRules<LoadOptions> = {
  map: ["a file's name", isText],
  waypoints: ["a file's name", isText],
  layers: ["a list of names", (value) => Array.isArray(value) && value.every(isText)],
  radius: undefined,
  curve: undefined,
  units: undefined,
  polygons: undefined,
};

/** Reads any file that Fairway knows as a scenario that needs no other file. */
export async function loadScenario(file: string | undefined, options: LoadOptions = {}): Promise<Loaded | Failure> {
  if (file !== undefined && !isText(file)) return invalidInput("The file should be given by its name, as text.");
  return checkOptions(options, OPTIONS, "{ radius: 0.3 }") ?? loadFiles(file, options);
}

/** `loadScenario` for commands, whose flags have been checked and include others. */
export async function loadFiles(
  file: string | undefined,
  options: LoadOptions & ReadOptions,
): Promise<Loaded | Failure> {
  const names = Object.entries({ scenario: file, map: options.map, waypoints: options.waypoints });
  const files: Parameters<typeof readFiles>[0] = {};
  for (const [role, name] of names) {
    if (name === undefined) continue;
    const opened = openFile(name);
    if (isFailure(opened)) return opened;
    Object.assign(files, { [role]: opened });
  }
  const reading = await readFiles(files, options);
  if (isFailure(reading)) return reading;
  const parsed = parseScenario(reading.scenario);
  if (isFailure(parsed)) {
    const source = names.flatMap(([, name]) => name ?? []).join(" with ");
    return failure({ ...parsed.error, message: `${source}: ${parsed.error.message}` });
  }
  const scenario = override(parsed, options);
  return isFailure(scenario) ? scenario : { scenario, warnings: reading.warnings, notes: reading.notes };
}

function override(scenario: Scenario, { radius, curve }: LoadOptions): Scenario | Failure {
  const edits = [
    ...(radius === undefined ? [] : [{ type: "robot.set", robot: { radius, footprint: null } }]),
    ...(curve === undefined ? [] : [{ type: "settings.set", settings: { curve } }]),
  ];
  return edits.reduce<Scenario | Failure>((before, edit) => {
    if (isFailure(before)) return before;
    const message = parseMessage(edit, before);
    return isFailure(message) ? message : apply(before, message);
  }, scenario);
}
