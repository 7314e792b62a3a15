// The region under a conic is convex and grows with its weight, so a convex obstacle forbids one interval of weights.
import { add, leftOf, type Point, scale, signedArea, subtract, unit } from "../../geometry/point.ts";
import { type Capsule, distanceBetweenSegments } from "../../geometry/segment.ts";
import type { Triangle } from "../../geometry/span.ts";
import { leastWeightOnDisc, ThroughWeights } from "./disc-weights.ts";
import { type Barycentric, barycentric, weightOfShares, weightTouching } from "./weights.ts";

export type WeightInterval = readonly [low: number, high: number];

/** The weights whose conics meet the segment, or undefined if it stays out of the triangle's inside. */
export function forbiddenBySegment(triangle: Triangle, a: Point, b: Point): WeightInterval | undefined {
  const clipped = clip(barycentric(triangle, a), barycentric(triangle, b));
  if (!clipped) return undefined;
  const [first, last] = clipped;
  const atEnds = [weightOfShares(...first), weightOfShares(...last)];
  const high = Math.max(...atEnds);
  const touch = weightTouching(triangle, a, b);
  if (touch) {
    // Along a line that cuts both legs, the parameter t of the conic through a point rises or falls steadily.
    const touchesBetween = (parameterAt(first) - touch.t) * (parameterAt(last) - touch.t) <= 0;
    if (touchesBetween) return [Math.min(touch.weight, high), high];
  }
  return [Math.min(...atEnds), high];
}

const parameterAt = ([start, , end]: Barycentric): number => Math.sqrt(end) / (Math.sqrt(start) + Math.sqrt(end));

/** The part of a segment inside the triangle. A share that was clipped is exactly 0. */
function clip(a: Barycentric, b: Barycentric): readonly [Barycentric, Barycentric] | undefined {
  let first = a;
  let last = b;
  for (const edge of [0, 1, 2]) {
    if (first[edge] <= 0 && last[edge] <= 0) return undefined;
    if (first[edge] < 0) first = crossing(first, last, edge);
    else if (last[edge] < 0) last = crossing(first, last, edge);
  }
  return [first, last];
}

function crossing(a: Barycentric, b: Barycentric, edge: number): Barycentric {
  const t = a[edge] / (a[edge] - b[edge]);
  const share = (i: number) => (i === edge ? 0 : a[i] + t * (b[i] - a[i]));
  return [share(0), share(1), share(2)];
}

/**
 * The weights whose conics come within `inflationRadius` of the capsule. Both ends err toward forbidding, by a hair.
 * A low end above `enough` may err by more.
 */
export function forbiddenByCapsule(
  triangle: Triangle,
  capsule: Capsule,
  inflationRadius: number,
  enough = Infinity,
): WeightInterval | undefined {
  const { a, b } = capsule;
  const radius = capsule.radius + inflationRadius;
  if (radius === 0) return forbiddenBySegment(triangle, a, b);
  const { chord, leg, inside } = contacts(triangle, a, b, radius);
  if (!chord && !leg && !inside) return undefined;
  if (chord && leg) return [0, Infinity];

  // The extremes lie on the capsule's outline: the discs at its ends, and its two sides.
  let low = chord ? 0 : Infinity;
  let high = leg ? Infinity : 0;
  const outward = scale(leftOf(unit(subtract(b, a))), radius);
  const isDisc = a[0] === b[0] && a[1] === b[1];
  for (const center of isDisc ? [a] : [a, b]) {
    const disc = contacts(triangle, center, center, radius);
    if (!disc.chord && !disc.leg && !disc.inside) continue;
    if (!chord) low = Math.min(low, leastWeightOnDisc(triangle, center, radius, enough));
    if (!leg) high = Math.max(high, new ThroughWeights(triangle).greatestOnDisc(center, radius));
  }
  for (const shift of isDisc ? [] : [outward, scale(outward, -1)]) {
    const side = forbiddenBySegment(triangle, add(a, shift), add(b, shift));
    if (side) [low, high] = [Math.min(low, side[0]), Math.max(high, side[1])];
  }
  return low <= high ? [low, high] : undefined;
}

/** Which parts of the triangle the capsule round `ab` meets. */
function contacts([start, apex, end]: Triangle, a: Point, b: Point, radius: number) {
  const meets = (from: Point, to: Point) => distanceBetweenSegments(from, to, a, b) < radius;
  const first = signedArea(start, apex, a);
  const second = signedArea(apex, end, a);
  const third = signedArea(end, start, a);
  return {
    chord: meets(start, end),
    leg: meets(start, apex) || meets(apex, end),
    inside: first * second > 0 && second * third > 0,
  };
}

/** Intervals that only touch must join too: a wall that bends inside the triangle leaves no weight free at the bend. */
export function mergeIntervals(intervals: readonly WeightInterval[]): WeightInterval[] {
  const merged: [number, number][] = [];
  for (const [low, high] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && low <= last[1] * (1 + 4 * STEP_OFF)) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

/** A chosen weight is this share outside a forbidden interval, whose ends are forbidden too. */
export const STEP_OFF = 1e-9;

/** The free weight that is nearest, by ratio, to the preferred one. */
export function nearestFreeWeight(merged: readonly WeightInterval[], preferred: number): number | undefined {
  const holder = merged.find(([low, high]) => low <= preferred && preferred <= high);
  if (!holder) return preferred;
  const [low, high] = holder;
  if (low === 0 && high === Infinity) return undefined;
  return preferred / low < high / preferred ? low * (1 - STEP_OFF) : high * (1 + STEP_OFF);
}
