// The weight of the conic that meets a condition, after Kumar, Maheshanand and Patnaik.
import { distance, lerp, type Point, signedArea } from "../../geometry/point.ts";
import type { Triangle } from "../../geometry/span.ts";

/** A point's shares of a triangle's start, apex and end. They add up to 1. */
export type Barycentric = readonly [start: number, apex: number, end: number];

export function barycentric([start, apex, end]: Triangle, p: Point): Barycentric {
  const whole = signedArea(start, apex, end);
  return [signedArea(apex, end, p) / whole, signedArea(end, start, p) / whole, signedArea(start, apex, p) / whole];
}

/** The weight whose conic holds the point with these shares: 0 on the chord and below it, Infinity on a leg and beyond it. */
export function weightOfShares(start: number, apex: number, end: number): number {
  if (apex <= 0) return 0;
  return start > 0 && end > 0 ? apex / (2 * Math.sqrt(start * end)) : Infinity;
}

/** The weight of the conic that passes through `p`. There is one only for a point strictly inside the triangle. */
export function weightThrough(triangle: Triangle, p: Point): number | undefined {
  const weight = weightOfShares(...barycentric(triangle, p));
  return weight > 0 && weight < Infinity ? weight : undefined;
}

/** How far the start, the apex and the end are from a line, up to a common factor, if it cuts the apex off. */
function cutOff([start, apex, end]: Triangle, a: Point, b: Point): readonly [number, number, number] | undefined {
  const fromApex = signedArea(a, b, apex);
  const fromStart = -signedArea(a, b, start) * Math.sign(fromApex);
  const fromEnd = -signedArea(a, b, end) * Math.sign(fromApex);
  return fromStart > 0 && fromEnd > 0 ? [fromStart, Math.abs(fromApex), fromEnd] : undefined;
}

export interface Touch {
  readonly weight: number;
  /** The conic's parameter where it touches. */
  readonly t: number;
}

/** The conic that touches the line through `a` and `b`. There is one only for a line that cuts both legs. */
export function weightTouching(triangle: Triangle, a: Point, b: Point): Touch | undefined {
  const distances = cutOff(triangle, a, b);
  if (!distances) return undefined;
  const [start, apex, end] = distances;
  return { weight: Math.sqrt(start * end) / apex, t: Math.sqrt(start) / (Math.sqrt(start) + Math.sqrt(end)) };
}

/**
 * The same weight by the paper's own construction. The line cuts the legs in the ratios α and β, the weight points cut
 * them in w and 1/w, and by the four-tangent theorem the two cross ratios agree: α/w = βw.
 */
export function weightByCrossRatio(triangle: Triangle, a: Point, b: Point): number | undefined {
  const distances = cutOff(triangle, a, b);
  if (!distances) return undefined;
  const [start, apex, end] = triangle;
  const firstCut = lerp(start, apex, distances[0] / (distances[0] + distances[1]));
  const secondCut = lerp(end, apex, distances[2] / (distances[2] + distances[1]));
  const alpha = distance(start, firstCut) / distance(firstCut, apex);
  const beta = distance(apex, secondCut) / distance(secondCut, end);
  return Math.sqrt(alpha / beta);
}
