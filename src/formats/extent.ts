import { type Box, boxAround } from "../geometry/box.ts";
import { advance, type Point } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import { type Grid, positionOf, type Shape } from "../model/scenario.ts";
import type { Content } from "./content.ts";

export const ringOfBox = ([minX, minY, maxX, maxY]: Box): Ring => [
  [minX, minY],
  [maxX, minY],
  [maxX, maxY],
  [minX, maxY],
];

export function cornersOfGrid({ origin: [x, y, yaw], resolution, width, height }: Grid): Ring {
  return ringOfBox([0, 0, width * resolution, height * resolution]).map(([along, up]) =>
    advance(advance([x, y], yaw, along), yaw + Math.PI / 2, up),
  );
}

export function outlineOf(shape: Shape): readonly Point[] {
  if ("circle" in shape) return ringOfBox(boxAround([shape.circle.center], shape.circle.radius));
  return "polygon" in shape ? shape.polygon : shape.polyline;
}

/** Points that reach as far as the world and its waypoints do. What is beyond a boundary does not count. */
export function outermostPoints({
  boundary,
  map,
  obstacles = [],
  zones = [],
  lanes = [],
  stations = [],
  waypoints = [],
}: Omit<Content, "format">): Point[] {
  const floor = boundary ?? (map ? cornersOfGrid(map) : [...obstacles, ...zones].flatMap(outlineOf));
  return [...floor, ...lanes.flatMap(({ points }) => points), ...[...stations, ...waypoints].map(positionOf)];
}

export function describeSize([minX, minY, maxX, maxY]: Box): string {
  const [width, height] = [maxX - minX, maxY - minY].map((side) =>
    Number(side < 1 ? side.toPrecision(3) : side.toFixed(2)),
  );
  return `${width} × ${height} m`;
}
