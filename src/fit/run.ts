import type { Budget } from "../model/budget.ts";
import type { Robot } from "../model/robot.ts";
import type { CollisionChecker } from "../search/collision-checker.ts";
import type { Router } from "../search/visibility-graph/router.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";

/** The robot and its surroundings, as the fit needs them. */
export interface FitContext {
  readonly robot: Robot;
  readonly checker: CollisionChecker;
  /** How much more sharply than the fitted arcs the chosen curve family may bend. */
  readonly sharpening: number;
  /** Left out where the path may not be routed round what blocks a leg. */
  readonly router?: Router;
  readonly budget: Budget;
}

/** Waypoints that one smooth forward drive is to meet. */
export interface WaypointRun {
  readonly waypoints: readonly ResolvedWaypoint[];
  /** The speed at the start. Where it is left out, the robot flies in at whatever speed suits. */
  readonly startSpeed?: number;
  readonly endsAtRest: boolean;
}

/** A tolerance under this, in metres, leaves nothing worth fitting. */
const LEAST_TOLERANCE = 1e-5;

export const isExact = ({ tolerance }: ResolvedWaypoint): boolean => tolerance < LEAST_TOLERANCE;

/** Whether the waypoint needs a knot of its own. */
export const needsKnot = (waypoint: ResolvedWaypoint): boolean =>
  isExact(waypoint) || waypoint.heading !== undefined || waypoint.stop;
