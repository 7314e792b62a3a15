import type { GuidePoint } from "../curves/family.ts";
import type { Point } from "../geometry/point.ts";
import type { Waypoint } from "../model/scenario.ts";

/** A place that the path must pass, with every default filled in: a waypoint and its repeats, or the robot's pose. */
export interface ResolvedWaypoint extends GuidePoint {
  readonly approach: number;
  /** The waypoint that a failure here names, where this one only leads up to it. */
  readonly serves?: Waypoint;
}

export const waypointAt = (at: Point, heading?: number): ResolvedWaypoint => ({
  at,
  tolerance: 0,
  heading,
  stop: false,
  straight: false,
  approach: 0,
  waypoints: [],
});
