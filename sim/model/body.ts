// What a footprint passes over.

import { turnBetween } from "../../src/geometry/angle.ts";
import { endHeading, headingAt, pointAt, startHeading } from "../../src/geometry/bezier.ts";
import { type Ring, ringArea } from "../../src/geometry/ring.ts";
import { isPivot, type Span } from "../../src/geometry/span.ts";
import { placed } from "../../src/geometry/sweep.ts";
import { fractions } from "./trace.ts";

const RADIANS_A_STEP = 0.06;

function outlinesAlong(footprint: Ring, span: Span): Ring[] {
  const turn = isPivot(span) ? span.turn : turnBetween(startHeading(span), endHeading(span));
  // A holonomic body may turn there and back, or not at all while its path bends.
  const swing = span.facing ? 2 * (Math.max(...span.facing) - Math.min(...span.facing)) : Math.abs(turn);
  const steps = Math.max(Math.ceil(swing / RADIANS_A_STEP), span.points.length > (span.facing ? 2 : 3) ? 12 : 1);
  return fractions(steps).map((t) => placed(footprint, pointAt(span, t), headingAt(span, t)));
}

/** The same ring, running anticlockwise. */
export const anticlockwise = (ring: Ring): Ring => (ringArea(ring) < 0 ? ring.toReversed() : ring);

/** Rings whose union is the area that the footprint sweeps. They all run one way, so that overlaps do not cancel. */
export function sweptRings(footprint: Ring, span: Span): Ring[] {
  const outlines = outlinesAlong(footprint, span);
  const between = outlines.slice(1).flatMap((after, step) => {
    const before = outlines[step];
    return after.flatMap((_, i) => {
      const j = (i + 1) % after.length;
      return [
        [before[i], before[j], after[j]],
        [before[i], after[j], after[i]],
      ];
    });
  });
  return [outlines[0], ...between].map(anticlockwise);
}
