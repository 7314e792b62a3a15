// The grips on a selected item. Drawing and hit testing share them.
import { advance, distance, lerp, type Point } from "../../src/geometry/point.ts";
import { positionOf, type Shape, type Waypoint } from "../../src/model/scenario.ts";
import { chainsOf, edgesOf, type VertexIndex } from "./shapes.ts";

export type Handle =
  | { readonly role: "vertex" | "midpoint"; readonly at: Point; readonly vertex: VertexIndex }
  | { readonly role: "radius"; readonly at: Point };

const HEADING_ARROW_PIXELS = 40;
const SHORTEST_SPLIT_EDGE_PIXELS = 80;

export const headingTip = (waypoint: Waypoint, scale: number): Point | undefined =>
  waypoint.heading === undefined
    ? undefined
    : advance(positionOf(waypoint), waypoint.heading, HEADING_ARROW_PIXELS / scale);

export function handlesOf(shape: Shape, scale: number): Handle[] {
  if ("circle" in shape) return [{ role: "radius", at: advance(shape.circle.center, 0, shape.circle.radius) }];
  const midpoints = edgesOf(shape)
    .filter(({ a, b }) => distance(a, b) * scale > SHORTEST_SPLIT_EDGE_PIXELS)
    .map(({ a, b, insertAt }): Handle => ({ role: "midpoint", at: lerp(a, b, 0.5), vertex: insertAt }));
  const vertices = chainsOf(shape).flatMap((points, chain) =>
    points.map((at, index): Handle => ({ role: "vertex", at, vertex: [chain, index] })),
  );
  return [...midpoints, ...vertices];
}
