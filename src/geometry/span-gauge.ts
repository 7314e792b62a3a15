import { centred, partOf } from "./bezier.ts";
import { ConicGauge, gaugeOf, type Range } from "./conic-gauge.ts";
import { curvatureRange } from "./curvature.ts";
import { CurvatureSlope } from "./curvature-slope.ts";
import { lengthBetween, type ParametricSpeed, parametricSpeedOf, roughLength } from "./length.ts";
import type { Span } from "./span.ts";

/** Quick lengths stand if their sum is right to this share: their errors are then far under the contract's 1e-6. */
const AGREEMENT = 1e-8;

/** Measures many parts of one span. */
export class SpanGauge {
  readonly span: Span;
  #speed: ParametricSpeed | undefined;
  #slope: CurvatureSlope | undefined;

  constructor(span: Span) {
    this.span = span;
    this.#speed = gaugeOf(span);
  }

  /** Bounds on the signed curvature between two parameters. */
  curvatureRange(from: number, to: number): Range {
    const { span } = this;
    if (this.#speed instanceof ConicGauge) return this.#speed.curvatureRange(from, to);
    if (span.points.length < 3 || to - from === 1) return curvatureRange(span);
    return curvatureRange(partOf(centred(span), from, to));
  }

  /** Bounds on the curvature's rate of change along the span, in 1/m². */
  slopeRange(from: number, to: number): Range {
    if (this.span.points.length < 3) return [0, 0];
    this.#slope ??= new CurvatureSlope(this.span);
    return this.#slope.rangeBetween(from, to);
  }

  /** The lengths between neighbouring parameters, given the `whole` length from the first to the last. */
  lengthsBetween(parameters: readonly number[], whole: number): number[] {
    if (parameters.length === 2) return [whole];
    this.#speed ??= parametricSpeedOf(this.span);
    const speed = this.#speed;
    const rough: number[] = [];
    let sum = 0;
    for (let i = 1; i < parameters.length; i++) {
      rough.push(roughLength(speed, parameters[i - 1], parameters[i]));
      sum += rough[i - 1];
    }
    if (Math.abs(sum - whole) < AGREEMENT * whole) return rough;
    return rough.map((_, i) => lengthBetween(this.span, parameters[i], parameters[i + 1], speed));
  }
}
