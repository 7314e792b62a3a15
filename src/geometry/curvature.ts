import { derivative, determinant, fromControls, type Polynomial, product } from "./bernstein.ts";
import { ConicGauge, type Range } from "./conic-gauge.ts";
import { cross, dot, subtract, unit } from "./point.ts";
import { endOf, type Span, startOf } from "./span.ts";

const UNBOUNDED: Range = [-Infinity, Infinity];

export const largestIn = (range: Range): number => Math.max(-range[0], range[1]);

export const smallestIn = (range: Range): number => Math.max(0, range[0], -range[1]);

/**
 * Bounds on the signed curvature over the whole span. They are exact for a conic. For a higher degree they
 * are infinite until the span is nearly straight, and then close in fourfold with each halving.
 */
export function curvatureRange(span: Span): Range {
  if (span.points.length < 3) return [0, 0];
  return span.points.length === 3 ? new ConicGauge(span).curvatureRange(0, 1) : polynomialRange(span);
}

export const peakCurvature = (span: Span): number => largestIn(curvatureRange(span));

const cube = (a: Polynomial): Polynomial => product(product(a, a), a);

/**
 * For the curve (X/W, Y/W), with U = X′W − XW′ and V likewise, κ = W² (UV′ − VU′) / (U² + V²)^(3/2).
 * With x along the chord that is W² (UV′ − VU′) / U³ times the cubed cosine of the slope V/U, and a ratio of
 * two polynomials lies between the least and the greatest ratio of their coefficients.
 */
function polynomialRange(span: Span): Range {
  const origin = startOf(span);
  const along = unit(subtract(endOf(span), origin));
  const offsets = span.points.map((p) => subtract(p, origin));
  const weights = span.weights.map((weight) => weight / span.weights[0]);
  // With equal weights W is a constant, and leaving it out halves every degree.
  // Written once as a polynomial, it still brings the numerator to the denominator's degree.
  const w = weights.every((weight) => weight === 1) ? undefined : fromControls(weights);
  const x = fromControls(offsets.map((p, i) => dot(along, p) * weights[i]));
  const y = fromControls(offsets.map((p, i) => cross(along, p) * weights[i]));
  const u = w ? determinant(derivative(x), x, derivative(w), w) : derivative(x);
  const v = w ? determinant(derivative(y), y, derivative(w), w) : derivative(y);
  if (v.every((value) => value === 0) && u.every((value) => value >= 0) && u.some(Boolean)) return [0, 0];
  if (!u.every((value) => value > 0)) return UNBOUNDED;
  const turning = determinant(u, v, derivative(u), derivative(v));
  const bend = product(turning, w ? product(w, w) : fromControls(weights));
  const [low, high] = ratioRange(bend, cube(u));
  const flattening = (1 + largestIn(ratioRange(v, u)) ** 2) ** -1.5;
  return [low > 0 ? low * flattening : low, high < 0 ? high * flattening : high];
}

export function ratioRange(numerator: Polynomial, denominator: Polynomial): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < numerator.length; i++) {
    low = Math.min(low, numerator[i] / denominator[i]);
    high = Math.max(high, numerator[i] / denominator[i]);
  }
  return low <= high ? [low, high] : UNBOUNDED;
}
