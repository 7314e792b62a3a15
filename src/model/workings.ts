// Why a path has its shape, as data for the dashboard to draw.
import type { Box } from "../geometry/box.ts";
import type { Point } from "../geometry/point.ts";
import type { Capsule } from "../geometry/segment.ts";
import type { Triangle } from "../geometry/span.ts";

/** Weights from `low` to `high`. JSON has no infinity, so no upper end is null. */
export type WeightRange = readonly [low: number, high: number | null];

export interface SegmentWorkings extends Capsule {
  /** What the segment belongs to: an obstacle's id, "boundary" or "map". */
  readonly owner: string;
  /** The weights at which the body would come too near it. Absent where it does not reach into the triangle. */
  readonly forbids?: WeightRange;
}

/**
 * What set a conic's weight. `segment`: the one in `contact`. `easing`: nothing is in the way of the eased conic.
 * `plain`: nothing is in the way of the unfaired parabola. The others say why a bend is a circular arc:
 * - `no-straight`: there is no straight beside it to ease into;
 * - `no-room`: obstacles leave a larger triangle no weight that is fit to drive;
 * - `turning-limit`, `speed`: an eased conic would be too sharp for `minTurnRadius`, or for the robot's present speed;
 * - `zone`: it would cut into a slower or dearer zone;
 * - `track`: it is fitted to many waypoints;
 * - `arc`: it leaves a wall or brakes first, or is part of a path that was refused when eased.
 */
export type WeightCause =
  "segment" | "easing" | "plain" | "no-straight" | "no-room" | "turning-limit" | "speed" | "zone" | "track" | "arc";

export interface TriangleWorkings {
  /** The spans that the triangle's conic became: more than one where a waypoint is met on the way. */
  readonly spans: readonly number[];
  readonly triangle: Triangle;
  /** The box that the index was asked for, and what it returned. */
  readonly box: Box;
  readonly segments: readonly SegmentWorkings[];
  /** The segments' intervals, merged. */
  readonly forbidden: readonly WeightRange[];
  readonly preferred: number;
  readonly weight: number;
  /** Always given by the planner. */
  readonly cause?: WeightCause;
  /** How far the weight rule kept the path from every segment. */
  readonly inflation?: number;
  /** Where the weight had to change: which of `segments` set it, and the point of the path that is nearest to it. */
  readonly contact?: { readonly segment: number; readonly at: Point };
  /** Where the span of the preferred weight would collide. */
  readonly collision?: Point;
}

export interface Workings {
  /** How many segments the world holds. */
  readonly segmentCount: number;
  /** The shortest way through the waypoints, before it was smoothed. */
  readonly route: readonly Point[];
  /** Empty for a curve family without weights to choose. */
  readonly triangles: readonly TriangleWorkings[];
  /** The least gap, from the body's outline to the nearest solid. Absent in an empty world. */
  readonly tightest?: { readonly from: Point; readonly to: Point };
  /** The gap at each sample of the trajectory, where there is one and the world is not empty. */
  readonly gaps?: readonly number[];
}
