// The least and greatest weight that a disc forbids. A conic can touch it only where their tangents agree,
// so both search the directions between those of the two legs.
import { add, cross, dot, hypot, leftOf, type Point, scale, signedArea, subtract, unit } from "../../geometry/point.ts";
import type { Triangle } from "../../geometry/span.ts";
import { weightOfShares } from "./weights.ts";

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
 * It looks no further once it has one above `enough`.
 */
export function leastWeightOnDisc(triangle: Triangle, center: Point, radius: number, enough = Infinity): number {
  const start = subtract(triangle[0], center);
  const apex = subtract(triangle[1], center);
  const end = subtract(triangle[2], center);
  const handedness = Math.sign(signedArea(start, apex, end));
  const normals = legNormals(triangle);
  let before = normals[0];
  let after = normals[1];
  let best = 0;
  for (let i = 0; i < HALVINGS && best <= enough; i++) {
    const normal = unit(add(before, after));
    const underStart = -radius - dot(normal, start);
    const underEnd = -radius - dot(normal, end);
    const overApex = radius + dot(normal, apex);
    // How far along the tangent, from the disc, the conic touches it.
    let along = cross(normal, underStart < underEnd ? start : end);
    if (underStart > 0 && underEnd > 0) {
      if (overApex <= 0) return Infinity;
      best = Math.max(best, Math.sqrt(underStart * underEnd) / overApex);
      // The touching point is a mean of the triangle's corners, weighted like this.
      along =
        overApex * (underEnd * cross(normal, start) + underStart * cross(normal, end)) +
        2 * underStart * underEnd * cross(normal, apex);
    }
    if (handedness * along < 0) before = normal;
    else after = normal;
  }
  return best;
}

/** The through-point weights of one triangle. Barycentric coordinates are linear in the point, so each costs little. */
export class ThroughWeights {
  readonly #apex: Point;
  /** How the start's and the end's shares grow with x and y. */
  readonly #startX: number;
  readonly #startY: number;
  readonly #endX: number;
  readonly #endY: number;
  readonly #normals: readonly [Point, Point];

  constructor(triangle: Triangle) {
    const [start, apex, end] = triangle;
    const whole = signedArea(start, apex, end);
    this.#apex = apex;
    this.#startX = (apex[1] - end[1]) / whole;
    this.#startY = (end[0] - apex[0]) / whole;
    this.#endX = (start[1] - apex[1]) / whole;
    this.#endY = (apex[0] - start[0]) / whole;
    this.#normals = legNormals(triangle);
  }

  /** The weight of the conic through a point, or through one at an offset from it. */
  at(p: Point, dx = 0, dy = 0): number {
    const x = p[0] - this.#apex[0] + dx;
    const y = p[1] - this.#apex[1] + dy;
    const ofStart = this.#startX * x + this.#startY * y;
    const ofEnd = this.#endX * x + this.#endY * y;
    return weightOfShares(ofStart, 1 - ofStart - ofEnd, ofEnd);
  }

  /**
   * The greatest on a disc that misses both legs, or `floor` if that is more. A conic that passes over the meeting point of
   * two of the disc's tangents passes over the disc between them. Searching for the peak instead would err toward collision.
   */
  greatestOnDisc(center: Point, radius: number, floor = 0): number {
    const first = this.#normals[0];
    const last = this.#normals[1];
    let best = Math.max(
      floor,
      this.at(center, radius * first[0], radius * first[1]),
      this.at(center, radius * last[0], radius * last[1]),
    );
    // Pairs of normals, four numbers each. Halving evenly finds a high point early, and that rules out most other directions.
    const open = [first[0], first[1], last[0], last[1]];
    for (let i = 0; i < open.length; i += 4) {
      const length = hypot(open[i] + open[i + 2], open[i + 1] + open[i + 3]);
      const x = (open[i] + open[i + 2]) / length;
      const y = (open[i + 1] + open[i + 3]) / length;
      const corner = (2 * radius) / length;
      const bound = this.at(center, corner * x, corner * y);
      if (bound <= best) continue;
      if (corner - radius < RESOLUTION) best = bound;
      else {
        best = Math.max(best, this.at(center, radius * x, radius * y));
        open.push(open[i], open[i + 1], x, y, x, y, open[i + 2], open[i + 3]);
      }
    }
    return best;
  }
}
