import { centred, partOf } from "./bezier.ts";
import { ConicGauge, gaugeOf, type Range } from "./conic-gauge.ts";
import { curvatureRange } from "./curvature.ts";
import { curvatureSlopeOf, type Ratio } from "./curvature-slope.ts";
import { TurningGauge } from "./facing.ts";
import { lengthBetween, type ParametricSpeed, parametricSpeedOf, roughLength } from "./length.ts";
import type { Span } from "./span.ts";

/** Quick lengths stand if their sum is right to this share: their errors are then far under the contract's 1e-6. */
const AGREEMENT = 1e-8;

/** Measures many parts of one span. */
export class SpanGauge {
  readonly span: Span;
  #speed: ParametricSpeed | undefined;
  #slope: Ratio | undefined;
  /** Absent if the body has no `facing`, or holds one. */
  readonly #turning: TurningGauge | undefined;

  constructor(span: Span) {
    this.span = span;
    this.#speed = gaugeOf(span);
    const { facing } = span;
    this.#turning = facing?.some((heading) => heading !== facing[0]) ? new TurningGauge(span, facing) : undefined;
  }

  /** Bounds on the signed curvature between two parameters. */
  curvatureRange(from: number, to: number): Range {
    const { span } = this;
    if (this.#speed instanceof ConicGauge) return this.#speed.curvatureRange(from, to);
    if (span.points.length < 3 || to - from === 1) return curvatureRange(span);
    return curvatureRange(partOf(centred(span), from, to));
  }

  /** Bounds on how the body turns with each metre: as the span's `facing` says, or else by its `curvature`. */
  turningRange(from: number, to: number, curvature: Range): Range {
    return this.span.facing ? (this.#turning?.rangeBetween(from, to) ?? [0, 0]) : curvature;
  }

  /** Bounds on that turning's rate of change along the span, in 1/m². */
  slopeRange(from: number, to: number): Range {
    if (this.span.facing) return this.#turning?.slopeBetween(from, to) ?? [0, 0];
    if (this.span.points.length < 3) return [0, 0];
    this.#slope ??= curvatureSlopeOf(this.span);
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
