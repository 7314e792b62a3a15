// Messages after parsing, and their replies.

import type { Point } from "../geometry/point.ts";
import type { PlanError, PlanResult } from "./plan.ts";
import type { RobotSettings } from "./robot.ts";
import type { Grid, Lane, Obstacle, Pose, Scenario, Station, Waypoint, Zone } from "./scenario.ts";

/** The robot that a message without a `robotId` is about. */
export const DEFAULT_ROBOT = "default";

/** The keys to change. Null puts one back to its default. */
export type Changes<T> = { readonly [Key in keyof T]?: T[Key] | null };

export type Settings = Pick<
  Scenario,
  | "name"
  | "origin"
  | "curve"
  | "blend"
  | "closed"
  | "cover"
  | "route"
  | "fairing"
  | "traffic"
  | "boundary"
  | "timeLimit"
  | "useLanes"
  | "sensing"
>;

/** What any message may carry. */
export interface Envelope {
  readonly ref?: unknown;
  readonly robotId?: string;
  /** When it was measured, in seconds. All senders share one epoch. */
  readonly time?: number;
}

/** One frame of a sensor that stood at `from`. */
export type Scan = { readonly from: Omit<Pose, "speed"> } & (
  | {
      readonly angleMin: number;
      readonly angleIncrement: number;
      readonly rangeMin?: number;
      readonly rangeMax: number;
      /** Null is a beam that met nothing. A number outside `rangeMin` to `rangeMax` is no reading. */
      readonly ranges: readonly (number | null)[];
    }
  | { readonly points: readonly Point[] }
);

export type Message = Envelope &
  (
    | { readonly type: "scenario.set"; readonly scenario: Scenario }
    | { readonly type: "settings.set"; readonly settings: Changes<Settings> }
    | { readonly type: "map.set"; readonly map: Grid | null }
    | { readonly type: "waypoints.set"; readonly waypoints: readonly Waypoint[] }
    | { readonly type: "waypoint.set"; readonly waypoint: Waypoint; readonly index?: number }
    | { readonly type: "waypoint.remove" | "obstacle.remove" | "zone.remove"; readonly id: string }
    | { readonly type: "station.remove"; readonly id: string }
    | { readonly type: "lane.remove"; readonly id: string }
    | { readonly type: "obstacle.set"; readonly obstacle: Obstacle }
    | { readonly type: "obstacles.set"; readonly group: string; readonly obstacles: readonly Obstacle[] }
    | { readonly type: "zone.set"; readonly zone: Zone }
    | { readonly type: "station.set"; readonly station: Station }
    | { readonly type: "lane.set"; readonly lane: Lane }
    | { readonly type: "robot.set"; readonly robot: Changes<RobotSettings> }
    | { readonly type: "robot.remove" }
    | ({ readonly type: "scan"; readonly sensor?: string } & Scan)
    | ({ readonly type: "pose"; readonly following?: number } & Omit<Pose, "course">)
  );

/** On every reply about a robot while there is traffic, or an obstacle with a `velocity`. */
export interface Released {
  /** The distance along the plan by which the robot must be at rest, or null for the whole plan. */
  readonly released?: number | null;
  /** The ids of the robots or obstacles that hold the release back. */
  readonly waitingFor?: readonly string[];
}

/** An entry of `others`: a robot whose path a message about another has changed. */
export interface OtherPlan extends Released {
  readonly robotId: string;
  readonly planId?: number;
  readonly plan: PlanResult;
}

interface AboutRobot extends Released {
  readonly ref?: unknown;
  readonly robotId: string;
  /** How many accepted messages the reply reflects. */
  readonly revision: number;
  /** The plan that is sent, or that stands. It rises with each new plan for this robot. A pose names it as `following`. */
  readonly planId?: number;
  /** Each other robot whose path changed. Beside a path that stands, only a robot that says `following` gets it. */
  readonly others?: readonly OtherPlan[];
}

export interface PlanReply extends AboutRobot {
  readonly type: "plan";
  readonly plan: PlanResult;
  readonly others: readonly OtherPlan[];
}

/** The answer to a pose on the path last sent, which stands. */
export interface ProgressReply extends AboutRobot {
  readonly type: "progress";
  /** The id of the next waypoint; null once none is left. */
  readonly next: string | null;
  readonly distance: number;
  readonly arrived: boolean;
}

/** The answer to an edit after which the path last sent is still clear for the whole body, and stands. */
export interface KeptReply extends AboutRobot {
  readonly type: "kept";
}

/** The message was refused and changed nothing. */
export interface ErrorReply {
  readonly type: "error";
  readonly ref?: unknown;
  readonly error: PlanError;
}

export type Reply = PlanReply | ProgressReply | KeptReply | ErrorReply;
