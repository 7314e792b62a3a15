// Knots with headings, each joined to the next by a biarc with equal chords, and how that curve changes as they move.
// In a row, a knot's unknowns are its shift to the left, its turn, and the relative change in its squared speed.

import { turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance } from "../geometry/point.ts";
import type { Primitive } from "../geometry/sweep.ts";
import type { Pose2D } from "../search/primitives.ts";
import { poseAfter } from "../search/primitives.ts";
import type { LinearForm } from "./quadratic-program.ts";

export interface ArcKnot extends Pose2D {
  /** The index of the waypoint that must be met exactly here. */
  readonly waypoint?: number;
}

export interface SplineArc extends Primitive {
  readonly curvature: number;
  readonly curvatureChange: LinearForm;
  /** The length of the spline before it. */
  readonly start: number;
}

export interface Biarc {
  readonly length: number;
  readonly chord: number;
  /** The turns from the first heading to the chord, and from the chord to the second heading. */
  readonly leave: number;
  readonly arrive: number;
  readonly chordChange: LinearForm;
  readonly chordTurn: LinearForm;
  readonly leaveChange: LinearForm;
  readonly arriveChange: LinearForm;
}

const sinc = (x: number): number => (Math.abs(x) < 1e-4 ? 1 - (x * x) / 6 : Math.sin(x) / x);

/** `a · p + b · q` */
export const mix = (a: number, p: LinearForm, b: number, q: LinearForm): LinearForm => [
  a * p[0] + b * q[0],
  a * p[1] + b * q[1],
  a * p[2] + b * q[2],
  a * p[3] + b * q[3],
  a * p[4] + b * q[4],
  a * p[5] + b * q[5],
];

/** The pose after a length along an arc. */
export const poseOn = ({ from, heading, length, turn }: Primitive, along: number): Pose2D =>
  poseAfter({ from, heading, length: along, turn: (turn * along) / length });

export class ArcSpline {
  readonly knots: readonly ArcKnot[];
  /** Biarc i leaves knot i, and is arcs 2i and 2i + 1. */
  readonly biarcs: Biarc[] = [];
  readonly arcs: SplineArc[] = [];
  readonly length: number;

  constructor(knots: readonly ArcKnot[]) {
    this.knots = knots;
    let length = 0;
    for (let i = 1; i < knots.length; i++) length += this.#join(knots[i - 1], knots[i], length);
    this.length = length;
  }

  /** The length of the spline before a knot. */
  startOf(knot: number): number {
    return this.arcs[2 * knot]?.start ?? this.length;
  }

  /** The index of the arc at a length along the spline, looked for from `near`. */
  arcAt(along: number, near: number): number {
    const { arcs } = this;
    let index = near;
    while (index > 0 && arcs[index].start > along) index--;
    while (index < arcs.length - 1 && arcs[index + 1].start <= along) index++;
    return index;
  }

  /** How far the curve shifts to its left, and how far it turns, at a length into an arc. */
  changesOn(index: number, into: number): { readonly shift: LinearForm; readonly turn: LinearForm } {
    const { length, curvature, curvatureChange } = this.arcs[index];
    const isFirst = index % 2 === 0;
    const x = isFirst ? into : into - length;
    const [byShift, byTurn] = [Math.cos(curvature * x), x * sinc(curvature * x)];
    return {
      shift: mix(
        (x * x) / 2,
        curvatureChange,
        1,
        isFirst ? [byShift, byTurn, 0, 0, 0, 0] : [0, 0, 0, byShift, byTurn, 0],
      ),
      turn: mix(x, curvatureChange, 1, isFirst ? [0, 1, 0, 0, 0, 0] : [0, 0, 0, 0, 1, 0]),
    };
  }

  #join(from: ArcKnot, to: ArcKnot, start: number): number {
    const chord = distance(from.at, to.at);
    const along = bearing(from.at, to.at);
    const [leave, arrive] = [turnBetween(from.heading, along), turnBetween(along, to.heading)];
    const [before, after] = [-Math.cos(leave) / chord, Math.cos(arrive) / chord];
    const chordTurn: LinearForm = [before, 0, 0, after, 0, 0];
    const leaveChange: LinearForm = [before, -1, 0, after, 0, 0];
    const arriveChange: LinearForm = [-before, 0, 0, -after, 1, 0];
    const chordChange: LinearForm = [-Math.sin(leave), 0, 0, -Math.sin(arrive), 0, 0];
    const quarter = (leave + arrive) / 4;
    const arcChord = chord / (2 * Math.cos(quarter));
    const stretch = mix(1 / chord, chordChange, Math.tan(quarter) / 4, [0, -1, 0, 0, 1, 0]);
    const arcOf = (pose: Pose2D, turn: number, turnChange: LinearForm, before: number): SplineArc => {
      const length = arcChord / sinc(turn / 2);
      const curvature = turn / length;
      const curvatureChange = mix(Math.cos(turn / 2) / arcChord, turnChange, -curvature, stretch);
      return { from: pose.at, heading: pose.heading, length, turn, curvature, curvatureChange, start: before };
    };
    const first = arcOf(from, (3 * leave - arrive) / 2, mix(1.5, leaveChange, -0.5, arriveChange), start);
    const joint = { at: advance(from.at, from.heading + first.turn / 2, arcChord), heading: from.heading + first.turn };
    const second = arcOf(
      joint,
      (3 * arrive - leave) / 2,
      mix(1.5, arriveChange, -0.5, leaveChange),
      start + first.length,
    );
    const length = first.length + second.length;
    this.arcs.push(first, second);
    this.biarcs.push({ length, chord, leave, arrive, chordChange, chordTurn, leaveChange, arriveChange });
    return length;
  }
}
