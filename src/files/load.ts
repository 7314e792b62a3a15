import type { FileOptions, ReadOptions, SourceFile } from "../formats/content.ts";
import { type Loaded, readFiles } from "../formats/read.ts";
import { accepted, orFailure } from "../formats/refusal.ts";
import { apply } from "../model/apply.ts";
import { formatCount, invalidInput, LIMITS, limitExceeded } from "../model/limits.ts";
import { checkOptions, type OptionRules } from "../model/options.ts";
import { parseMessage } from "../model/parse.ts";
import type { Failure } from "../model/plan.ts";
import type { CurveName, Mission, Scenario } from "../model/scenario.ts";
import { openFile } from "./open.ts";

export type { Loaded };

export interface LoadOptions extends FileOptions {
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
  /** The width of a tool with which to sweep the area. */
  readonly cover?: number;
  /** Stations to visit, in order, instead of the waypoints. */
  readonly visit?: readonly string[];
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
  cover: undefined,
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
export function loadFiles(
  file: string | undefined,
  options: LoadFlags & ReadOptions,
  open: (name: string) => Promise<SourceFile | Failure> | SourceFile | Failure = openFile,
): Promise<Loaded | Failure> {
  return orFailure(async () => {
    const [names, { visit }] = [inputNames(file, options), options];
    if (visit && names[2].length > 0)
      return invalidInput("Both stations to visit and a file of waypoints are given. Keep one.");
    const files: SourceFile[][] = [[], [], []];
    for (const role of names.keys()) for (const name of names[role]) files[role].push(accepted(await open(name)));
    const [[scenario], map, waypoints] = files;
    const read = accepted(await readFiles({ scenario, map, waypoints, visit, cover: options.cover }, options));
    return { scenario: overridden(read.scenario, options), warnings: read.warnings, notes: read.notes };
  });
}

function withTolerance(scenario: Scenario, tolerance: number): Scenario | Failure {
  if (tolerance > LIMITS.coordinate)
    return limitExceeded(`The tolerance is over the limit of ${formatCount(LIMITS.coordinate)} m.`);
  const filled = <Holder extends Mission>(mission: Holder): Holder => ({
    ...mission,
    waypoints: mission.waypoints.map((waypoint) => ({ ...waypoint, tolerance: waypoint.tolerance ?? tolerance })),
  });
  return { ...filled(scenario), robots: scenario.robots.map(filled) };
}

function overridden(given: Scenario, { radius, curve, tolerance }: LoadFlags): Scenario {
  let scenario = tolerance === undefined ? given : accepted(withTolerance(given, tolerance));
  const edited = (edit: object) => accepted(apply(scenario, accepted(parseMessage(edit, scenario))));
  if (radius !== undefined) scenario = edited({ type: "robot.set", robot: { radius, footprint: null } });
  return curve === undefined ? scenario : edited({ type: "settings.set", settings: { curve } });
}
