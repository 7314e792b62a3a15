import { distance } from "../geometry/point.ts";
import { positionOf } from "../model/scenario.ts";
import type { Content, FileWaypoint } from "./content.ts";

/** Metres between two points that were written as the same. */
const SAME_PLACE = 1e-6;

/** A line that ends on its start is a lap, unless it only goes out and comes back the same way. */
export function lapIfClosed(waypoints: readonly FileWaypoint[]): Pick<Content, "waypoints" | "closed"> {
  const points = waypoints.map(positionOf);
  const meetsItsMirror = (index: number) => distance(points[index], points[points.length - 1 - index]) < SAME_PLACE;
  const isLap = points.length > 3 && meetsItsMirror(0) && !points.every((_, index) => meetsItsMirror(index));
  return isLap ? { waypoints: waypoints.slice(0, -1), closed: true } : { waypoints };
}
