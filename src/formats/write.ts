// A plan in, a file's text out. Each writer is loaded on use.
import type { Failure, Plan, PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { suggestion } from "../model/suggest.ts";
import { toJson } from "./escape.ts";
import { orFailure, quote, refuse } from "./refusal.ts";
import { asNumber, asPositive } from "./syntax/data.ts";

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
  qgc: {
    title: "QGroundControl mission",
    endings: [".waypoints"],
    mediaType: "text/plain",
    fields: { tolerance: "0.1", altitude: "0" },
  },
} as const;

export type OutputFormat = keyof typeof OUTPUT_FORMATS;

type FormatSettings = Readonly<Record<string, string>>;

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

/** A finer line than this many metres only makes a file that no autopilot can hold. */
const FINEST_TOLERANCE = 1e-4;

async function writeForRobot(
  format: Exclude<OutputFormat, "json" | "svg">,
  plan: Plan,
  scenario: Scenario,
  fields: FormatSettings,
): Promise<string> {
  switch (format) {
    case "csv":
      return (await import("./writers/csv.ts")).writeCsv(plan, scenario, asPositive(fields.spacing, "spacing"));
    case "geojson":
      return asJson((await import("./writers/geojson.ts")).geojsonOf(plan, scenario));
    case "ros": {
      const [{ samplePlan }, { rosPath }] = await Promise.all([import("./sample.ts"), import("./writers/ros.ts")]);
      return asJson(
        rosPath(samplePlan(plan, scenario, { spacing: asPositive(fields.spacing, "spacing") }), fields.frameId),
      );
    }
    case "vda5050":
      return asJson((await import("./writers/order.ts")).orderOf(plan, scenario, fields));
    case "qgc": {
      const tolerance = Math.max(FINEST_TOLERANCE, asPositive(fields.tolerance, "tolerance"));
      return (await import("./writers/qgc.ts")).writeQgc(
        plan,
        scenario,
        tolerance,
        asNumber(fields.altitude, "altitude"),
      );
    }
  }
}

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
    return result.status === "ok" ? writeForRobot(format, result, scenario, fields) : result;
  });
}
