import { conicWeight } from "../../geometry/bezier.ts";
import { distance, lerp, type Point } from "../../geometry/point.ts";
import { endOf, type Span, startOf } from "../../geometry/span.ts";
import type { Conic } from "./conic.ts";

/** A clamped NURBS whose knots run from 0 to 1. */
export interface Nurbs {
  readonly degree: number;
  readonly points: readonly Point[];
  readonly weights: readonly number[];
  readonly knots: readonly number[];
}

/**
 * Straights and conics, end to end, as one quadratic NURBS with double knots. The knots are spaced so that the speed
 * is the same on both sides of every join, which makes a G1 path C1. The seam of a lap is left G1.
 * Undefined where there are no spans, or one is a turn on the spot, is of a higher degree or has a leg of no length.
 */
export function conicNurbs(spans: readonly Span[]): Nurbs | undefined {
  if (spans.length === 0 || spans.some(({ points }) => points.length < 2 || points.length > 3)) return undefined;
  const conics = spans.map(asConic);
  const breaks = [0];
  let speed = 1;
  for (const { triangle, weight } of conics) {
    const [first, second] = [distance(triangle[0], triangle[1]), distance(triangle[1], triangle[2])];
    if (!(first > 0 && second > 0)) return undefined;
    breaks.push(breaks[breaks.length - 1] + (2 * weight * first) / speed);
    speed *= second / first;
  }
  const total = breaks[breaks.length - 1];
  return {
    degree: 2,
    points: [startOf(spans[0]), ...conics.flatMap(({ triangle }) => triangle.slice(1))],
    weights: [1, ...conics.flatMap(({ weight }) => [weight, 1])],
    knots: [0, ...breaks.flatMap((knot) => [knot / total, knot / total]), 1],
  };
}

function asConic(span: Span): Conic {
  const [start, end] = [startOf(span), endOf(span)];
  return span.points.length === 2
    ? { triangle: [start, lerp(start, end, 0.5), end], weight: 1 }
    : { triangle: [start, span.points[1], end], weight: conicWeight(span) };
}
