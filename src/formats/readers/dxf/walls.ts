// A scenario has only straight edges and circles. A curve becomes a sliver that holds it, so no wall is ever given away.
import { boxAround } from "../../../geometry/box.ts";
import { subdivide } from "../../../geometry/flatten.ts";
import { distance, type Point, signedArea } from "../../../geometry/point.ts";
import { distanceToSegment } from "../../../geometry/segment.ts";
import { endOf, type Span, startOf } from "../../../geometry/span.ts";
import type { Shape } from "../../../model/scenario.ts";

/** In metres. A curve over 200 m across gets this share of its size instead. */
const THICKEST = 0.002;
const THICKEST_SHARE = 1e-5;

/** The corners of the hull of a piece's points that lie to one side of its chord, in order from its start. */
function hullSide(piece: Span, side: 1 | -1): Point[] {
  const between = (from: Point, to: Point, candidates: readonly Point[]): Point[] => {
    const height = (point: Point) => side * signedArea(from, to, point);
    const outside = candidates.filter((point) => height(point) > 0);
    if (outside.length === 0) return [];
    const apex = outside.reduce((a, b) => (height(b) > height(a) ? b : a));
    const rest = outside.filter((point) => point !== apex);
    return [...between(from, apex, rest), apex, ...between(apex, to, rest)];
  };
  return between(startOf(piece), endOf(piece), piece.points.slice(1, -1));
}

/** One side of the pieces' hulls. Where that runs straight through a joint, along the tangent, the joint is no corner. */
function sliverSide(pieces: readonly Span[], side: 1 | -1): Point[] {
  const chain = [startOf(pieces[0]), ...pieces.flatMap((piece) => [...hullSide(piece, side), endOf(piece)])];
  const joints = new Set(pieces.slice(0, -1).map(endOf));
  const corners: Point[] = [];
  chain.forEach((point, index) => {
    const passedThrough =
      joints.has(point) && distanceToSegment(point, corners[corners.length - 1], chain[index + 1]) < 1e-12;
    if (!passedThrough) corners.push(point);
  });
  return corners;
}

function sliverOf(curve: readonly Span[]): Shape {
  const [minX, minY, maxX, maxY] = boxAround(curve.flatMap(({ points }) => points));
  const thickest = Math.max(THICKEST, THICKEST_SHARE * Math.max(maxX - minX, maxY - minY));
  const isThin = (piece: Span) =>
    !piece.points.some((point) => distanceToSegment(point, startOf(piece), endOf(piece)) > thickest);
  const pieces = curve.flatMap((span) => subdivide(span, isThin)).map(({ piece }) => piece);
  const [left, right] = [sliverSide(pieces, 1), sliverSide(pieces, -1)];
  const polygon = [...right, ...left.slice(1, -1).reverse()];
  return polygon.length >= 3 ? { polygon } : { polyline: right };
}

/** Runs of straight spans become polylines, and runs of curved ones slivers. */
export function shapesOfWall(wall: readonly Span[]): Shape[] {
  const runs: Span[][] = [];
  const isCurved = (span: Span) => span.points.length > 2;
  for (const span of wall.filter(({ points }) => points.some((point) => distance(point, points[0]) > 0))) {
    const run = runs.at(-1);
    if (run && isCurved(run[0]) === isCurved(span)) run.push(span);
    else runs.push([span]);
  }
  return runs.map((run) => (isCurved(run[0]) ? sliverOf(run) : { polyline: [startOf(run[0]), ...run.map(endOf)] }));
}
