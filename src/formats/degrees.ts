import { boxAround } from "../geometry/box.ts";
import type { Point } from "../geometry/point.ts";
import type { ReadState } from "./content.ts";
import { type Fields, isFields } from "./syntax/data.ts";

/** A site a few kilometres across is this many degrees. As metres, no robot would drive so little. */
const WIDEST = 0.05;

function pointIfAny(value: unknown): Point[] {
  const [x, y] = Array.isArray(value) ? value : isFields(value) ? [value.x, value.y] : [];
  return typeof x === "number" && typeof y === "number" ? [[x, y]] : [];
}

/** Warns if the waypoints and boundary of a scenario that has not been parsed yet seem to be degrees typed as metres. */
export function warnOfDegrees({ waypoints, boundary, map }: Fields, { warnings }: ReadState): void {
  const points = [waypoints, boundary].filter(Array.isArray).flat().flatMap(pointIfAny);
  const [minX, minY, maxX, maxY] = boxAround(points);
  const [sizeX, sizeY] = [Math.abs(minX), Math.abs(minY)];
  const onEarth = Math.max(sizeX, sizeY) <= 180 && Math.min(sizeX, sizeY) <= 90 && Math.max(sizeX, sizeY) > 1;
  const message =
    "x and y look like degrees, but are read as metres. Write such places as lat and lon, with an origin.";
  if (!map && onEarth && maxX > minX && maxY > minY && Math.max(maxX - minX, maxY - minY) < WIDEST)
    warnings.push({ code: "looks-like-degrees", message });
}
