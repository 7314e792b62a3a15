import { QUARTER_TURN } from "../../geometry/angle.ts";
import { advance, bearing, distance } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { cubicFamily } from "../cubic-family.ts";
import type { GuidePoint } from "../family.ts";
import { pairsOf, snappedTurn } from "../knot.ts";
import { SLIGHT_EASE, type Subconic } from "../subconic.ts";
import { type Interpolation, shoulderAt, steerUTurns } from "../through.ts";
import { SLACK_TENSION } from "./span.ts";
import { evenSpline, type TensionPoint, tensionLegs } from "./spline.ts";

/** A leg is tightened by doubling its interval tension. Point tension is the user's alone: it can widen a swing. */
const interpolate: Interpolation = (run, tightness) => {
  const points = steerUTurns(run).map((point, i) => tensionPointOf(point, tightness[i]));
  const legs = pairsOf(points, run.closed).map(([from, to], i) => {
    const share = shoulderAt(tightness[i] + 1);
    return [from, ...swingOut(from, to, share, 1), ...swingOut(to, from, share, -1)].map((point) => ({
      ...point,
      legTension: from.legTension,
    }));
  });
  const spans = tensionLegs([...legs.flat(), ...(run.closed ? [] : points.slice(-1))], run);
  let taken = 0;
  return legs.map((parts) => parts.flatMap(() => spans[taken++]));
};

function tensionPointOf({ at, heading, waypoints }: GuidePoint, tightness: number): TensionPoint {
  const tension = Math.max(1, ...waypoints.map((waypoint) => waypoint.tension ?? 1));
  const legTension = (waypoints.at(-1)?.legTension ?? SLACK_TENSION) * 2 ** tightness;
  return { at, heading, tension, legTension };
}

/** A heading that points away from its leg would end in a cusp. One more point, halfway round, leads the curve about. */
function swingOut(end: TensionPoint, other: TensionPoint, share: number, way: 1 | -1): TensionPoint[] {
  if (end.heading === undefined) return [];
  const chord = way > 0 ? bearing(end.at, other.at) : bearing(other.at, end.at);
  const turn = snappedTurn(chord, end.heading);
  if (Math.abs(turn) <= QUARTER_TURN) return [];
  return [{ at: advance(end.at, chord + turn / 2, way * share * distance(end.at, other.at)) }];
}

/** The share of a subconic over which its curvature is eased in. It overshoots by a little over twice as much. */
const RAMP = 0.06;

/** Interval tensions that draw the spline towards its chord, away from a wall outside the bend. More would sharpen its ends. */
const TENSIONS = [2.05, 2.2, 2.5];

/** The C2 spline between the two knots: a helper knot beside each, so three spans. */
function draw({ from, to, turn, eases }: Subconic, legTension = SLACK_TENSION): Span[] {
  const arcLength = (distance(from.at, to.at) * turn) / (2 * Math.sin(turn / 2));
  // With the usual helpers the spline runs just outside a circle, where a corner that the path grazes cannot be.
  const helperShare = Math.max(...eases) > SLIGHT_EASE ? RAMP : undefined;
  return tensionLegs([{ ...from, step: arcLength, legTension }, to], { helperShare })[0];
}

export const tensionFamily = cubicFamily(
  interpolate,
  {
    continuity: "G2",
    sharpening: 1.2,
    widest: { eased: 0.8, steady: 0.8 },
    keepsCircles: false,
    draw: (subconic) => draw(subconic),
    *vary(subconic) {
      for (const tension of TENSIONS) yield draw(subconic, tension);
    },
  },
  evenSpline,
);
