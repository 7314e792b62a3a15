// A scan of either form as returns in the world's frame, and as how far it saw in each direction.
import { FULL_TURN, positiveAngle } from "../geometry/angle.ts";
import type { Point } from "../geometry/point.ts";
import type { Scan } from "../model/message.ts";

/** Points are sorted into this many directions. */
const SECTORS = 1440;

/** In radians. Points further apart than this say nothing of the floor between them. */
const WIDEST_GAP = 0.03;

/** A place is seen through if the beams this many metres to both sides of it, and so many for each of range, pass it… */
const ASIDE = { metres: 0.075, perMetre: 0.015 };

/** …by this much. One beam alone would erase chair legs, and walls that are seen end on. */
const BEYOND = { metres: 0.1, perMetre: 0.01 };

export class Beams {
  /** How far the longest beam got. */
  longest = 0;
  readonly #scan: Scan;
  /** How far each beam got: 0 for no reading, and NaN for a sector with no point. */
  readonly #reach: Float64Array;
  readonly #first: number;
  readonly #step: number;

  constructor(scan: Scan) {
    this.#scan = scan;
    const isLaser = "ranges" in scan;
    this.#reach = isLaser ? new Float64Array(scan.ranges.length) : new Float64Array(SECTORS).fill(NaN);
    this.#first = isLaser ? scan.from.heading + scan.angleMin : 0;
    this.#step = isLaser ? scan.angleIncrement : FULL_TURN / SECTORS;
  }

  /** Hands over each return, in order. It must be called before `seesThrough`. */
  trace(meet: (at: Point, range: number) => void): void {
    const [scan, reach] = [this.#scan, this.#reach];
    const { x, y } = scan.from;
    if ("ranges" in scan) {
      const { ranges, rangeMin = 0, rangeMax } = scan;
      for (let beam = 0; beam < ranges.length; beam++) {
        const range = ranges[beam];
        if (range === null) reach[beam] = rangeMax;
        else if (rangeMin <= range && range <= rangeMax) {
          const bearing = this.#first + beam * this.#step;
          reach[beam] = range;
          meet([x + range * Math.cos(bearing), y + range * Math.sin(bearing)], range);
        }
      }
    } else {
      for (const point of scan.points) {
        const [dx, dy] = [point[0] - x, point[1] - y];
        const range = Math.sqrt(dx * dx + dy * dy);
        const sector = (Math.round(Math.atan2(dy, dx) / this.#step) + SECTORS) % SECTORS;
        if (!(reach[sector] <= range)) reach[sector] = range;
        meet(point, range);
      }
    }
    let longest = 0;
    for (let beam = 0; beam < reach.length; beam++) if (reach[beam] > longest) longest = reach[beam];
    this.longest = longest;
  }

  seesThrough(x: number, y: number): boolean {
    const [dx, dy] = [x - this.#scan.from.x, y - this.#scan.from.y];
    const range = Math.sqrt(dx * dx + dy * dy);
    const needed = range * (1 + BEYOND.perMetre) + BEYOND.metres;
    if (needed > this.longest || ("ranges" in this.#scan && range < (this.#scan.rangeMin ?? 0))) return false;
    const size = Math.abs(this.#step);
    const middle = positiveAngle(Math.sign(this.#step) * (Math.atan2(dy, dx) - this.#first)) / size;
    const aside = Math.max(Math.atan2(ASIDE.metres, range) + ASIDE.perMetre, "points" in this.#scan ? WIDEST_GAP : 0);
    // Beams that are far apart say nothing of the floor between them.
    if (Math.abs(middle - Math.round(middle)) * size > aside) return false;
    const count = Math.ceil(aside / size);
    const below = Math.floor(middle);
    return this.#allPass(below, -1, count, needed) && this.#allPass(below + 1, 1, count, needed);
  }

  /** Whether there is a beam among so many, and each gets that far. The edge of the field of view ends the count. */
  #allPass(first: number, way: number, count: number, needed: number): boolean {
    const perTurn = Math.round(FULL_TURN / Math.abs(this.#step));
    let passes = false;
    for (let k = 0; k < Math.min(count, this.#reach.length); k++) {
      const beam = (first + way * k + perTurn) % perTurn;
      if (beam >= this.#reach.length) break;
      if (this.#reach[beam] < needed) return false;
      passes ||= this.#reach[beam] >= needed;
    }
    return passes;
  }
}
