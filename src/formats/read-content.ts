import type { Content, Context } from "./content.ts";
import type { Detected } from "./detect.ts";
import { refuse } from "./refusal.ts";

/** Hands a file that is not a scenario to its reader, which is loaded only now. */
export async function readContent(found: Detected, context: Context): Promise<Content> {
  switch (found.kind) {
    case "ros-map":
      return (await import("./readers/ros-map.ts")).readRosMap(found.fields, context);
    case "moving-ai":
      return (await import("./readers/moving-ai.ts")).readMovingAi(found.text);
    default:
      refuse(`This ${found.kind} file cannot be read as a scenario, a map or waypoints.`);
  }
}
