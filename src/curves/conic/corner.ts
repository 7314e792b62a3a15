// Rounding a corner of the guide with one conic.
import { nearestParameter, pointAt } from "../../geometry/bezier.ts";
import { distance, lerp, type Point } from "../../geometry/point.ts";
import { conicSpan, type Triangle } from "../../geometry/span.ts";
import type { Surroundings } from "../family.ts";
import type { Control } from "../path.ts";
import { chooseWeight } from "./weight-rule.ts";

/** The plain curve is the parabola. */
const PLAIN_WEIGHT = 1;

/** A high weight is a sharp corner, and past these a smaller triangle turns more gently. */
const MOST_WEIGHT = { waypoint: 20, route: 2 };

const MOST_SHRINKINGS = 60;

/** The conic of a triangle, or undefined where the rule leaves no weight that is fit to drive. */
export function settle(triangle: Triangle, { world, inflationRadius }: Surroundings, most = MOST_WEIGHT.waypoint) {
  const weight = chooseWeight(world, triangle, inflationRadius, PLAIN_WEIGHT);
  if (weight === undefined || weight > most || weight < 1 / most) return undefined;
  return { triangle, preferred: PLAIN_WEIGHT, weight } satisfies Control;
}

/** The conic of the largest part of the triangle, toward its apex, that is clear and passes within `tolerance` of it. */
export function roundCorner(whole: Triangle, tolerance: number, surroundings: Surroundings): Control | undefined {
  const [start, apex, end] = whole;
  const most = tolerance < Infinity ? MOST_WEIGHT.waypoint : MOST_WEIGHT.route;
  const toward = (p: Point, length: number) =>
    length < distance(apex, p) ? lerp(apex, p, length / distance(apex, p)) : p;
  let size = Math.max(distance(start, apex), distance(apex, end));
  for (let i = 0; i < MOST_SHRINKINGS && size > 1e-6 && surroundings.budget(10); i++) {
    const control = settle([toward(start, size), apex, toward(end, size)], surroundings, most);
    const miss = control && tolerance < Infinity ? missOf(control) : 0;
    if (control && miss <= tolerance) return control;
    size *= control ? Math.min(0.95, (0.999 * tolerance) / miss) : 0.6;
  }
  return undefined;
}

/** How far the conic passes from its apex. */
function missOf({ triangle, weight }: Control): number {
  const span = conicSpan(triangle, weight);
  return distance(pointAt(span, nearestParameter(span, triangle[1])), triangle[1]);
}
