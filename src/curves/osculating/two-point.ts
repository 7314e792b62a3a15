// The two-point span of Habib and Sakai, "High accurate rational cubic curve": a rational cubic with the weights
// v, (v + 2)/3, (w + 2)/3, w and the end speeds r0, r1, which has both ends' curvatures κ0, κ1 where
//     κ0 r0² v + 2 r1 w S = 2r (w + 2) sin θ        κ1 r1² w + 2 r0 v S = 2r (v + 2) sin ψ
// Here r is the chord's length, θ and ψ are the angles that the ends make with it, and S = sin(θ + ψ).
import { signChanges } from "../../geometry/bernstein.ts";
import { advance, signedArea } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { requirePoints, requireWeight } from "../arguments.ts";
import { ANGLE_GRAIN, type Knot, legBetweenKnots } from "../knot.ts";

/** A value for the start and one for the end. */
export type Ends = readonly [start: number, end: number];

/** Nearer to an end than this, a root is the rounding of one that lies on it. */
const AT_AN_END = 1e-7;

/** Every single span with these positive end weights that has both ends' directions and curvatures: none to three. */
export function osculatingSpans(from: Knot, to: Knot, weights: Ends = [1, 1]): Span[] {
  const [v, w] = positive(weights);
  return endSpeeds(from, to, weights).map(([r0, r1]) => ({
    points: [
      from.at,
      advance(from.at, from.heading, (r0 * v) / (v + 2)),
      advance(to.at, to.heading, (-r1 * w) / (w + 2)),
      to.at,
    ],
    weights: [v, (v + 2) / 3, (w + 2) / 3, w],
  }));
}

/**
 * How many such spans there are, by the paper's first theorem and without finding them. Undefined where it does not
 * apply: each end must bend towards the chord, and the two headings must not be parallel.
 */
export function countOsculatingSpans(from: Knot, to: Knot, weights: Ends = [1, 1]): number | undefined {
  const [v, w] = positive(weights);
  const { r, sinLeave, sinArrive, sinTurn } = sinesOf(from, to);
  const consistent = from.curvature * sinLeave > 0 && to.curvature * sinArrive > 0;
  if (!consistent || Math.abs(sinTurn) <= ANGLE_GRAIN) return undefined;
  const start = (from.curvature * r * ((v + 2) * sinArrive) ** 2) / (2 * v * (w + 2) * sinTurn ** 2 * sinLeave);
  const end = (to.curvature * r * ((w + 2) * sinLeave) ** 2) / (2 * w * (v + 2) * sinTurn ** 2 * sinArrive);
  if (sinLeave * sinArrive < 0) return (sinLeave * sinTurn < 0 ? start : end) > 1 ? 1 : 0;
  if (sinLeave * sinTurn < 0 || (start >= 1 && end >= 1)) return 1;
  const extra = start * end * (256 * (start * end - start - end) + 288) > 27 ? 2 : 0;
  return start < 1 && end < 1 ? 1 + extra : extra;
}

/** The parameters, strictly between its ends, at which a rational cubic's curvature changes sign. */
export function inflectionsOf({ points, weights }: Span): number[] {
  if (points.length > 4) throw new RangeError(`Expected a span of at most 4 points, not ${points.length}.`);
  requirePoints(points, "A control point");
  for (const i of points.keys()) requireWeight(weights[i]);
  if (points.length < 4) return [];
  const area = (i: number, j: number, k: number) =>
    weights[i] * weights[j] * weights[k] * signedArea(points[i], points[j], points[k]);
  // The curvature has the sign of the cubic with these control values.
  return innerRoots([area(0, 1, 2), area(0, 1, 3) / 3, area(0, 2, 3) / 3, area(1, 2, 3)]);
}

const innerRoots = (controls: readonly number[]): number[] =>
  signChanges(controls).filter((t) => t > AT_AN_END && t < 1 - AT_AN_END);

function positive([v, w]: Ends): Ends {
  requireWeight(v);
  requireWeight(w);
  return [v, w];
}

function sinesOf(from: Knot, to: Knot) {
  const { length, leave, arrive } = legBetweenKnots(from, to);
  return { r: length, sinLeave: Math.sin(leave), sinArrive: Math.sin(arrive), sinTurn: Math.sin(leave + arrive) };
}

/** With speeds x and y in chords, the conditions read a·x² + b·y = c and d·y² + e·x = f. */
function endSpeeds(from: Knot, to: Knot, [v, w]: Ends): Ends[] {
  const { r, sinLeave, sinArrive, sinTurn } = sinesOf(from, to);
  const [a, b, c] = [from.curvature * r * v, 2 * w * sinTurn, 2 * (w + 2) * sinLeave];
  const [d, e, f] = [to.curvature * r * w, 2 * v * sinTurn, 2 * (v + 2) * sinArrive];
  // Eliminating y leaves a quartic in x, and x = t / (1 − t) brings its positive roots into the unit interval.
  const quartic = [d * c * c - f * b * b, (e * b * b) / 4, (-d * a * c) / 3, 0, d * a * a];
  if (!quartic.every(Number.isFinite)) throw new RangeError("The curvatures or weights are too large for this chord.");
  const solutions: Ends[] =
    Math.abs(sinTurn) <= ANGLE_GRAIN
      ? [[Math.sqrt(c / a), Math.sqrt(f / d)]]
      : innerRoots(quartic).map((t) => [t / (1 - t), (c - a * (t / (1 - t)) ** 2) / b]);
  return solutions.filter(([x, y]) => y > AT_AN_END && x + y < Infinity).map(([x, y]) => [x * r, y * r]);
}
