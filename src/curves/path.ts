import type { Point } from "../geometry/point.ts";
import type { Span, Triangle } from "../geometry/span.ts";
import type { WeightCause } from "../model/workings.ts";

/** The conic that a span is, or was cut from. Spans cut from one conic share the object. */
export interface Control {
  readonly triangle: Triangle;
  readonly preferred: number;
  readonly weight: number;
  /** The distance that the weight rule kept, where that is not the inflation radius. */
  readonly inflation?: number;
  /** Why it prefers that weight. */
  readonly cause?: WeightCause;
}

export interface PathSpan extends Span {
  readonly control?: Control;
}

/** A path that has not been proven yet. */
export interface Path {
  readonly spans: readonly PathSpan[];
  /** For each waypoint still to visit, the index of the span that it is met just before. A pose has no mark. */
  readonly marks: readonly number[];
  /** How many spans at the start are there to get away from a wall that the start is too near. */
  readonly escape?: number;
  /** How many spans at the start lead aside, to make way for another robot. */
  readonly refuge?: number;
  /** The shortest way through the waypoints, for the workings. */
  readonly route?: readonly Point[];
  /** The family drew it through the waypoints, and not along a conic path. Only then do tensions apply. */
  readonly isOwn?: boolean;
}
