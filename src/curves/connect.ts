// What every family's `connect` shares.
import { distance } from "../geometry/point.ts";
import { type Span, straightSpan } from "../geometry/span.ts";
import type { CurveFamily, Surroundings } from "./family.ts";
import { isObtuse, isStraight, type Knot, type LegGeometry, legBetween } from "./knot.ts";

export type Connector = (from: Knot, to: Knot, around: Surroundings) => Span[];

/** A method's connection is asked only where the knots are apart, face one way, and need more than a straight. */
export const connecting =
  (draw: Connector, continuity: CurveFamily["continuity"]): Connector =>
  (from, to, around) => {
    if (distance(from.at, to.at) === 0 || isObtuse(legBetween(from, to))) return [];
    const isFlat = continuity === "G1" || (from.curvature === 0 && to.curvature === 0);
    return isFlat && isStraight(legBetween(from, to)) ? [straightSpan(from.at, to.at)] : draw(from, to, around);
  };

/** About the length of a curve along the leg: an arc is longer than its chord by a 24th of the square of its turn. */
export const arcLengthOf = ({ length, leave, arrive }: LegGeometry): number =>
  length * (1 + (leave + arrive) ** 2 / 24);
