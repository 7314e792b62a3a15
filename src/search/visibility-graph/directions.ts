import { doubled } from "../../geometry/doubled.ts";
import type { Point } from "../../geometry/point.ts";

/** The measure of a whole turn in slants. */
export const ALL_SLANTS = 4;

/** Stands in for a vector's heading, without the trigonometry: it rises with the heading, from 0 to 4. */
export function slantOf(x: number, y: number): number {
  const share = x / (Math.abs(x) + Math.abs(y));
  return y < 0 ? 3 + share : 1 - share;
}

/** A vector with that slant. */
export const vectorOf = (slant: number): Point => [
  Math.abs(slant - 2) - 1,
  slant < 2 ? 1 - Math.abs(slant - 1) : Math.abs(slant - 3) - 1,
];

/** The slants anticlockwise from `low` to `high`: past east, if `high` is the smaller. */
export interface SlantRange {
  readonly low: number;
  readonly high: number;
}

/** A set of directions. */
export class Directions {
  /** In order: where the first range begins, where it ends, where the next begins, and so on. */
  #bounds = new Float64Array(64);
  #count = 0;

  reset({ low, high }: SlantRange): void {
    const bounds = this.#bounds;
    if (low <= high) {
      bounds[0] = low;
      bounds[1] = high;
      this.#count = 2;
    } else {
      bounds[0] = 0;
      bounds[1] = high;
      bounds[2] = low;
      bounds[3] = ALL_SLANTS;
      this.#count = 4;
    }
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  meets({ low, high }: SlantRange): boolean {
    const bounds = this.#bounds;
    const count = this.#count;
    if (low > high) return count > 0 && (bounds[0] <= high || bounds[count - 1] >= low);
    const next = this.#countBelow(low);
    return next < count && (next % 2 === 1 || bounds[next] <= high);
  }

  remove({ low, high }: SlantRange): this {
    if (low > high) {
      this.#cut(low, Infinity);
      this.#cut(-Infinity, high);
    } else this.#cut(low, high);
    return this;
  }

  #cut(low: number, high: number): void {
    const first = this.#countBelow(low);
    let last = first;
    while (last < this.#count && this.#bounds[last] <= high) last++;
    // An odd count of bounds before an end of the cut means that it splits a range, and becomes a bound itself.
    const rest = first + (first % 2) + (last % 2);
    if (this.#count + 2 > this.#bounds.length) this.#bounds = doubled(this.#bounds);
    const bounds = this.#bounds;
    const count = this.#count;
    if (rest < last) for (let i = last; i < count; i++) bounds[i + rest - last] = bounds[i];
    if (rest > last) for (let i = count - 1; i >= last; i--) bounds[i + rest - last] = bounds[i];
    if (first % 2 === 1) bounds[first] = low;
    if (last % 2 === 1) bounds[rest - 1] = high;
    this.#count += rest - last;
  }

  #countBelow(slant: number): number {
    const bounds = this.#bounds;
    let low = 0;
    for (let high = this.#count; low < high; ) {
      const middle = (low + high) >> 1;
      if (bounds[middle] < slant) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
