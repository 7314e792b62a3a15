// What every search and smoothing minimise: the time to drive, by one backward and one forward pass over the speeds.
import type { Robot } from "../model/robot.ts";

/** Of two ways that are about as quick, the shorter is better: length counts for this share of its time. */
export const LENGTH_PENALTY = 0.1;

/** Seconds for each m/s by which the robot is too fast to take the path. */
const ENTRY_PENALTY = 1e3;

/** A stretch of path as pieces of one speed limit each. A stop is a piece of no length with a limit of 0. */
export class DriveTime {
  readonly #robot: Robot;
  readonly #top: number;
  readonly #lengths: number[] = [];
  readonly #limits: number[] = [];
  /** The most from which the robot can brake for all that follows, at the start of each piece. */
  readonly #speeds: number[] = [0];
  #count = 0;

  /** `top` is the speed at which the robot drives beyond the stretch. */
  constructor(robot: Robot, top: number) {
    this.#robot = robot;
    this.#top = top;
  }

  add(length: number, limit: number): void {
    this.#lengths[this.#count] = length;
    this.#limits[this.#count++] = limit;
  }

  /**
   * The seconds for the pieces that were added since it was last asked. With no `entrySpeed`, or no rest at the end, the
   * stretch pays for the braking before it, or the speeding up after it, that it forces below its end piece's limit.
   */
  take(entrySpeed?: number, endsAtRest = false): number {
    const { maxAcceleration: up, maxDeceleration: down } = this.#robot;
    const lengths = this.#lengths;
    const limits = this.#limits;
    const speeds = this.#speeds;
    const count = this.#count;
    this.#count = 0;
    if (count === 0) return 0;
    while (speeds.length <= count) speeds.push(0);
    speeds[count] = endsAtRest ? 0 : this.#top;
    for (let i = count - 1; i >= 0; i--) {
      const exit = Math.min(speeds[i + 1], limits[i]);
      speeds[i + 1] = exit;
      speeds[i] = Math.min(limits[i], Math.sqrt(exit * exit + 2 * down * lengths[i]));
    }
    let speed = Math.min(speeds[0], entrySpeed ?? this.#top);
    let time =
      entrySpeed === undefined
        ? this.#lostBetween(speed, limits[0], down)
        : ENTRY_PENALTY * (Math.min(entrySpeed, this.#top) - speed);
    const perUp = 1 / (2 * up);
    const perDown = 1 / (2 * down);
    const perBoth = 1 / (up + down);
    const perMetre = LENGTH_PENALTY / this.#top;
    for (let i = 0; i < count; i++) {
      const length = lengths[i];
      const exit = Math.min(speeds[i + 1], Math.sqrt(speed * speed + 2 * up * length));
      if (length > 0) {
        const unbounded = (2 * up * down * length + down * speed * speed + up * exit * exit) * perBoth;
        const peak = Math.min(limits[i], Math.sqrt(unbounded));
        const lost = (peak - speed) ** 2 * perUp + (peak - exit) ** 2 * perDown;
        time += (length + lost) / peak + perMetre * length;
      }
      speed = exit;
    }
    return endsAtRest ? time : time + this.#lostBetween(speed, limits[count - 1], up);
  }

  /** What a change between two speeds loses against the top speed. */
  #lostBetween(slower: number, faster: number, rate: number): number {
    return ((this.#top - slower) ** 2 - (this.#top - faster) ** 2) / (2 * rate * this.#top);
  }
}
