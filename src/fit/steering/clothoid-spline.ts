// A smoothing spline of clothoids: knots that stay near a given path, while the curvature changes as gently as it can.
// It minimises ∫ (offset² / h³ + h³ κ′²) ds, which spreads a jump in curvature over about 3h, by Gauss–Newton steps.
import { type Knot, legBetween } from "../../curves/knot.ts";
import { QUARTER_TURN } from "../../geometry/angle.ts";
import { advance } from "../../geometry/point.ts";
import { type LinearForm, QuadraticProgram } from "../quadratic-program.ts";

/** A place on the given path, from which a knot may move sideways. */
export interface SlidingKnot extends Knot {
  /** The h above, in metres. */
  readonly scale: number;
  /** How far its knot may move, in metres, and whether that must keep the site's heading and curvature. */
  readonly slack: number;
  readonly holdsHeading: boolean;
  readonly holdsCurvature: boolean;
}

/** Asks that the body's point `lever` metres ahead of a knot moves at most `bound` towards a side (1 is left). */
interface Wall {
  readonly knot: number;
  readonly side: number;
  readonly lever: number;
  readonly bound: number;
}

/** A typical offset, as a share of the scale. The program's costs and limits are in this unit. */
const UNIT = 0.03;

/** How many times its true cost a piece pays for not being a clothoid. */
const STIFFNESS = 10;

/** Limits give way by this much, in units, for a unit of force. */
const COMPLIANCE = 1e-5;

/** In units. The steps end once no knot moves further. */
const SETTLED = 0.02;
const MOST_STEPS = 5;

export class ClothoidSpline {
  readonly #sites: readonly SlidingKnot[];
  readonly #maxCurvature: number;
  readonly #walls: Wall[] = [];
  /** For each knot: its offset to the left, its turn from the site's heading, and its curvature. */
  readonly #unknowns: number[][];

  constructor(sites: readonly SlidingKnot[], maxCurvature: number) {
    this.#sites = sites;
    this.#maxCurvature = maxCurvature;
    this.#unknowns = sites.map(({ curvature }) => [0, 0, curvature]);
  }

  /** The next solution keeps this point of the body `depth` metres further from a side than the last did. */
  push(knot: number, side: number, lever: number, depth: number): void {
    const [offset, turn] = this.#unknowns[knot];
    this.#walls.push({ knot, side, lever, bound: side * (offset + lever * turn) - depth });
  }

  /** Undefined if the steps run away. */
  solve(): Knot[] | undefined {
    for (let step = 0, moved = Infinity; step < MOST_STEPS && moved > SETTLED; step++) {
      const change = this.#program().solve(1e-4);
      moved = 0;
      for (const [i, unknowns] of this.#unknowns.entries()) {
        for (let k = 0; k < 3; k++) unknowns[k] += change[3 * i + k];
        moved = Math.max(moved, Math.abs(change[3 * i]) / (UNIT * this.#sites[i].scale));
      }
      if (!(moved < 3 / UNIT)) return undefined;
    }
    return this.#knots();
  }

  #knots(): Knot[] {
    return this.#sites.map(({ at, heading }, i) => {
      const [offset, turn, curvature] = this.#unknowns[i];
      return { at: advance(at, heading + QUARTER_TURN, offset), heading: heading + turn, curvature };
    });
  }

  #program(): QuadraticProgram {
    const [sites, knots] = [this.#sites, this.#knots()];
    const program = new QuadraticProgram(sites.length);
    // A row is written for a knot and the next, so the last knot's go with the one before.
    const limit = (i: number, row: readonly [number, number, number], bound: number, unit: number) => {
      const value = row.reduce((sum, entry, k) => sum + entry * this.#unknowns[i][k], 0);
      const [a, b, c] = row.map((entry) => entry / unit);
      const wide: LinearForm = i > 0 ? [0, 0, 0, a, b, c] : [a, b, c, 0, 0, 0];
      program.addLimit(Math.max(0, i - 1), wide, 1, (bound - value) / unit, COMPLIANCE);
    };
    for (const [i, { scale, slack, holdsHeading, holdsCurvature }] of sites.entries()) {
      if (slack === 0) program.hold(i, 0);
      if (holdsHeading) program.hold(i, 1);
      if (holdsCurvature) program.hold(i, 2);
      for (const side of [1, -1]) {
        if (slack > 0 && slack < Infinity) limit(i, [side, 0, 0], slack, UNIT * scale);
        if (!holdsCurvature && this.#maxCurvature < Infinity) limit(i, [0, 0, side], this.#maxCurvature, UNIT / scale);
      }
      if (i > 0) this.#addPiece(program, i - 1, knots[i - 1], knots[i]);
    }
    for (const { knot, side, lever, bound } of this.#walls)
      if (sites[knot].slack > 0) limit(knot, [side, side * lever, 0], bound, UNIT * sites[knot].scale);
    return program;
  }

  /** ∫ κ′² over the smoothest curve between two knots has three terms. The last two are 0 on a clothoid. */
  #addPiece(program: QuadraticProgram, i: number, from: Knot, to: Knot): void {
    const { length: chordLength, chord, leave, arrive } = legBetween(from, to);
    const turn = leave + arrive;
    const length = chordLength * (1 + (turn * turn) / 24);
    const [near, far] = [this.#sites[i].heading - chord, this.#sites[i + 1].heading - chord];
    const [mean, rise] = [(from.curvature + to.curvature) / 2, to.curvature - from.curvature];
    // How the chord's heading and its length answer to each knot's offset.
    const [swingFrom, swingTo] = [-Math.cos(near) / chordLength, Math.cos(far) / chordLength];
    const [growFrom, growTo] = [Math.sin(near), -Math.sin(far)];
    const cube = ((this.#sites[i].scale + this.#sites[i + 1].scale) / 2) ** 3;
    const add = (row: LinearForm, residual: number, weight: number) =>
      program.addCost(i, row, (weight * residual) / UNIT ** 2, weight / UNIT ** 2);
    add([1, 0, 0, 0, 0, 0], this.#unknowns[i][0], length / 2 / cube);
    add([0, 0, 0, 1, 0, 0], this.#unknowns[i + 1][0], length / 2 / cube);
    add([0, 0, -1, 0, 0, 1], rise, cube / length);
    const weight = (STIFFNESS * cube) / length ** 3;
    add([-mean * growFrom, -1, -length / 2, -mean * growTo, 1, -length / 2], turn - length * mean, 12 * weight);
    add(
      [-2 * swingFrom, 1, length / 6, -2 * swingTo, 1, -length / 6],
      arrive - leave - (length * rise) / 6,
      180 * weight,
    );
  }
}
