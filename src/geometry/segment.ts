import { distance, lerp, type Point, signedArea } from "./point.ts";

/** Everything within `radius` of the segment from `a` to `b`. An edge has radius 0, and a circle has no length. */
export interface Capsule {
  readonly a: Point;
  readonly b: Point;
  readonly radius: number;
}

/** How far along the segment, from 0 to 1, its nearest point to `p` lies. */
export function nearestFraction(p: Point, a: Point, b: Point): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const along = (p[0] - a[0]) * dx + (p[1] - a[1]) * dy;
  return along <= 0 ? 0 : Math.min(1, along / (dx * dx + dy * dy));
}

export const nearestOnSegment = (p: Point, a: Point, b: Point): Point => lerp(a, b, nearestFraction(p, a, b));

/** The squared distance from (x, y) to the segment from the origin to (dx, dy). */
export function squaredDistance(x: number, y: number, dx: number, dy: number): number {
  const along = x * dx + y * dy;
  if (along <= 0) return x * x + y * y;
  const square = dx * dx + dy * dy;
  const t = along >= square ? 1 : along / square;
  const awayX = x - t * dx;
  const awayY = y - t * dy;
  return awayX * awayX + awayY * awayY;
}

export const distanceToSegment = (p: Point, a: Point, b: Point): number =>
  Math.sqrt(squaredDistance(p[0] - a[0], p[1] - a[1], b[0] - a[0], b[1] - a[1]));

/**
 * A capsule that holds a curve which rises `height` from its chord, on the side of `toward`, and stays in the triangle of
 * the three points. Unless it overhangs an end, that is half as wide as one round the chord.
 */
export function capsuleOver(from: Point, toward: Point, to: Point, height: number): Capsule {
  const along = nearestFraction(toward, from, to);
  if (!(along > 0 && along < 1)) return { a: from, b: to, radius: height };
  const shift = (Math.sign(signedArea(from, to, toward)) * height) / (2 * distance(from, to));
  const x = shift * (from[1] - to[1]);
  const y = shift * (to[0] - from[0]);
  return { a: [from[0] + x, from[1] + y], b: [to[0] + x, to[1] + y], radius: shift === 0 ? height : height / 2 };
}

/** Whether each segment has its ends strictly on both sides of the other. */
export function segmentsCross(a: Point, b: Point, c: Point, d: Point): boolean {
  if (!(signedArea(a, b, c) * signedArea(a, b, d) < 0 && signedArea(c, d, a) * signedArea(c, d, b) < 0)) return false;
  // For segments in line the areas are rounding noise, and only their extents tell.
  return overlap(a[0], b[0], c[0], d[0]) && overlap(a[1], b[1], c[1], d[1]);
}

const overlap = (a: number, b: number, c: number, d: number): boolean =>
  Math.min(a, b) <= Math.max(c, d) && Math.min(c, d) <= Math.max(a, b);

export function distanceBetweenSegments(a: Point, b: Point, c: Point, d: Point): number {
  const abX = b[0] - a[0];
  const abY = b[1] - a[1];
  const cdX = d[0] - c[0];
  const cdY = d[1] - c[1];
  const acX = c[0] - a[0];
  const acY = c[1] - a[1];
  const adX = d[0] - a[0];
  const adY = d[1] - a[1];
  if ((abX * acY - abY * acX) * (abX * adY - abY * adX) < 0 && segmentsCross(a, b, c, d)) return 0;
  const square = Math.min(
    squaredDistance(-acX, -acY, cdX, cdY),
    squaredDistance(b[0] - c[0], b[1] - c[1], cdX, cdY),
    squaredDistance(acX, acY, abX, abY),
    squaredDistance(adX, adY, abX, abY),
  );
  return Math.sqrt(square);
}

/** The nearest pair of points: the first on `ab`, the second on `cd`. */
export function nearestPair(a: Point, b: Point, c: Point, d: Point): readonly [Point, Point] {
  if (segmentsCross(a, b, c, d)) {
    const before = signedArea(c, d, a);
    const crossing = lerp(a, b, before / (before - signedArea(c, d, b)));
    return [crossing, crossing];
  }
  const pairs: (readonly [Point, Point])[] = [
    [a, nearestOnSegment(a, c, d)],
    [b, nearestOnSegment(b, c, d)],
    [nearestOnSegment(c, a, b), c],
    [nearestOnSegment(d, a, b), d],
  ];
  return pairs.reduce((best, pair) => (distance(pair[0], pair[1]) < distance(best[0], best[1]) ? pair : best));
}
