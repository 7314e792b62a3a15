import type { Box } from "../geometry/box.ts";
import { doubled } from "../geometry/doubled.ts";
import type { Point } from "../geometry/point.ts";
import type { Capsule } from "../geometry/segment.ts";

/** Where a capsule's numbers lie in `Capsules.data`, counted from `STRIDE` times its id. */
export const AX = 0;
export const AY = 1;
export const BX = 2;
export const BY = 3;
export const RADIUS = 4;
/**
 * A capsule's end `a` is a corner that a route may go round. This vector points from there back along the outline:
 * zero at a wall's end and for a circle, and NaN where the outline has no corner that sticks out.
 */
export const BACK_X = 5;
export const BACK_Y = 6;
/** -1 with the solid on the right on the way from `a` to `b`, 1 with it on the left, 0 for a wall. Only a hint. */
export const SOLID_SIDE = 7;
export const STRIDE = 8;

/** All the world's capsules in one flat array. The ids of removed ones are used again. */
export class Capsules {
  data = new Float64Array(64 * STRIDE);
  readonly #owners: string[] = [];
  /** Made on first use, as most of a large map is never looked at. */
  readonly #objects: (Capsule | undefined)[] = [];
  readonly #vacant: number[] = [];

  add(owner: string, a: Point, b: Point, radius: number, back: Point | undefined, solidSide: number): number {
    const id = this.#vacant.pop() ?? this.#owners.length;
    const at = id * STRIDE;
    if (at === this.data.length) this.data = doubled(this.data);
    const { data } = this;
    data[at + AX] = a[0];
    data[at + AY] = a[1];
    data[at + BX] = b[0];
    data[at + BY] = b[1];
    data[at + RADIUS] = radius;
    data[at + BACK_X] = back ? back[0] : NaN;
    data[at + BACK_Y] = back ? back[1] : NaN;
    data[at + SOLID_SIDE] = solidSide;
    this.#owners[id] = owner;
    this.#objects[id] = undefined;
    return id;
  }

  remove(id: number): void {
    this.#vacant.push(id);
  }

  get count(): number {
    return this.#owners.length - this.#vacant.length;
  }

  get(id: number): Capsule {
    const { data } = this;
    const at = id * STRIDE;
    this.#objects[id] ??= {
      a: [data[at + AX], data[at + AY]],
      b: [data[at + BX], data[at + BY]],
      radius: data[at + RADIUS],
    };
    return this.#objects[id];
  }

  ownerOf(id: number): string {
    return this.#owners[id];
  }

  boxOf(id: number): Box {
    const { data } = this;
    const at = id * STRIDE;
    const radius = data[at + RADIUS];
    return [
      Math.min(data[at + AX], data[at + BX]) - radius,
      Math.min(data[at + AY], data[at + BY]) - radius,
      Math.max(data[at + AX], data[at + BX]) + radius,
      Math.max(data[at + AY], data[at + BY]) + radius,
    ];
  }
}
