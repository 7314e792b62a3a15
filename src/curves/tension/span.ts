// The rational cubic of Sarfraz, Khan and Rashid, "Rational spline with interval and point tension".
import { add, distance, type Point, scale } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { requirePoints } from "../arguments.ts";
import type { HermitePoint } from "../knot.ts";

/** The shape of one span. */
export interface SpanShape {
  /** How far the spline's parameter runs over the span. */
  readonly step: number;
  /** The tension at its start. Two at both ends is the ordinary cubic; as both grow, the span nears its chord. */
  readonly start: number;
  readonly end: number;
}

/** The paper's shape controls at a point. They multiply: a span's tension at an end is the leg's times the point's. */
export interface Tensions {
  /** Point tension, by default 1. It pulls the curve into a corner here. A pair, before and after, is biased tension. */
  readonly tension?: number | readonly [before: number, after: number];
  /** Interval tension of the leg that leaves this point, by default 2. It pulls that leg straight. */
  readonly legTension?: number;
  /** How far the parameter runs over that leg. */
  readonly step?: number;
}

/** The tension at which a span is a plain cubic. */
export const SLACK_TENSION = 2;

/** The interval of the leg between two points, with `step` unless the first gives its own. */
export function intervalBetween(from: Tensions, to: Tensions, step: number): SpanShape {
  const side = ({ tension = 1 }: Tensions, which: 0 | 1) => (typeof tension === "number" ? tension : tension[which]);
  const leg = from.legTension ?? SLACK_TENSION;
  return checked({ step: from.step ?? step, start: leg * side(from, 1), end: leg * side(to, 0) });
}

/** The Hermite form: the span with these derivatives, for a parameter that runs over `step` (by default the chord's length). */
export function tensionSpan(from: HermitePoint, to: HermitePoint, shape: Partial<SpanShape> = {}): Span {
  requirePoints([from.at, from.derivative, to.at, to.derivative], "An end's `at` and `derivative` each");
  const { step = distance(from.at, to.at), start = SLACK_TENSION, end = SLACK_TENSION } = shape;
  const near = add(from.at, scale(from.derivative, step / (start + 1)));
  const far = add(to.at, scale(to.derivative, -step / (end + 1)));
  return tenseCubic([from.at, near, far, to.at], checked({ step, start, end }));
}

export const tenseCubic = (points: readonly Point[], { start, end }: SpanShape): Span => ({
  points,
  weights: [1 / start, (1 + 1 / start) / 3, (1 + 1 / end) / 3, 1 / end],
});

/** At a tension of 1 or less, the C2 conditions may have no solution. */
function checked(interval: SpanShape): SpanShape {
  const { step, start, end } = interval;
  if (step > 0 && start > 1 && end > 1 && step + start + end < Infinity) return interval;
  throw new RangeError(`A span needs a positive step and tensions above 1, not ${step}, ${start} and ${end}.`);
}
