import type { MotionModel } from "../search/motion-model.ts";
import { type CostFunction, excess } from "./cost.ts";
import { arcsAreClear, testLines } from "./obstructions.ts";
import { retangent } from "./tangents.ts";
import {
  type Chain,
  type CircleTangent,
  isLooseEnd,
  sweepIn,
  sweepOut,
  type TurningCircle,
} from "./turning-circles.ts";

/** A trial must save this many seconds. */
const LEAST_GAIN = 2e-3;

/** In seconds. Trials win back only a small share of what a full-speed arc's width costs, so less is not worth them. */
const LEAST_AT_STAKE = 0.02;

/** In seconds: what it is worth to have one bend fewer to steer. */
const BEND_PENALTY = 0.02;

/** How many corners one trial may catch on. */
const MOST_CATCHES = 1;

/** One turning circle of the path with a few on either side: all that a trial of that turning circle may change. */
export class Window {
  readonly circle: TurningCircle;
  readonly arriving: CircleTangent | undefined;
  readonly leaving: CircleTangent | undefined;
  /** The chain with the trial that won, once one has. */
  improved: Chain | undefined;
  trials = 0;
  /** The seconds that the last trial would save, clear or not. −Infinity if no path fitted it. */
  saving = -Infinity;
  readonly #chain: Chain;
  readonly #index: number;
  readonly #costs: CostFunction;
  #cost: number | undefined;
  #surcharge?: number;

  constructor(chain: Chain, index: number, costs: CostFunction) {
    this.#chain = chain;
    this.#index = index;
    this.#costs = costs;
    this.circle = chain.circles[index];
    this.arriving = chain.lines[index];
    this.leaving = chain.lines[index + 1];
  }

  isLooseEnd(closed: boolean): boolean {
    return isLooseEnd(this.#chain, this.#index, closed);
  }

  /** Arcs that are taken at full speed can save only the length that their width adds, unless a turning limit ties them to others. */
  hasLittleAtStake({ fullRadius, pivots, robot }: MotionModel): boolean {
    const { circle } = this;
    const before = Math.abs(circle.radiusIn);
    const after = Math.abs(circle.radiusOut);
    if (!pivots || Math.min(before, after) < fullRadius) return false;
    const added =
      before * excess(Math.abs(sweepIn(circle, this.arriving))) +
      after * excess(Math.abs(sweepOut(circle, this.leaving)));
    return added / robot.maxSpeed < LEAST_AT_STAKE;
  }

  /** The turning circle so many places on, if the window holds it. */
  neighbour(offset: number): TurningCircle | undefined {
    const index = this.#index + offset;
    return index < 0 ? undefined : this.#chain.circles[index];
  }

  /**
   * Tries another turning circle in this one's place, and perhaps another in the next one's. It wins if it saves `gain` and is
   * clear. Costing is far quicker than testing, so it comes first.
   */
  tryCircle(circle: TurningCircle, gain = LEAST_GAIN, next?: TurningCircle): boolean {
    const trial: Chain = { circles: this.#chain.circles.slice(), lines: this.#chain.lines.slice() };
    replace(trial, this.#index, circle);
    if (next) replace(trial, this.#index + 1, next);
    return this.#wins(trial, circle, gain);
  }

  /** Tries the path with one tangent in place of this turning circle and its two. */
  tryWithout(): boolean {
    const { circles, lines } = this.#chain;
    const trial = { circles: circles.toSpliced(this.#index, 1), lines: lines.toSpliced(this.#index, 2, undefined) };
    return this.#wins(trial, this.circle, -BEND_PENALTY);
  }

  #wins(trial: Chain, circle: TurningCircle, gain: number): boolean {
    this.trials++;
    this.saving = -Infinity;
    const before = this.#chain;
    if (!retangent(trial)) return false;

    this.#cost ??= this.#costs.cost(before);
    const isTested = (line: CircleTangent) => before.lines.includes(line);
    const radius = Math.max(Math.abs(circle.radiusIn), Math.abs(circle.radiusOut));
    for (let catches = 0; catches <= MOST_CATCHES; catches++) {
      const saving = this.#cost - this.#costs.cost(trial);
      if (catches === 0) this.saving = saving;
      if (!(saving + circle.anchor.surcharge > gain)) return false;
      const lines = testLines(trial, isTested, radius);
      if (lines === "caught") continue;
      if (lines === "stuck" || !arcsAreClear(trial, before)) return false;
      this.#surcharge ??= this.#costs.surcharge(before);
      const added = this.#costs.surcharge(trial) - this.#surcharge;
      if (added >= Math.min(saving - gain, this.#costs.mostSurcharge(circle))) return false;
      circle.anchor.surcharge = Math.max(0, circle.anchor.surcharge + added);
      this.improved = trial;
      return true;
    }
    return false;
  }
}

function replace({ circles, lines }: Chain, i: number, circle: TurningCircle): void {
  circles[i] = circle;
  if (i > 0) lines[i] = undefined;
  if (i + 1 < circles.length) lines[i + 1] = undefined;
}
