// The edges that entities are made of, as exact spans.

import { FULL_TURN, positiveAngle, QUARTER_TURN } from "../../../geometry/angle.ts";
import { add, bearing, distance, leftOf, lerp, type Point, scale, subtract } from "../../../geometry/point.ts";
import { conicSpan, type Span, straightSpan } from "../../../geometry/span.ts";
import { type Entity, numberIn, pointIn } from "./drawing.ts";

export const linesThrough = (points: readonly Point[]): Span[] =>
  points.slice(1).map((point, index) => straightSpan(points[index], point));

/** The points `center` + `major` cos t + `minor` sin t, from t = `from` through `sweep`. */
export function ellipseSpans(center: Point, major: Point, minor: Point, from: number, sweep: number): Span[] {
  const count = Math.ceil(Math.abs(sweep) / QUARTER_TURN - 1e-9);
  const half = sweep / count / 2;
  const at = (steps: number, reach = 1) => {
    const t = from + steps * half;
    return add(center, add(scale(major, reach * Math.cos(t)), scale(minor, reach * Math.sin(t))));
  };
  return Array.from({ length: count }, (_, i) =>
    conicSpan([at(2 * i), at(2 * i + 1, 1 / Math.cos(half)), at(2 * i + 2)], Math.cos(half)),
  );
}

export const arcSpans = (center: Point, radius: number, from: number, sweep: number): Span[] =>
  ellipseSpans(center, [radius, 0], [0, radius], from, sweep);

/** Anticlockwise. Equal angles are a full turn. */
export const sweepBetween = (from: number, to: number): number => {
  const sweep = positiveAngle(to - from);
  return sweep > 1e-9 ? sweep : FULL_TURN;
};

/** A bulge is the tangent of a quarter of the edge's sweep. */
function bulgedEdge(from: Point, to: Point, bulge: number): Span[] {
  if (Math.abs(bulge) < 1e-7 || distance(from, to) === 0) return [straightSpan(from, to)];
  const center = add(lerp(from, to, 0.5), scale(leftOf(subtract(to, from)), (1 - bulge * bulge) / (4 * bulge)));
  return arcSpans(center, distance(center, from), bearing(center, from), 4 * Math.atan(bulge));
}

/** The edge from a vertex of a polyline to the next, or from the last to the first. */
export const edgeFrom = (vertex: Entity, index: number, vertices: readonly Entity[]): Span[] =>
  bulgedEdge(pointIn(vertex, 10), pointIn(vertices[(index + 1) % vertices.length], 10), numberIn(vertex, 42, 0));
