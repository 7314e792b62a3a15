import { QUARTER_TURN } from "../../geometry/angle.ts";
import { advance, distance } from "../../geometry/point.ts";
import { spanOf } from "../conic/conic.ts";
import { cubicFamily } from "../cubic-family.ts";
import { type Knot, knotAt, pairsOf } from "../knot.ts";
import { SLIGHT_EASE, type Subconic } from "../subconic.ts";
import { type Interpolation, shoulderAt, steerFreeEnds } from "../through.ts";
import { evenHybridSpan, hybridSpan } from "./span.ts";
import { hybridKnots, knotsAlong } from "./spline.ts";

const interpolate: Interpolation = (run, tightness, { blend }) => {
  const { points, closed } = steerFreeEnds(run, (leg) => tightness[leg] > 0);
  return pairsOf(hybridKnots(points, { closed }), closed).map(([from, to], i) =>
    pairsOf(knotsAlong(from, to, tightness[i] > 0 ? shoulderAt(tightness[i]) : undefined)).map(([a, b]) =>
      hybridSpan(a, b, blend),
    ),
  );
};

/**
 * One span from a straight into an arc would bend nearly three times as sharply as the arc. So the curvature rises over
 * a short span of its own, to a knot that is where a spiral would be: behind the arc's heading, and just outside it.
 * For a ramp of length s that makes up a curvature Δ, these are in Δ, Δ·s and Δ·s². They keep the peak low, with the
 * least dip on the way up. With less lag or offset the ramp takes the convex rule's cubics, whose curvature swings.
 */
const RAMP = { share: 0.08, excess: 0.09, lag: 0.45, offset: 0.315 };

function rampKnot({ conic, from, to, eases }: Subconic, end: 0 | 1): Knot[] {
  if (eases[end] <= 2 * SLIGHT_EASE) return [];
  const [t, outer, way] = end === 0 ? [RAMP.share, from, 1] : [1 - RAMP.share, to, -1];
  const { at, heading, curvature } = knotAt(spanOf(conic), t);
  const [length, deficit] = [distance(outer.at, at), curvature * eases[end]];
  return [
    {
      at: advance(at, heading - QUARTER_TURN, RAMP.offset * deficit * length * length),
      heading: heading - way * RAMP.lag * deficit * length,
      curvature: curvature + RAMP.excess * deficit,
    },
  ];
}

export const hybridFamily = cubicFamily(
  interpolate,
  {
    continuity: "G2",
    sharpening: 1.24,
    widest: { eased: 0.8, steady: 0.8 },
    keepsCircles: false,
    draw: (subconic, { blend }) =>
      pairsOf([subconic.from, ...rampKnot(subconic, 0), ...rampKnot(subconic, 1), subconic.to]).map(([from, to]) =>
        hybridSpan(from, to, blend),
      ),
  },
  (from, to, { blend }) => [evenHybridSpan(from, to, blend)],
);
