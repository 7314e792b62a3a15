// A hatch's outlines. What it fills may be a wall's section or only a floor's tiles, so the fill says nothing.
import { leftOf, scale } from "../../../geometry/point.ts";
import type { Span } from "../../../geometry/span.ts";
import { DEGREE } from "../../../model/geo.ts";
import { refuse } from "../../refusal.ts";
import { type Entity, numberIn, partBetween, pointIn, splitAt } from "./drawing.ts";
import { arcSpans, edgeFrom, ellipseSpans, linesThrough, sweepBetween } from "./edges.ts";
import { controlledSpans } from "./splines.ts";

const POLYLINE_OUTLINE = 2;
const EDGE = { line: 1, arc: 2, ellipse: 3, spline: 4 };

/** The start and the sweep, anticlockwise. A clockwise edge measures its angles clockwise too. */
function extentOf(edge: Entity, ratio: number): [from: number, sweep: number] {
  const [start, end] = [numberIn(edge, 50) * DEGREE, numberIn(edge, 51) * DEGREE];
  const angles = numberIn(edge, 73, 1) ? [start, end] : [-end, -start];
  // Unlike an ELLIPSE, an edge gives the true bearings of its ends.
  const [from, to] = angles.map((angle) => Math.atan2(Math.sin(angle), ratio * Math.cos(angle)));
  return [from, sweepBetween(from, to)];
}

function edgeSpans(edge: Entity): Span[] {
  const kind = numberIn(edge, 72);
  if (kind === EDGE.line) return linesThrough([pointIn(edge, 10), pointIn(edge, 11)]);
  if (kind === EDGE.arc) return arcSpans(pointIn(edge, 10), numberIn(edge, 40), ...extentOf(edge, 1));
  if (kind === EDGE.spline) return controlledSpans(edge, 94, 42);
  if (kind !== EDGE.ellipse) refuse(`A HATCH has edges of the kinds 1 to 4, not ${kind}.`, edge.line);
  const [major, ratio] = [pointIn(edge, 11), numberIn(edge, 40)];
  return ellipseSpans(pointIn(edge, 10), major, scale(leftOf(major), ratio), ...extentOf(edge, ratio));
}

/** Runs of spans that join end to end. */
export function hatchOutlines(hatch: Entity): Span[][] {
  return splitAt(partBetween(hatch, 91, 75), 92).flatMap((outline) =>
    numberIn(outline, 92) & POLYLINE_OUTLINE
      ? [splitAt(outline, 10).flatMap(edgeFrom)]
      : splitAt(outline, 72).map(edgeSpans),
  );
}
