// From shapes to capsules.
import { cross, dot, type Point, subtract } from "../geometry/point.ts";
import type { Grid, Scenario, Shape } from "../scenario/scenario.ts";
import { gridPlacement, traceGrid } from "./grid.ts";

export type Solids = Partial<Pick<Scenario, "boundary" | "map" | "obstacles">>;

/** Takes one capsule. `back` points from `a` back along the outline, if a route might turn round `a`. */
export type Pen = (a: Point, b: Point, radius: number, back: Point | undefined) => void;

const NO_EDGE: Point = [0, 0];

export function outlineShape(shape: Shape, pen: Pen): void {
  if ("circle" in shape) pen(shape.circle.center, shape.circle.center, shape.circle.radius, NO_EDGE);
  else if ("polyline" in shape) outlineWall(shape.polyline, pen);
  else for (const ring of [shape.polygon, ...(shape.holes ?? [])]) outlineRing(ring, pen);
}

export function outlineGrid(grid: Grid, pen: Pen): void {
  const place = gridPlacement(grid);
  traceGrid(grid, (column, row, toColumn, toRow, convex) => {
    const a = place(column, row);
    const b = place(toColumn, toRow);
    pen(a, b, 0, convex ? [b[1] - a[1], a[0] - b[0]] : undefined);
  });
}

function outlineRing(ring: readonly Point[], pen: Pen): void {
  const points = withoutRepeats(ring);
  if (points.length > 1 && coincide(points[0], points[points.length - 1])) points.pop();
  const count = points.length;
  for (let i = 0; i < count; i++) drawEdge(points[(i + count - 1) % count], points[i], points[(i + 1) % count], pen);
}

/** The last point gets a capsule of no length, to carry its corner. */
function outlineWall(polyline: readonly Point[], pen: Pen): void {
  const points = withoutRepeats(polyline);
  const last = points.length - 1;
  for (let i = 0; i <= last; i++) drawEdge(points[Math.max(i - 1, 0)], points[i], points[Math.min(i + 1, last)], pen);
}

function drawEdge(before: Point, a: Point, b: Point, pen: Pen): void {
  const back = subtract(before, a);
  const ahead = subtract(b, a);
  const straight = cross(back, ahead) === 0 && dot(back, ahead) < 0;
  pen(a, b, 0, straight ? undefined : back);
}

const coincide = (a: Point, b: Point): boolean => a[0] === b[0] && a[1] === b[1];

const withoutRepeats = (points: readonly Point[]): Point[] =>
  points.filter((point, i) => i === 0 || !coincide(point, points[i - 1]));
