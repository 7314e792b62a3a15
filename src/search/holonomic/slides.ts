// A slide is a holonomic robot's straight: its place and its heading both change evenly from one pose to another.
import { turnBetween } from "../../geometry/angle.ts";
import { bearing, distance, lerp } from "../../geometry/point.ts";
import type { Primitive } from "../../geometry/sweep.ts";
import type { CollisionChecker } from "../collision-checker.ts";
import type { Pose2D } from "../primitives.ts";
import { type CostMap, WRONG_WAY } from "../zones/cost-map.ts";

/** A slide is tested as rotations about fixed centres, which stray from it by at most this share of the body's reach. */
const STRAY = 0.01;

/** In radians a metre. A slide that turns less is tested as if it did not. */
const LEAST_TURNING = 1e-5;

export const poseBetween = (from: Pose2D, to: Pose2D, share: number): Pose2D => ({
  at: lerp(from.at, to.at, share),
  heading: from.heading + share * turnBetween(from.heading, to.heading),
});

/** What slides cost a body in its world. */
export class Slides {
  readonly checker: CollisionChecker;
  readonly #zones?: CostMap;

  /** The checker must know no zones: they charge for the slide's own line. */
  constructor(checker: CollisionChecker, zones?: CostMap) {
    this.checker = checker;
    this.#zones = zones;
  }

  /** In metres: a turn counts as the way that the body's furthest corner goes. */
  between(from: Pose2D, to: Pose2D): number {
    const [x, y] = [to.at[0] - from.at[0], to.at[1] - from.at[1]];
    return Math.sqrt(x * x + y * y + (this.checker.outer * turnBetween(from.heading, to.heading)) ** 2);
  }

  /** With what zones and nearness to walls add. Infinity if it is blocked, or costs more than is affordable. */
  costOf(from: Pose2D, to: Pose2D, affordable = Infinity): number {
    const { checker } = this;
    const surcharge = this.#zones?.alongLine(from.at, to.at) ?? 0;
    const plain = this.between(from, to) + surcharge;
    if (surcharge >= WRONG_WAY || plain >= affordable) return Infinity;
    const [chord, course, whole] = [
      distance(from.at, to.at),
      bearing(from.at, to.at),
      turnBetween(from.heading, to.heading),
    ];
    const turns = Math.abs(whole) > LEAST_TURNING * chord;
    const count = Math.ceil(
      Math.max(1, Math.abs(whole) / 0.75, Math.sqrt((chord * Math.abs(whole)) / (8 * STRAY * checker.outer))),
    );
    const turn = turns ? whole / count : 0;
    const length = turns ? (chord * turn) / (2 * count * Math.sin(turn / 2)) : chord / count;
    const heading = course - turn / 2;
    const parts = Array.from({ length: count }, (_, i): Primitive => {
      const start = poseBetween(from, to, i / count);
      return { from: start.at, heading, length, turn, slip: start.heading - heading };
    });
    const stray = turns ? (length * Math.abs(turn)) / 8 : checker.outer * Math.abs(whole);
    return plain + checker.crowding(parts, affordable - plain, stray);
  }

  isClear(from: Pose2D, to: Pose2D): boolean {
    return this.costOf(from, to) < Infinity;
  }
}
