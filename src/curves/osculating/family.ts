import { distance } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import type { ConicOrLine } from "../conic/conic.ts";
import { arcLengthOf } from "../connect.ts";
import { cubicFamily } from "../cubic-family.ts";
import { type Directed, type Knot, legBetween, pairsOf, withShoulders } from "../knot.ts";
import { circleLegs } from "../tangents.ts";
import { evenSpline } from "../tension/spline.ts";
import { type Interpolation, shoulderAt, steerFreeEnds, steerUTurns } from "../through.ts";
import { arcsBetween, joinConics, osculatingCubic } from "./spline.ts";
import { osculatingSpans } from "./two-point.ts";

/** The first steps of tightening scale the weights of a leg's arcs: towards their chords, then towards their legs. */
const WEIGHTINGS = [1, 0.6, 2];

/** The paper's end weights, for its spans between two knots where ours is not clear. */
const END_WEIGHTS = [1, 1.3, 0.7];

function conicsOf(from: Directed, to: Directed, tightness: number): ConicOrLine[] {
  if (tightness < WEIGHTINGS.length) {
    const weighted = (piece: ConicOrLine) =>
      "triangle" in piece ? { ...piece, weight: piece.weight * WEIGHTINGS[tightness] } : piece;
    return arcsBetween(from, to).map(weighted);
  }
  // No weight leaves a triangle, so the triangles themselves move towards the leg's chord.
  const ends = withShoulders(from, to, shoulderAt(tightness - WEIGHTINGS.length + 1));
  return pairsOf(ends).flatMap(([a, b]) => arcsBetween(a, b));
}

const interpolate: Interpolation = (run, tightness) => {
  const points = steerUTurns(steerFreeEnds(run, (leg) => tightness[leg] >= WEIGHTINGS.length));
  const legs = circleLegs(points, run.closed).map(([from, to], i) => conicsOf(from, to, tightness[i]));
  const spans = joinConics(legs.flat(), run.closed);
  let taken = 0;
  return legs.map((pieces) => pieces.map(() => spans[taken++]));
};

/** A span whose end speeds are within this share of its length changes its curvature about evenly. */
const EVEN = 0.02;

/** The paper's span with end weights of 1. Where none runs evenly, as in an S between two straights, it takes three. */
function connect(from: Knot, to: Knot): Span[] {
  const handle = arcLengthOf(legBetween(from, to)) / 3;
  const runsEvenly = ({ points: [a, b, c, d] }: Span) =>
    [distance(a, b), distance(c, d)].every((length) => Math.abs(length / handle - 1) <= EVEN);
  const span = osculatingSpans(from, to).find(runsEvenly);
  return span ? [span] : evenSpline(from, to);
}

export const osculatingFamily = cubicFamily(
  interpolate,
  {
    continuity: "G2",
    sharpening: 1.28,
    widest: { eased: 0.5, steady: Math.PI },
    keepsCircles: true,
    draw: ({ conic, from, to }) => [osculatingCubic(conic, from.curvature, to.curvature)],
    *vary({ from, to }) {
      for (const v of END_WEIGHTS)
        for (const w of END_WEIGHTS) for (const span of osculatingSpans(from, to, [v, w])) yield [span];
    },
  },
  connect,
);
