import { wrapAngle } from "../../geometry/angle.ts";
import { bearing, distance, type Point } from "../../geometry/point.ts";
import type { MotionModel } from "../motion-model.ts";
import type { Pose2D } from "../primitives.ts";

/** Only so many of a bucket's poses are looked at, so that a crowded one costs no more than a sparse one. */
const LOOKS_PER_BUCKET = 16;

/** Roughly what the way from one pose to another costs in open space. */
export function roughCost({ usual, robot }: MotionModel, from: Pose2D, to: Pose2D): number {
  const apart = distance(from.at, to.at);
  const towards = bearing(from.at, to.at);
  const along = (chord: number) => {
    const leaving = wrapAngle(chord - from.heading);
    const arriving = wrapAngle(to.heading - chord);
    // A cubic with these end angles bends this sharply. Beyond the turning limit it takes a loop, or more gears.
    const sharpest = Math.max(Math.abs(4 * leaving - 2 * arriving), Math.abs(4 * arriving - 2 * leaving)) / apart;
    const detour = sharpest * usual < 1.4 ? 0 : 4 * usual;
    return apart + usual * (Math.abs(leaving) + Math.abs(arriving)) + detour;
  };
  return robot.canReverse ? Math.min(along(towards), along(towards + Math.PI) + apart / 4) : along(towards);
}

/** Poses by place, for finding those near another. */
export class Neighbourhood<T extends Pose2D> {
  readonly #buckets = new Map<number, T[]>();
  readonly #origin: Point;
  readonly #width: number;

  constructor(origin: Point, width: number) {
    this.#origin = origin;
    this.#width = width;
  }

  add(pose: T): void {
    const key = this.#keyOf(pose.at);
    const bucket = this.#buckets.get(key);
    if (bucket) bucket.push(pose);
    else this.#buckets.set(key, [pose]);
  }

  /** Of those within a bucket or so, the one with the least finite score. */
  best(at: Point, score: (pose: T) => number): T | undefined {
    const middle = this.#keyOf(at);
    let best: T | undefined;
    let least = Infinity;
    for (let around = 0; around < 9; around++) {
      const bucket = this.#buckets.get(middle + (Math.floor(around / 3) - 1) * 2 ** 15 + (around % 3) - 1) ?? [];
      const stride = Math.ceil(bucket.length / LOOKS_PER_BUCKET);
      for (let i = bucket.length - 1; i >= 0; i -= stride) {
        const found = score(bucket[i]);
        if (found < least) [best, least] = [bucket[i], found];
      }
    }
    return best;
  }

  #keyOf(at: Point): number {
    return (
      Math.floor((at[0] - this.#origin[0]) / this.#width) * 2 ** 15 +
      Math.floor((at[1] - this.#origin[1]) / this.#width)
    );
  }
}
