// Bounds on dκ/ds, the rate at which a span's curvature changes along its length.
import { derivative, determinant, fromControls, type Polynomial, product, restricted } from "./bernstein.ts";
import { centred } from "./bezier.ts";
import type { Range } from "./conic-gauge.ts";
import { ratioRange } from "./curvature.ts";
import type { Span } from "./span.ts";

/** The curve (X/W, Y/W) has the velocity (U, V) / W², where U = X′W − XW′ and V likewise. Q is U² + V². */
export function velocityOf(span: Span): Record<"u" | "v" | "ww" | "q", Polynomial> {
  const { points, weights } = centred(span);
  const w = weights.every((weight) => weight === weights[0]) ? [weights[0]] : fromControls(weights);
  const [u, v] = [0, 1].map((axis) => {
    const x = fromControls(points.map((p, i) => p[axis] * weights[i]));
    return w.length > 1 ? determinant(derivative(x), x, derivative(w), w) : product(derivative(x), w);
  });
  const vv = product(v, v);
  return { u, v, ww: product(w, w), q: product(u, u).map((value, i) => value + vv[i]) };
}

/** With N = W²(UV′ − VU′), κ = N / Q^(3/2) and dκ/ds = W² (N′Q − 3NQ′/2) / Q³. */
export function curvatureSlopeOf(span: Span): Ratio {
  const { u, v, ww, q } = velocityOf(span);
  const n = product(ww, determinant(u, v, derivative(u), derivative(v)));
  const threeHalves = n.map((value) => 1.5 * value);
  return new Ratio(product(ww, determinant(derivative(n), threeHalves, derivative(q), q)), product(product(q, q), q));
}

/** Bounds a ratio of two polynomials, which are kept as Bézier control values. */
export class Ratio {
  readonly #numerator: readonly number[];
  readonly #denominator: readonly number[];

  constructor(numerator: Polynomial, denominator: Polynomial) {
    const count = Math.max(numerator.length, denominator.length);
    this.#numerator = controlsOf(numerator, count);
    this.#denominator = controlsOf(denominator, count);
  }

  /** They are infinite where the parameter may stall, and close in fourfold with each halving. */
  rangeBetween(from: number, to: number): Range {
    const denominator = restricted(this.#denominator, from, to);
    if (!denominator.every((value) => value > 0)) return [-Infinity, Infinity];
    return ratioRange(restricted(this.#numerator, from, to), denominator);
  }
}

const ones = (count: number): Polynomial => fromControls(new Array(count).fill(1));

/** The polynomial's `count` control values, at that raised degree. */
function controlsOf(polynomial: Polynomial, count: number): number[] {
  const binomials = ones(count);
  return product(polynomial, ones(count - polynomial.length + 1)).map((value, i) => value / binomials[i]);
}
