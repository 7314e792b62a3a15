// A convex quadratic program along a chain of knots, solved by a primal-dual interior-point method (Nocedal and Wright,
// Numerical Optimization, chapter 16). Each term ties only two neighbouring knots, so a step is one banded Cholesky solve.
import { doubled } from "../geometry/doubled.ts";

/** The unknowns of one knot. */
export const UNKNOWNS = 3;

/** A linear form in the unknowns of a knot and the next. */
export type LinearForm = readonly [number, number, number, number, number, number];

const BAND = 2 * UNKNOWNS;

/** The mean product of slack and multiplier, at the start, for costs of about 1 a knot. */
const FIRST_GAP = 0.1;

const MOST_STEPS = 40;

/** How much of the way to a bound one step may go. */
const TO_THE_BOUNDARY = 0.99;

const LIMIT = { first: BAND, bound: BAND + 1, compliance: BAND + 2, size: BAND + 3 } as const;
const USUAL_LIMITS_A_KNOT = 16;

export class QuadraticProgram {
  readonly #size: number;
  /** The upper band: entry (i, i + k) is at `BAND * i + k`. */
  readonly #hessian: Float64Array;
  readonly #gradient: Float64Array;
  readonly #isHeld: Uint8Array;
  /** For each limit, its row and then the fields of `LIMIT`. */
  #limits: Float64Array;
  #count = 0;

  constructor(knots: number) {
    this.#size = UNKNOWNS * knots;
    this.#hessian = new Float64Array(BAND * this.#size);
    this.#gradient = new Float64Array(this.#size);
    this.#limits = new Float64Array(LIMIT.size * USUAL_LIMITS_A_KNOT * knots);
    this.#isHeld = new Uint8Array(this.#size);
  }

  /** Keeps one unknown at 0. */
  hold(knot: number, unknown: number): void {
    this.#isHeld[UNKNOWNS * knot + unknown] = 1;
  }

  /** Adds `slope · y + bend · y² / 2` to the cost, where y is the row's value. */
  addCost(knot: number, row: LinearForm, slope: number, bend: number): void {
    const first = UNKNOWNS * knot;
    for (let i = 0; i < BAND; i++) {
      if (row[i] === 0) continue;
      this.#gradient[first + i] += slope * row[i];
      for (let k = i; k < BAND; k++) this.#hessian[BAND * (first + i) + k - i] += bend * row[i] * row[k];
    }
  }

  /** Asks that `sign · row ≤ bound`. An excess costs its square over twice the compliance, so there is always a solution. */
  addLimit(knot: number, row: LinearForm, sign: number, bound: number, compliance: number): void {
    const at = LIMIT.size * this.#count++;
    if (at === this.#limits.length) this.#limits = doubled(this.#limits);
    const limits = this.#limits;
    for (let k = 0; k < BAND; k++) limits[at + k] = sign * row[k];
    limits[at + LIMIT.first] = UNKNOWNS * knot;
    limits[at + LIMIT.bound] = bound;
    limits[at + LIMIT.compliance] = compliance;
  }

  /** It stops once the mean product of slack and multiplier is under `lastGap`. */
  solve(lastGap: number): Float64Array {
    const [x, step] = [new Float64Array(this.#size), new Float64Array(this.#size)];
    const matrix = new Float64Array(this.#hessian.length);
    const limits = new Limits(this.#limits, this.#count);
    let target = 0.3 * FIRST_GAP;
    for (let round = 0; round < MOST_STEPS; round++) {
      matrix.set(this.#hessian);
      this.#descentAt(x, step);
      limits.addTo(matrix, step, target);
      solveBanded(matrix, step, this.#isHeld);
      const length = limits.longestStep(step);
      for (let i = 0; i < x.length; i++) x[i] += length * step[i];
      const gap = limits.advance(length);
      if (gap < lastGap && limits.unmet < 10 * lastGap) break;
      // After a short step the iterate is far from the central path, so the next one aims less low.
      target = Math.max(lastGap / 2, gap * Math.max(0.1, 0.6 * (1 - length)));
    }
    return x;
  }

  /** Minus the cost's gradient. */
  #descentAt(x: Float64Array, into: Float64Array): void {
    const [size, hessian] = [this.#size, this.#hessian];
    for (let i = 0; i < size; i++) into[i] = -this.#gradient[i] - hessian[BAND * i] * x[i];
    for (let i = 0; i < size; i++) {
      for (let k = 1; k < BAND && i + k < size; k++) {
        into[i] -= hessian[BAND * i + k] * x[i + k];
        into[i + k] -= hessian[BAND * i + k] * x[i];
      }
    }
  }
}

/** Each limit's slack and multiplier, which stay positive while their product is led down to 0. */
class Limits {
  /** The share of the first residuals that is left. */
  unmet = 1;
  readonly #data: Float64Array;
  readonly #slack: Float64Array;
  readonly #multiplier: Float64Array;
  readonly #slackStep: Float64Array;
  readonly #multiplierStep: Float64Array;
  readonly #stiffness: Float64Array;
  readonly #residual: Float64Array;

  constructor(data: Float64Array, count: number) {
    const all = new Float64Array(6 * count);
    const part = (i: number) => all.subarray(i * count, (i + 1) * count);
    this.#data = data;
    [this.#slack, this.#multiplier, this.#slackStep] = [part(0), part(1), part(2)];
    [this.#multiplierStep, this.#stiffness, this.#residual] = [part(3), part(4), part(5)];
    for (let j = 0, at = 0; j < count; j++, at += LIMIT.size) {
      const bound = data[at + LIMIT.bound];
      this.#slack[j] = Math.max(Math.abs(bound), 0.3);
      this.#multiplier[j] = FIRST_GAP / this.#slack[j];
      this.#residual[j] = this.#slack[j] - data[at + LIMIT.compliance] * this.#multiplier[j] - bound;
    }
  }

  /** Adds their part of the Newton system for a product of `target`. */
  addTo(band: Float64Array, side: Float64Array, target: number): void {
    const data = this.#data;
    for (let j = 0, at = 0; j < this.#slack.length; j++, at += LIMIT.size) {
      const first = data[at + LIMIT.first] | 0;
      const inverse = 1 / this.#multiplier[j];
      const stiffness = 1 / (this.#slack[j] * inverse + data[at + LIMIT.compliance]);
      this.#stiffness[j] = stiffness;
      this.#multiplierStep[j] = stiffness * (this.unmet * this.#residual[j] + target * inverse - this.#slack[j]);
      const pull = this.#multiplier[j] + this.#multiplierStep[j];
      for (let i = 0; i < BAND; i++) {
        const entry = data[at + i];
        if (entry === 0) continue;
        side[first + i] -= pull * entry;
        const diagonal = BAND * (first + i) - i;
        for (let k = i; k < BAND; k++) band[diagonal + k] += stiffness * entry * data[at + k];
      }
    }
  }

  /** The share of a Newton step that keeps them all positive. */
  longestStep(step: Float64Array): number {
    const data = this.#data;
    let length = 1 / TO_THE_BOUNDARY;
    for (let j = 0, at = 0; j < this.#slack.length; j++, at += LIMIT.size) {
      const first = data[at + LIMIT.first] | 0;
      let change = 0;
      for (let k = 0; k < BAND; k++) change += data[at + k] * step[first + k];
      const multiplierStep = this.#multiplierStep[j] + this.#stiffness[j] * change;
      const slackStep = data[at + LIMIT.compliance] * multiplierStep - change - this.unmet * this.#residual[j];
      this.#multiplierStep[j] = multiplierStep;
      this.#slackStep[j] = slackStep;
      if (this.#slack[j] + length * slackStep < 0) length = -this.#slack[j] / slackStep;
      if (this.#multiplier[j] + length * multiplierStep < 0) length = -this.#multiplier[j] / multiplierStep;
    }
    return TO_THE_BOUNDARY * length;
  }

  /** Takes that share of the step, and gives the mean product. */
  advance(length: number): number {
    let sum = 0;
    for (let j = 0; j < this.#slack.length; j++) {
      this.#slack[j] += length * this.#slackStep[j];
      this.#multiplier[j] += length * this.#multiplierStep[j];
      sum += this.#slack[j] * this.#multiplier[j];
    }
    this.unmet *= 1 - length;
    return sum / (this.#slack.length || 1);
  }
}

/** Elimination in place, which leaves the solution in `side`. A held unknown has an infinite pivot. */
function solveBanded(band: Float64Array, side: Float64Array, isHeld: Uint8Array): void {
  const size = side.length;
  for (let i = 0; i < size; i++) {
    const row = BAND * i;
    const width = Math.min(BAND - (i % UNKNOWNS), size - i);
    const inverse = isHeld[i] || !(band[row] > 0) ? 0 : 1 / band[row];
    band[row] = inverse;
    for (let k = 1; k < width; k++) {
      const factor = band[row + k] * inverse;
      for (let m = k; m < width; m++) band[BAND * (i + k) + m - k] -= factor * band[row + m];
      side[i + k] -= factor * side[i];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const width = Math.min(BAND - (i % UNKNOWNS), size - i);
    for (let k = 1; k < width; k++) side[i] -= band[BAND * i + k] * side[i + k];
    side[i] *= band[BAND * i];
  }
}
