// A plan in, a file's text out. Each writer is loaded on use.
import type { Failure, PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { suggestion } from "../model/suggest.ts";
import { toJson } from "./escape.ts";
import { orFailure, quote, refuse } from "./refusal.ts";

const ORDER_FIELDS = {
  manufacturer: "fairway",
  serialNumber: "robot",
  orderId: "order-1",
  orderUpdateId: "0",
  headerId: "0",
  timestamp: "now",
  version: "2.1.0",
  mapId: "map",
  edges: "nurbs",
};

const MISSION_FIELDS = { tolerance: "0.1", altitude: "0", speeds: "auto", tool: "sprayer" };

/** `fields` are a format's settings, with their defaults. */
export const OUTPUT_FORMATS = {
  json: { title: "Fairway plan", endings: [".json"], mediaType: "application/json", fields: {} },
  svg: { title: "Picture", endings: [".svg"], mediaType: "image/svg+xml", fields: {} },
  csv: { title: "Table of poses", endings: [".csv"], mediaType: "text/csv", fields: { spacing: "0.1" } },
  geojson: { title: "GeoJSON", endings: [".geojson"], mediaType: "application/geo+json", fields: {} },
  ros: {
    title: "ROS path",
    endings: [".ros.json"],
    mediaType: "application/json",
    fields: { frameId: "map", spacing: "0.05" },
  },
  vda5050: {
    title: "VDA 5050 order",
    endings: [".vda5050.json", ".order.json"],
    mediaType: "application/json",
    fields: ORDER_FIELDS,
  },
  wpilib: {
    title: "WPILib trajectory",
    endings: [".wpilib.json"],
    mediaType: "application/json",
    fields: { spacing: "0.05" },
  },
  qgc: {
    title: "QGroundControl mission",
    endings: [".waypoints"],
    mediaType: "text/plain",
    fields: MISSION_FIELDS,
  },
  "qgc-plan": {
    title: "QGroundControl plan",
    endings: [".plan"],
    mediaType: "application/json",
    fields: MISSION_FIELDS,
  },
} as const;

export type OutputFormat = keyof typeof OUTPUT_FORMATS;

export type FormatSettings = Readonly<Record<string, string>>;

export interface WriteOptions {
  /** Settings of the format, such as an order's `serialNumber`. */
  readonly fields?: FormatSettings;
}

/** The format that a file's ending asks for. "a.ros.json" is a ROS path, not plain JSON. */
export function formatOfName(name: string): OutputFormat | undefined {
  const formats = Object.keys(OUTPUT_FORMATS) as OutputFormat[];
  return formats.findLast((format) =>
    OUTPUT_FORMATS[format].endings.some((ending) => name.toLowerCase().endsWith(ending)),
  );
}

function withDefaults(format: OutputFormat, given: FormatSettings = {}): FormatSettings {
  const { fields } = OUTPUT_FORMATS[format];
  const known = Object.keys(fields);
  for (const key of Object.keys(given).filter((name) => !known.includes(name))) {
    const advice = known.length > 0 ? suggestion(key, known, "settings") : "It has none at all.";
    refuse(`The format ${format} has no setting ${quote(key)}. ${advice}`);
  }
  return { ...fields, ...given };
}

const asJson = (value: object): string => `${toJson(value)}\n`;

/** Of the formats that a robot drives. Each gives text, or a value to write as JSON. */
const WRITERS = {
  csv: () => import("./writers/csv.ts"),
  geojson: () => import("./writers/geojson.ts"),
  ros: () => import("./writers/ros.ts"),
  vda5050: () => import("./writers/order.ts"),
  wpilib: () => import("./writers/wpilib.ts"),
  qgc: () => import("./writers/qgc.ts"),
  "qgc-plan": () => import("./writers/qgc-plan.ts"),
};

/** `json` and `svg` can show a failure. The formats that a robot drives give it back instead. */
export function writePlan(
  format: OutputFormat,
  result: PlanResult,
  scenario: Scenario,
  options: WriteOptions = {},
): Promise<string | Failure> {
  return orFailure(async () => {
    const fields = withDefaults(format, options.fields);
    if (format === "json") return asJson(result);
    if (format === "svg") return (await import("./writers/svg.ts")).writeSvg(result, scenario);
    if (result.status !== "ok") return result;
    const written = (await WRITERS[format]()).write(result, scenario, fields);
    return typeof written === "string" ? written : asJson(written);
  });
}
