import { FULL_TURN } from "../geometry/angle.ts";
import type { MotionModel } from "./motion-model.ts";
import type { Move } from "./primitives.ts";

/** The most that one move of the coarsest lattice turns, in radians: about a dozen moves to a circle. */
const COARSEST_TURN = 0.5;

/** A cell is smaller than a move, so that every move leaves it. */
const CELL_SHARE = 0.7;

/** The moves and cells of a search at one resolution. */
export class Lattice {
  readonly step: number;
  readonly cell: number;
  readonly headings: number;
  /** Of a turn at the usual radius. */
  readonly costPerRadian: number;
  readonly #turn: number;
  readonly #moves: readonly Move[];
  readonly #model: MotionModel;

  /** Each level is twice as fine as the one before. */
  constructor(model: MotionModel, level: number) {
    const { usual, tightest, size, robot } = model;
    this.#model = model;
    this.step = Math.max(Math.min(COARSEST_TURN * usual, size), size / 5) / 2 ** level;
    this.#turn = Math.min(this.step / usual, COARSEST_TURN / 2 ** level);
    this.cell = CELL_SHARE * this.step;
    this.headings = Math.ceil(FULL_TURN / (CELL_SHARE * this.#turn));
    this.costPerRadian = model.costOf([{ length: usual, turn: 1 }]);
    const forwards = [
      { length: this.step, turn: 0 },
      { length: 3 * this.step, turn: 0 },
      ...[...new Set([2.3 * usual, usual, tightest])].flatMap((radius) => this.#arcs(radius, 1)),
    ];
    const backwards = robot.canReverse ? forwards.map(({ length, turn }) => ({ length: -length, turn })) : [];
    this.#moves = [...forwards, ...backwards, ...(model.pivots ? this.#arcs(0, 1) : [])];
  }

  /** A vehicle that is still braking has its own: as sharp as its speed allows, and straight on to rest. */
  movesAt(speed: number): readonly Move[] {
    if (speed === 0) return this.#moves;
    const { tightest } = this.#model;
    const gear = Math.sign(speed);
    const radius = Math.max(tightest, this.#model.radiusFor(speed));
    const toRest = Math.max(1.001 * this.#model.brakingLength(speed), this.step / 100);
    const straights = [this.step, toRest].map((length) => ({ length: gear * length, turn: 0 }));
    return [...straights, ...this.#arcs(radius, gear), ...this.#arcs(2.3 * radius, gear)];
  }

  /** Whether half of a blocked move is worth trying. */
  halves({ length, turn }: Move): boolean {
    return Math.abs(length) <= this.step && (Math.abs(length) > 0.6 * this.step || Math.abs(turn) > 0.6 * this.#turn);
  }

  #arcs(radius: number, gear: number): Move[] {
    const turn = Math.min(this.#turn, this.step / radius);
    return [turn, -turn].map((signed) => ({ length: gear * turn * radius, turn: signed }));
  }
}
