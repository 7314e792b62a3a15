import type { Geographic } from "../model/geo.ts";
import type { Failure, Warning } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import { newReadState, type ReadContext, type SourceFile, warn } from "./content.ts";
import { type Detected, detect } from "./detect.ts";
import { type ForeignPath, pathOfData } from "./foreign-path.ts";
import { readContent, readFeatures } from "./read-content.ts";
import { blaming, orFailure, quote, refuse } from "./refusal.ts";
import { isFields } from "./syntax/data.ts";

async function pathOf(found: Detected, context: ReadContext): Promise<ForeignPath> {
  if (found.kind === "csv") return { points: (await import("./readers/csv.ts")).readCsvPath(found.text, context) };
  if (found.kind === "geojson" || found.kind === "kml")
    return {
      points: (await import("./readers/geojson.ts")).pathOfFeatures(await readFeatures(found, context), context),
    };
  if (["qgc-plan", "qgc-waypoints", "nav2-waypoints", "gpx"].includes(found.kind)) {
    const { waypoints = [], closed } = await readContent(found, context);
    return {
      points: [...waypoints, ...(closed ? [waypoints[0]] : [])].map((waypoint) => ({ at: positionOf(waypoint) })),
    };
  }
  const frame = found.kind === "ros-path" && isFields(found.fields.header) ? found.fields.header.frame_id : undefined;
  if (typeof frame === "string" && /odom|base_/.test(frame))
    warn(context, "path-frame", `The path is in the frame ${quote(frame)}, but is checked as if in the map's.`);
  return pathOfData(found);
}

/** The path in a file, in the metres of a scenario with this origin. */
export function readPath(
  file: SourceFile,
  origin?: Geographic,
): Promise<{ path: ForeignPath; warnings: readonly Warning[]; notes: readonly string[] } | Failure> {
  const context: ReadContext = { file, options: {}, role: "waypoints", state: newReadState(origin) };
  return orFailure(() =>
    blaming(file.name, async () => {
      const path = await pathOf(await detect(file), context);
      if (!origin && context.state.origin)
        refuse("The path is in latitude and longitude, so the scenario needs an origin.");
      return { path, warnings: context.state.warnings, notes: context.state.notes };
    }),
  );
}
