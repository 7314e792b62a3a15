// Between two given states, the paper's own problem: one span that has both ends' directions and curvatures.
import { distance } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { arcLengthOf } from "../connect.ts";
import { type Knot, legBetween } from "../knot.ts";
import { evenSpline } from "../tension/spline.ts";
import { type Ends, osculatingSpans } from "./two-point.ts";

/** A span whose end speeds are within this share of its length changes its curvature about evenly. */
const EVEN = 0.02;

/** Of the paper's spans with these end weights, the one whose end speeds are nearest its length, if within this share. */
export function evenestSpan(from: Knot, to: Knot, weights: Ends, within: number): Span | undefined {
  const length = arcLengthOf(legBetween(from, to));
  const unevenness = ({ points }: Span) =>
    Math.max(
      Math.abs((distance(points[0], points[1]) * (weights[0] + 2)) / weights[0] / length - 1),
      Math.abs((distance(points[2], points[3]) * (weights[1] + 2)) / weights[1] / length - 1),
    );
  const spans = osculatingSpans(from, to, weights).filter((span) => unevenness(span) <= within);
  return spans.sort((a, b) => unevenness(a) - unevenness(b))[0];
}

/** Where no one span serves, as in an S between two straights, it takes three with end weights of 1. */
export function connect(from: Knot, to: Knot): Span[] {
  const span = evenestSpan(from, to, [1, 1], EVEN);
  return span ? [span] : evenSpline(from, to);
}
