import type { Geographic } from "../model/geo.ts";
import type { Failure } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import { newReadState, type ReadContext, type Remarks, type SourceFile, warn } from "./content.ts";
import { type Detected, detect, readerOf } from "./detect.ts";
import { type ForeignPath, pathOfData } from "./foreign-path.ts";
import { blaming, orFailure, quote, refuse } from "./refusal.ts";
import { isFields } from "./syntax/data.ts";

async function pathOf(found: Detected, context: ReadContext): Promise<ForeignPath> {
  const reader = await readerOf(found, context);
  if (reader?.readPath) return { points: reader.readPath() };
  if (reader && ["qgc-plan", "qgc-waypoints", "nav2-waypoints", "gpx"].includes(found.kind)) {
    const { waypoints = [], closed } = await reader.read();
    const stops = closed ? [...waypoints, waypoints[0]] : waypoints;
    return { points: stops.map((stop) => ({ at: positionOf(stop) })) };
  }
  const frame = found.kind === "ros-path" && isFields(found.fields.header) ? found.fields.header.frame_id : undefined;
  if (typeof frame === "string" && /odom|base_/.test(frame))
    warn(context, "path-frame", `The path is in the frame ${quote(frame)}, but is checked as if in the map's.`);
  return pathOfData(found);
}

/** The path in a file, in the metres of a scenario with this origin. */
export function readPath(file: SourceFile, origin?: Geographic): Promise<(Remarks & { path: ForeignPath }) | Failure> {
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
