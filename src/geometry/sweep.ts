import { distanceFromArc } from "./arc.ts";
import { add, direction, dot, leftOf, norm, type Point, scale, subtract } from "./point.ts";
import type { Ring } from "./ring.ts";
import { distanceBetweenSegments, distanceToSegment, segmentsCross } from "./segment.ts";

/** A motion primitive, at constant curvature: a straight, an arc or a turn on the spot. */
export interface Primitive {
  readonly from: Point;
  /** The way the body faces at the start. */
  readonly heading: number;
  /** Negative in reverse. */
  readonly length: number;
  /** The signed change of heading. */
  readonly turn: number;
  /** For a holonomic robot: how far to the left of `heading` the body faces all along. */
  readonly slip?: number;
}

const CENTRE: Point = [0, 0];

/** The vector turned by the angle of the unit vector `by`. */
export const rotate = (v: Point, by: Point): Point => [v[0] * by[0] - v[1] * by[1], v[0] * by[1] + v[1] * by[0]];

/** An outline, given with x forward, set down at a place and a heading. */
export function placed(outline: Ring, at: Point, heading: number): Point[] {
  const facing = direction(heading);
  return outline.map((corner) => add(at, rotate(corner, facing)));
}

/**
 * All that an outline passes over in one primitive. An outline of one corner traces a line.
 *
 * Two segments that do not cross are nearest at an end of one of them. So the least distance over the primitive is that of
 * a corner's track from the segment, or that of an edge from the track that an end of the segment makes as the body sees it.
 * Those tracks are all straights, or all arcs about one centre, and the answer is exact.
 */
export class Sweep {
  readonly #from: Point;
  readonly #turn: number;
  /** From the primitive's start. Everything else is measured from here. */
  readonly #centre: Point;
  /** The shift of a straight, or the unit vector of an arc's turn. */
  readonly #motion: Point;
  readonly #across: Point;
  readonly #corners: readonly Point[];
  /** For each corner: its offset, and the least offset of the edge that ends at it. */
  readonly #offsets: number[] = [];
  readonly #leastOffsets: number[] = [];

  constructor(outline: Ring, { from, heading, length, turn, slip }: Primitive) {
    const facing = direction(heading);
    const body = slip ? direction(heading + slip) : facing;
    const centre: Point = turn === 0 ? [0, 0] : scale(leftOf(facing), length / turn);
    const corners = outline.map((corner) => subtract(rotate(corner, body), centre));
    this.#from = from;
    this.#turn = turn;
    this.#centre = centre;
    this.#motion = turn === 0 ? scale(facing, length) : direction(turn);
    this.#across = leftOf(facing);
    this.#corners = corners;
    for (let i = 0; i < corners.length && corners.length > 1; i++) {
      this.#offsets.push(this.#offsetOf(corners[i]));
      this.#leastOffsets.push(this.#leastOffset(corners[(i || corners.length) - 1], corners[i]));
    }
  }

  /**
   * The least distance from the moving outline to a segment, or `cutoff` if that is less.
   * It may return as soon as it finds a distance under `enough`.
   */
  distanceTo(start: Point, end: Point, enough = 0, cutoff = Infinity): number {
    const corners = this.#corners;
    const offsets = this.#offsets;
    const from = this.#from;
    const centre = this.#centre;
    const a: Point = [start[0] - from[0] - centre[0], start[1] - from[1] - centre[1]];
    const b: Point = [end[0] - from[0] - centre[0], end[1] - from[1] - centre[1]];
    if (corners.length === 1) return Math.min(cutoff, this.#trackDistance(corners[0], 1, a, b));
    const offsetA = this.#offsetOf(a);
    const offsetB = this.#offsetOf(b);
    const lowest = this.#leastOffset(a, b);
    const highest = Math.max(offsetA, offsetB);
    let least = cutoff;
    for (let i = 0, before = corners.length - 1; i < corners.length && least >= enough; before = i++) {
      const low = this.#leastOffsets[i];
      const high = Math.max(offsets[before], offsets[i]);
      if (Math.max(low - highest, lowest - high) >= least) continue;
      if (segmentsCross(corners[before], corners[i], a, b)) return Math.min(0, cutoff);
      if (Math.max(offsets[i] - highest, lowest - offsets[i]) < least) {
        least = Math.min(least, this.#trackDistance(corners[i], 1, a, b));
      }
      if (Math.max(low - offsetA, offsetA - high) < least) {
        least = Math.min(least, this.#trackDistance(a, -1, corners[before], corners[i]));
      }
      if (Math.max(low - offsetB, offsetB - high) < least) {
        least = Math.min(least, this.#trackDistance(b, -1, corners[before], corners[i]));
      }
    }
    return least;
  }

  /**
   * What the primitive leaves unchanged: a point's offset to the side, or its distance from the centre.
   * Two things stay at least as far apart as their offsets.
   */
  #offsetOf(p: Point): number {
    return this.#turn === 0 ? dot(p, this.#across) : norm(p);
  }

  #leastOffset(a: Point, b: Point): number {
    return this.#turn === 0 ? Math.min(this.#offsetOf(a), this.#offsetOf(b)) : distanceToSegment(CENTRE, a, b);
  }

  /** From a segment to the track of `p`, carried with the primitive (1) or against it (−1). */
  #trackDistance(p: Point, way: number, a: Point, b: Point): number {
    const motion = this.#motion;
    const turn = this.#turn;
    const sine = way * motion[1];
    if (turn === 0) return distanceBetweenSegments(p, [p[0] + way * motion[0], p[1] + sine], a, b);
    const q: Point = [p[0] * motion[0] - p[1] * sine, p[0] * sine + p[1] * motion[0]];
    const side = way * Math.sign(turn);
    return distanceFromArc({ center: CENTRE, radius: norm(p), from: p, to: q, side, sweep: Math.abs(turn) }, a, b);
  }
}
