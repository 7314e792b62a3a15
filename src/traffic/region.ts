// Patches of floor, as unions of rounded convex hulls, and the gaps between them.
import { type Box, boxAround, boxAroundBoth } from "../geometry/box.ts";
import { type Point, signedArea } from "../geometry/point.ts";
import { encloses } from "../geometry/ring.ts";
import { distanceBetweenSegments, distanceToSegment } from "../geometry/segment.ts";
import { placed } from "../geometry/sweep.ts";
import { type Body, outerRadius } from "../model/robot.ts";

/** Everything within `radius` of a point, a segment or a convex polygon. */
export interface Hull {
  readonly points: readonly Point[];
  readonly radius: number;
  readonly box: Box;
}

export interface Region {
  readonly hulls: readonly Hull[];
  readonly box: Box;
}

export const regionOf = (hulls: readonly Hull[]): Region => ({
  hulls,
  box: hulls.reduce((box, hull) => (box === hull.box ? box : boxAroundBoth(box, hull.box)), hulls[0].box),
});

export const hullAround = (points: readonly Point[], radius: number): Hull => ({
  points: points.length > 2 ? convexHull(points) : points,
  radius,
  box: boxAround(points, radius),
});

/** Holds the body at every place between these, facing anywhere between `headings`, or any way if there are none. */
export function bodyOver(body: Body, places: readonly Point[], headings: readonly number[], padding = 0): Hull {
  const { footprint } = body;
  if (!footprint || headings.length === 0) return hullAround(places, outerRadius(body) + padding);
  const corners = places.flatMap((at) => headings.flatMap((heading) => placed(footprint, at, heading)));
  const sagitta = outerRadius(body) * (1 - Math.cos((Math.max(...headings) - Math.min(...headings)) / 2));
  return hullAround(corners, sagitta + padding);
}

export const boxesWithin = (a: Box, b: Box, gap: number): boolean =>
  a[0] - b[2] < gap && b[0] - a[2] < gap && a[1] - b[3] < gap && b[1] - a[3] < gap;

/** The gap between two regions, up to `enough`. Once it finds one under `tooLittle` it looks no further. */
export function gapBetween(a: Region, b: Region, enough: number, tooLittle = -Infinity): number {
  if (!boxesWithin(a.box, b.box, enough)) return enough;
  let least = enough;
  for (const one of a.hulls) {
    for (const other of b.hulls) {
      if (!boxesWithin(one.box, other.box, Math.max(0, least))) continue;
      const thickness = one.radius + other.radius;
      least = Math.min(least, distanceBetween(one.points, other.points, tooLittle + thickness) - thickness);
      if (least < tooLittle) return least;
    }
  }
  return least;
}

export const isWithin = (a: Region, b: Region, gap: number): boolean => gapBetween(a, b, gap, gap) < gap;

export function gapTo(at: Point, { hulls }: Region): number {
  let least = Infinity;
  for (const { points, radius } of hulls) {
    const apart =
      points.length > 2
        ? distanceBetween([at], points, 0)
        : distanceToSegment(at, points[0], points[points.length - 1]);
    least = Math.min(least, apart - radius);
  }
  return least;
}

function distanceBetween(a: readonly Point[], b: readonly Point[], tooLittle: number): number {
  if ((a.length > 2 && encloses(a, b[0])) || (b.length > 2 && encloses(b, a[0]))) return 0;
  let least = Infinity;
  for (let i = a.length === 2 ? 1 : 0; i < a.length && least >= tooLittle; i++) {
    for (let k = b.length === 2 ? 1 : 0; k < b.length; k++) {
      least = Math.min(least, distanceBetweenSegments(a[i], a[(i + 1) % a.length], b[k], b[(k + 1) % b.length]));
    }
  }
  return least;
}

/** Andrew's monotone chain. */
function convexHull(points: readonly Point[]): Point[] {
  const sorted = points.toSorted((p, q) => p[0] - q[0] || p[1] - q[1]);
  const half = (run: readonly Point[]) => {
    const chain: Point[] = [];
    for (const p of run) {
      while (chain.length > 1 && signedArea(chain[chain.length - 2], chain[chain.length - 1], p) <= 0) chain.pop();
      chain.push(p);
    }
    return chain.slice(0, -1);
  };
  return [...half(sorted), ...half(sorted.toReversed())];
}
