// Two tight legs in a row pinch the corner between them, however much room there is round it.
import type { Span } from "../geometry/span.ts";
import { curvatureBound } from "../verify/curvature.ts";
import { conicFamily } from "./conic/family.ts";
import type { GuidePoint, Surroundings } from "./family.ts";

/** A bend of a smaller radius than this share of the reach, a tenth of the body's width, is all but a turn on the spot. */
const NEEDLE = 0.2;

/** The conic spline must be this many times gentler to be worth leaving the method's own curve for. */
const GENTLER = 2;

const peakAbove = (floor: number, spans: readonly Span[]): number =>
  spans.reduce((peak, span) => Math.max(peak, curvatureBound(span, Infinity, peak)), floor);

/** Whether the spans have a needle that the conic spline along the same guide does without. */
export function hasNeedlessNeedle(spans: readonly Span[], guide: readonly GuidePoint[], around: Surroundings): boolean {
  const needle = 1 / (NEEDLE * around.reach);
  const peak = peakAbove(needle, spans);
  const conics = peak > needle && conicFamily.through(guide, around);
  return !!conics && GENTLER * peakAbove(0, conics.spans) < peak;
}
