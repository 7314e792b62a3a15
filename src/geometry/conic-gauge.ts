import { hypot } from "./point.ts";
import type { Span } from "./span.ts";

export type Range = readonly [low: number, high: number];

/** Measures a conic in closed form. Parameters are those of the same curve with end weights of 1. */
export class ConicGauge {
  readonly #ax: number;
  readonly #ay: number;
  readonly #bx: number;
  readonly #by: number;
  readonly #weight: number;
  /** Where the curvature has an extreme between the ends; NaN where it has fewer than two. */
  readonly #oneExtreme: number;
  readonly #otherExtreme: number;

  /**
   * With h half the chord, m from its middle to the apex and e = 1 − w², the tangent runs along h + z·m for z from 1 to −1,
   * and |κ| = |h × m| (w² + e z²)^(3/2) / (w² |h + z·m|³). Its extremes are at the roots of a quadratic in z.
   */
  constructor({ points, weights }: Span) {
    const ax = points[1][0] - points[0][0];
    const ay = points[1][1] - points[0][1];
    const bx = points[2][0] - points[1][0];
    const by = points[2][1] - points[1][1];
    const weight = weights[1] / Math.sqrt(weights[0] * weights[2]);
    const squared = weight * weight;
    const skew = ax * ax + ay * ay - bx * bx - by * by;
    const a = (squared - 1) * skew;
    const b = squared * ((ax - bx) ** 2 + (ay - by) ** 2) + (squared - 1) * ((ax + bx) ** 2 + (ay + by) ** 2);
    const c = squared * skew;
    const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(Math.max(0, b * b - 4 * a * c))) / 2;
    this.#ax = ax;
    this.#ay = ay;
    this.#bx = bx;
    this.#by = by;
    this.#weight = weight;
    this.#oneExtreme = parameterOf(q / a, weight);
    this.#otherExtreme = parameterOf(c / q, weight);
  }

  /** Length per unit of the parameter. */
  rateAt(t: number): number {
    const total = this.#totalAt(t);
    return (2 * this.#scaledSpeedAt(t)) / (total * total);
  }

  /** The least and the greatest signed curvature between two parameters. A conic that doubles back on its line has no bounds. */
  curvatureRange(from: number, to: number): Range {
    const ax = this.#ax;
    const ay = this.#ay;
    const bx = this.#bx;
    const by = this.#by;
    const oneExtreme = this.#oneExtreme;
    const otherExtreme = this.#otherExtreme;
    if (ax * by === ay * bx) return ax * bx + ay * by >= 0 ? [0, 0] : [-Infinity, Infinity];
    const start = this.#curvatureAt(from);
    const end = this.#curvatureAt(to);
    const one = oneExtreme > from && oneExtreme < to ? this.#curvatureAt(oneExtreme) : start;
    const other = otherExtreme > from && otherExtreme < to ? this.#curvatureAt(otherExtreme) : start;
    return [Math.min(start, end, one, other), Math.max(start, end, one, other)];
  }

  #curvatureAt(t: number): number {
    const ratio = this.#totalAt(t) / this.#scaledSpeedAt(t);
    return (this.#weight * (this.#ax * this.#by - this.#ay * this.#bx) * ratio * ratio * ratio) / 2;
  }

  #totalAt(t: number): number {
    return 1 + 2 * t * (1 - t) * (this.#weight - 1);
  }

  #scaledSpeedAt(t: number): number {
    const s = 1 - t;
    const first = s * (this.#weight * s + t);
    const second = t * (this.#weight * t + s);
    return hypot(first * this.#ax + second * this.#bx, first * this.#ay + second * this.#by);
  }
}

function parameterOf(z: number, weight: number): number {
  if (!(Math.abs(z) < 1)) return Number.NaN;
  return (1 - (z * (1 + weight)) / (weight + Math.sqrt(weight * weight * (1 - z * z) + z * z))) / 2;
}

/** A gauge with the span's own parameters, if it is a conic with equal end weights. */
export const gaugeOf = (span: Span): ConicGauge | undefined =>
  span.points.length === 3 && span.weights[0] === span.weights[2] ? new ConicGauge(span) : undefined;
