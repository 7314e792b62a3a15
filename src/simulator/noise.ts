/** A number from the standard normal distribution, by the Box-Muller transform. */
export const normal = (random: () => number): number =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** An error that has driven this many metres has forgotten most of what it was. */
const MEMORY = 2;

/** An error that wanders as the robot moves, as a localiser's does: a first-order Gauss-Markov process. */
export class Drift {
  value = 0;
  readonly #deviation: number;
  readonly #random: () => number;

  constructor(deviation: number, random: () => number) {
    this.#deviation = deviation;
    this.#random = random;
  }

  advance(metres: number): void {
    const kept = Math.exp(-metres / MEMORY);
    this.value = kept * this.value + this.#deviation * Math.sqrt(1 - kept ** 2) * normal(this.#random);
  }
}
