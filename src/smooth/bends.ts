// The arcs that the belt makes on a wheel.
import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN } from "../geometry/angle.ts";
import type { Arc } from "../geometry/arc.ts";
import { isPulley, type Leg, type Line, rimAt, sweepIn, sweepOut, type Wheel } from "./wheel.ts";

/** A turn of at most 90° along one of a wheel's circles. */
export interface Bend extends Arc {
  /** Where it starts. */
  readonly heading: number;
  readonly sweep: number;
  readonly leg: Leg;
}

/** The bends before a gate's point. A pulley's all count as after. */
export const bendsIn = (wheel: Wheel, arriving: Line | undefined): Bend[] =>
  arriving && !isPulley(wheel)
    ? bends(wheel, wheel.radiusIn, arriving.heading, sweepIn(wheel, arriving), wheel.post.legIn)
    : [];

export function bendsOut(wheel: Wheel, arriving: Line | undefined, leaving: Line | undefined): Bend[] {
  const before = isPulley(wheel) ? sweepIn(wheel, arriving) : 0;
  const heading = wheel.heading - Math.sign(wheel.radiusOut) * before;
  return bends(wheel, wheel.radiusOut, heading, before + sweepOut(wheel, leaving), wheel.post.legOut);
}

function bends(wheel: Wheel, signedRadius: number, start: number, whole: number, leg: Leg): Bend[] {
  if (signedRadius === 0 || whole <= LEAST_TURN) return [];
  const side = Math.sign(signedRadius);
  const radius = Math.abs(signedRadius);
  const center = rimAt(wheel, signedRadius, 0, 0);
  const count = Math.ceil(whole / QUARTER_TURN - 1e-9);
  const sweep = whole / count;
  const result: Bend[] = [];
  let from = rimAt(wheel, signedRadius, Math.cos(start), Math.sin(start));
  for (let i = 0; i < count; i++) {
    const heading = start + side * sweep * i;
    const next = heading + side * sweep;
    const to = rimAt(wheel, signedRadius, Math.cos(next), Math.sin(next));
    result.push({ center, radius, from, to, side, heading, sweep, leg });
    from = to;
  }
  return result;
}
