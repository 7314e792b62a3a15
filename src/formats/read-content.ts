import type { Content, ReadContext } from "./content.ts";
import type { Detected } from "./detect.ts";
import type { Feature } from "./readers/geojson-features.ts";
import { refuse } from "./refusal.ts";

/** The points, lines and polygons of a GeoJSON or KML file. */
export async function readFeatures(found: Detected, context: ReadContext): Promise<Feature[]> {
  if (found.kind === "kml") return (await import("./readers/kml.ts")).featuresOfKml(found.text, context);
  if (found.kind !== "geojson") return [];
  return (await import("./readers/geojson-features.ts")).featuresOf(found.fields, context);
}

/** Hands a file that is not a scenario to its reader, which is loaded only now. */
export async function readContent(found: Detected, context: ReadContext): Promise<Content> {
  switch (found.kind) {
    case "ros-map":
      return (await import("./readers/ros-map.ts")).readRosMap(found.fields, context);
    case "moving-ai":
      return (await import("./readers/moving-ai.ts")).readMovingAi(found.text);
    case "navgrid":
      return (await import("./readers/navgrid.ts")).readNavgrid(found.fields, context);
    case "dxf":
      return (await import("./readers/dxf/dxf.ts")).readDxf(found.text, context);
    case "geojson":
    case "kml": {
      const [features, format] = [await readFeatures(found, context), found.kind === "kml" ? "KML" : "GeoJSON"];
      return (await import("./readers/geojson.ts")).contentOfFeatures(features, `${format} file`, context);
    }
    case "lif":
      return (await import("./readers/lif.ts")).readLif(found.fields, context);
    case "rmf":
      return (await import("./readers/rmf.ts")).readBuilding(found.fields, context);
    case "gpx":
      return (await import("./readers/gpx.ts")).readGpx(found.text, context);
    case "ardupilot-fence":
      return (await import("./readers/ardupilot-fence.ts")).readArdupilotFence(found.text, context);
    case "csv":
      return (await import("./readers/csv.ts")).readCsv(found.text, context);
    case "nav2-waypoints":
      return (await import("./readers/nav2-waypoints.ts")).readNav2Waypoints(found.fields, context);
    case "qgc-plan":
      return (await import("./readers/qgc-plan.ts")).readQgcPlan(found.fields, context);
    case "qgc-waypoints":
      return (await import("./readers/qgc-waypoints.ts")).readQgcWaypoints(found.text, context);
    case "ros-path": {
      const poses = (await import("./readers/ros-pose.ts")).posesOf(found.fields);
      return { format: "ROS path", waypoints: poses.map(({ at: [x, y] }) => ({ x, y })) };
    }
    default:
      refuse(
        "This is a finished path, not a scenario, a map or waypoints. To prove it, use: fairway check SCENARIO PATH.",
      );
  }
}
