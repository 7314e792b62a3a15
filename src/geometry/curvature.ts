import { derivative, determinant, fromControls, type Polynomial, product } from "./bernstein.ts";
import { conicWeight } from "./bezier.ts";
import { cross, dot, hypot, signedArea, subtract, unit } from "./point.ts";
import { endOf, type Span, startOf } from "./span.ts";

export type Range = readonly [low: number, high: number];

const UNBOUNDED: Range = [-Infinity, Infinity];

export const largestIn = (range: Range): number => Math.max(-range[0], range[1]);

export const smallestIn = (range: Range): number => Math.max(0, range[0], -range[1]);

/**
 * Bounds on the signed curvature over the whole span. They are exact for a conic. For a higher degree they
 * are infinite until the span is nearly straight, and then close in fourfold with each halving.
 */
export function curvatureRange(span: Span): Range {
  if (span.points.length < 3) return [0, 0];
  return span.points.length === 3 ? conicRange(span) : polynomialRange(span);
}

/**
 * With h half the chord, m from its middle to the apex and e = 1 − w², the tangent runs along h + z·m for z from 1 to −1,
 * and |κ| = |h × m| (w² + e z²)^(3/2) / (w² |h + z·m|³). Its extremes are at the ends and at the roots of a quadratic.
 */
function conicRange(span: Span): Range {
  const { points } = span;
  const first = subtract(points[1], points[0]);
  const second = subtract(points[2], points[1]);
  const area = signedArea(points[0], points[1], points[2]) / 2;
  if (area === 0) return dot(first, second) >= 0 ? [0, 0] : UNBOUNDED;
  const hx = (first[0] + second[0]) / 2;
  const hy = (first[1] + second[1]) / 2;
  const mx = (first[0] - second[0]) / 2;
  const my = (first[1] - second[1]) / 2;
  const squared = conicWeight(span) ** 2;
  const at = (z: number) => {
    const ratio = Math.sqrt(squared * (1 - z * z) + z * z) / hypot(hx + z * mx, hy + z * my);
    return (area * ratio * ratio * ratio) / squared;
  };
  const a = (squared - 1) * (hx * mx + hy * my);
  const b = squared * (mx * mx + my * my) + (squared - 1) * (hx * hx + hy * hy);
  const c = squared * (hx * mx + hy * my);
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(Math.max(0, b * b - 4 * a * c))) / 2;
  const start = at(1);
  const end = at(-1);
  const one = Math.abs(q / a) < 1 ? at(q / a) : start;
  const other = Math.abs(c / q) < 1 ? at(c / q) : start;
  return [Math.min(start, end, one, other), Math.max(start, end, one, other)];
}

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
  const w = fromControls(weights);
  const x = fromControls(offsets.map((p, i) => dot(along, p) * weights[i]));
  const y = fromControls(offsets.map((p, i) => cross(along, p) * weights[i]));
  const dw = derivative(w);
  const u = determinant(derivative(x), x, dw, w);
  const v = determinant(derivative(y), y, dw, w);
  if (v.every((value) => value === 0) && u.every((value) => value >= 0) && u.some(Boolean)) return [0, 0];
  if (!u.every((value) => value > 0)) return UNBOUNDED;
  const bend = product(determinant(u, v, derivative(u), derivative(v)), product(w, w));
  const [low, high] = ratioRange(bend, cube(u));
  const flattening = (1 + largestIn(ratioRange(v, u)) ** 2) ** -1.5;
  return [low > 0 ? low * flattening : low, high < 0 ? high * flattening : high];
}

function ratioRange(numerator: Polynomial, denominator: Polynomial): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < numerator.length; i++) {
    low = Math.min(low, numerator[i] / denominator[i]);
    high = Math.max(high, numerator[i] / denominator[i]);
  }
  return low <= high ? [low, high] : UNBOUNDED;
}
