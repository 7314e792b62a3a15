import { fromControls, type Polynomial } from "./bernstein.ts";
import { gaugeOf } from "./conic-gauge.ts";
import { localAt } from "./local.ts";
import { distance, hypot, signedArea } from "./point.ts";
import { endOf, type Span, startOf } from "./span.ts";

/** The five-point Gauss-Legendre rule on [−1, 1]. */
const NODES = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const SHARES = [0.2369268850561891, 0.4786286704993665, 0.5688888888888889, 0.4786286704993665, 0.2369268850561891];

/** The share by which a length may be off: far under the 1e-6 that a plan promises. */
const ACCURACY = 1e-9;
/** Ends the work on a span whose arithmetic has overflowed. */
const MOST_HALVINGS = 2000;

/** Right to about 1e-9, relative. A turn on the spot has no length. */
export function spanLength(span: Span): number {
  if (span.points.length < 3) return distance(startOf(span), endOf(span));
  const half = halfTurnOf(span);
  if (half === undefined) return lengthBetween(span, 0, 1);
  return distance(startOf(span), endOf(span)) * (half > 0 ? half / Math.sin(half) : 1);
}

/** Half the turn of a circular arc: a conic with equal legs, and the cosine of that angle for a weight. */
function halfTurnOf({ points, weights }: Span): number | undefined {
  if (points.length !== 3) return undefined;
  const first = distance(points[0], points[1]);
  const second = distance(points[1], points[2]);
  const chord = distance(points[0], points[2]);
  const cosine = chord / (first + second);
  const weight = weights[1] / Math.sqrt(weights[0] * weights[2]);
  if (!(Math.abs(first - second) < ACCURACY * chord && Math.abs(weight - cosine) < ACCURACY * cosine)) return undefined;
  const sine = Math.abs(signedArea(points[0], points[1], points[2])) / (chord * first);
  return Math.atan2(sine, cosine);
}

/** Gives length per unit of the parameter. */
export interface ParametricSpeed {
  rateAt(t: number): number;
}

class RationalSpeed implements ParametricSpeed {
  readonly #span: Span;

  constructor(span: Span) {
    this.#span = span;
  }

  rateAt(t: number): number {
    const { dx, dy } = localAt(this.#span, t);
    return hypot(dx, dy);
  }
}

/** With equal weights the derivative is itself a Bézier curve, on the legs of the control polygon. */
class PolynomialSpeed implements ParametricSpeed {
  readonly #xs: Polynomial;
  readonly #ys: Polynomial;

  constructor({ points }: Span) {
    const legs = (axis: number) => points.slice(1).map((p, i) => (points.length - 1) * (p[axis] - points[i][axis]));
    this.#xs = fromControls(legs(0));
    this.#ys = fromControls(legs(1));
  }

  rateAt(t: number): number {
    let x = 0;
    let y = 0;
    for (let i = 0, power = 1; i < this.#xs.length; i++, power *= t) {
      x = x * (1 - t) + this.#xs[i] * power;
      y = y * (1 - t) + this.#ys[i] * power;
    }
    return hypot(x, y);
  }
}

export const parametricSpeedOf = (span: Span): ParametricSpeed =>
  gaugeOf(span) ??
  (span.weights.every((w) => w === span.weights[0]) ? new PolynomialSpeed(span) : new RationalSpeed(span));

/** One application of the rule, with no check on its error. */
export function roughLength(speed: ParametricSpeed, from: number, to: number): number {
  const half = (to - from) / 2;
  let sum = 0;
  for (let i = 0; i < NODES.length; i++) sum += SHARES[i] * speed.rateAt(from + half * (1 + NODES[i]));
  return sum * half;
}

function chordBetween(span: Span, from: number, to: number): number {
  const a = localAt(span, from);
  const b = localAt(span, to);
  return hypot(b.x - a.x, b.y - a.y);
}

/** The length between two parameters, `from` ≤ `to`. */
export function lengthBetween(span: Span, from: number, to: number, speed = parametricSpeedOf(span)): number {
  if (span.points.length < 3) return span.points.length === 2 ? chordBetween(span, from, to) : 0;
  const noise = 1e-14 * span.points.reduce((most, p) => Math.max(most, distance(p, span.points[0])), 0);
  const sharp = span.weights.some((weight) => weight > 8 * span.weights[0] || 8 * weight < span.weights[0]);
  let halvings = 0;
  const refine = (a: number, b: number, whole: number): number => {
    const middle = (a + b) / 2;
    const left = roughLength(speed, a, middle);
    const right = roughLength(speed, middle, b);
    // A sharp conic covers its legs in a sliver of the parameter that every node can miss. Its chord gives that away.
    const length = sharp ? Math.max(left + right, chordBetween(span, a, b)) : left + right;
    // Halving gains three digits, so the halves are far better than their difference from the whole.
    const settled = Math.abs(length - whole) <= 30 * ACCURACY * length + noise;
    if (settled || b - a < 1e-15 || ++halvings > MOST_HALVINGS) return length;
    return refine(a, middle, left) + refine(middle, b, right);
  };
  return refine(from, to, roughLength(speed, from, to));
}

/** The parameter that lies `length` along the span after `from`, and not past `to`. */
export function parameterAtLength(span: Span, length: number, from = 0, to = 1): number {
  if (length <= 0 || span.points.length < 2) return from;
  const even = span.weights[0] === span.weights[span.weights.length - 1];
  const chord = distance(startOf(span), endOf(span));
  if (even && span.points.length === 2) return Math.min(to, from + length / chord);
  const half = even ? halfTurnOf(span) : undefined;
  if (!half) return solveForLength(span, length, from, to);
  // On an arc, the angle φ from its middle has tan(φ/2) = (2t − 1)·tan(half/2).
  const end = Math.tan(half / 2);
  const angle = Math.atan((2 * from - 1) * end) + (length * Math.sin(half)) / chord;
  return Math.min(to, (1 + Math.tan(Math.min(angle, half / 2)) / end) / 2);
}

/** Newton's method, kept within a bracket. */
function solveForLength(span: Span, length: number, from: number, to: number): number {
  const speed = parametricSpeedOf(span);
  let low = from;
  let high = to;
  let t = from;
  let short = length;
  for (let step = 0; step < 80 && Math.abs(short) > ACCURACY * length && low < high; step++) {
    const newton = t + short / speed.rateAt(t);
    const untried = newton >= high && high === to && t < to;
    const next = newton > low && newton < high ? newton : untried && step < 3 ? to : (low + high) / 2;
    short -= next > t ? lengthBetween(span, t, next, speed) : -lengthBetween(span, next, t, speed);
    t = next;
    if (short > 0) low = t;
    else high = t;
  }
  return t;
}
