// Small random worlds, and a slow account of them that shares no code with the index.
import fc from "fast-check";
import { distance, type Point } from "../../src/geometry/point.ts";
import { encloses } from "../../src/geometry/ring.ts";
import { type Capsule, distanceBetweenSegments } from "../../src/geometry/segment.ts";
import type { Grid, Shape } from "../../src/model/scenario.ts";
import type { Solids } from "../../src/world/outline.ts";

export const rectangle = (x: number, y: number, width: number, height: number): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

/** Draws the parts of a scene. On a coarse lattice they touch, coincide and fall in line all the time. */
export function sceneParts([left, bottom]: Point, step: number, size = 10) {
  const length = (most: number) => fc.noBias(fc.integer({ min: 1, max: most / step })).map((count) => count * step);
  const point = fc.tuple(length(size), length(size)).map(([x, y]): Point => [left + x, bottom + y]);
  const chain = (minLength: number) =>
    fc
      .tuple(point, fc.array(fc.tuple(length(5), length(5)), { minLength, maxLength: 5 }))
      .map(([[x, y], offsets]) => offsets.map(([dx, dy]): Point => [x + dx - 2, y + dy - 2]));
  const shape: fc.Arbitrary<Shape> = fc.oneof(
    fc.tuple(point, length(3), length(3)).map(([at, width, height]) => ({ polygon: rectangle(...at, width, height) })),
    chain(3).map((polygon) => ({ polygon })),
    chain(2).map((polyline) => ({ polyline })),
    fc.tuple(point, length(2)).map(([center, radius]) => ({ circle: { center, radius } })),
    point.map(([x, y]) => ({ polygon: rectangle(x - 2, y - 2, 4, 4), holes: [rectangle(x - 1, y - 1, 2.5, 2.5)] })),
  );
  const map = fc
    .tuple(fc.constantFrom(0, 0.3), fc.array(fc.nat(4), { minLength: 25, maxLength: 25 }))
    .map(([yaw, cells]) =>
      gridOf(
        cells.map((cell) => cell === 1),
        5,
        2,
        [left, bottom, yaw],
      ),
    );
  const solids: fc.Arbitrary<Solids> = fc.record({
    boundary: fc.constantFrom(undefined, rectangle(left, bottom, size + 1, size + 1)),
    map: fc.option(map, { nil: undefined, freq: 2 }),
    obstacles: fc.array(shape, { maxLength: 7 }).map((shapes) => shapes.map((each, i) => ({ id: `o${i}`, ...each }))),
  });
  return { point, shape, solids };
}

export const SCENE_KINDS = {
  "in general position": sceneParts([0, 0], 0.001),
  "on a lattice": sceneParts([0, 0], 0.5),
  "at the largest coordinates": sceneParts([99_999_000.1, -99_999_000.3], 0.5),
};

export function gridOf(solid: readonly boolean[], width: number, resolution: number, origin: Grid["origin"]): Grid {
  const runs = [0];
  for (const cell of solid) {
    if (cell !== (runs.length % 2 === 0)) runs.push(0);
    runs[runs.length - 1]++;
  }
  return { resolution, origin, width, height: solid.length / width, runs };
}

/** A grid as a boundary and one square for each solid cell. */
function plainShapes({ boundary, map, obstacles = [] }: Solids) {
  const shapes: Shape[] = [...obstacles];
  const bounds = boundary ? [boundary] : [];
  if (map) {
    const [x, y, yaw] = map.origin;
    const place = ([column, row]: Point): Point => [
      x + (column * Math.cos(yaw) - row * Math.sin(yaw)) * map.resolution,
      y + (column * Math.sin(yaw) + row * Math.cos(yaw)) * map.resolution,
    ];
    bounds.push(rectangle(0, 0, map.width, map.height).map(place));
    const cells = map.runs.flatMap((count, run) => Array(count).fill(run % 2 === 1));
    for (const [cell, solid] of cells.entries()) {
      if (solid) shapes.push({ polygon: rectangle(cell % map.width, Math.floor(cell / map.width), 1, 1).map(place) });
    }
  }
  return { shapes, bounds };
}

function capsulesOf(shape: Shape): Capsule[] {
  if ("circle" in shape) return [{ a: shape.circle.center, b: shape.circle.center, radius: shape.circle.radius }];
  const lines =
    "polyline" in shape ? [shape.polyline] : [shape.polygon, ...(shape.holes ?? [])].map((r) => [...r, r[0]]);
  return lines.flatMap((line) => line.slice(1).map((b, i) => ({ a: line[i], b, radius: 0 })));
}

function holds(shape: Shape, p: Point): boolean {
  if ("circle" in shape) return distance(p, shape.circle.center) < shape.circle.radius;
  return "polygon" in shape && encloses(shape.polygon, p) && !shape.holes?.some((hole) => encloses(hole, p));
}

export const gapBetween = (a: Point, b: Point, capsule: Capsule): number =>
  distanceBetweenSegments(a, b, capsule.a, capsule.b) - capsule.radius;

export function slowWorld(solids: Solids) {
  const { shapes, bounds } = plainShapes(solids);
  const capsules = [...shapes, ...bounds.map((polygon) => ({ polygon }))].flatMap(capsulesOf);
  const isSolid = (p: Point) => shapes.some((shape) => holds(shape, p)) || bounds.some((ring) => !encloses(ring, p));
  const gap = (a: Point, b: Point) => Math.min(...capsules.map((capsule) => gapBetween(a, b, capsule)));
  return { capsules, isSolid, gap, isFree: (p: Point, reach: number) => !isSolid(p) && gap(p, p) >= reach };
}
