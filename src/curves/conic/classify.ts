import { peakCurvature } from "../../geometry/curvature.ts";
import { dot, signedArea, subtract } from "../../geometry/point.ts";
import { conicSpan, type Triangle } from "../../geometry/span.ts";
import { requirePoints, requireWeight } from "../arguments.ts";
import { endCurvatures } from "./conic.ts";

/** How the size of a conic's curvature runs from its start to its end: steadily, or through these extremes in turn. */
export type CurvatureShape = "constant" | "rising" | "falling" | "max" | "min" | "min,max" | "max,min";

export interface ConicCurvature {
  readonly shape: CurvatureShape;
  /** At the start and at the end, positive to the left. */
  readonly ends: readonly [number, number];
  /** The greatest size anywhere on the span. It is infinite where the span doubles back along a line. */
  readonly peak: number;
}

/** An apex within this share of a circle is on it: the rest is rounding. */
const RELATIVE_GRAIN = 1e-12;

/**
 * Classifies the curvature of a conic span, after Kumar, Maheshanand and Patnaik. Take the two circles of radius
 * chord / 4w² that are centred on the chord's line and reach from each end towards the other. Where the apex is inside
 * an end's circle, the curvature grows towards that end.
 */
export function classifyConic(triangle: Triangle, weight: number): ConicCurvature {
  requirePoints(triangle, "A triangle's corner");
  requireWeight(weight);
  const [start, apex, end] = triangle;
  const peak = peakCurvature(conicSpan(triangle, weight));
  if (signedArea(start, apex, end) === 0) return { shape: "constant", ends: [0, 0], peak };
  const [atStart, atEnd] = [apexSide(triangle, weight), apexSide([end, apex, start], weight)];
  return { shape: shapeOf(atStart, atEnd, 2 * weight * weight > 1), ends: endCurvatures({ triangle, weight }), peak };
}

/** 1 where the apex is inside the start's circle, −1 outside it and 0 on it. */
function apexSide([start, apex, end]: Triangle, weight: number): number {
  const leg = subtract(apex, start);
  const depth = dot(leg, subtract(end, start)) / (2 * weight * weight * dot(leg, leg)) - 1;
  return Math.abs(depth) < RELATIVE_GRAIN ? 0 : Math.sign(depth);
}

function shapeOf(atStart: number, atEnd: number, heavy: boolean): CurvatureShape {
  if (atStart === atEnd) return atStart === 0 ? "constant" : atStart > 0 ? "min" : "max";
  if (heavy) return atStart > atEnd ? "falling" : "rising";
  // A light conic is a long piece of an ellipse. On a circle, one of its two extremes is at the end itself.
  if (atStart * atEnd === 0) return atStart + atEnd > 0 ? "min" : "max";
  return atStart > 0 ? "min,max" : "max,min";
}
