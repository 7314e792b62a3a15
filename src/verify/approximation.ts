import { bulgeOf, spanLength, tangentAt } from "../geometry/bezier.ts";
import { curvatureRange, largestIn } from "../geometry/curvature.ts";
import { facingRange, unevennessOf } from "../geometry/facing.ts";
import { add, bearing, cross, distance, dot, lerp, norm, type Point, subtract } from "../geometry/point.ts";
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
  if (piece.facing && lever > 0) return slideFor(piece, piece.facing, from, lever);
  const error = bulgeOf(piece) + (lever > 0 ? lever * headingSpread(piece) : 0);
  const arc = tryArc && error > 0 ? arcFor(piece, from, lever, error / ARC_GAIN) : undefined;
  if (arc) return arc;
  const [start, end] = [startOf(piece), endOf(piece)];
  return { primitive: { from, heading: bearing(start, end), length: distance(start, end), turn: 0 }, error };
}

/** In radians. Past this, a piece is better halved than taken as one rotation. */
const WIDEST_ROTATION = 2;

/**
 * Any two poses are one rotation apart. At the same parameter, the origin of that rotation and the true one are each
 * near the same point of the chord, and the two headings are near each other: all to the second order in the piece's size.
 * Where that is no closer, the body is held at its middle heading along the chord.
 */
function slideFor(piece: Span, facing: readonly number[], from: Point, lever: number): BoundedApproximation {
  const [start, end] = [startOf(piece), endOf(piece)];
  const [chord, course] = [distance(start, end), bearing(start, end)];
  const [least, most] = facingRange(piece);
  const held = {
    primitive: { from, heading: course, length: chord, turn: 0, slip: (least + most) / 2 - course },
    error: bulgeOf(piece) + (lever * (most - least)) / 2,
  };
  const turn = facing[facing.length - 1] - facing[0];
  if (!(Math.abs(turn) > FLATTEST_ARC * chord && Math.abs(turn) < WIDEST_ROTATION)) return held;
  const length = (chord * turn) / (2 * Math.sin(turn / 2));
  const error = lagOf(piece) + (length * Math.abs(turn)) / 8 + lever * unevennessOf(facing);
  const heading = course - turn / 2;
  return error < held.error ? { primitive: { from, heading, length, turn, slip: facing[0] - heading }, error } : held;
}

/** The most that a span at `t` is from its chord at `t`. Their difference is a rational curve of one degree more. */
function lagOf({ points, weights }: Span): number {
  let most = 0;
  for (let i = 1; i < points.length; i++) {
    const [early, late] = [i * weights[i - 1], (points.length - i) * weights[i]];
    const control = lerp(
      subtract(points[i - 1], points[points.length - 1]),
      subtract(points[i], points[0]),
      late / (early + late),
    );
    most = Math.max(most, norm(control));
  }
  return most;
}

/** Two headings between which the body faces all along a span. */
export function headingsOver(span: Span): readonly [number, number] {
  if (isPivot(span)) return [span.heading, span.heading + span.turn];
  if (span.facing) return facingRange(span);
  const chord = bearing(startOf(span), endOf(span)) + (span.reverse ? Math.PI : 0);
  const spread = headingSpread(span);
  return [chord - spread, chord + spread];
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
