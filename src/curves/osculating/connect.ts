// Between two given states, the paper's own problem: one span that has both ends' directions and curvatures.
import { distance } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { arcLengthOf } from "../connect.ts";
import { type Knot, legBetween } from "../knot.ts";
import { evenSpline } from "../tension/spline.ts";
import { osculatingSpans } from "./two-point.ts";

/** A span whose end speeds are within this share of its length changes its curvature about evenly. */
const EVEN = 0.02;

/** The paper's span with end weights of 1. Where none runs evenly, as in an S between two straights, it takes three. */
export function connect(from: Knot, to: Knot): Span[] {
  const handle = arcLengthOf(legBetween(from, to)) / 3;
  const runsEvenly = ({ points: [a, b, c, d] }: Span) =>
    [distance(a, b), distance(c, d)].every((length) => Math.abs(length / handle - 1) <= EVEN);
  const span = osculatingSpans(from, to).find(runsEvenly);
  return span ? [span] : evenSpline(from, to);
}
