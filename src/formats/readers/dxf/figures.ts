// Each kind of entity as exact geometry, in its own coordinates.
import { FULL_TURN, positiveAngle, QUARTER_TURN } from "../../../geometry/angle.ts";
import { add, advance, bearing, distance, leftOf, lerp, type Point, scale, subtract } from "../../../geometry/point.ts";
import type { Ring } from "../../../geometry/ring.ts";
import { conicSpan, endOf, type Span, startOf, straightSpan } from "../../../geometry/span.ts";
import { DEGREE } from "../../../scenario/geo.ts";
import { flatten } from "../../flatten.ts";
import { spansOfNurbs } from "../../nurbs.ts";
import { type Entity, numberIn, numbersIn, pointIn, pointsIn, splitAt } from "./drawing.ts";

/** A wall along spans that join end to end, or a filled outline. */
export type Figure = { readonly wall: readonly Span[] } | { readonly filled: Ring };

/** The points `center` + `major` cos t + `minor` sin t, from t = `from` through `sweep`. */
function ellipseSpans(center: Point, major: Point, minor: Point, from: number, sweep: number): Span[] {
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

const arcSpans = (center: Point, radius: number, from: number, sweep: number): Span[] =>
  ellipseSpans(center, [radius, 0], [0, radius], from, sweep);

/** Anticlockwise. Equal angles are a full turn. */
const sweepBetween = (from: number, to: number): number => {
  const sweep = positiveAngle(to - from);
  return sweep > 1e-9 ? sweep : FULL_TURN;
};

/** A bulge is the tangent of a quarter of the edge's sweep. */
function bulgedEdge(from: Point, to: Point, bulge: number): Span[] {
  if (Math.abs(bulge) < 1e-7 || distance(from, to) === 0) return [straightSpan(from, to)];
  const center = add(lerp(from, to, 0.5), scale(leftOf(subtract(to, from)), (1 - bulge * bulge) / (4 * bulge)));
  return arcSpans(center, distance(center, from), bearing(center, from), 4 * Math.atan(bulge));
}

/** A wide edge as rectangles. They run on by half the width to fill the corners, except at a free end. */
function widened(edge: readonly Span[], width: number, freeStart: boolean, freeEnd: boolean): Figure[] {
  return edge.flatMap((span, index) => {
    const bow = span.points.length > 2 ? Math.max(width / 20, distance(startOf(span), endOf(span)) / 1000) : 0;
    const half = width / 2 + bow;
    return flatten(span, bow).map((piece, part, { length }): Figure => {
      const heading = bearing(startOf(piece), endOf(piece));
      const back = advance(startOf(piece), heading, freeStart && index === 0 && part === 0 && !bow ? 0 : -half);
      const front = advance(
        endOf(piece),
        heading,
        freeEnd && index === edge.length - 1 && part === length - 1 && !bow ? 0 : half,
      );
      const beside = (point: Point, side: number) => advance(point, heading + QUARTER_TURN, side * half);
      return { filled: [beside(back, -1), beside(front, -1), beside(front, 1), beside(back, 1)] };
    });
  });
}

const FLAG = { closed: 1, closedMultiline: 2, splineFrame: 16, mesh: 16 | 64 };

function polyline(entity: Entity, vertices: readonly Entity[], usualWidth: number): Figure[] {
  const closed = (numberIn(entity, 70, 0) & FLAG.closed) !== 0;
  const edges = vertices.slice(0, closed ? undefined : -1).map((vertex, index) => ({
    spans: bulgedEdge(
      pointIn(vertex, 10),
      pointIn(vertices[(index + 1) % vertices.length], 10),
      numberIn(vertex, 42, 0),
    ),
    width: Math.max(usualWidth, numberIn(vertex, 40, 0), numberIn(vertex, 41, 0)),
  }));
  if (edges.every(({ width }) => width === 0)) return [{ wall: edges.flatMap(({ spans }) => spans) }];
  return edges.flatMap(({ spans, width }, index) =>
    width > 0
      ? widened(spans, width, !closed && index === 0, !closed && index === edges.length - 1)
      : [{ wall: spans }],
  );
}

const through = (points: readonly Point[]): Figure => ({
  wall: points.slice(1).map((point, index) => straightSpan(points[index], point)),
});

/** Each line of a multiline lies at its own distance along every vertex's mitre. Open ends are capped. */
function multiline(entity: Entity): Figure[] {
  const crossings = splitAt(entity, 11).map((vertex) =>
    splitAt(vertex, 74).map((line) => add(pointIn(vertex, 11), scale(pointIn(vertex, 13), numberIn(line, 41, 0)))),
  );
  if (crossings.length === 0) return [];
  const closed = (numberIn(entity, 71, 0) & FLAG.closedMultiline) !== 0;
  const run = closed ? [...crossings, crossings[0]] : crossings;
  const lines = crossings[0].map((_, line) => through(run.flatMap((points) => points.slice(line, line + 1))));
  return closed ? lines : [...lines, through(run[0]), through(run[run.length - 1])];
}

function spline(entity: Entity): Figure[] | undefined {
  const [points, weights] = [pointsIn(entity, 10), numbersIn(entity, 41)];
  // Fit points alone leave the curve to the program that opens the file.
  if (points.length === 0) return undefined;
  const nurbs = {
    degree: numberIn(entity, 71),
    knots: numbersIn(entity, 40),
    points,
    weights: weights.length > 0 ? weights : points.map(() => 1),
  };
  return [{ wall: spansOfNurbs(nurbs, "This SPLINE", entity.line) }];
}

function ellipse(entity: Entity): Figure[] {
  const [major, from] = [pointIn(entity, 11), numberIn(entity, 41, 0)];
  const minor = scale(leftOf(major), numberIn(entity, 40) * Math.sign(numberIn(entity, 230, 1)));
  return [{ wall: ellipseSpans(pointIn(entity, 10), major, minor, from, sweepBetween(from, numberIn(entity, 42, 0))) }];
}

function arc(entity: Entity, from: number, to: number): Figure[] {
  return [{ wall: arcSpans(pointIn(entity, 10), numberIn(entity, 40), from, sweepBetween(from, to)) }];
}

/** The fourth corner of a face is optional. */
const face = (entity: Entity, order: readonly number[]): Figure[] => [
  { filled: order.flatMap((code) => pointsIn(entity, code)) },
];

/** Undefined for an entity that cannot be read. */
export function figuresOf(entity: Entity): Figure[] | undefined {
  switch (entity.type) {
    case "LINE":
      return [through([pointIn(entity, 10), pointIn(entity, 11)])];
    case "CIRCLE":
      return arc(entity, 0, 0);
    case "ARC":
      return arc(entity, numberIn(entity, 50) * DEGREE, numberIn(entity, 51) * DEGREE);
    case "ELLIPSE":
      return ellipse(entity);
    case "LWPOLYLINE":
      return polyline(entity, splitAt(entity, 10), numberIn(entity, 43, 0));
    case "POLYLINE": {
      if (numberIn(entity, 70, 0) & FLAG.mesh) return undefined;
      const vertices = entity.children.filter((vertex) => !(numberIn(vertex, 70, 0) & FLAG.splineFrame));
      return polyline(entity, vertices, Math.max(numberIn(entity, 40, 0), numberIn(entity, 41, 0)));
    }
    case "SPLINE":
      return spline(entity);
    case "MLINE":
      return multiline(entity);
    case "SOLID":
    case "TRACE":
      return face(entity, [10, 11, 13, 12]);
    case "3DFACE":
      return face(entity, [10, 11, 12, 13]);
    default:
      return undefined;
  }
}
