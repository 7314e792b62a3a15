// Rational Bézier spans. Sums are taken about a span's first point, so that large coordinates cost no precision.

import { apart, wrapAngle } from "./angle.ts";
import { restricted } from "./bernstein.ts";
import { localAt } from "./local.ts";
import { mapped } from "./mapped.ts";
import { leastOf } from "./minimise.ts";
import { distance, hypot, lerp, norm, type Point, subtract, unit } from "./point.ts";
import { distanceToSegment, nearestFraction } from "./segment.ts";
import { endOf, isPivot, type Span, startOf } from "./span.ts";

export { lengthBetween, parameterAtLength, spanLength } from "./length.ts";

export function pointAt(span: Span, t: number): Point {
  if (t <= 0 || isPivot(span)) return startOf(span);
  if (t >= 1) return endOf(span);
  const { x, y } = localAt(span, t);
  return [span.points[0][0] + x, span.points[0][1] + y];
}

/** The unit vector along the travel. It is zero for a turn on the spot. */
export function tangentAt(span: Span, t: number): Point {
  const { points } = span;
  if (t <= 0 || points.length < 3) return endTangent(points, 0, 1);
  if (t >= 1) return endTangent(points, points.length - 1, -1);
  const { dx, dy } = localAt(span, t);
  return unit([dx, dy]);
}

/** A repeated end point stalls the parameter, but the curve still leaves towards the next distinct point. */
function endTangent(points: readonly Point[], end: number, inwards: 1 | -1): Point {
  for (let i = end + inwards; i >= 0 && i < points.length; i += inwards) {
    const leg = inwards > 0 ? subtract(points[i], points[end]) : subtract(points[end], points[i]);
    if (norm(leg) > 0) return unit(leg);
  }
  return [0, 0];
}

/** Positive where the travel bends to the left. */
export const curvatureAt = (span: Span, t: number): number => (span.points.length < 3 ? 0 : localAt(span, t).curvature);

/** The direction of travel. A turn on the spot has none, and gives 0. */
export function courseAt(span: Span, t: number): number {
  const [x, y] = tangentAt(span, t);
  return Math.atan2(y, x);
}

/** Whether a holonomic robot's travel changes direction at a join by more than rounding, which turns a short span most. */
export function changesCourse(before: Span, after: Span): boolean {
  if (!before.facing || !after.facing) return false;
  const at = startOf(after);
  const shortest = Math.min(distance(before.points[before.points.length - 2], at), distance(at, after.points[1]));
  return (
    apart(courseAt(before, 1), courseAt(after, 0)) > 2e-6 + Math.min(0.01, (4e-15 * hypot(at[0], at[1])) / shortest)
  );
}

/** The way the robot faces, within (−π, π]: against the travel in reverse, or as its `facing` says. */
export function headingAt(span: Span, t: number): number {
  if (isPivot(span)) return wrapAngle(span.heading + t * span.turn);
  if (span.facing) return wrapAngle(restricted(span.facing, 0, t)[span.facing.length - 1]);
  const along = tangentAt(span, t);
  return span.reverse ? wrapAngle(Math.atan2(-along[1], -along[0])) : Math.atan2(along[1], along[0]);
}

export const startHeading = (span: Span): number => headingAt(span, 0);

export const endHeading = (span: Span): number => headingAt(span, 1);

/** The signed change of heading over a span that turns by less than half a circle. */
export const turnOf = (span: Span): number => wrapAngle(endHeading(span) - startHeading(span));

/** The parts before and after `t`, for 0 < t < 1. Both keep the gear and the speed limit, and the second keeps a stop. */
export function splitSpan(span: Span, t: number): [Span, Span] {
  const [before, after] = isPivot(span)
    ? [
        { points: span.points, weights: span.weights, heading: span.heading, turn: t * span.turn },
        {
          points: span.points,
          weights: span.weights,
          heading: span.heading + t * span.turn,
          turn: (1 - t) * span.turn,
        },
      ]
    : splitCurve(span, t);
  if (!span.reverse && !span.stop && !span.maxSpeed) return [before, after];
  const gear = { ...(span.reverse && { reverse: true }), ...(span.maxSpeed && { maxSpeed: span.maxSpeed }) };
  return [
    { ...before, ...gear },
    { ...after, ...gear, ...(span.stop && { stop: true }) },
  ];
}

/** The part of a span between two parameters. */
export function partOf(span: Span, from: number, to: number): Span {
  const head = to < 1 ? splitSpan(span, to)[0] : span;
  return from > 0 ? splitSpan(head, from / to)[1] : head;
}

/** De Casteljau's construction. The outer ends stay exactly where they were. */
function splitCurve(span: Span, t: number): [Span, Span] {
  const origin = startOf(span);
  const last = span.points.length - 1;
  const offsets = span.points.map((p) => subtract(p, origin));
  const weights = span.weights.slice();
  const before = { points: [origin], weights: [weights[0]] };
  for (let count = last; count > 0; count--) {
    for (let i = 0; i < count; i++) {
      weights[i] = (1 - t) * weights[i] + t * weights[i + 1];
      offsets[i] = lerp(offsets[i], offsets[i + 1], (t * weights[i + 1]) / weights[i]);
    }
    before.points.push([origin[0] + offsets[0][0], origin[1] + offsets[0][1]]);
    before.weights.push(weights[0]);
  }
  const points = offsets.map((p, i): Point => (i === last ? endOf(span) : [origin[0] + p[0], origin[1] + p[1]]));
  if (!span.facing) return [before, { points, weights }];
  return [
    { ...before, facing: restricted(span.facing, 0, t) },
    { points, weights, facing: restricted(span.facing, t, 1) },
  ];
}

/** The same curve, moved so that it starts at (0, 0). Its parts can be split without rounding to a far map's grain. */
export function centred(span: Span): Span {
  const origin = startOf(span);
  return { points: mapped(span.points, (p) => subtract(p, origin)), weights: span.weights };
}

/** The middle weight of a conic, once its end weights are scaled to 1. */
export const conicWeight = ({ weights }: Span): number => weights[1] / Math.sqrt(weights[0] * weights[2]);

/** No point of the span is farther than this from its chord, and no point of the chord is farther from the span. */
export function bulgeOf(span: Span): number {
  const { points } = span;
  let farthest = 0;
  for (let i = 1; i < points.length - 1; i++) {
    farthest = Math.max(farthest, distanceToSegment(points[i], points[0], endOf(span)));
  }
  if (points.length !== 3) return farthest;
  const weight = conicWeight(span);
  return (farthest * weight) / (1 + weight);
}

/** The parameter of the span's nearest point to `p`. */
export function nearestParameter(span: Span, p: Point): number {
  const { points, weights } = span;
  if (isPivot(span)) return 0;
  if (points.length === 2) {
    const along = nearestFraction(p, points[0], points[1]);
    return (along * weights[0]) / (along * weights[0] + (1 - along) * weights[1]);
  }
  const target = subtract(p, points[0]);
  const away = (t: number) => {
    const { x, y } = localAt(span, t);
    return hypot(x - target[0], y - target[1]);
  };
  return leastOf(away, 4 * points.length);
}
