// Where a line or a circle may pass in or out of a grown capsule: wherever it crosses the circles round the capsule's
// ends or the lines along its sides. Between two such places it is wholly inside or wholly outside.
import { cross, dot, norm, type Point, subtract, unit } from "../geometry/point.ts";
import type { Capsule } from "../geometry/segment.ts";

/** As distances from `from` along the unit vector `along`. */
export function lineCrossings(from: Point, along: Point, { a, b, radius }: Capsule, growth: number): number[] {
  const grown = radius + growth;
  const crossings: number[] = [];
  for (const end of [a, b]) {
    const offset = subtract(end, from);
    const halfChord = Math.sqrt(grown ** 2 - cross(along, offset) ** 2);
    if (halfChord >= 0) crossings.push(dot(along, offset) - halfChord, dot(along, offset) + halfChord);
  }
  const axis = unit(subtract(b, a));
  const slope = cross(axis, along);
  const aside = cross(axis, subtract(a, from));
  if (slope !== 0) crossings.push((aside - grown) / slope, (aside + grown) / slope);
  return crossings;
}

/** As bearings from the circle's centre. */
export function circleCrossings(center: Point, size: number, { a, b, radius }: Capsule, growth: number): number[] {
  const grown = radius + growth;
  const crossings: number[] = [];
  for (const end of [a, b]) {
    const offset = subtract(end, center);
    const apart = norm(offset);
    // The law of cosines in its half-angle form, which keeps its digits where one circle is far the smaller.
    const haversine = (grown ** 2 - (size - apart) ** 2) / (4 * size * apart);
    if (!(haversine >= 0 && haversine <= 1)) continue;
    const towards = Math.atan2(offset[1], offset[0]);
    const spread = 2 * Math.asin(Math.sqrt(haversine));
    crossings.push(towards - spread, towards + spread);
  }
  const axis = unit(subtract(b, a));
  if (axis[0] === 0 && axis[1] === 0) return crossings;
  const heading = Math.atan2(axis[1], axis[0]);
  const aside = cross(axis, subtract(a, center));
  for (const side of [aside - grown, aside + grown]) {
    if (Math.abs(side) > size) continue;
    const angle = Math.asin(side / size);
    crossings.push(heading + angle, heading + Math.PI - angle);
  }
  return crossings;
}
