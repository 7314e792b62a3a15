import { type ReadOptions, readFiles, type SourceFile } from "../formats/read.ts";
import { apply } from "../model/apply.ts";
import { formatCount, invalidInput, LIMITS, limitExceeded } from "../model/limits.ts";
import { checkOptions, type OptionRules } from "../model/options.ts";
import { parseMessage, parseScenario } from "../model/parse.ts";
import { type Failure, failure, isFailure, type Warning } from "../model/plan.ts";
import type { CurveName, Mission, Scenario } from "../model/scenario.ts";
import { openFile } from "./open.ts";

export interface LoadOptions {
  /** A file whose floor replaces the scenario's. */
  readonly map?: string;
  /** A file whose waypoints replace the scenario's. */
  readonly waypoints?: string;
  /** More files like `map`. Every floor holds. */
  readonly maps?: readonly string[];
  /** The tolerance of each waypoint that has none of its own. */
  readonly tolerance?: number;
  /** The body becomes a disc of this radius. */
  readonly radius?: number;
  readonly curve?: CurveName;
  /** The layers to read from a drawing. By default, all. */
  readonly layers?: readonly string[];
  /** The unit of length of a drawing, where the file's own is wrong or missing. */
  readonly units?: "mm" | "cm" | "m" | "in" | "ft";
  /** What the outermost polygons of a GeoJSON or KML file are, unless they say. By default, fields to stay inside. */
  readonly polygons?: "fields" | "obstacles";
  /** The level of an Open-RMF building, or the layout of a LIF file, by name. */
  readonly level?: string;
  /** Whose lanes to read: a LIF vehicle type, or the number of an Open-RMF graph. By default, everyone's. */
  readonly fleet?: string;
  /** A speed mask's limit is `base` + `multiplier` × its occupancy. By default 100 and −1, as in Nav2's examples. */
  readonly base?: number;
  readonly multiplier?: number;
  /** The unit of that limit. By default, per cent of the robot's `maxSpeed`. */
  readonly speedUnit?: "percent" | "m/s";
  /** Stations to visit, in order, instead of the waypoints. */
  readonly visit?: readonly string[];
}

export interface Loaded {
  readonly scenario: Scenario;
  readonly warnings: readonly Warning[];
  /** What was read from other formats, and how large it is in metres. */
  readonly notes: readonly string[];
}

const isText = (value: unknown): boolean => typeof value === "string";
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

const OPTIONS: OptionRules<LoadOptions> = {
  map: ["a file's name", isText],
  waypoints: ["a file's name", isText],
  maps: ["a list of files' names", isTexts],
  tolerance: ["a number of metres, 0 or more", (value) => typeof value === "number" && value >= 0],
  layers: ["a list of names", isTexts],
  visit: ["a list of names", isTexts],
  level: ["a name", isText],
  fleet: ["a name", isText],
  base: ["a number", Number.isFinite],
  multiplier: ["a number", Number.isFinite],
  speedUnit: undefined,
  radius: undefined,
  curve: undefined,
  units: undefined,
  polygons: undefined,
};

/** Reads any file that Fairway knows as a scenario that needs no other file. */
export async function loadScenario(file: string | undefined, options: LoadOptions = {}): Promise<Loaded | Failure> {
  if (file !== undefined && !isText(file)) return invalidInput("The file should be given by its name, as text.");
  const fault = checkOptions(options, OPTIONS, "{ radius: 0.3 }");
  return fault ?? loadFiles(file, { ...options, map: [options.map ?? [], options.maps ?? []].flat() });
}

/** `LoadOptions` as commands have them, where a flag that names a file may be repeated. */
export interface LoadFlags extends Omit<LoadOptions, "map" | "maps" | "waypoints"> {
  readonly map?: string | readonly string[];
  readonly waypoints?: string | readonly string[];
}

/** The names of the scenario, the maps and the waypoints files. */
export const inputNames = (file: string | undefined, { map, waypoints }: LoadFlags): string[][] =>
  [file, map, waypoints].map((names) => [names ?? []].flat());

/** `loadScenario` for commands, whose flags have been checked and include others. */
export async function loadFiles(
  file: string | undefined,
  options: LoadFlags & ReadOptions,
  open: (name: string) => Promise<SourceFile | Failure> | SourceFile | Failure = openFile,
): Promise<Loaded | Failure> {
  if (options.visit && inputNames(file, options)[2].length > 0)
    return invalidInput("Both stations to visit and a file of waypoints are given. Keep one.");
  const files: SourceFile[][] = [[], [], []];
  for (const [role, names] of inputNames(file, options).entries()) {
    for (const name of names) {
      const opened = await open(name);
      if (isFailure(opened)) return opened;
      files[role].push(opened);
    }
  }
  const [[main], map, waypoints] = files;
  const reading = await readFiles({ scenario: main, map, waypoints }, options);
  if (isFailure(reading)) return reading;
  const parsed = parseScenario({ ...reading.scenario, ...(options.visit && { waypoints: options.visit }) });
  if (isFailure(parsed)) {
    const source = files
      .flat()
      .map(({ name }) => name)
      .join(" with ");
    return failure({ ...parsed.error, message: `${source}: ${parsed.error.message}` });
  }
  const scenario = override(parsed, options);
  return isFailure(scenario) ? scenario : { scenario, warnings: reading.warnings, notes: reading.notes };
}

function withTolerance<Holder extends Mission>(mission: Holder, tolerance: number): Holder {
  return {
    ...mission,
    waypoints: mission.waypoints.map((waypoint) => ({ ...waypoint, tolerance: waypoint.tolerance ?? tolerance })),
  };
}

function override(given: Scenario, { radius, curve, tolerance }: LoadFlags): Scenario | Failure {
  if (tolerance !== undefined && tolerance > LIMITS.coordinate)
    return limitExceeded(`The tolerance is over the limit of ${formatCount(LIMITS.coordinate)} m.`);
  const scenario =
    tolerance === undefined
      ? given
      : { ...withTolerance(given, tolerance), robots: given.robots.map((other) => withTolerance(other, tolerance)) };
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
