// The arcs that the path makes on a turning circle.
import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN } from "../geometry/angle.ts";
import type { Arc } from "../geometry/arc.ts";
import type { Primitive } from "../geometry/sweep.ts";
import {
  type CircleTangent,
  isCornerArc,
  type Leg,
  pointOnCircle,
  sweepIn,
  sweepOut,
  type TurningCircle,
} from "./turning-circles.ts";

/** A turn of at most 90° along one of a turning circle's circles. */
export interface Bend extends Omit<Arc, "center">, Primitive {
  readonly leg: Leg;
}

/** The bends before a biarc's point. A corner arc's all count as after. */
export const bendsIn = (circle: TurningCircle, arriving: CircleTangent | undefined): Bend[] =>
  arriving && !isCornerArc(circle)
    ? bends(circle, circle.radiusIn, arriving.heading, sweepIn(circle, arriving), circle.anchor.legIn)
    : [];

export function bendsOut(
  circle: TurningCircle,
  arriving: CircleTangent | undefined,
  leaving: CircleTangent | undefined,
): Bend[] {
  const before = isCornerArc(circle) ? sweepIn(circle, arriving) : 0;
  const heading = circle.heading - Math.sign(circle.radiusOut) * before;
  return bends(circle, circle.radiusOut, heading, before + sweepOut(circle, leaving), circle.anchor.legOut);
}

function bends(circle: TurningCircle, signedRadius: number, start: number, whole: number, leg: Leg): Bend[] {
  if (signedRadius === 0 || whole <= LEAST_TURN) return [];
  const side = Math.sign(signedRadius);
  const radius = Math.abs(signedRadius);
  const count = Math.ceil(whole / QUARTER_TURN - 1e-9);
  const sweep = whole / count;
  const result: Bend[] = [];
  let from = pointOnCircle(circle, signedRadius, Math.cos(start), Math.sin(start));
  for (let i = 0; i < count; i++) {
    const heading = start + side * sweep * i;
    const next = heading + side * sweep;
    const to = pointOnCircle(circle, signedRadius, Math.cos(next), Math.sin(next));
    result.push({ radius, from, to, side, heading, length: radius * sweep, turn: side * sweep, sweep, leg });
    from = to;
  }
  return result;
}
