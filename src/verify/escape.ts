import { headingAt, pointAt, splitSpan } from "../geometry/bezier.ts";
import type { Span } from "../geometry/span.ts";
import type { Body } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import { type Clearance, proveClearance } from "./clearance.ts";
import { gapAt } from "./pose.ts";

/** A path that sets off along a wall keeps its distance only to rounding. */
const DRIFT = 2e-7;

const LOOKS_PER_SPAN = 32;

/**
 * For a start that is nearer than the margin. The first `count` spans may stay below it, but never come nearer than
 * the start was. From where the path is first seen to have its margin, it must keep it.
 */
export function proveEscape(
  world: World,
  body: Body,
  margin: number,
  spans: readonly Span[],
  count: number,
): Clearance {
  const gapOn = (span: Span, t: number) => {
    const [x, y] = pointAt(span, t);
    return gapAt(world, body, { x, y, heading: headingAt(span, t) });
  };
  const startGap = gapOn(spans[0], 0);
  const floor = Math.max(startGap - DRIFT, body.footprint ? 0 : -body.radius);
  if (startGap >= margin) return proveClearance(world, body, margin, spans);
  const leaving = proveClearance(world, body, floor, spans.slice(0, count));
  if (!leaving.clear) return leaving;
  for (let look = 1; look <= Math.min(count, spans.length) * LOOKS_PER_SPAN; look++) {
    const index = Math.ceil(look / LOOKS_PER_SPAN) - 1;
    const t = look / LOOKS_PER_SPAN - index;
    if (gapOn(spans[index], t) < margin) continue;
    const first = t < 1 ? [splitSpan(spans[index], t)[1]] : [];
    const rest = proveClearance(world, body, margin, [...first, ...spans.slice(index + 1)]);
    return rest.clear ? leaving : renumbered(rest, index + 1 - first.length);
  }
  return { ...leaving, clear: false };
}

const renumbered = (clearance: Clearance, skipped: number): Clearance => ({
  ...clearance,
  contact: () => {
    const contact = clearance.contact();
    return contact && { ...contact, span: contact.span + skipped };
  },
});
