// Offsetting and clipping, in metres, by Clipper2 (Angus Johnson), which works on whole numbers.
import type { Paths64 } from "clipper2-ts";
import { distance, type Point } from "../geometry/point.ts";
import { encloses, type Ring, ringArea } from "../geometry/ring.ts";
import { loadClipper } from "./clipper.cjs";

/** Outlines that run anticlockwise and holes that run clockwise, so the inside is on the left. None crosses another. */
export type Area = readonly Ring[];

/** Steps in a metre. Products of coordinates stay exact across 9 km. */
const SCALE = 1e4;

/** A round corner is drawn to within this share of its radius. */
const ARC_TOLERANCE = 0.01;

/** A sharp corner that would stick out by more than so many offsets is cut square. */
const MITRE_LIMIT = 1.5;

let loaded: ReturnType<typeof loadClipper> | undefined;
const library = () => (loaded ??= loadClipper());

/** Runs an operation on whole numbers, counted from near the first point. */
function scaled(operands: readonly Area[], operate: (...paths: Paths64[]) => Paths64): Ring[] {
  const [x0, y0] = (operands.find((rings) => rings.length > 0)?.[0][0] ?? [0, 0]).map(Math.round);
  const whole = ([x, y]: Point) => ({ x: Math.round((x - x0) * SCALE), y: Math.round((y - y0) * SCALE) });
  return operate(...operands.map((rings) => rings.map((ring) => ring.map(whole)))).map((path) =>
    path.map(({ x, y }): Point => [x0 + x / SCALE, y0 + y / SCALE]),
  );
}

/** All that the rings wind round. They may cross themselves and each other. */
export const union = (rings: readonly Ring[]): Area =>
  scaled([rings], (paths) => library().union(paths, library().FillRule.NonZero));

export const intersection = (a: Area, b: Area): Area =>
  scaled([a, b], (p, q) => library().intersect(p, q, library().FillRule.NonZero));

export const difference = (a: Area, b: Area): Area =>
  scaled([a, b], (p, q) => library().difference(p, q, library().FillRule.NonZero));

/** `Square` cuts a corner off where the round one would be. */
type Corners = "Round" | "Square" | "Miter";

function offset(rings: Area, by: number, join: Corners, end: "Polygon" | "Round"): Area {
  if (by === 0 || rings.length === 0) return rings;
  const { inflatePaths, JoinType, EndType } = library();
  const tolerance = Math.max(0.25, ARC_TOLERANCE * Math.abs(by) * SCALE);
  return scaled([rings], (paths) =>
    inflatePaths(paths, by * SCALE, JoinType[join], EndType[end], MITRE_LIMIT, tolerance),
  );
}

export const grown = (area: Area, by: number, corners: Corners = "Miter"): Area => offset(area, by, corners, "Polygon");

export const shrunk = (area: Area, by: number, corners: Corners = "Miter"): Area => grown(area, -by, corners);

/** Without the parts that are narrower than `width`. */
export const opened = (area: Area, width: number): Area => grown(shrunk(area, width / 2), width / 2);

/** All that is within `radius` of the lines. */
export const thickened = (lines: readonly (readonly Point[])[], radius: number): Area =>
  offset(lines, radius, "Round", "Round");

/** Within `tolerance` of the same area, with few corners. */
export const simplified = (area: Area, tolerance: number): Area =>
  scaled([area.map(fromFarCorner)], (paths) =>
    library()
      .ramerDouglasPeuckerPaths(paths, tolerance * SCALE)
      .filter(({ length }) => length > 2),
  );

/** The ends of a ring are always kept, so it is opened at a true corner. */
function fromFarCorner(ring: Ring): Ring {
  const gaps = ring.map((corner) => distance(ring[0], corner));
  const first = gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)));
  return [...ring.slice(first), ...ring.slice(0, first)];
}

export const sizeOf = (area: Area): number => area.reduce((sum, ring) => sum + ringArea(ring), 0);

/** Each outline with its holes, the largest first. */
export function partsOf(area: Area): Area[] {
  const rings = area.map((ring) => ({ ring, size: ringArea(ring) })).sort((a, b) => b.size - a.size);
  const parts = rings.filter(({ size }) => size > 0).map(({ ring }) => [ring]);
  for (const { ring, size } of rings)
    if (size < 0) parts.findLast(([outline]) => encloses(outline, ring[0]))?.push(ring);
  return parts;
}

export const edgesOf = (area: Area): (readonly [Point, Point])[] =>
  area.flatMap((ring) => ring.map((corner, i) => [corner, ring[(i + 1) % ring.length]] as const));

export const holds = (area: Area, p: Point): boolean => area.filter((ring) => encloses(ring, p)).length % 2 === 1;
