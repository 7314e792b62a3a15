// Pulling the belt taut after a wheel has changed.
import { LEAST_TURN } from "../curves/path-builder.ts";
import { isPulley, type Line, lineBetween, type Stretch, sweepIn, sweepOut, type Wheel, withRadii } from "./wheel.ts";

/** A gate's arc that sweeps further than this has probably jumped the wrong way round. */
const SUSPECT_SWEEP = 1.5 * Math.PI;

/**
 * Lays each missing inner line, in place. It drops the pulleys that the belt has left, and flips the arcs of gates that
 * face the wrong way. The first and the last wheel stay. Returns false if no belt fits.
 */
export function pullTaut(stretch: Stretch): boolean {
  const { wheels, lines } = stretch;
  for (let i = 1; i < wheels.length; i++) {
    if (lines[i]) continue;
    let loose: number | undefined;
    if (!lay(stretch, i)) {
      loose = swallowed(wheels, i);
      if (loose === undefined) return false;
    } else if (hasLeft(stretch, i - 1)) loose = i - 1;
    else if (hasLeft(stretch, i)) loose = i;
    if (loose === undefined) continue;
    if (loose === 0 || loose === wheels.length - 1) return false;
    wheels.splice(loose, 1);
    lines.splice(loose, 2, undefined);
    i = loose - 1;
  }
  return true;
}

function hasLeft({ wheels, lines }: Stretch, i: number): boolean {
  const wheel = wheels[i];
  if (!isPulley(wheel) || !lines[i] || !lines[i + 1]) return false;
  return sweepIn(wheel, lines[i]) + sweepOut(wheel, lines[i + 1]) < -LEAST_TURN / 10;
}

/** Of two wheels with no line between them, the pulley that lies inside the other's circle. */
function swallowed(wheels: readonly Wheel[], i: number): number | undefined {
  const [from, to] = [wheels[i - 1].radiusOut, wheels[i].radiusIn];
  if (from * to <= 0) return undefined;
  const smaller = Math.abs(from) < Math.abs(to) ? i - 1 : i;
  return isPulley(wheels[smaller]) ? smaller : undefined;
}

/** Lays the line that arrives at wheel `i`, on whichever sides of the gates at its ends make the shortest belt. */
function lay({ wheels, lines }: Stretch, i: number): boolean {
  const from = wheels[i - 1];
  const to = wheels[i];
  const line = lineBetween(from, to);
  lines[i] = line;
  if (line && sweepOut(from, line) < SUSPECT_SWEEP && sweepIn(to, line) < SUSPECT_SWEEP) return true;
  if (!line && swallowed(wheels, i) !== undefined) return false;

  let shortest = line ? beltLength(from, line, to) : Infinity;
  const tails =
    isPulley(from) || from.radiusOut === 0 ? [from] : [from, withRadii(from, from.radiusIn, -from.radiusOut)];
  const heads = isPulley(to) || to.radiusIn === 0 ? [to] : [to, withRadii(to, -to.radiusIn, to.radiusOut)];
  for (const tail of tails) {
    for (const head of heads) {
      const other = tail === from && head === to ? undefined : lineBetween(tail, head);
      const length = other ? beltLength(tail, other, head) : Infinity;
      if (length >= shortest) continue;
      shortest = length;
      wheels[i - 1] = tail;
      wheels[i] = head;
      lines[i] = other;
    }
  }
  return shortest < Infinity;
}

const beltLength = (from: Wheel, line: Line, to: Wheel): number =>
  Math.abs(from.radiusOut) * sweepOut(from, line) + line.length + Math.abs(to.radiusIn) * sweepIn(to, line);
