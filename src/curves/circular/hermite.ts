// Rational cubics with circular precision, after Farin, "Geometric Hermite Interpolation with Circular Precision".

import { advance, bearing, distance, norm, type Point } from "../../geometry/point.ts";
import { type Span, straightSpan } from "../../geometry/span.ts";
import { requirePoints } from "../arguments.ts";
import { splitAtBiarc } from "../biarc.ts";
import {
  type Directed,
  type HermitePoint,
  isObtuse,
  isStraight,
  legBetween,
  pairsOf,
  type SplineOptions,
  type SplinePoint,
  splinePointsOf,
} from "../knot.ts";
import { circleLegs } from "../tangents.ts";

/**
 * The cubic between two points with given directions, or given derivatives for a parameter from 0 to 1. If a circular
 * arc fits the ends, it is that arc; with derivatives, only if they are as long as the chord. An end that is more than
 * 90° off the chord would need a weight near or below zero, so such a leg becomes several arcs.
 */
export function circularLeg(from: Directed | HermitePoint, to: Directed | HermitePoint): Span[] {
  requirePoints([from.at, to.at], "An end's `at`");
  const length = distance(from.at, to.at);
  return hermite(directed(from), directed(to), speedOf(from, length), speedOf(to, length));
}

/** The G1 spline through the points. Points in order on a circle give that circle. */
export function circularSpline(
  points: readonly (Point | SplinePoint)[],
  { closed = false }: SplineOptions = {},
): Span[] {
  return circleLegs(splinePointsOf(points, closed), closed).flatMap(([from, to]) => circularLeg(from, to));
}

const directed = (end: Directed | HermitePoint): Directed =>
  "derivative" in end ? { at: end.at, heading: bearing([0, 0], end.derivative) } : end;

/** In chords. */
function speedOf(end: Directed | HermitePoint, length: number): number {
  if (!("derivative" in end)) return 1;
  const speed = norm(end.derivative);
  if (!(speed > 0 && speed < Infinity)) throw new RangeError(`The derivative (${end.derivative}) has no direction.`);
  return speed / length;
}

function hermite(from: Directed, to: Directed, startSpeed: number, endSpeed: number): Span[] {
  const leg = legBetween(from, to);
  if (isStraight(leg) && startSpeed === 1 && endSpeed === 1) return [straightSpan(from.at, to.at)];
  if (isObtuse(leg)) {
    return pairsOf(splitAtBiarc(from, to)).flatMap(([a, b]) =>
      hermite(a, b, a === from ? startSpeed : 1, b === to ? endSpeed : 1),
    );
  }
  const first = (1 + 2 * Math.cos(leg.leave)) / 3;
  const second = (1 + 2 * Math.cos(leg.arrive)) / 3;
  const points = [
    from.at,
    advance(from.at, from.heading, (startSpeed * leg.length) / (3 * first)),
    advance(to.at, to.heading, (-endSpeed * leg.length) / (3 * second)),
    to.at,
  ];
  return [{ points, weights: [1, first, second, 1] }];
}
