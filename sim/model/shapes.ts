import { type Box, boxAround } from "../../src/geometry/box.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { add, distance, type Point } from "../../src/geometry/point.ts";
import { encloses } from "../../src/geometry/ring.ts";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import type { Shape } from "../../src/model/scenario.ts";

export type ShapeKind = "polygon" | "wall" | "circle";

export const kindOf = (shape: Shape): ShapeKind =>
  "polygon" in shape ? "polygon" : "polyline" in shape ? "wall" : "circle";

/** The shape's lists of vertices: a polygon's outline and then its holes, a wall's points, or a circle's centre. */
export function chainsOf(shape: Shape): readonly (readonly Point[])[] {
  if ("polygon" in shape) return [shape.polygon, ...(shape.holes ?? [])];
  return "polyline" in shape ? [shape.polyline] : [[shape.circle.center]];
}

function withChains<S extends Shape>(shape: S, [first, ...holes]: readonly (readonly Point[])[]): S {
  if ("circle" in shape) return { ...shape, circle: { ...shape.circle, center: first[0] } };
  if ("polyline" in shape) return { ...shape, polyline: first };
  return { ...shape, polygon: first, ...(shape.holes && { holes }) };
}

/** Names a vertex by its chain and its place in it. */
export type VertexIndex = readonly [chain: number, index: number];

/** Takes `count` vertices out at a place, and puts `points` there. */
export const spliced = <S extends Shape>(shape: S, [chain, index]: VertexIndex, count: number, ...points: Point[]): S =>
  withChains(
    shape,
    chainsOf(shape).map((each, i) => (i === chain ? each.toSpliced(index, count, ...points) : each)),
  );

export const fewestVertices = (shape: Shape): number => ({ polygon: 3, wall: 2, circle: 1 })[kindOf(shape)];

/** Rounded to a nanometre, so that a sum such as 0.1 + 0.2 reads well in a saved file. */
export const tidy = (value: number): number => Number(value.toFixed(9)) + 0;

export function mapped<S extends Shape>(shape: S, place: (point: Point) => Point): S {
  const tidied = ([x, y]: Point): Point => [tidy(x), tidy(y)];
  return withChains(
    shape,
    chainsOf(shape).map((chain) => chain.map(place).map(tidied)),
  );
}

export const moved = <S extends Shape>(shape: S, by: Point): S => mapped(shape, (point) => add(point, by));

export interface Edge {
  readonly a: Point;
  readonly b: Point;
  /** Where a new vertex on this edge goes. */
  readonly insertAt: VertexIndex;
}

export const edgesOf = (shape: Shape): Edge[] =>
  chainsOf(shape).flatMap((points, chain) =>
    points
      .slice(0, "polygon" in shape ? undefined : -1)
      .map((a, i): Edge => ({ a, b: points[(i + 1) % points.length], insertAt: [chain, i + 1] })),
  );

export const boxOf = memoized(
  (shape: Shape): Box => boxAround(chainsOf(shape).flat(), "circle" in shape ? shape.circle.radius : 0),
);

export const centreOf = ([minX, minY, maxX, maxY]: Box): Point => [(minX + maxX) / 2, (minY + maxY) / 2];

export function distanceToOutline(shape: Shape, p: Point): number {
  if ("circle" in shape) return Math.abs(distance(p, shape.circle.center) - shape.circle.radius);
  return edgesOf(shape).reduce((least, { a, b }) => Math.min(least, distanceToSegment(p, a, b)), Infinity);
}

export function covers(shape: Shape, p: Point): boolean {
  if ("circle" in shape) return distance(p, shape.circle.center) <= shape.circle.radius;
  return "polygon" in shape && encloses(shape.polygon, p) && !shape.holes?.some((hole) => encloses(hole, p));
}

export const rectangle = (a: Point, b: Point): Point[] => [a, [b[0], a[1]], b, [a[0], b[1]]];

export const cornersOf = (box: Box): Point[] => rectangle([box[0], box[1]], [box[2], box[3]]);
