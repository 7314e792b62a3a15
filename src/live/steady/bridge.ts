// Short pieces of curve that lead from one place and direction of travel to another.
import { curvatureAt, pointAt, tangentAt } from "../../geometry/bezier.ts";
import { add, distance, leftOf, lerp, type Point, scale } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";

export interface Abutment {
  readonly at: Point;
  /** The unit vector along the travel. */
  readonly tangent: Point;
  readonly curvature: number;
}

export const abutmentAt = (span: Span, t: number): Abutment => ({
  at: pointAt(span, t),
  tangent: tangentAt(span, t),
  curvature: curvatureAt(span, t),
});

/**
 * Three cubics that match place, direction and curvature at both ends and at their joins: a uniform B-spline.
 * With legs a ninth of the length L, a third control point that lies κL²/27 off the tangent gives the curvature κ.
 */
export function cubicBridge(from: Abutment, to: Abutment): Span[] {
  const chord = distance(from.at, to.at);
  // An arc is longer than its chord by a sixth of the square of half its turn.
  const length = chord * (1 + distance(from.tangent, to.tangent) ** 2 / 24);
  const inward = ({ at, tangent, curvature }: Abutment, way: number): Point[] => [
    add(at, scale(tangent, (way * length) / 9)),
    add(add(at, scale(tangent, (way * length) / 3)), scale(leftOf(tangent), (curvature * length ** 2) / 27)),
  ];
  const [first, second] = inward(from, 1);
  const [fourth, third] = inward(to, -1);
  const [a, b, c, d] = [
    lerp(first, second, 1 / 2),
    lerp(second, third, 1 / 3),
    lerp(second, third, 2 / 3),
    lerp(third, fourth, 1 / 2),
  ];
  const [early, late] = [lerp(a, b, 1 / 2), lerp(c, d, 1 / 2)];
  return [
    [from.at, first, a, early],
    [early, b, c, late],
    [late, d, fourth, to.at],
  ].map((points) => ({ points, weights: [1, 1, 1, 1] }));
}

/** The spans, driven in the gear of another. */
export const inGearOf = ({ reverse }: Span, spans: readonly Span[]): readonly Span[] =>
  reverse ? spans.map((span) => ({ ...span, reverse })) : spans;
