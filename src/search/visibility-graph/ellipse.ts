import { distance, type Point, subtract, unit } from "../../geometry/point.ts";
import { squaredGap } from "./viewpoint.ts";

/** Where the corners lie that a route of at most some length could pass within `rest` of. */
export class Ellipse {
  readonly #from: Point;
  readonly #to: Point;
  readonly #axis: Point;
  readonly #length: number;
  readonly #halfWidth: number;

  constructor(from: Point, to: Point, length: number, rest: number) {
    this.#from = from;
    this.#to = to;
    this.#axis = unit(subtract(to, from));
    this.#length = length + 2 * rest;
    this.#halfWidth = Math.sqrt(Math.max(0, length ** 2 - distance(from, to) ** 2)) / 2 + rest;
  }

  /** True only if all of the box at `at` is outside. */
  misses(boxes: Float64Array, at: number): boolean {
    const from = this.#from;
    const to = this.#to;
    const axis = this.#axis;
    const minX = boxes[at] - from[0];
    const minY = boxes[at + 1] - from[1];
    const maxX = boxes[at + 2] - from[0];
    const maxY = boxes[at + 3] - from[1];
    const aside = Math.abs(axis[0] * (minY + maxY) - axis[1] * (minX + maxX));
    const across = Math.abs(axis[0]) * (maxY - minY) + Math.abs(axis[1]) * (maxX - minX);
    if (aside - across > 2 * this.#halfWidth) return true;
    const toGoal = squaredGap(boxes[at] - to[0], boxes[at + 1] - to[1], boxes[at + 2] - to[0], boxes[at + 3] - to[1]);
    return Math.sqrt(squaredGap(minX, minY, maxX, maxY)) + Math.sqrt(toGoal) > this.#length;
  }
}
