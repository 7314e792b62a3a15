// The layers that stand still: grid, map, obstacles and the band round them.
import type { Point } from "../../src/geometry/point.ts";
import type { Ring } from "../../src/geometry/ring.ts";
import { stays } from "../../src/model/moving.ts";
import type { Robot } from "../../src/model/robot.ts";
import { isSensed, isTemporary, type Scenario } from "../../src/model/scenario.ts";
import { anticlockwise } from "../model/body.ts";
import { visibleBox } from "../model/camera.ts";
import { gridCorners } from "../model/extent.ts";
import { boxOf, cornersOf } from "../model/shapes.ts";
import { roundStep } from "../model/words.ts";
import { drawCells } from "./grid-image.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import { drawMargin } from "./sensed.ts";

/** Metres between grid lines, which is also the length of the scale bar. */
export const gridStep = (scale: number): number => roundStep(44 / scale);

export function drawGrid(painter: Painter): void {
  const step = gridStep(painter.camera.scale);
  const [minX, minY, maxX, maxY] = visibleBox(painter.camera);
  const multiples = (from: number, to: number) =>
    Array.from({ length: Math.ceil((to - from) / step) + 1 }, (_, i) => (Math.ceil(from / step) + i) * step);
  const line = (from: Point, to: Point) => [from, to];
  const lines = [
    ...multiples(minX, maxX).map((x) => line([x, minY], [x, maxY])),
    ...multiples(minY, maxY).map((y) => line([minX, y], [maxX, y])),
  ];
  // One at a time: a single path across the whole canvas is far slower to rasterise.
  for (const each of lines) painter.lines([each], { stroke: faded(painter.colours.obstacle, 0.14) });
}

/** The band that the robot's origin keeps out of. A footprint has no one radius, so its band is the margin alone. */
export function drawBand(painter: Painter, { obstacles, boundary, map }: Scenario, robot: Robot): void {
  const inflationRadius = (robot.footprint ? 0 : robot.radius) + robot.margin;
  if (inflationRadius <= 0) return;
  const style = { stroke: painter.colours.band, width: 2 * inflationRadius * painter.camera.scale };
  if (map) drawCells(painter, map, style.stroke, inflationRadius);
  if (boundary) painter.rings([boundary], style);
  for (const obstacle of obstacles) {
    if (!stays(obstacle) || !painter.sees(boxOf(obstacle), style.width)) continue;
    const reach = inflationRadius + (obstacle.margin ?? 0);
    if ("circle" in obstacle) {
      const { center, radius } = obstacle.circle;
      painter.shape({ circle: { center, radius: radius + reach } }, { fill: style.stroke });
    } else painter.shape(obstacle, { ...style, width: 2 * reach * painter.camera.scale });
  }
}

function shadeOutside(painter: Painter, ring: Ring): void {
  // The view and the ring together, since a hole that pokes out of its polygon would be filled.
  const [view, own] = [visibleBox(painter.camera, 10), boxOf({ polygon: ring })];
  const around = cornersOf(boxOf({ polygon: [...cornersOf(view), ...cornersOf(own)] }));
  painter.rings([around, anticlockwise(ring).toReversed()], { fill: painter.colours.outside });
  painter.rings([ring], { stroke: painter.colours.obstacle, width: 2 });
}

export function drawMap(painter: Painter, { map }: Scenario): void {
  if (!map) return;
  shadeOutside(painter, gridCorners(map));
  drawCells(painter, map, painter.colours.obstacle);
}

export function drawObstacles(painter: Painter, { obstacles, boundary }: Scenario): void {
  const { obstacle: colour } = painter.colours;
  if (boundary) shadeOutside(painter, boundary);
  for (const obstacle of obstacles) {
    if (isSensed(obstacle) || !stays(obstacle) || !painter.sees(boxOf(obstacle))) continue;
    drawMargin(painter, obstacle, faded(colour, 0.25));
    painter.shape(obstacle, {
      fill: isTemporary(obstacle) ? faded(colour, 0.45) : colour,
      stroke: colour,
      width: "polyline" in obstacle ? 2 : 1,
    });
  }
}
