// Every rule of a zone, as a polygon in which a metre costs more.
import { type Box, boxAround } from "../../geometry/box.ts";
import { direction, dot, leftOf, lerp, norm, type Point, scale, subtract, unit } from "../../geometry/point.ts";
import type { Ring } from "../../geometry/ring.ts";
import type { Robot } from "../../model/robot.ts";
import type { Zone } from "../../model/scenario.ts";

export interface CostRegion {
  readonly polygon: Ring;
  readonly box: Box;
  /** How many times longer than at full speed a metre takes. */
  readonly slowness: number;
  /** How many times that time counts. */
  readonly cost: number;
  /** Travel against this unit vector is forbidden. */
  readonly oneWay?: Point;
  /** Each metre of progress along this vector costs its length in metres more. Crossing it is free. */
  readonly toll?: Point;
}

/** The toll on the wrong side of a zone, and the slight one where only a wall-less zone would leave room to avoid it. */
const WRONG_SIDE = 2;
const PARTLY_WRONG_SIDE = 0.3;

/** In metres: what a narrow zone's own side keeps for the path to run in. */
const LEAST_STRIP = 0.12;

export function regionsOf(zone: Zone, robot: Robot): CostRegion[] {
  const slowness = Math.max(1, robot.maxSpeed / zone.maxSpeed);
  const { polygon, cost = 1 } = zone;
  const oneWay = zone.direction === undefined ? undefined : direction(zone.direction);
  const whole = slowness * cost > 1 || oneWay ? [{ polygon, box: boxAround(polygon), slowness, cost, oneWay }] : [];
  if (!zone.keep) return whole;
  const axis = lengthwise(polygon);
  return [...whole, ...[axis, scale(axis, -1)].flatMap((travel) => wrongSide(zone, travel, robot))];
}

/** Where the origin is when the body or its margin reaches over the middle, for one way of travel. */
function wrongSide({ polygon, keep }: Zone, travel: Point, robot: Robot): CostRegion[] {
  const sign = keep === "right" ? 1 : -1;
  const across = scale(leftOf(travel), sign);
  const [least, most] = extent(polygon, across);
  const reach = (side: number) =>
    robot.margin + (robot.footprint ? Math.max(...robot.footprint.map(([, y]) => side * y)) : robot.radius);
  const wanted = (least + most) / 2 - reach(sign);
  // The zone's edge is most likely a wall.
  const possible = least + reach(-sign) + LEAST_STRIP;
  const beyond = (limit: number, toll: number): CostRegion[] => {
    const part = clipped(polygon, across, limit);
    const region = { polygon: part, box: boxAround(part), slowness: 1, cost: 1, oneWay: undefined };
    return part.length > 2 ? [{ ...region, toll: scale(travel, toll) }] : [];
  };
  return wanted >= possible
    ? beyond(wanted, WRONG_SIDE)
    : [...beyond(possible, WRONG_SIDE), ...beyond(wanted, PARTLY_WRONG_SIDE)];
}

/** The direction of the edge across which the ring is narrowest. */
export function lengthwise(ring: Ring): Point {
  const edges = ring.map((corner, i) => subtract(ring[(i + 1) % ring.length], corner));
  const longest = edges.sort((a, b) => norm(b) - norm(a)).slice(0, 64);
  const widthOf = (edge: Point) =>
    norm(edge) > 0 ? extent(ring, leftOf(unit(edge))).reduce((a, b) => b - a) : Infinity;
  const measured = longest.map((edge) => ({ edge, width: widthOf(edge) }));
  return unit(measured.reduce((best, next) => (next.width < best.width - 1e-9 ? next : best)).edge);
}

/** From the ring's first corner. */
function extent(ring: Ring, along: Point): [least: number, most: number] {
  const offsets = ring.map((corner) => dot(subtract(corner, ring[0]), along));
  return [offsets.reduce((a, b) => Math.min(a, b)), offsets.reduce((a, b) => Math.max(a, b))];
}

/** The part of the ring that lies further than `limit` along a direction from its first corner (Sutherland and Hodgman). */
function clipped(ring: Ring, along: Point, limit: number): Point[] {
  const heightOf = (corner: Point) => dot(subtract(corner, ring[0]), along) - limit;
  return ring.flatMap((corner, i) => {
    const next = ring[(i + 1) % ring.length];
    const [here, there] = [heightOf(corner), heightOf(next)];
    return [...(here >= 0 ? [corner] : []), ...(here * there < 0 ? [lerp(corner, next, here / (here - there))] : [])];
  });
}
