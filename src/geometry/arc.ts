import { FULL_TURN } from "./angle.ts";
import { cross, distance, dot, norm, type Point, signedArea, subtract } from "./point.ts";
import { distanceToSegment } from "./segment.ts";
import type { Triangle } from "./span.ts";

/** Less than half of a circle. */
export interface Arc {
  readonly center: Point;
  readonly radius: number;
  readonly from: Point;
  readonly to: Point;
  /** 1 where it turns left, −1 where it turns right. */
  readonly side: number;
}

/** The arc that a conic is, or undefined if it is no part of a circle. */
export function arcOfConic([from, apex, to]: Triangle, weight: number): Arc | undefined {
  const leg = distance(from, apex);
  const chord = distance(from, to);
  const area = signedArea(from, apex, to);
  const offCircle = Math.abs(leg - distance(apex, to)) + Math.abs(2 * leg * weight - chord);
  if (area === 0 || offCircle > 1e-8) return undefined;
  const side = Math.sign(area);
  const radius = (leg * chord * chord) / (2 * Math.abs(area));
  // The centre of a still flatter arc is too far off to measure from.
  if (radius > 1e6) return undefined;
  const inward = (side * radius) / leg;
  const center: Point = [from[0] - inward * (apex[1] - from[1]), from[1] + inward * (apex[0] - from[0])];
  return { center, radius, from, to, side };
}

export function distanceFromArc({ center, from, to, side }: Arc, a: Point, b: Point): number {
  const [p, q] = [subtract(side > 0 ? from : to, center), subtract(side > 0 ? to : from, center)];
  return arcDistance(p, q, Math.atan2(Math.abs(cross(p, q)), dot(p, q)), subtract(a, center), subtract(b, center));
}

/** Whether the ray through (x, y) meets the arc that runs anticlockwise about (0, 0) from `p` to `q`. */
function facesArc(x: number, y: number, p: Point, q: Point, angle: number): boolean {
  const afterStart = p[0] * y - p[1] * x >= 0;
  const beforeEnd = x * q[1] - y * q[0] >= 0;
  if (angle > Math.PI) return afterStart || beforeEnd || angle >= FULL_TURN;
  // For a very short arc, rounding lets the opposite ray pass both tests.
  return afterStart && beforeEnd && (angle > 1 || p[0] * x + p[1] * y >= 0);
}

/** The least distance from a segment to such an arc. */
export function arcDistance(p: Point, q: Point, angle: number, a: Point, b: Point): number {
  const radius = norm(p);
  let least = Math.min(distanceToSegment(p, a, b), distanceToSegment(q, a, b));
  if (facesArc(a[0], a[1], p, q, angle)) least = Math.min(least, Math.abs(norm(a) - radius));
  if (facesArc(b[0], b[1], p, q, angle)) least = Math.min(least, Math.abs(norm(b) - radius));
  const length = distance(a, b);
  if (length === 0) return least;
  const ux = (b[0] - a[0]) / length;
  const uy = (b[1] - a[1]) / length;
  const foot = -(a[0] * ux + a[1] * uy);
  const height = Math.abs(a[0] * uy - a[1] * ux);
  // The segment's line is nearest to the circle at the foot of the perpendicular, or crosses it either side of that.
  const halfChord = height < radius ? Math.sqrt((radius - height) * (radius + height)) : 0;
  for (let side = -1; side <= 1; side += 2) {
    const s = foot + side * halfChord;
    if (s >= 0 && s <= length && facesArc(a[0] + s * ux, a[1] + s * uy, p, q, angle)) {
      return Math.min(least, Math.max(0, height - radius));
    }
  }
  return least;
}
