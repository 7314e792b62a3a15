// From shapes to capsules.
import { cross, dot, type Point, signedArea, subtract } from "../geometry/point.ts";
import type { Grid, Scenario, Shape } from "../model/scenario.ts";
import { gridPlacement, traceGrid } from "./grid.ts";

export type Solids = Partial<Pick<Scenario, "boundary" | "map" | "obstacles">>;

/** Takes one capsule. `Capsules` says what `back` and `solidSide` mean. */
export type CapsuleSink = (a: Point, b: Point, radius: number, back: Point | undefined, solidSide: number) => void;

const NO_EDGE: Point = [0, 0];

/** An obstacle's own margin thickens its outline, so that every search and the proof keep it without knowing of it. */
export function outlineShape(shape: Shape & { readonly margin?: number }, sink: CapsuleSink): void {
  const { margin = 0 } = shape;
  const add: CapsuleSink = (a, b, radius, back, solidSide) => sink(a, b, radius + margin, back, solidSide);
  if ("circle" in shape) add(shape.circle.center, shape.circle.center, shape.circle.radius, NO_EDGE, 0);
  else if ("polyline" in shape) outlineWall(shape.polyline, add);
  else {
    outlineRing(shape.polygon, true, add);
    for (const hole of shape.holes ?? []) outlineRing(hole, false, add);
  }
}

export function outlineGrid(grid: Grid, add: CapsuleSink): void {
  const place = gridPlacement(grid);
  traceGrid(grid, (column, row, toColumn, toRow, convex) => {
    const a = place(column, row);
    const b = place(toColumn, toRow);
    add(a, b, 0, convex ? [b[1] - a[1], a[0] - b[0]] : undefined, -1);
  });
}

export function outlineRing(ring: readonly Point[], solidInside: boolean, add: CapsuleSink): void {
  const points = withoutRepeats(ring);
  if (points.length > 1 && coincide(points[0], points[points.length - 1])) points.pop();
  const count = points.length;
  let area = 0;
  for (let i = 2; i < count; i++) area += signedArea(points[0], points[i - 1], points[i]);
  const solidSide = Math.sign(solidInside ? area : -area);
  for (let i = 0; i < count; i++)
    addEdge(points[(i + count - 1) % count], points[i], points[(i + 1) % count], solidSide, add);
}

/** The last point gets a capsule of no length, to carry its corner. */
function outlineWall(polyline: readonly Point[], add: CapsuleSink): void {
  const points = withoutRepeats(polyline);
  const last = points.length - 1;
  for (let i = 0; i <= last; i++) addEdge(points[Math.max(i - 1, 0)], points[i], points[Math.min(i + 1, last)], 0, add);
}

function addEdge(before: Point, a: Point, b: Point, solidSide: number, add: CapsuleSink): void {
  const back = subtract(before, a);
  const ahead = subtract(b, a);
  const straight = cross(back, ahead) === 0 && dot(back, ahead) < 0;
  add(a, b, 0, straight ? undefined : back, solidSide);
}

const coincide = (a: Point, b: Point): boolean => a[0] === b[0] && a[1] === b[1];

const withoutRepeats = (points: readonly Point[]): Point[] =>
  points.filter((point, i) => i === 0 || !coincide(point, points[i - 1]));
