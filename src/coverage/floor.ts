// A scenario's solids as polygons.

import { FULL_TURN } from "../geometry/angle.ts";
import { advance, distance, type Point } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import type { Cover } from "../model/cover.ts";
import { bodyWidth, outerRadius, type Robot } from "../model/robot.ts";
import { type Grid, isSensed, isTemporary, type Obstacle } from "../model/scenario.ts";
import { gridPlacement, traceGrid } from "../world/grid.ts";
import type { Solids } from "../world/outline.ts";
import { type Area, difference, grown, intersection, shrunk, thickened, union } from "./polygons.ts";

/** Passes are laid round what is there to stay. The rest is gone round as it is met. */
export const isFixture = (obstacle: Obstacle): boolean => !isTemporary(obstacle) && !isSensed(obstacle);

const CIRCLE_SIDES = 48;

/** In metres: half the thickness of a wall that has none. */
const THINNEST = 5e-4;

/** Where nothing bounds the floor, it reaches so many of the robot's and the tool's sizes beyond the area. */
const SURROUNDINGS = 10;

/** A polygon that holds the circle. */
export const ringAround = (center: Point, radius: number): Ring =>
  Array.from({ length: CIRCLE_SIDES }, (_, i) =>
    advance(center, (i * FULL_TURN) / CIRCLE_SIDES, radius / Math.cos(Math.PI / CIRCLE_SIDES)),
  );

function areaOf(obstacle: Obstacle): Area {
  const { margin = 0 } = obstacle;
  if ("circle" in obstacle)
    return [ringAround(obstacle.circle.center, Math.max(THINNEST, obstacle.circle.radius + margin))];
  if ("polyline" in obstacle) return thickened([obstacle.polyline], Math.max(THINNEST, margin));
  const holes = (obstacle.holes ?? []).flatMap((hole) => union([hole]));
  const inside = difference(union([obstacle.polygon]), holes);
  return inside.length > 0 ? grown(inside, margin) : thickened([obstacle.polygon], Math.max(THINNEST, margin));
}

function freeCellsOf(grid: Grid): Area {
  const [place, stride] = [gridPlacement(grid), grid.width + 1];
  const onward = new Map<number, number[]>();
  traceGrid(grid, (column, row, toColumn, toRow) => {
    const from = row * stride + column;
    onward.set(from, [...(onward.get(from) ?? []), toRow * stride + toColumn]);
  });
  const rings: Point[][] = [];
  for (const [first, ends] of onward) {
    while (ends.length > 0) {
      const corners = [ends.pop() as number];
      while (corners.at(-1) !== first) corners.push(onward.get(corners[corners.length - 1])?.pop() as number);
      rings.push(corners.map((corner) => place(corner % stride, Math.floor(corner / stride))));
    }
  }
  return union(rings);
}

/** All that is free of fixtures. */
export function floorOf({ boundary, map, obstacles = [] }: Solids, { polygon = [], width }: Cover, robot: Robot): Area {
  const limits = [...(boundary ? [union([boundary])] : []), ...(map ? [freeCellsOf(map)] : [])];
  if (limits.length === 0) {
    const size = width + outerRadius(robot) + robot.preferredMargin + robot.minTurnRadius;
    const extent = polygon.reduce((most, corner) => Math.max(most, distance(polygon[0], corner)), 0);
    limits.push([ringAround(polygon[0], extent + SURROUNDINGS * size)]);
  }
  return difference(limits.reduce(intersection), obstacles.filter(isFixture).flatMap(areaOf));
}

/** What `covered` is a share of: the area, less the fringe that the body and its margin keep the tool from. */
export function targetOf(floor: Area, { polygon, width }: Cover, robot: Robot): Area {
  const inReach = shrunk(floor, Math.max(0, (bodyWidth(robot) - width) / 2 + robot.margin), "Square");
  return polygon ? intersection(union([polygon]), inReach) : inReach;
}
