// A local G2 spline: each point gets a direction and a curvature from its neighbours, and each leg one hybrid span.
import { QUARTER_TURN, turnBetween } from "../../geometry/angle.ts";
import { add, bearing, distance, dot, type Point, scale, subtract } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import type { Blend } from "../../model/scenario.ts";
import {
  type Directed,
  isObtuse,
  type Knot,
  legBetween,
  legBetweenKnots,
  neighbour,
  pairsOf,
  type SplineOptions,
  type SplinePoint,
  sharedCurvature,
  splinePointsOf,
  WIDEST_SHOULDER,
  withShoulders,
} from "../knot.ts";
import { endTangent, turnsAt } from "../tangents.ts";
import { hybridSpan } from "./span.ts";

export interface HybridOptions extends SplineOptions {
  readonly blend?: Blend;
}

/** The G2 spline through the points. Moving one of them changes at most three legs on each side of it. */
export function hybridSpline(points: readonly (Point | SplinePoint)[], options: HybridOptions = {}): Span[] {
  return pairsOf(hybridKnots(points, options), options.closed).flatMap(([from, to]) => hybridLeg(from, to, options));
}

/** G2 spans from one knot to another: one, or three where an end heads more than 90° off the chord. */
export function hybridLeg(from: Knot, to: Knot, { blend }: Pick<HybridOptions, "blend"> = {}): Span[] {
  return pairsOf(knotsAlong(from, to)).map(([a, b]) => hybridSpan(a, b, blend));
}

/** A leg's knots: its ends, with shoulders if they are asked for or an end is more than 90° off the chord. */
export function knotsAlong(from: Knot, to: Knot, shoulder?: number): Knot[] {
  if (!isObtuse(legBetweenKnots(from, to)) && shoulder === undefined) return [from, to];
  return withShoulders(from, to, shoulder ?? WIDEST_SHOULDER);
}

/** The direction and the curvature that the hybrid spline has at each point. */
export function hybridKnots(points: readonly (Point | SplinePoint)[], { closed = false }: SplineOptions = {}): Knot[] {
  const distinct = splinePointsOf(points, closed);
  const turns = turnsAt(distinct, closed);
  const corners = distinct.map(({ at }, i): Corner | undefined => {
    const [before, after] = [neighbour(distinct, i, -1, closed), neighbour(distinct, i, 1, closed)];
    return before && after && { before: before.at, at, after: after.at, turn: turns[i] ?? 0 };
  });
  const estimates = corners.map((corner) => corner && cornerCurvature(corner));
  const curvatures = estimates.map((estimate, i) => estimate ?? estimates[i === 0 ? 1 : i - 1] ?? 0);
  const headings = corners.map((corner, i) => {
    const [before = 0, after = 0] = [neighbour(curvatures, i, -1, closed), neighbour(curvatures, i, 1, closed)];
    return distinct[i].heading ?? (corner && cornerHeading(corner, Math.abs(before), Math.abs(after)));
  });
  const ends = distinct.map(({ at }, i) => ({
    at,
    heading: headings[i] ?? endTangent(distinct, headings, i, QUARTER_TURN),
  }));
  return ends.map((end, i) => ({
    ...end,
    curvature: fitToLegs(curvatures[i], end, neighbour(ends, i, -1, closed), neighbour(ends, i, 1, closed)),
  }));
}

interface Corner {
  readonly before: Point;
  readonly at: Point;
  readonly after: Point;
  readonly turn: number;
}

/** That of the circle through the three points, unless the longer leg would be over half of that circle. */
function cornerCurvature({ before, at, after, turn }: Corner): number {
  const legs = [distance(before, at), distance(at, after)];
  const [short, long, across] = [Math.min(...legs), Math.max(...legs), distance(before, after)];
  return long * long >= short * short + across * across ? (2 * Math.sign(turn)) / long : (2 * Math.sin(turn)) / across;
}

/** Leans towards the leg whose far end bends less, and stays within 90° of both legs. */
function cornerHeading({ before, at, after, turn }: Corner, bendBefore: number, bendAfter: number): number {
  const [legIn, legOut] = [subtract(at, before), subtract(after, at)];
  const [inShare, outShare] = bendBefore + bendAfter > 0 ? [bendAfter, bendBefore] : [1, 1];
  const leaning = add(scale(legIn, inShare * dot(legOut, legOut)), scale(legOut, outShare * dot(legIn, legIn)));
  const [arriving, side] = [bearing(before, at), Math.sign(turn)];
  const into = Math.abs(turnBetween(arriving, bearing([0, 0], leaning)));
  return arriving + side * Math.min(QUARTER_TURN, Math.max(Math.abs(turn) - QUARTER_TURN, into));
}

/** The curvature, cut back to what each leg can take: none beside a straight leg, or against a leg's bend. */
function fitToLegs(curvature: number, end: Directed, before?: Directed, after?: Directed): number {
  const [legIn, legOut] = [before && legBetween(before, end), after && legBetween(end, after)];
  const most = (angle: number, length: number) => (angle === Math.PI ? 0 : (6 * Math.sin(angle)) / length);
  const fitted = legIn ? sharedCurvature(curvature, most(legIn.arrive, legIn.length)) : curvature;
  return legOut ? sharedCurvature(fitted, most(legOut.leave, legOut.length)) : fitted;
}
