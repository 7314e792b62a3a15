// Two tight legs in a row pinch the corner between them, however much room there is round it.
import type { Span } from "../geometry/span.ts";
import { curvatureBound } from "../verify/curvature.ts";
import { conicFamily } from "./conic/family.ts";
import type { GuidePoint, Surroundings } from "./family.ts";

/** A bend of a smaller radius than this share of the inflation radius, a tenth of the body's width, is all but a turn on the spot. */
const SPIKE_RADIUS = 0.2;

/** The conic spline must be this many times gentler to be worth leaving the method's own curve for. */
const GENTLER = 2;

const peakAbove = (floor: number, spans: readonly Span[]): number =>
  spans.reduce((peak, span) => Math.max(peak, curvatureBound(span, Infinity, peak)), floor);

/** Whether the spans have a curvature spike that the conic spline along the same guide does without. */
export function hasNeedlessSpike(spans: readonly Span[], guide: readonly GuidePoint[], around: Surroundings): boolean {
  const spike = 1 / (SPIKE_RADIUS * around.inflationRadius);
  const peak = peakAbove(spike, spans);
  const conics = peak > spike && conicFamily.through(guide, around);
  return !!conics && GENTLER * peakAbove(0, conics.spans) < peak;
}
