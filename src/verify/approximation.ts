import { bulgeOf, spanLength, tangentAt } from "../geometry/bezier.ts";
import { curvatureRange, largestIn } from "../geometry/curvature.ts";
import { add, bearing, cross, distance, dot, type Point, subtract } from "../geometry/point.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import type { Primitive } from "../geometry/sweep.ts";

/** A primitive whose sweep is known exactly, and how far any point of the body can stray from it on the true curve. */
export interface BoundedApproximation {
  readonly primitive: Primitive;
  readonly error: number;
}

/** In 1/m. An arc flatter than this has its centre so far off that rounding there would show. */
const FLATTEST_ARC = 1e-5;

/** An arc costs more to set up than a chord, and must be this much closer to be worth it. */
const ARC_GAIN = 4;

/** The share by which a measured length may be off. */
const LENGTH_ERROR = 2e-9;

/**
 * The chord, or an arc that follows the piece much more closely. The piece is given from `origin`.
 * `lever` is how far the body reaches from the path, where its heading matters: 0 for a disc.
 */
export function approximate(piece: Span, origin: Point, lever: number, tryArc: boolean): BoundedApproximation {
  const from = add(origin, startOf(piece));
  if (isPivot(piece)) return { primitive: { from, heading: piece.heading, length: 0, turn: piece.turn }, error: 0 };
  const error = bulgeOf(piece) + (lever > 0 ? lever * headingSpread(piece) : 0);
  const arc = tryArc && error > 0 ? arcFor(piece, from, lever, error / ARC_GAIN) : undefined;
  if (arc) return arc;
  const [start, end] = [startOf(piece), endOf(piece)];
  return { primitive: { from, heading: bearing(start, end), length: distance(start, end), turn: 0 }, error };
}

/** The most that the direction of travel can differ from the chord's. It stays between those of the control polygon's legs. */
export function headingSpread(span: Span): number {
  const { points } = span;
  if (points.length < 3) return isPivot(span) ? Math.abs(span.turn) : 0;
  const chord = subtract(endOf(span), startOf(span));
  let spread = dot(chord, chord) > 0 ? 0 : Math.PI;
  for (let i = 1; i < points.length; i++) {
    const leg = subtract(points[i], points[i - 1]);
    if (dot(leg, leg) > 0) spread = Math.max(spread, Math.atan2(Math.abs(cross(chord, leg)), dot(chord, leg)));
  }
  return spread < Math.PI / 2 ? spread : Math.PI;
}

/** Two curves that start alike, with curvatures within δ, differ after a length L by δ·L in heading and δ·L²/2 in place. */
function arcFor(piece: Span, from: Point, lever: number, toBeat: number): BoundedApproximation | undefined {
  const range = curvatureRange(piece);
  const curvature = (range[0] + range[1]) / 2;
  if (!(largestIn(range) < Infinity && Math.abs(curvature) > FLATTEST_ARC)) return undefined;
  const errorOver = (length: number) =>
    ((range[1] - range[0]) / 2 + LENGTH_ERROR * Math.abs(curvature)) * length * (length / 2 + lever) +
    LENGTH_ERROR * length;
  if (errorOver(distance(startOf(piece), endOf(piece))) >= toBeat) return undefined;
  const length = spanLength(piece);
  const error = errorOver(length);
  const heading = bearing([0, 0], tangentAt(piece, 0));
  return error < toBeat ? { primitive: { from, heading, length, turn: curvature * length }, error } : undefined;
}
