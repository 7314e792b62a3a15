import type { Content } from "../content.ts";
import type { PathPoint } from "../poses.ts";
import { asFields, asNumber, asPoint, each, type Fields } from "../syntax/data.ts";

/** The heading of a quaternion of any length. All zeros, which is common, has none. */
export function headingOf(w: number, x: number, y: number, z: number): number | undefined {
  if (w === 0 && x === 0 && y === 0 && z === 0) return undefined;
  return Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
}

/** The poses of a nav_msgs/Path, or of a geometry_msgs/PoseArray. */
export function posesOf({ poses }: Fields): PathPoint[] {
  return each(poses, "poses", (item, path) => {
    const stamped = asFields(item, path);
    const pose = asFields(stamped.pose ?? stamped, `${path}.pose`);
    const at = asPoint(asFields(pose.position, `${path}.pose.position`), `${path}.pose.position`);
    const orientation = asFields(pose.orientation ?? {}, `${path}.pose.orientation`);
    const [w, x, y, z] = [..."wxyz"].map((key) => asNumber(orientation[key] ?? 0, `${path}.pose.orientation.${key}`));
    return { at, heading: headingOf(w, x, y, z) };
  });
}

export const read = (fields: Fields): Content => ({
  format: "ROS path",
  waypoints: posesOf(fields).map(({ at: [x, y] }) => ({ x, y })),
});
