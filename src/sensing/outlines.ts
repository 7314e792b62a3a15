// From points to a few capsules that hold them all, by splitting (Duda and Hart's iterative end-point fit).
import { distance, type Point } from "../geometry/point.ts";
import { type Capsule, distanceToSegment } from "../geometry/segment.ts";

/** In metres. Points further apart than this are of two things, and the floor between them stays free. */
const WIDEST_JOIN = 0.25;

/** Half widths, in metres. A strip under the first is never split, and one over the second always is. */
const THIN = 0.04;
const THICK = 0.15;

/** Between those, a split must leave no more than this share of the width. It narrows a corner, and not a noisy wall. */
const WORTHWHILE = 0.7;

/**
 * In metres. A fresh fit has this much to spare, so that later returns seldom outgrow it, and a path that was laid round
 * it has room for those that do.
 */
const SPARE = 0.035;

/** In metres. A capsule stands until one that is this much thinner, or twice this much shorter, would do. */
const LEAST_SHRINK = 0.06;

/** Points in the frame of their principal axis, sorted along it. */
interface Strip {
  readonly points: readonly { readonly at: Point; readonly along: number; readonly across: number }[];
  readonly halfWidth: number;
  /** The point of its middle line that is so far along. */
  readonly middleAt: (along: number) => Point;
}

/** Capsules that hold a disc of `radius` round each point. Those of `before` that still serve are handed back. */
export function capsulesRound<Old extends Capsule>(
  points: readonly Point[],
  radius: number,
  before: readonly Old[],
  spare = SPARE,
): (Old | Capsule)[] {
  if (points.length === 0) return [];
  const capsules = split(stripOf(points)).map((strip) => {
    const fresh = capsuleOf(strip, radius + spare);
    const serves = (old: Old) =>
      old.radius < fresh.radius + LEAST_SHRINK &&
      distance(old.a, old.b) < distance(fresh.a, fresh.b) + 2 * LEAST_SHRINK + 2 * fresh.radius &&
      strip.points.every(({ at }) => holds(old, at, radius));
    return before.find(serves) ?? fresh;
  });
  return [...new Set(capsules)];
}

/** As `capsulesRound`, but each old capsule keeps its own points, so that floor is taken only round those that are new. */
export function capsulesAddedTo<Old extends Capsule>(
  points: readonly Point[],
  radius: number,
  before: readonly Old[],
): (Old | Capsule)[] {
  const groups = [...before, undefined].map((): Point[] => []);
  for (const point of points) groups.at(before.findIndex((old) => holds(old, point, radius)))?.push(point);
  return groups.flatMap((group, index) => capsulesRound(group, radius, before.slice(index, index + 1), 0));
}

export const holds = (capsule: Capsule, point: Point, radius: number): boolean =>
  distanceToSegment(point, capsule.a, capsule.b) + radius <= capsule.radius;

function stripOf(points: readonly Point[]): Strip {
  const [x0, y0] = points[0];
  let [sx, sy, sxx, sxy, syy] = [0, 0, 0, 0, 0];
  for (const point of points) {
    const [x, y] = [point[0] - x0, point[1] - y0];
    sx += x;
    sy += y;
    sxx += x * x;
    sxy += x * y;
    syy += y * y;
  }
  const n = points.length;
  const angle = Math.atan2(2 * (n * sxy - sx * sy), n * (sxx - syy) - sx * sx + sy * sy) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let [low, high] = [0, 0];
  const framed = points.map((at) => {
    const across = (at[1] - y0) * cos - (at[0] - x0) * sin;
    low = Math.min(low, across);
    high = Math.max(high, across);
    return { at, along: (at[0] - x0) * cos + (at[1] - y0) * sin, across };
  });
  const middle = (low + high) / 2;
  return {
    points: framed.sort((p, q) => p.along - q.along),
    halfWidth: (high - low) / 2,
    middleAt: (along) => [x0 + along * cos - middle * sin, y0 + along * sin + middle * cos],
  };
}

function split(strip: Strip): Strip[] {
  const { points, halfWidth } = strip;
  const apart = splitAtGap(points, "along") ?? (2 * halfWidth > WIDEST_JOIN && splitAtGap(points, "across"));
  if (apart) return apart.flatMap(split);
  if (halfWidth <= THIN || points.length < 3) return [strip];
  // Both halves have the corner, so that they join.
  const corner = cornerOf(strip);
  const halves = [points.slice(0, corner + 1), points.slice(corner)].map(restripped);
  const helps = halves.every((half) => half.halfWidth <= WORTHWHILE * halfWidth);
  return helps || halfWidth > THICK ? halves.flatMap(split) : [strip];
}

const restripped = (points: Strip["points"]): Strip => stripOf(points.map(({ at }) => at));

function splitAtGap(points: Strip["points"], axis: "along" | "across"): Strip[] | undefined {
  const sorted = axis === "along" ? points : points.toSorted((p, q) => p.across - q.across);
  const gap = sorted.findIndex((point, i) => i > 0 && point[axis] - sorted[i - 1][axis] > WIDEST_JOIN);
  return gap < 0 ? undefined : [sorted.slice(0, gap), sorted.slice(gap)].map(restripped);
}

/** The index of the point furthest from the chord, leaving a tenth of the points to each side. */
function cornerOf({ points }: Strip): number {
  const [a, b] = [points[0].at, points[points.length - 1].at];
  const edge = Math.ceil(points.length / 10);
  let [corner, furthest] = [edge, 0];
  for (let i = edge; i < points.length - edge; i++) {
    const away = distanceToSegment(points[i].at, a, b);
    if (away > furthest) [corner, furthest] = [i, away];
  }
  return corner;
}

const toMillimetres = ([x, y]: Point): Point => [Math.round(x * 1000) / 1000, Math.round(y * 1000) / 1000];

function capsuleOf({ points, halfWidth, middleAt }: Strip, radius: number): Capsule {
  const [first, last] = [points[0].along, points[points.length - 1].along];
  const inset = Math.min(halfWidth / 2, (last - first) / 2);
  const [a, b] = [middleAt(first + inset), middleAt(last - inset)].map(toMillimetres);
  const furthest = points.reduce((most, { at }) => Math.max(most, distanceToSegment(at, a, b)), 0);
  return { a, b, radius: Math.ceil((furthest + radius) * 1000) / 1000 };
}
