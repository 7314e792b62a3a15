import type { Point } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import type { CurveName } from "./scenario.ts";
import type { Workings } from "./workings.ts";

export interface Plan {
  readonly status: "ok";
  readonly curve: CurveName;
  readonly continuity: "G1" | "G2";
  /** The path. Everything else derives from it. */
  readonly spans: readonly Span[];
  readonly waypoints: readonly WaypointMark[];
  readonly length: number;
  /** A proven lower bound on the gap between the body and anything solid; null in an empty world. */
  readonly clearance: number | null;
  /** A proven upper bound. */
  readonly maxCurvature: number;
  readonly duration: number;
  readonly warnings: readonly Warning[];
  /** With `cover`: the share of the area that the `working` spans sweep. */
  readonly covered?: number;
  /** The path starts on the one before, at the place nearest to the robot, and not at its pose. */
  readonly stitched?: boolean;
  /** The ids of the temporary obstacles that shut the way on. The path ends at rest before them, and may have no spans. */
  readonly waitingFor?: readonly string[];
  readonly trajectory?: readonly TrajectorySample[];
  readonly workings?: Workings;
}

/** Where the path meets a waypoint: just before `spans[span]`. */
export interface WaypointMark {
  readonly id: string;
  readonly span: number;
  readonly distance: number;
  /** When the robot gets there, before any wait. */
  readonly time: number;
  /** The waypoint's own. */
  readonly actions?: unknown;
}

export interface TrajectorySample {
  readonly time: number;
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  /** Negative in reverse. */
  readonly speed: number;
  readonly acceleration: number;
  /** The heading turns at `speed` × `curvature`. */
  readonly curvature: number;
  /** In rad/s, positive to the left, also in a turn on the spot. A stored plan may lack it, and `span`. */
  readonly turnRate?: number;
  /** For a holonomic robot: the direction of travel. Its `speed` and `curvature` are along that. */
  readonly course?: number;
  /** The index in `spans`. */
  readonly span?: number;
}

export interface Warning {
  readonly code: string;
  readonly message: string;
}

export const ERROR_CODES = [
  "invalid-input",
  "limit-exceeded",
  "waypoint-blocked",
  "leg-blocked",
  "no-route",
  "too-tight",
  "cannot-stop",
  "timeout",
  "deadlock",
  "internal-error",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

export interface PlanError {
  readonly code: ErrorCode;
  /** What went wrong, where, and what to try. */
  readonly message: string;
  /** Counts from 0. For a leg, the waypoint that it leads to. */
  readonly waypoint?: number;
  readonly waypointId?: string;
  readonly obstacle?: string;
  readonly at?: Point;
  /** For `waypoint-blocked`: the nearest place where the body fits. */
  readonly nearestFree?: Point;
  /** For `deadlock`: the robots that wait for each other. */
  readonly robots?: readonly string[];
}

export interface Failure {
  readonly status: "failed";
  readonly error: PlanError;
}

export type PlanResult = Plan | Failure;

export const failure = (error: PlanError): Failure => ({ status: "failed", error });

export const isFailure = (value: unknown): value is Failure => (value as Partial<Failure> | null)?.status === "failed";

/** What a plan holds beyond the path and its figures. */
export interface PlanOptions {
  /** Adds the trajectory, sampled at this time step. */
  readonly dt?: number;
  /** Adds the method's workings. */
  readonly explain?: boolean;
}
