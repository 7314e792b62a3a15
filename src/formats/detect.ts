// Tells formats apart by what is in a file, since endings such as .json and .yaml serve many.
import { LIMITS } from "../model/limits.ts";
import type { Content, ReadContext, SourceFile } from "./content.ts";
import type { DrivePoint } from "./foreign-path.ts";
import { refuseKnownData, refuseKnownList, refuseKnownText, refuseXml } from "./not-read.ts";
import { limit } from "./refusal.ts";
import { anyCase, type Fields, isFields } from "./syntax/data.ts";
import { isFence } from "./syntax/fence-rows.ts";
import { parseJson } from "./syntax/json.ts";
import { readText } from "./syntax/text.ts";
import { parseYaml } from "./syntax/yaml.ts";

interface Reader<Source> {
  readonly read: (source: Source, context: ReadContext) => Content | Promise<Content>;
  /** The file as a path to check, where that is not just its waypoints. */
  readonly readPath?: (source: Source, context: ReadContext) => DrivePoint[];
}

const TEXT_READERS = {
  "moving-ai": () => import("./readers/moving-ai.ts"),
  dxf: () => import("./readers/dxf/dxf.ts"),
  "qgc-waypoints": () => import("./readers/qgc-waypoints.ts"),
  "ardupilot-fence": () => import("./readers/ardupilot-fence.ts"),
  gpx: () => import("./readers/gpx.ts"),
  kml: () => import("./readers/kml.ts"),
  csv: () => import("./readers/csv.ts"),
};

const DATA_READERS = {
  "ros-map": () => import("./readers/ros-map.ts"),
  "ros-path": () => import("./readers/ros-pose.ts"),
  pathplanner: () => import("./readers/pathplanner.ts"),
  navgrid: () => import("./readers/navgrid.ts"),
  "nav2-waypoints": () => import("./readers/nav2-waypoints.ts"),
  geojson: () => import("./readers/geojson.ts"),
  "qgc-plan": () => import("./readers/qgc-plan.ts"),
  openmower: () => import("./readers/openmower.ts"),
  lif: () => import("./readers/lif.ts"),
  rmf: () => import("./readers/rmf.ts"),
};

type TextKind = keyof typeof TEXT_READERS;

type DataKind = keyof typeof DATA_READERS | "scenario" | "vda5050" | "plan";

export type Detected =
  | { readonly kind: TextKind; readonly text: string }
  | { readonly kind: DataKind; readonly fields: Fields }
  | { readonly kind: "value"; readonly value: unknown };

const bound = <Source>({ read, readPath }: Reader<Source>, source: Source, context: ReadContext) => ({
  read: () => read(source, context),
  readPath: readPath && (() => readPath(source, context)),
});

/** Loads the file's reader. Scenarios and finished paths have none. */
export async function readerOf(found: Detected, context: ReadContext) {
  if ("text" in found) return bound(await TEXT_READERS[found.kind](), found.text, context);
  if (found.kind === "value" || found.kind === "scenario" || found.kind === "vda5050" || found.kind === "plan") return;
  return bound(await DATA_READERS[found.kind](), found.fields, context);
}

const endingOf = (name: string): string => /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? "";

const SYNTAX_BY_ENDING: Readonly<Record<string, TextKind | "json" | "yaml">> = {
  ".json": "json",
  ".geojson": "json",
  ".lif": "json",
  ".plan": "json",
  ".path": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".map": "moving-ai",
  ".dxf": "dxf",
  ".waypoints": "qgc-waypoints",
  ".fen": "ardupilot-fence",
  ".poly": "ardupilot-fence",
  ".gpx": "gpx",
  ".kml": "kml",
  ".csv": "csv",
  ".tsv": "csv",
};

/** The root element comes within so many characters, after any declaration and comments. */
const LONGEST_PROLOGUE = 65_536;

function xmlKindOf(text: string): TextKind {
  const start = text.slice(0, LONGEST_PROLOGUE).replace(/<!--.*?(-->|$)/gs, "");
  const root = /<(?:\w+:)?([a-z][\w.-]*)/i.exec(start)?.[1].toLowerCase() ?? "";
  return root === "gpx" || root === "kml" ? root : refuseXml(root);
}

function syntaxOf(name: string, text: string): TextKind | "json" | "yaml" {
  const start = text.slice(0, 1000).trimStart();
  if (/^QGC\s+WPL/i.test(start)) return "qgc-waypoints";
  if (/^<[?!]|^<[\w:]+(\s+[\w:]+\s*=|>\s*<)/.test(start)) return xmlKindOf(text);
  refuseKnownText(start);
  const named = SYNTAX_BY_ENDING[endingOf(name)];
  if ((named ?? "csv") === "csv" && isFence(text)) return "ardupilot-fence";
  if (named) return named;
  if (/^type\s+octile/i.test(start)) return "moving-ai";
  if (/^(0\s+SECTION|999\n)/.test(start)) return "dxf";
  if (/^[[{]/.test(start)) return "json";
  return /^(#.*\n\s*)*(---|\w+:(\s|$))/.test(start) ? "yaml" : "csv";
}

function isNav2Waypoints({ waypoints, ...others }: Fields): boolean {
  if (typeof waypoints !== "object" || waypoints === null || Object.keys(others).length > 0) return false;
  const [first] = Object.values(waypoints);
  return isFields(first) && ["pose", "latitude"].some((key) => key in anyCase(first));
}

function kindOf(fields: Fields): DataKind {
  const has = (...keys: string[]) => keys.some((key) => key in fields);
  if (has("image", "free_thresh", "occupied_thresh")) return "ros-map";
  if (has("nodeSizeMeters", "field_size")) return "navgrid";
  if (has("goalEndState")) return "pathplanner";
  if (has("fileType")) return "qgc-plan";
  if (has("type") && has("features", "geometry", "geometries", "coordinates")) return "geojson";
  // In a scenario, a key that only happens to be a site file's is an unknown key.
  if (!has("waypoints", "robot", "boundary", "obstacles")) {
    if (has("areas", "docking_stations")) return "openmower";
    if (has("layouts")) return "lif";
    if (has("levels")) return "rmf";
  }
  if (has("nodes") && has("edges")) return "vda5050";
  if (has("poses")) return "ros-path";
  if (has("spans") || fields.status === "failed") return "plan";
  return isNav2Waypoints(fields) ? "nav2-waypoints" : "scenario";
}

/** A path that was captured from rosbridge or from Fairway's own stream is still in its envelope. */
function unwrapped(value: unknown): unknown {
  if (!isFields(value)) return value;
  if (value.op === "publish") return value.msg;
  return value.type === "plan" ? value.plan : value;
}

export function detectData(data: unknown): Detected {
  const value = unwrapped(data);
  if (Array.isArray(value) && isFields(value[0])) refuseKnownList(value[0]);
  if (!isFields(value)) return { kind: "value", value };
  const kind = kindOf(value);
  if (kind === "scenario") refuseKnownData(value);
  return { kind, fields: value };
}

export async function detect({ name, bytes }: SourceFile): Promise<Detected> {
  limit(bytes.length, LIMITS.fileBytes, "bytes in one file");
  const text = readText(bytes);
  const syntax = syntaxOf(name, text);
  if (syntax !== "json" && syntax !== "yaml") return { kind: syntax, text };
  return detectData(await (syntax === "json" ? parseJson(text) : parseYaml(text)));
}
