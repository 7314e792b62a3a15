/** Uniform numbers in [0, 1) that depend on the seed alone: a Weyl sequence through MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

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
