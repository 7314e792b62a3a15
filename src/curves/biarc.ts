import { FULL_TURN } from "../geometry/angle.ts";
import { advance, lerp } from "../geometry/point.ts";
import { type Directed, legBetween, WIDEST_SHOULDER, withShoulders } from "./knot.ts";

/** An arc's radius grows without bound as it nears a whole circle. */
const LONGEST_ARC = FULL_TURN * (35 / 36);

/**
 * The leg's ends, and between them the point where two circular arcs from those ends meet with one tangent.
 * Where one arc, or both together, would be nearly a whole circle, two shoulders stand in for that point.
 */
export function splitAtBiarc(from: Directed, to: Directed): Directed[] {
  const { length, chord, leave, arrive } = legBetween(from, to);
  const turns = [(3 * leave - arrive) / 2, (3 * arrive - leave) / 2, leave + arrive];
  if (turns.some((turn) => Math.abs(turn) > LONGEST_ARC)) return withShoulders(from, to, WIDEST_SHOULDER);
  const rise = (Math.tan((leave + arrive) / 4) * length) / 2;
  const at = advance(lerp(from.at, to.at, 0.5), chord - Math.PI / 2, rise);
  return [from, { at, heading: chord + (leave - arrive) / 2 }, to];
}
