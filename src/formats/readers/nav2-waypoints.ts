// What Nav2's RViz panel saves, and what its GPS waypoint follower logs.
import { type Content, type FileWaypoint, note, type ReadContext } from "../content.ts";
import { project } from "../places.ts";
import { anyCase, asFields, asNumber, asNumbers, defined, type Fields } from "../syntax/data.ts";
import { headingOf } from "./ros-pose.ts";

function mapWaypoint({ pose, orientation }: Fields, path: string): FileWaypoint {
  const [x, y] = asNumbers(pose, `${path}.pose`, 2);
  // Unlike ROS messages, this file puts w first.
  const [w, i, j, k] = asNumbers(orientation ?? [0, 0, 0, 0], `${path}.orientation`, 4);
  return defined({ x, y, heading: headingOf(w, i, j, k) });
}

function gpsWaypoint({ latitude, longitude, yaw }: Fields, path: string, context: ReadContext): FileWaypoint {
  const place = { lat: asNumber(latitude, `${path}.latitude`), lon: asNumber(longitude, `${path}.longitude`) };
  const [x, y] = project(context, place, path);
  return { x, y, ...(yaw !== undefined && { heading: asNumber(yaw, `${path}.yaw`) }) };
}

const KEYS = ["pose", "orientation", "latitude", "longitude", "yaw"];

export function read(fields: Fields, context: ReadContext): Content {
  const listed = Array.isArray(fields.waypoints);
  const unused = new Set<string>();
  const waypoints = Object.entries(fields.waypoints ?? {}).map(([key, value]) => {
    const path = listed ? `waypoints[${key}]` : `waypoints.${key}`;
    const entry = anyCase(asFields(value, path));
    for (const name of Object.keys(entry)) if (!KEYS.includes(name)) unused.add(name);
    const waypoint = "pose" in entry ? mapWaypoint(entry, path) : gpsWaypoint(entry, path, context);
    return listed ? waypoint : { id: key, ...waypoint };
  });
  if (unused.size > 0) note(context, `Keys not used: ${[...unused].join(", ")}.`);
  return { format: "Nav2 waypoint list", waypoints };
}
