// G2 rational cubics that always exist. Habib and Sakai's two conditions are solved for the inner weights instead of
// the outer ones, and inside a control triangle those come out positive. So every span starts as a conic.

import { QUARTER_TURN } from "../../geometry/angle.ts";
import { advance, distance, lerp, type Point } from "../../geometry/point.ts";
import { type Span, straightSpan } from "../../geometry/span.ts";
import { requirePoints, requireWeight } from "../arguments.ts";
import { splitAtBiarc } from "../biarc.ts";
import { arcOrLine, type Conic, type ConicOrLine, endCurvatures } from "../conic/conic.ts";
import {
  ANGLE_GRAIN,
  type Directed,
  isStraight,
  type Knot,
  legBetween,
  legBetweenKnots,
  neighbour,
  pairsOf,
  type SplineOptions,
  type SplinePoint,
  sharedCurvature,
  splinePointsOf,
} from "../knot.ts";
import { circleLegs } from "../tangents.ts";

/**
 * The cubic in a conic's triangle with the given end curvatures. With the conic's own it is the conic,
 * and with gentler ones it lies between the conic and the triangle's legs.
 */
export function osculatingCubic(conic: Conic, startCurvature: number, endCurvature: number): Span {
  requirePoints(conic.triangle, "A triangle's corner");
  requireWeight(conic.weight);
  const [start, apex, end] = conic.triangle;
  const own = endCurvatures(conic);
  const [first, second] = [easing(startCurvature, own[0]), easing(endCurvature, own[1])];
  const [x, y] = [2 * conic.weight * first.speed, 2 * conic.weight * second.speed];
  const [before, after] = [second.bend + x, first.bend + y];
  return {
    points: [start, lerp(start, apex, x / before), lerp(end, apex, y / after), end],
    weights: [1, before / 3, after / 3, 1],
  };
}

/** The G2 spline through the points. Points in order on a circle give that circle. */
export function osculatingSpline(
  points: readonly (Point | SplinePoint)[],
  { closed = false }: SplineOptions = {},
): Span[] {
  const pieces = circleLegs(splinePointsOf(points, closed), closed).flatMap(([from, to]) => arcsBetween(from, to));
  return joinConics(pieces, closed);
}

/** G2 spans from one knot to another, whatever their directions and curvatures. */
export function osculatingLeg(from: Knot, to: Knot): Span[] {
  const { length } = legBetweenKnots(from, to);
  const [first, last] = [alongOwnCircle(from, length, 1), alongOwnCircle(to, length, -1)];
  const pieces = [
    ...(first === from ? [] : [arcOrLine(from, first)]),
    ...arcsBetween(first, last),
    ...(last === to ? [] : [arcOrLine(last, to)]),
  ];
  return joinConics(pieces, false, [from.curvature, to.curvature]);
}

/** A leg as a straight, or as circular arcs of at most 90°. */
export function arcsBetween(from: Directed, to: Directed): ConicOrLine[] {
  if (isStraight(legBetween(from, to))) return [straightSpan(from.at, to.at)];
  const parts = pairsOf(splitAtBiarc(from, to));
  // A leg as short as the coordinates' grain has no point between its ends.
  if (parts.some(([a, b]) => distance(a.at, b.at) === 0)) return [straightSpan(from.at, to.at)];
  return parts.flatMap(([a, b]) => {
    const { leave, arrive } = legBetween(a, b);
    const isShortArc = parts.length === 2 && Math.abs(leave + arrive) <= QUARTER_TURN + ANGLE_GRAIN;
    return isShortArc ? [arcOrLine(a, b)] : arcsBetween(a, b);
  });
}

/** One span for each piece of a G1 chain, with one curvature at each join. An open end keeps its own unless given one. */
export function joinConics(pieces: readonly ConicOrLine[], closed: boolean, ends: readonly number[] = []): Span[] {
  const own = pieces.map((piece) => ("triangle" in piece ? endCurvatures(piece) : [0, 0]));
  return pieces.map((piece, i) => {
    if (!("triangle" in piece)) return piece;
    const [start, end] = own[i];
    // Far from the origin, rounding can put a flat arc's apex on its chord.
    if (start === 0) return straightSpan(piece.triangle[0], piece.triangle[2]);
    const before = neighbour(own, i, -1, closed)?.[1] ?? ends[0] ?? start;
    const after = neighbour(own, i, 1, closed)?.[0] ?? ends[1] ?? end;
    return osculatingCubic(piece, sharedCurvature(before, start), sharedCurvature(end, after));
  });
}

/** How much slower than the conic the cubic runs at an end, and what is left of the conic's bend there. */
function easing(wanted: number, own: number): { speed: number; bend: number } {
  if (own === 0) throw new RangeError("The conic does not bend: its apex is on its chord's line.");
  const share = wanted / own;
  if (!(share >= 0 && share < Infinity)) {
    throw new RangeError(`An end curvature must be 0 or have the sign of the conic's own, ${own}, not ${wanted}.`);
  }
  const speed = share >= 1 - 1e-9 ? 1 : 1 / (1 + Math.sqrt(1 - share));
  return { speed, bend: share * speed * speed };
}

/** A little way forwards or back along the knot's circle of curvature. From there on the curvature is free to fall. */
function alongOwnCircle(knot: Knot, legLength: number, way: 1 | -1): Directed {
  const { at, heading, curvature } = knot;
  if (curvature === 0) return knot;
  const turn = (way * curvature * Math.min(legLength, 1 / Math.abs(curvature))) / 4;
  const reached = advance(at, heading + turn / 2, (2 * Math.sin(turn / 2)) / curvature);
  return distance(at, reached) > 0 ? { at: reached, heading: heading + turn } : knot;
}
