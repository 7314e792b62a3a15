import { FULL_TURN } from "./angle.ts";
import { add, cross, direction, distance, dot, leftOf, norm, type Point, scale, subtract } from "./point.ts";
import type { Ring } from "./ring.ts";
import { distanceBetweenSegments, distanceToSegment, segmentsCross } from "./segment.ts";

/** A move at constant curvature: a straight, an arc or a turn on the spot. */
export interface Glide {
  readonly from: Point;
  /** The way the body faces at the start. */
  readonly heading: number;
  /** Negative in reverse. */
  readonly length: number;
  /** The signed change of heading. */
  readonly turn: number;
}

/** The vector turned by the angle of the unit vector `by`. */
export const rotate = (v: Point, by: Point): Point => [v[0] * by[0] - v[1] * by[1], v[0] * by[1] + v[1] * by[0]];

/** An outline, given with x forward, set down at a place and a heading. */
export function placed(outline: Ring, at: Point, heading: number): Point[] {
  const facing = direction(heading);
  return outline.map((corner) => add(at, rotate(corner, facing)));
}

/**
 * All that an outline passes over in one glide. An outline of one corner traces a line.
 *
 * Two segments that do not cross are nearest at an end of one of them. So the least distance over the glide is that of
 * a corner's track from the segment, or that of an edge from the track that an end of the segment makes as the body sees it.
 * Those tracks are all straights, or all arcs about one centre, and the answer is exact.
 */
export class Sweep {
  private readonly from: Point;
  private readonly turn: number;
  /** From the glide's start. Everything else is measured from here. */
  private readonly centre: Point;
  /** The shift of a straight, or the unit vector of an arc's turn. */
  private readonly motion: Point;
  private readonly corners: readonly Point[];

  constructor(outline: Ring, { from, heading, length, turn }: Glide) {
    const facing = direction(heading);
    const centre: Point = turn === 0 ? [0, 0] : scale(leftOf(facing), length / turn);
    this.from = from;
    this.turn = turn;
    this.centre = centre;
    this.motion = turn === 0 ? scale(facing, length) : direction(turn);
    this.corners = outline.map((corner) => subtract(rotate(corner, facing), centre));
  }

  /** The least distance from the moving outline to a segment. It may return as soon as it finds one under `enough`. */
  distanceTo(start: Point, end: Point, enough = 0): number {
    const { corners } = this;
    const a = subtract(subtract(start, this.from), this.centre);
    const b = subtract(subtract(end, this.from), this.centre);
    if (corners.length === 1) return this.trackDistance(corners[0], 1, a, b);
    let least = Infinity;
    let previous = corners[corners.length - 1];
    for (let i = 0; i < corners.length && least >= enough; i++) {
      const corner = corners[i];
      if (segmentsCross(previous, corner, a, b)) return 0;
      least = Math.min(
        least,
        this.trackDistance(corner, 1, a, b),
        this.trackDistance(a, -1, previous, corner),
        this.trackDistance(b, -1, previous, corner),
      );
      previous = corner;
    }
    return least;
  }

  /** From a segment to the track of `p`, carried with the glide (1) or against it (−1). */
  private trackDistance(p: Point, way: number, a: Point, b: Point): number {
    const { motion, turn } = this;
    if (turn === 0) return distanceBetweenSegments(p, [p[0] + way * motion[0], p[1] + way * motion[1]], a, b);
    const q = rotate(p, [motion[0], way * motion[1]]);
    return way * turn > 0 ? arcDistance(p, q, Math.abs(turn), a, b) : arcDistance(q, p, Math.abs(turn), a, b);
  }
}

/** Whether the ray through (x, y) meets the arc that runs anticlockwise about (0, 0) from `p` to `q`. */
function facesArc(x: number, y: number, p: Point, q: Point, angle: number): boolean {
  const afterStart = p[0] * y - p[1] * x >= 0;
  const beforeEnd = x * q[1] - y * q[0] >= 0;
  if (angle > Math.PI) return afterStart || beforeEnd || angle >= FULL_TURN;
  // For a very short arc, rounding lets the opposite ray pass both tests.
  return afterStart && beforeEnd && (angle > 1 || p[0] * x + p[1] * y >= 0);
}

function arcDistance(p: Point, q: Point, angle: number, a: Point, b: Point): number {
  const radius = norm(p);
  let least = Math.min(distanceToSegment(p, a, b), distanceToSegment(q, a, b));
  if (facesArc(a[0], a[1], p, q, angle)) least = Math.min(least, Math.abs(norm(a) - radius));
  if (facesArc(b[0], b[1], p, q, angle)) least = Math.min(least, Math.abs(norm(b) - radius));
  const length = distance(a, b);
  if (length === 0) return least;
  const along: Point = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
  const foot = -dot(a, along);
  const height = Math.abs(cross(a, along));
  // The segment's line is nearest to the circle at the foot of the perpendicular, or crosses it either side of that.
  const halfChord = height < radius ? Math.sqrt((radius - height) * (radius + height)) : 0;
  for (let side = -1; side <= 1; side += 2) {
    const s = foot + side * halfChord;
    if (s >= 0 && s <= length && facesArc(a[0] + s * along[0], a[1] + s * along[1], p, q, angle)) {
      return Math.min(least, Math.max(0, height - radius));
    }
  }
  return least;
}
