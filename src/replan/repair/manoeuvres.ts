// Tells a path with a loop, a shunt or a turn on the spot from one without.

import { turnBetween } from "../../geometry/angle.ts";
import { bearing } from "../../geometry/point.ts";
import { haltsOf, type Span } from "../../geometry/span.ts";

/** Radians of turning beyond another path's that make a hook. A swerve round an obstacle takes less. */
export const HOOK = 0.75 * Math.PI;

/** The same for a full loop. Turning back to take another way takes less. */
export const LOOP = 1.75 * Math.PI;

/** Whether a path has more turns on the spot or changes of gear than another, or turns more by over `allowed`. */
export function addsManoeuvre(spans: readonly Span[], than: readonly Span[], allowed: number): boolean {
  return haltsOf(spans) > haltsOf(than) || turningOf(spans) > turningOf(than) + allowed;
}

/** A span turns no more than its control polygon, and a conic exactly as much. */
function turningOf(spans: readonly Span[]): number {
  let turning = 0;
  for (const { points, turn = 0 } of spans) {
    turning += Math.abs(turn);
    for (let i = 2; i < points.length; i++) {
      turning += Math.abs(turnBetween(bearing(points[i - 2], points[i - 1]), bearing(points[i - 1], points[i])));
    }
  }
  return turning;
}
