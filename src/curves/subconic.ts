import { turnBetween } from "../geometry/angle.ts";
import { conicWeight } from "../geometry/bezier.ts";
import { peakCurvature } from "../geometry/curvature.ts";
import { bearing, signedArea, subtract } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import { type Conic, endCurvatures, halveConic, spanOf } from "./conic/conic.ts";
import { type Knot, sharedCurvature } from "./knot.ts";

/** A part of one of the path's conics, and the knots that its spans must have at its ends. */
export interface Subconic {
  readonly conic: Conic;
  readonly from: Knot;
  readonly to: Knot;
  /** How far it turns, as a size. */
  readonly turn: number;
  /** By what share of the conic's own the knots' curvatures fall short, at the start and at the end. */
  readonly eases: readonly [number, number];
}

/** A smaller change of curvature than this share needs no room made for it. */
export const SLIGHT_EASE = 0.05;

/** The span as a conic that starts at (0, 0), where it can be halved without rounding. Undefined if it does not bend. */
export function conicOf(span: Span): Conic | undefined {
  if (span.points.length !== 3) return undefined;
  const [start, apex, end] = span.points;
  const triangle = [[0, 0], subtract(apex, start), subtract(end, start)] as const;
  const conic = { triangle, weight: conicWeight(span) };
  return subconicOf(conic, 0, 0).turn > 1e-10 && signedArea(...triangle) !== 0 ? conic : undefined;
}

/** Rounding can leave a sliver, or a half of one, with its apex on its chord's line. */
export const isFlat = ({ conic, turn }: Subconic): boolean => turn === 0 || signedArea(...conic.triangle) === 0;

export function subconicOf(conic: Conic, startCurvature: number, endCurvature: number): Subconic {
  const [start, apex, end] = conic.triangle;
  const from = { at: start, heading: bearing(start, apex), curvature: startCurvature };
  const to = { at: end, heading: bearing(apex, end), curvature: endCurvature };
  const own = endCurvatures(conic);
  const turn = Math.abs(turnBetween(from.heading, to.heading));
  return { conic, from, to, turn, eases: [1 - startCurvature / own[0], 1 - endCurvature / own[1]] };
}

export const peakOf = ({ conic }: Subconic): number => peakCurvature(spanOf(conic));

export function halves({ conic, from, to }: Subconic): [Subconic, Subconic] {
  const [first, second] = halveConic(conic);
  const middle = sharedCurvature(endCurvatures(first)[1], endCurvatures(second)[0]);
  return [subconicOf(first, from.curvature, middle), subconicOf(second, middle, to.curvature)];
}
