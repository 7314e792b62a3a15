/** A place or a direction in the plane, in metres: x east, y north. */
export type Point = readonly [x: number, y: number];

export const add = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];

export const subtract = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];

export const scale = (v: Point, factor: number): Point => [v[0] * factor, v[1] * factor];

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];

/** Positive where `b` points to the left of `a`. */
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

/** `Math.hypot` is many times slower, and guards against an overflow that the coordinate limit rules out. */
export const hypot = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export const norm = (v: Point): number => hypot(v[0], v[1]);

export const distance = (a: Point, b: Point): number => hypot(b[0] - a[0], b[1] - a[1]);

export const polylineLength = (points: readonly Point[]): number =>
  points.reduce((sum, p, i) => (i > 0 ? sum + distance(points[i - 1], p) : 0), 0);

/** The vector scaled to length 1. The zero vector stays zero. */
export function unit(v: Point): Point {
  const length = norm(v);
  return length > 0 ? [v[0] / length, v[1] / length] : v;
}

/** The vector turned a quarter turn to the left. */
export const leftOf = (v: Point): Point => [-v[1], v[0]];

export const lerp = (a: Point, b: Point, t: number): Point => [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];

/** As far from one point toward another as `reach` allows. */
export const toward = (from: Point, to: Point, reach: number): Point =>
  lerp(from, to, Math.min(1, reach / distance(from, to)));

/** The unit vector along a heading. */
export const direction = (heading: number): Point => [Math.cos(heading), Math.sin(heading)];

/** The heading from one point to another. */
export const bearing = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** Where driving straight along a heading leads. */
export const advance = (from: Point, heading: number, length: number): Point => [
  from[0] + length * Math.cos(heading),
  from[1] + length * Math.sin(heading),
];

/** Twice the area of the triangle, positive where it runs anticlockwise. Differences come first, so it holds far from the origin. */
export const signedArea = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
