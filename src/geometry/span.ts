import type { Point } from "./point.ts";

/**
 * A rational Bézier curve of any degree, with positive weights. A straight span has two points.
 * A turn on the spot has one point, with `heading` and `turn`.
 */
export interface Span {
  readonly points: readonly Point[];
  readonly weights: readonly number[];
  /** Driven backwards. The points still run in the order of travel. */
  readonly reverse?: boolean;
  /** The robot is at rest at the span's end. */
  readonly stop?: boolean;
  /** The tool works along it. */
  readonly working?: boolean;
  /** The speed limit of its leg or its lane. */
  readonly maxSpeed?: number;
  /** Seconds at rest at the span's end. */
  readonly wait?: number;
  /** Seconds at rest before it. Only a path's first span has it. */
  readonly delay?: number;
  /** For a holonomic robot: the Bernstein coefficients of its heading, in the span's own parameter. They are not wrapped. */
  readonly facing?: readonly number[];
  /** The way the robot faces before a turn on the spot. */
  readonly heading?: number;
  /** The signed angle of a turn on the spot. */
  readonly turn?: number;
}

export interface Pivot extends Span {
  readonly heading: number;
  readonly turn: number;
}

/** The control triangle of a conic span. */
export type Triangle = readonly [start: Point, apex: Point, end: Point];

export const straightSpan = (from: Point, to: Point): Span => ({ points: [from, to], weights: [1, 1] });

export const conicSpan = (triangle: Triangle, weight: number): Span => ({ points: triangle, weights: [1, weight, 1] });

export const pivotSpan = (at: Point, heading: number, turn: number): Pivot => ({
  points: [at],
  weights: [1],
  heading,
  turn,
});

export const isPivot = (span: Span): span is Pivot => span.points.length === 1;

export const startOf = (span: Span): Point => span.points[0];

export const endOf = (span: Span): Point => span.points[span.points.length - 1];

export const changesGear = (before: Span, after: Span): boolean => !before.reverse !== !after.reverse;

/** How many turns on the spot, changes of gear and holonomic stops there are. */
export const haltsOf = (spans: readonly Span[]): number =>
  spans.filter(
    (span, i) => isPivot(span) || (i > 0 && (changesGear(spans[i - 1], span) || (span.facing && spans[i - 1].stop))),
  ).length;
