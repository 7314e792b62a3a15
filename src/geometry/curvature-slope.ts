// Bounds on dκ/ds, the rate at which a span's curvature changes along its length.
import { derivative, determinant, fromControls, type Polynomial, product, restricted } from "./bernstein.ts";
import { centred } from "./bezier.ts";
import type { Range } from "./conic-gauge.ts";
import { ratioRange } from "./curvature.ts";
import type { Span } from "./span.ts";

/**
 * For the curve (X/W, Y/W), with U = X′W − XW′, V likewise, Q = U² + V² and N = W²(UV′ − VU′), κ = N / Q^(3/2) and
 * dκ/ds = W² (N′Q − 3NQ′/2) / Q³: a ratio of two polynomials, which are kept here as Bézier control values.
 */
export class CurvatureSlope {
  readonly #numerator: readonly number[];
  readonly #denominator: readonly number[];

  constructor(span: Span) {
    const { points, weights } = centred(span);
    const w = weights.every((weight) => weight === weights[0]) ? [weights[0]] : fromControls(weights);
    const [u, v] = [0, 1].map((axis) => {
      const x = fromControls(points.map((p, i) => p[axis] * weights[i]));
      return w.length > 1 ? determinant(derivative(x), x, derivative(w), w) : product(derivative(x), w);
    });
    const ww = product(w, w);
    const vv = product(v, v);
    const q = product(u, u).map((value, i) => value + vv[i]);
    const n = product(ww, determinant(u, v, derivative(u), derivative(v)));
    const threeHalves = n.map((value) => 1.5 * value);
    const numerator = product(ww, determinant(derivative(n), threeHalves, derivative(q), q));
    const denominator = product(product(q, q), q);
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
