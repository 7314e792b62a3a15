// The local-support form: a B-spline with tension, which rounds the corners of a guide and solves nothing.
import { lerp, type Point } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { neighbour, pairsOf, type SplineOptions, splinePointsOf } from "../knot.ts";
import { intervalBetween, type SpanShape, type Tensions, tenseCubic } from "./span.ts";
import { lineIfStraight } from "./spline.ts";

export interface GuideCorner extends Tensions {
  readonly at: Point;
}

/**
 * The C2 spline along a guide, one span for each leg, with evenly spaced knots unless a corner gives a `step`.
 * Without tension it is the cubic B-spline. An open one runs from the first corner to the last.
 */
export function tensionBSpline(
  guide: readonly (Point | GuideCorner)[],
  { closed = false }: SplineOptions = {},
): Span[] {
  const corners = splinePointsOf(guide, closed);
  const legs = pairsOf(corners, closed);
  const intervals = legs.map(([from, to]) => intervalBetween(from, to, 1));
  const joins = corners.map((_, i) => joinBetween(neighbour(intervals, i, -1, closed), intervals[i]));
  const inner = pairsOf(joins, closed).map(([first, second], i) => {
    const { step, start, end } = intervals[i];
    const sigma = outerTerm(step, start, end) / first.stiffness;
    const tau = outerTerm(step, end, start) / second.stiffness;
    const along = (share: number) => lerp(legs[i][0].at, legs[i][1].at, share / (1 + sigma + tau));
    return [along(sigma), along(1 + sigma)];
  });
  const knots = corners.map(({ at }, i) => {
    const [before, after] = [neighbour(inner, i, -1, closed), inner[i]];
    return before && after ? lerp(before[1], after[0], joins[i].share) : at;
  });
  return pairsOf(knots, closed).map(([from, to], i) =>
    lineIfStraight(tenseCubic([from, ...inner[i], to], intervals[i])),
  );
}

// How a span's second derivative at one end depends on its control points, for the tensions at that end and the other.
const outerTerm = (step: number, near: number, far: number): number => (2 * (near + near / far)) / step ** 2;

const innerTerm = (step: number, near: number, far: number): number => (2 * (near * near - near / far)) / step ** 2;

/** The paper's δ, which is where the knot lies between the inner points beside it, and its E. */
function joinBetween(
  before: SpanShape | undefined,
  after: SpanShape | undefined,
): { share: number; stiffness: number } {
  const arriving = before ? before.step / (before.end + 1) : 0;
  const leaving = after ? after.step / (after.start + 1) : 0;
  const share = arriving / (arriving + leaving);
  const stiffness =
    (after ? innerTerm(after.step, after.start, after.end) * (1 - share) : 0) +
    (before ? innerTerm(before.step, before.end, before.start) * share : 0);
  return { share, stiffness };
}
