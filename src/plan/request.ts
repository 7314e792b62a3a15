import type { Point } from "../geometry/point.ts";
import type { Budget } from "../model/budget.ts";
import { G2_CURVES } from "../model/curve-choice.ts";
import type { Robot } from "../model/robot.ts";
import type { Blend, CurveName, Lane, LaneUse, Pose, Waypoint, Zone } from "../model/scenario.ts";
import type { Router } from "../search/visibility-graph/router.ts";
import type { Weighing } from "../search/zones/quickest-route.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { World } from "../world/world.ts";

export interface SteeredPose extends Pose {
  /** For a holonomic robot: how its path turns the body there, in radians a metre. */
  readonly turning?: number;
  /** That of the path which the robot is on, where that is known and its steering is limited. */
  readonly curvature?: number;
}

/** A waypoint of the user's, or an end of one of a `cover`'s straights. */
export interface RequestedWaypoint extends Waypoint {
  /** The number of that straight. */
  readonly straight?: number;
  /** The tool works on the leg that leads here, wherever that is `within` so many metres of the line `from` a place. */
  readonly works?: { readonly from: Point; readonly within: number };
}

/** Everything that one plan for one robot depends on. */
export interface PlanRequest {
  readonly world: World;
  readonly router: Router;
  readonly zones: readonly Zone[];
  readonly lanes?: readonly Lane[];
  readonly useLanes?: LaneUse;
  readonly robot: Robot;
  /** Where the robot is, if it has said so. The path then starts here. */
  readonly pose?: SteeredPose;
  /** The waypoints still to visit, in order. */
  readonly waypoints: readonly RequestedWaypoint[];
  /** With a pose: where the leg to the first waypoint began, and what is still owed to the waypoint there. */
  readonly behind?: Behind;
  /** The place of one of `waypoints` in the user's own list, for a failure to name. */
  readonly numberOf: (waypoint: Waypoint) => number;
  /** One flying lap. Never true with a pose. */
  readonly closed: boolean;
  readonly curve: CurveName;
  /** Whether bends are eased, if not as `curve` says: conics that another family is to follow must be arcs. */
  readonly eased?: boolean;
  readonly blend?: Blend;
  readonly route: boolean;
  readonly fairing: boolean;
  /** In place of the one that the zones and the robot give. */
  readonly weighing?: Weighing;
  readonly budget: Budget;
  /** If given, it collects the planner's own faults, also from plans that are made on the way and not kept. */
  readonly faults?: Fault[];
}

export interface Behind extends Pick<Waypoint, "x" | "y" | "heading" | "wait"> {
  /** The straight on which the robot has yet to back out. */
  readonly exit?: DepartLine;
}

/** A waypoint's `depart`: `length` metres from `at`, against `heading`. */
export interface DepartLine {
  readonly at: Point;
  readonly heading: number;
  readonly length: number;
}

/** A candidate was refused for what no world excuses, such as a kink or a missed waypoint. */
export interface Fault {
  readonly cause: string;
  readonly message: string;
}

/** The curvature that the path must begin with, if any. At rest a robot may steer as it likes. */
export const entryCurvature = ({ pose, curve }: PlanRequest): number | undefined =>
  pose && G2_CURVES.includes(curve) && Math.abs(pose.speed) >= REST_SPEED ? pose.curvature : undefined;
