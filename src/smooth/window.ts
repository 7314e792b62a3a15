import { arcsAreClear, testLines } from "./clear.ts";
import type { Pricer } from "./price.ts";
import { pullTaut } from "./taut.ts";
import { isLooseEnd, type Line, type Stretch, type Wheel } from "./wheel.ts";

/** A trial must save this many seconds. */
const LEAST_GAIN = 2e-3;

/** How many corners one trial may catch on. */
const MOST_CATCHES = 1;

/** One wheel of the belt with a few on either side: all that a trial of that wheel may change. */
export class Window {
  readonly wheel: Wheel;
  readonly arriving: Line | undefined;
  readonly leaving: Line | undefined;
  /** The stretch with the trial that won, once one has. */
  improved: Stretch | undefined;
  trials = 0;
  readonly #stretch: Stretch;
  readonly #index: number;
  readonly #pricer: Pricer;
  readonly #price: number;

  constructor(stretch: Stretch, index: number, pricer: Pricer) {
    this.#stretch = stretch;
    this.#index = index;
    this.#pricer = pricer;
    this.#price = pricer.price(stretch);
    this.wheel = stretch.wheels[index];
    this.arriving = stretch.lines[index];
    this.leaving = stretch.lines[index + 1];
  }

  isLooseEnd(closed: boolean): boolean {
    return isLooseEnd(this.#stretch, this.#index, closed);
  }

  /** The wheel so many places on, if the window holds it. */
  neighbour(offset: number): Wheel | undefined {
    return this.#stretch.wheels[this.#index + offset];
  }

  /**
   * Tries another wheel in this one's place, and perhaps another in the next one's. It wins if it saves `gain` and is
   * clear. Pricing is far quicker than testing, so it comes first.
   */
  tryWheel(wheel: Wheel, gain = LEAST_GAIN, next?: Wheel): boolean {
    this.trials++;
    const before = this.#stretch;
    const trial: Stretch = { wheels: before.wheels.slice(), lines: before.lines.slice() };
    replace(trial, this.#index, wheel);
    if (next) replace(trial, this.#index + 1, next);
    if (!pullTaut(trial)) return false;

    const isTested = (line: Line) => before.lines.includes(line);
    const radius = Math.max(Math.abs(wheel.radiusIn), Math.abs(wheel.radiusOut));
    for (let catches = 0; catches <= MOST_CATCHES; catches++) {
      if (!(this.#pricer.price(trial) < this.#price - gain)) return false;
      const lines = testLines(trial, isTested, radius);
      if (lines === "caught") continue;
      if (lines === "stuck" || !arcsAreClear(trial, before)) return false;
      this.improved = trial;
      return true;
    }
    return false;
  }
}

function replace({ wheels, lines }: Stretch, i: number, wheel: Wheel): void {
  wheels[i] = wheel;
  if (i > 0) lines[i] = undefined;
  if (i + 1 < wheels.length) lines[i + 1] = undefined;
}
