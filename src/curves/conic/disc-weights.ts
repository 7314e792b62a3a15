// The least and greatest weight that a disc forbids. A conic can touch it only where their tangents agree,
// so both search the directions between those of the two legs.
import { add, dot, leftOf, lerp, type Point, scale, signedArea, subtract, unit } from "../../geometry/point.ts";
import type { Triangle } from "../../geometry/span.ts";
import { barycentric, weightAt } from "./weights.ts";

const HALVINGS = 32;

/** How far outside the disc, in metres, a point may be that stands in for it. */
const RESOLUTION = 5e-8;

/** The unit normals of the two legs, pointing out of the triangle. */
function legNormals([start, apex, end]: Triangle): readonly [Point, Point] {
  const outward = -Math.sign(signedArea(start, apex, end));
  return [scale(leftOf(unit(subtract(apex, start))), outward), scale(leftOf(unit(subtract(end, apex))), outward)];
}

/**
 * For a disc that misses the chord, by the tangent-line weight. A conic that stays under one of the disc's tangents
 * misses the disc, so each tangent gives a safe answer; the best is the one that the conic touches on the disc itself.
 */
export function leastWeightOnDisc(triangle: Triangle, center: Point, radius: number): number {
  const [start, apex, end] = triangle.map((corner) => subtract(corner, center));
  const handedness = Math.sign(signedArea(start, apex, end));
  let [before, after] = legNormals(triangle);
  let best = 0;
  for (let i = 0; i < HALVINGS; i++) {
    const normal = unit(add(before, after));
    const underStart = -radius - dot(normal, start);
    const underEnd = -radius - dot(normal, end);
    const overApex = radius + dot(normal, apex);
    let touching = underStart < underEnd ? start : end;
    if (underStart > 0 && underEnd > 0) {
      if (overApex <= 0) return Infinity;
      best = Math.max(best, Math.sqrt(underStart * underEnd) / overApex);
      // The touching point is the mean of the two points where the line cuts the legs, weighted like this.
      const [first, second] = [underEnd * (underStart + overApex), underStart * (underEnd + overApex)];
      const firstCut = lerp(start, apex, underStart / (underStart + overApex));
      const secondCut = lerp(end, apex, underEnd / (underEnd + overApex));
      touching = lerp(firstCut, secondCut, second / (first + second));
    }
    if (handedness * dot(leftOf(normal), touching) < 0) before = normal;
    else after = normal;
  }
  return best;
}

/**
 * For a disc that misses both legs, by the through-point weight. A conic that passes over the meeting point of two of
 * the disc's tangents passes over the disc between them. Searching for the peak instead would err toward collision.
 */
export function greatestWeightOnDisc(triangle: Triangle, center: Point, radius: number): number {
  const weightOut = (normal: Point, length: number) =>
    weightAt(barycentric(triangle, add(center, scale(normal, length))));
  const [first, last] = legNormals(triangle);
  let best = Math.max(weightOut(first, radius), weightOut(last, radius));
  // Halving evenly finds a high point early, and that rules out most other directions.
  let open: (readonly [Point, Point])[] = [[first, last]];
  while (open.length > 0) {
    const halves: (readonly [Point, Point])[] = [];
    for (const [before, after] of open) {
      const normal = unit(add(before, after));
      const corner = radius / dot(normal, before);
      const bound = weightOut(normal, corner);
      if (bound <= best) continue;
      if (corner - radius < RESOLUTION) best = bound;
      else {
        best = Math.max(best, weightOut(normal, radius));
        halves.push([before, normal], [normal, after]);
      }
    }
    open = halves;
  }
  return best;
}
