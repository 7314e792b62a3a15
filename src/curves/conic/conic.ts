// A conic in standard form, for the methods that are built on one or laid along one.

import { advance, distance, lerp, type Point, signedArea } from "../../geometry/point.ts";
import type { Triangle } from "../../geometry/span.ts";
import { conicSpan, type Span, straightSpan } from "../../geometry/span.ts";
import { type Directed, isStraight, legBetween } from "../knot.ts";

export interface Conic {
  readonly triangle: Triangle;
  readonly weight: number;
}

/** The signed curvature at the start and at the end. */
export function endCurvatures({ triangle: [start, apex, end], weight }: Conic): [number, number] {
  const bend = signedArea(start, apex, end) / (2 * weight * weight);
  return [bend / distance(start, apex) ** 3, bend / distance(apex, end) ** 3];
}

/** The parts before and after the point whose tangent is parallel to the chord. */
export function halveConic({ triangle: [start, apex, end], weight }: Conic): [Conic, Conic] {
  const pull = weight / (1 + weight);
  const [first, second] = [lerp(start, apex, pull), lerp(end, apex, pull)];
  const middle = lerp(first, second, 0.5);
  const halved = Math.sqrt((1 + weight) / 2);
  return [
    { triangle: [start, first, middle], weight: halved },
    { triangle: [middle, second, end], weight: halved },
  ];
}

/** The point whose tangent is parallel to the chord. */
export const middleOf = ({ triangle: [start, apex, end], weight }: Conic): Point =>
  lerp(lerp(start, end, 0.5), apex, weight / (1 + weight));

export type ConicOrLine = Conic | Span;

export const spanOf = (piece: ConicOrLine): Span =>
  "triangle" in piece ? conicSpan(piece.triangle, piece.weight) : piece;

/** The circular arc, or the straight, between two ends that make equal angles, each under 90°, with their chord. */
export function arcOrLine(from: Directed, to: Directed): ConicOrLine {
  const leg = legBetween(from, to);
  if (isStraight(leg)) return straightSpan(from.at, to.at);
  const weight = Math.cos((leg.leave + leg.arrive) / 2);
  return { triangle: [from.at, advance(from.at, from.heading, leg.length / (2 * weight)), to.at], weight };
}
