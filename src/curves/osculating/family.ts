import { cubicFamily } from "../cubic-family.ts";
import { type Directed, pairsOf, withShoulders } from "../knot.ts";
import { circleTangents } from "../tangents.ts";
import { type Interpolation, shoulderAt, steerFreeEnds, steerUTurns } from "../through.ts";
import { connect } from "./connect.ts";
import { arcsBetween, type ConicOrLine, joinConics, osculatingCubic } from "./spline.ts";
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
  const ends = circleTangents(points, run.closed);
  const legs = pairsOf(ends, run.closed).map(([from, to], i) => conicsOf(from, to, tightness[i]));
  const spans = joinConics(legs.flat(), run.closed);
  let taken = 0;
  return legs.map((pieces) => pieces.map(() => spans[taken++]));
};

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
