import { FULL_TURN } from "./angle.ts";
import { distance, hypot, type Point, signedArea } from "./point.ts";
import { distanceToSegment } from "./segment.ts";
import type { Triangle } from "./span.ts";

/** A part of a circle. */
export interface Arc {
  readonly center: Point;
  readonly radius: number;
  readonly from: Point;
  readonly to: Point;
  /** 1 where it turns left, −1 where it turns right. */
  readonly side: number;
  /** How far it turns, in radians. */
  readonly sweep: number;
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
  return { center, radius, from, to, side, sweep: 2 * Math.acos(Math.min(1, weight)) };
}

export function distanceFromArc(arc: Arc, a: Point, b: Point): number {
  const { center, radius } = arc;
  let least = Math.min(distanceToSegment(arc.from, a, b), distanceToSegment(arc.to, a, b));
  const x = a[0] - center[0];
  const y = a[1] - center[1];
  least = Math.min(least, radialGap(arc, x, y));
  const length = distance(a, b);
  if (length === 0) return least;
  const ux = (b[0] - a[0]) / length;
  const uy = (b[1] - a[1]) / length;
  least = Math.min(least, radialGap(arc, x + length * ux, y + length * uy));
  // Between its ends, the segment comes nearest at the foot of the centre, or where it cuts the circle.
  const foot = -(x * ux + y * uy);
  const offset = Math.abs(x * uy - y * ux);
  const halfChord = offset < radius ? Math.sqrt((radius - offset) * (radius + offset)) : 0;
  const before = foot - halfChord;
  const after = foot + halfChord;
  if (before > 0 && before < length) least = Math.min(least, radialGap(arc, x + before * ux, y + before * uy));
  if (after > 0 && after < length) least = Math.min(least, radialGap(arc, x + after * ux, y + after * uy));
  return least;
}

/** How far a point, given from the centre, is from the arc along a radius. Infinity outside the arc's wedge. */
function radialGap({ center, radius, from, to, side, sweep }: Arc, x: number, y: number): number {
  const startX = from[0] - center[0];
  const startY = from[1] - center[1];
  const pastStart = side * (startX * y - startY * x) >= 0;
  const beforeEnd = side * (x * (to[1] - center[1]) - y * (to[0] - center[0])) >= 0;
  // For a very short arc, rounding lets the opposite ray pass both tests.
  const isInWedge =
    sweep > Math.PI
      ? pastStart || beforeEnd || sweep >= FULL_TURN
      : pastStart && beforeEnd && (sweep > 1 || startX * x + startY * y >= 0);
  return isInWedge ? Math.abs(hypot(x, y) - radius) : Infinity;
}
