// Each kind of entity as exact geometry, in its own coordinates.
import { QUARTER_TURN } from "../../../geometry/angle.ts";
import { flatten } from "../../../geometry/flatten.ts";
import { add, advance, bearing, distance, leftOf, type Point, scale } from "../../../geometry/point.ts";
import type { Ring } from "../../../geometry/ring.ts";
import { endOf, type Span, startOf } from "../../../geometry/span.ts";
import { DEGREE } from "../../../model/geo.ts";
import { type Entity, hasFlag, numberIn, POLYLINE, pointIn, pointsIn, splitAt } from "./drawing.ts";
import { arcSpans, edgeFrom, ellipseSpans, linesThrough, sweepBetween } from "./edges.ts";
import { hatchOutlines } from "./hatch.ts";
import { gridMeshLines, meshLines, polyfaceLines } from "./meshes.ts";
import { splineSpans } from "./splines.ts";

/** A wall along spans that join end to end, or a filled outline. */
export type Figure = { readonly wall: readonly Span[] } | { readonly filled: Ring };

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

const CLOSED_MULTILINE = 2;
/** The flag of a vertex that shapes a smoothed polyline, and is not on it. */
const SPLINE_FRAME = 16;

function polyline(entity: Entity, vertices: readonly Entity[], usualWidth: number): Figure[] {
  const closed = hasFlag(entity, POLYLINE.closed);
  const edges = vertices.slice(0, closed ? undefined : -1).map((vertex, index) => ({
    spans: edgeFrom(vertex, index, vertices),
    width: Math.max(usualWidth, numberIn(vertex, 40, 0), numberIn(vertex, 41, 0)),
  }));
  if (edges.every(({ width }) => width === 0)) return [{ wall: edges.flatMap(({ spans }) => spans) }];
  return edges.flatMap(({ spans, width }, index) =>
    width > 0
      ? widened(spans, width, !closed && index === 0, !closed && index === edges.length - 1)
      : [{ wall: spans }],
  );
}

const through = (points: readonly Point[]): Figure => ({ wall: linesThrough(points) });

function oldPolyline(entity: Entity): Figure[] {
  if (hasFlag(entity, POLYLINE.polyface)) return polyfaceLines(entity).map(through);
  if (hasFlag(entity, POLYLINE.gridMesh)) return gridMeshLines(entity).map(through);
  const vertices = entity.children.filter((vertex) => !hasFlag(vertex, SPLINE_FRAME));
  return polyline(entity, vertices, Math.max(numberIn(entity, 40, 0), numberIn(entity, 41, 0)));
}

/** Each line of a multiline lies at its own distance along every vertex's mitre. Open ends are capped. */
function multiline(entity: Entity): Figure[] {
  const crossings = splitAt(entity, 11).map((vertex) =>
    splitAt(vertex, 74).map((line) => add(pointIn(vertex, 11), scale(pointIn(vertex, 13), numberIn(line, 41, 0)))),
  );
  if (crossings.length === 0) return [];
  const closed = (numberIn(entity, 71, 0) & CLOSED_MULTILINE) !== 0;
  const run = closed ? [...crossings, crossings[0]] : crossings;
  const lines = crossings[0].map((_, line) => through(run.flatMap((points) => points.slice(line, line + 1))));
  return closed ? lines : [...lines, through(run[0]), through(run[run.length - 1])];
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

const unlessEmpty = (walls: readonly Span[][]): Figure[] | undefined =>
  walls.some(({ length }) => length > 0) ? walls.map((wall) => ({ wall })) : undefined;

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
    case "POLYLINE":
      return oldPolyline(entity);
    case "SPLINE":
      return unlessEmpty([splineSpans(entity)]);
    case "HATCH":
      return unlessEmpty(hatchOutlines(entity));
    case "MESH":
      return unlessEmpty(meshLines(entity).map(linesThrough));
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
