import { QUARTER_TURN } from "../../geometry/angle.ts";
import { cubicFamily } from "../cubic-family.ts";
import { pairsOf, withShoulders } from "../knot.ts";
import { circleLegs } from "../tangents.ts";
import { type Interpolation, shoulderAt, steerFreeEnds, steerUTurns } from "../through.ts";
import { circularLeg } from "./hermite.ts";

/** A leg is tightened by two more points that head along its chord, which leaves the other legs alone. */
const interpolate: Interpolation = (run, tightness) => {
  const points = steerUTurns(steerFreeEnds(run, (leg) => tightness[leg] > 0));
  return circleLegs(points, run.closed).map(([from, to], i) => {
    const ends = tightness[i] > 0 ? withShoulders(from, to, shoulderAt(tightness[i])) : [from, to];
    return pairsOf(ends).flatMap(([a, b]) => circularLeg(a, b));
  });
};

/** In radians: a quarter circle, with room for rounding, is one span. */
const WIDEST = 1.01 * QUARTER_TURN;

export const circularFamily = cubicFamily(
  interpolate,
  {
    continuity: "G1",
    sharpening: 1,
    widest: { eased: WIDEST, steady: WIDEST },
    keepsCircles: true,
    draw: ({ from, to }) => circularLeg(from, to),
  },
  circularLeg,
);
