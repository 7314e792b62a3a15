import { QUARTER_TURN } from "../../geometry/angle.ts";
import { advance, type Point } from "../../geometry/point.ts";
import { conicSpan, type Span, straightSpan } from "../../geometry/span.ts";

/** Where driving a length at a steady curvature leads. */
export function poseAlong(
  from: Point,
  heading: number,
  curvature: number,
  length: number,
): { at: Point; heading: number } {
  const half = (curvature * length) / 2;
  const chord = half === 0 ? length : (length * Math.sin(half)) / half;
  return { at: advance(from, heading + half, chord), heading: heading + 2 * half };
}

/** That drive as one straight, or as conics of at most 90°. */
export function circularSpans(from: Point, heading: number, curvature: number, length: number): Span[] {
  if (curvature === 0) return [straightSpan(from, advance(from, heading, length))];
  const count = Math.ceil((Math.abs(curvature) * length) / QUARTER_TURN);
  const half = (curvature * length) / (2 * count);
  const joins = Array.from({ length: count + 1 }, (_, i) => poseAlong(from, heading, curvature, (i * length) / count));
  return joins.slice(1).map((end, i) => {
    const start = joins[i];
    return conicSpan([start.at, advance(start.at, start.heading, Math.tan(half) / curvature), end.at], Math.cos(half));
  });
}
