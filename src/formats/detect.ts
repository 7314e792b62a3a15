// Tells formats apart by what is in a file, since endings such as .json and .yaml serve many.
import { LIMITS } from "../model/limits.ts";
import type { SourceFile } from "./content.ts";
import { limit, refuse } from "./refusal.ts";
import { anyCase, type Fields, isFields } from "./syntax/data.ts";
import { parseJson } from "./syntax/json.ts";
import { readText } from "./syntax/text.ts";
import { parseYaml } from "./syntax/yaml.ts";

type TextKind = "moving-ai" | "dxf" | "qgc-waypoints" | "csv";

type DataKind =
  "scenario" | "ros-map" | "ros-path" | "navgrid" | "nav2-waypoints" | "geojson" | "qgc-plan" | "vda5050" | "plan";

export type Detected =
  | { readonly kind: TextKind; readonly text: string }
  | { readonly kind: DataKind; readonly fields: Fields }
  | { readonly kind: "value"; readonly value: unknown };

const endingOf = (name: string): string => /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? "";

const SYNTAX_BY_ENDING: Readonly<Record<string, TextKind | "json" | "yaml">> = {
  ".json": "json",
  ".geojson": "json",
  ".plan": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".map": "moving-ai",
  ".dxf": "dxf",
  ".waypoints": "qgc-waypoints",
  ".csv": "csv",
  ".tsv": "csv",
};

function syntaxOf(name: string, text: string): TextKind | "json" | "yaml" {
  const start = text.slice(0, 1000).trimStart();
  if (/^QGC\s+WPL/i.test(start)) return "qgc-waypoints";
  const named = SYNTAX_BY_ENDING[endingOf(name)];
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
  if (has("fileType")) return "qgc-plan";
  if (has("type") && has("features", "geometry", "geometries", "coordinates")) return "geojson";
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

/** Files of neighbouring tools, by the keys that give each away. As scenarios they would be refused for the wrong reason. */
const NOT_READ: readonly (readonly [keys: readonly string[], advice: string])[] = [
  [["layouts"], "This is a LIF layout, which Fairway does not read. Give a lane's nodes as a table."],
  [["goalEndState"], "This is a PathPlanner path, which Fairway does not read. Give its anchors as a table."],
  [["info", "data"], "This is an occupancy grid message. Save it with map_saver, or take it live with fairway ros."],
];

export function detectData(data: unknown): Detected {
  const value = unwrapped(data);
  if (!isFields(value)) return { kind: "value", value };
  const kind = kindOf(value);
  for (const [keys, advice] of NOT_READ) if (kind === "scenario" && keys.every((key) => key in value)) refuse(advice);
  return { kind, fields: value };
}

export async function detect({ name, bytes }: SourceFile): Promise<Detected> {
  limit(bytes.length, LIMITS.fileBytes, "bytes in one file");
  const text = readText(bytes);
  const syntax = syntaxOf(name, text);
  if (syntax !== "json" && syntax !== "yaml") return { kind: syntax, text };
  return detectData(await (syntax === "json" ? parseJson(text) : parseYaml(text)));
}
