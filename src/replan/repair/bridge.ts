// Short pieces of curve that lead from one place and direction of travel to another.
import { splitAtBiarc } from "../../curves/biarc.ts";
import { arcBetween } from "../../curves/conic/conic.ts";
import { isObtuse, isStraight, type Knot, legBetween, pairsOf } from "../../curves/knot.ts";
import { curvatureAt, pointAt, tangentAt } from "../../geometry/bezier.ts";
import { advance, bearing, distance, lerp, type Point } from "../../geometry/point.ts";
import { conicSpan, type Span, straightSpan } from "../../geometry/span.ts";
import type { CurveName } from "../../model/scenario.ts";

export const MOST_BRIDGE_SPANS = 3;

/** A point of a span, with the direction of travel and the curvature there. */
export const knotAt = (span: Span, t: number): Knot => ({
  at: pointAt(span, t),
  heading: bearing([0, 0], tangentAt(span, t)),
  curvature: curvatureAt(span, t),
});

/** Spans of the kind that the curve is made of, in the given gear. There are none between knots that face apart. */
export function bridge(from: Knot, to: Knot, curve: CurveName, reverse?: boolean): Span[] {
  if (distance(from.at, to.at) === 0 || isObtuse(legBetween(from, to))) return [];
  const straight = isStraight(legBetween(from, to)) && from.curvature === 0 && to.curvature === 0;
  const spans = straight ? [straightSpan(from.at, to.at)] : curve === "conic" ? arcs(from, to) : cubics(from, to);
  return reverse ? spans.map((span) => ({ ...span, reverse })) : spans;
}

/** Two circular arcs that meet with one tangent. */
const arcs = (from: Knot, to: Knot): Span[] =>
  pairsOf(splitAtBiarc(from, to)).map(([start, end]) => {
    if (isStraight(legBetween(start, end))) return straightSpan(start.at, end.at);
    const { triangle, weight } = arcBetween(start, end);
    return conicSpan(triangle, weight);
  });

/**
 * Three cubics that match place, direction and curvature at both ends and at their joins: a uniform B-spline.
 * With legs a ninth of the length L, a third control point that lies κL²/27 off the tangent gives the curvature κ.
 */
function cubics(from: Knot, to: Knot): Span[] {
  const { length: chord, leave, arrive } = legBetween(from, to);
  // An arc is longer than its chord by a 24th of the square of its turn.
  const length = chord * (1 + (leave + arrive) ** 2 / 24);
  const inward = ({ at, heading, curvature }: Knot, way: number): Point[] => [
    advance(at, heading, (way * length) / 9),
    advance(advance(at, heading, (way * length) / 3), heading + Math.PI / 2, (curvature * length ** 2) / 27),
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
