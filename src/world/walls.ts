// Directions at a point, as the nearest solid sets them.
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { bearing, type Point } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import type { World } from "./world.ts";

/** How far off the nearest solid within `cutoff` is, and the heading that leads straight away from it. */
export function nearestWall(world: World, at: Point, cutoff?: number): { distance: number; away: number } | undefined {
  const near = world.nearest(at, at, cutoff);
  if (!near) return undefined;
  const { a, b } = world.capsule(near.id);
  return { distance: near.distance, away: bearing(nearestOnSegment(at, a, b), at) };
}

/** Of the two headings along that solid, the one nearer to `heading`. */
export function headingAlongWall(world: World, at: Point, heading: number, cutoff?: number): number | undefined {
  const away = nearestWall(world, at, cutoff)?.away;
  return away === undefined ? undefined : away + (turnBetween(away, heading) < 0 ? -QUARTER_TURN : QUARTER_TURN);
}
