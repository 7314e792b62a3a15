// The heading of a body that does not face its travel. Its `turning` is dθ/ds: to it, what curvature is to any other body.
import { derivative, determinant, fromControls, product, restricted } from "./bernstein.ts";
import { headingAt } from "./bezier.ts";
import type { Range } from "./conic-gauge.ts";
import { Ratio, velocityOf } from "./curvature-slope.ts";
import { localAt } from "./local.ts";
import { hypot } from "./point.ts";
import type { Span } from "./span.ts";

/** A heading, and how it changes along the path, in radians a metre. */
export interface Facing {
  readonly heading: number;
  readonly turning: number;
}

function lengthPerParameter(span: Span, t: number): number {
  const { dx, dy } = localAt(span, t);
  return hypot(dx, dy);
}

/** The headings between which a span with a `facing` keeps. They are not wrapped. */
export const facingRange = ({ facing = [] }: Span): Range => [Math.min(...facing), Math.max(...facing)];

/** The most that a `facing` is off an even turn between its ends. */
export const unevennessOf = (facing: readonly number[]): number =>
  facing.reduce(
    (most, heading, i) =>
      Math.max(
        most,
        Math.abs(heading - facing[0] - ((facing[facing.length - 1] - facing[0]) * i) / (facing.length - 1)),
      ),
    0,
  );

/** In radians a metre. It is 0 on a span with no `facing`. */
export function turningAt(span: Span, t: number): number {
  const { facing } = span;
  if (!facing) return 0;
  const slopes = facing.slice(1).map((heading, i) => (facing.length - 1) * (heading - facing[i]));
  return restricted(slopes, 0, t)[slopes.length - 1] / lengthPerParameter(span, t);
}

export const facingAt = (span: Span, t: number): Facing => ({
  heading: headingAt(span, t),
  turning: turningAt(span, t),
});

/** The span with the cubic `facing` that has these two ends, or a linear one where that is the same. */
export function withFacing<Faced extends Span>(span: Faced, from: Facing, to: Facing): Faced {
  const [first, last] = [from.turning * lengthPerParameter(span, 0), to.turning * lengthPerParameter(span, 1)];
  const turn = to.heading - from.heading;
  const isEven = Math.abs(first - turn) + Math.abs(last - turn) <= 1e-12 * Math.abs(turn);
  const inner = isEven ? [] : [from.heading + first / 3, to.heading - last / 3];
  return { ...span, facing: [from.heading, ...inner, to.heading] };
}

/** The share of the way along a cubic of this length from one facing to another. */
export function facingBetween(from: Facing, to: Facing, length: number, share: number): Facing {
  const mean = (to.heading - from.heading) / length;
  const [early, late] = [from.turning - mean, to.turning - mean];
  const rest = 1 - share;
  return {
    heading: from.heading + length * share * (mean + rest * (rest * early - share * late)),
    turning: mean + rest * (1 - 3 * share) * early + share * (3 * share - 2) * late,
  };
}

/** With A = θ′W², and W and Q as in `velocityOf`, the turning is A / √Q, and its slope is W² (A′Q − AQ′/2) / Q². */
export class TurningGauge {
  readonly #rates: readonly number[];
  readonly #square: Ratio;
  readonly #slopeOf: () => Ratio;
  #slope?: Ratio;

  constructor(span: Span, facing: readonly number[]) {
    const { ww, q } = velocityOf(span);
    const a = product(derivative(fromControls(facing.map((heading) => heading - facing[0]))), ww);
    const half = a.map((value) => value / 2);
    this.#rates = facing.slice(1).map((heading, i) => heading - facing[i]);
    this.#square = new Ratio(product(a, a), q);
    this.#slopeOf = () => new Ratio(product(ww, determinant(derivative(a), half, derivative(q), q)), product(q, q));
  }

  rangeBetween(from: number, to: number): Range {
    const [least, most] = this.#square.rangeBetween(from, to).map((square) => Math.sqrt(Math.max(0, square)));
    const rates = restricted(this.#rates, from, to);
    if (rates.every((rate) => rate >= 0)) return [least, most];
    return rates.every((rate) => rate <= 0) ? [-most, -least] : [-most, most];
  }

  slopeBetween(from: number, to: number): Range {
    this.#slope ??= this.#slopeOf();
    return this.#slope.rangeBetween(from, to);
  }
}
