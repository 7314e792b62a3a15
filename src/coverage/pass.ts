// A pass is one drive with the tool at work: a row, or a headland. It is straights, each joined to the next by an arc.
import { apart } from "../geometry/angle.ts";
import { advance, bearing, distance, type Point, toward } from "../geometry/point.ts";
import { conicSpan, type Span, straightSpan } from "../geometry/span.ts";
import type { Pose2D } from "../search/primitives.ts";

export interface Straight {
  readonly from: Point;
  readonly to: Point;
  /** It only leads from one pass to the next. */
  readonly isIdle?: boolean;
}

export type Pass = readonly Straight[];

export const lengthOf = ({ from, to }: Straight): number => distance(from, to);

/** With a chord for each arc. */
export const lengthAlong = (pass: Pass): number =>
  pass.reduce(
    (sum, straight, i) => sum + lengthOf(straight) + distance(straight.to, pass[i + 1]?.from ?? straight.to),
    0,
  );

export const headingOf = ({ from, to }: Straight): number => bearing(from, to);

export const entryOf = ([first]: Pass): Pose2D => ({ at: first.from, heading: headingOf(first) });

export const exitOf = (pass: Pass): Pose2D => ({
  at: pass[pass.length - 1].to,
  heading: headingOf(pass[pass.length - 1]),
});

export const reversed = (pass: Pass): Pass => pass.map((each) => ({ ...each, from: each.to, to: each.from })).reverse();

/** In metres. A straight that is shorter would lose its direction to rounding. */
export const SHORTEST_STRAIGHT = 1e-3;

/** The pass less about so many metres at its start. It may be left empty. */
export function startedLater(pass: Pass, length: number): Pass {
  if (pass.length === 0 || length <= 0) return pass;
  const [first, ...rest] = pass;
  if (length < lengthOf(first) - SHORTEST_STRAIGHT)
    return [{ ...first, from: toward(first.from, first.to, length) }, ...rest];
  return startedLater(rest, length - distance(first.from, rest[0]?.from ?? first.to));
}

export const endedSooner = (pass: Pass, length: number): Pass =>
  length > 0 ? reversed(startedLater(reversed(pass), length)) : pass;

export function spansOf(pass: Pass): Span[] {
  const spans = pass.flatMap((straight, i) => {
    const [own, next] = [straightSpan(straight.from, straight.to), pass[i + 1]];
    if (!next) return [own];
    const weight = Math.cos(apart(headingOf(straight), headingOf(next)) / 2);
    const apex = advance(straight.to, headingOf(straight), distance(straight.to, next.from) / (2 * weight));
    return [own, conicSpan([straight.to, apex, next.from], weight)];
  });
  return spans.map((span) => ({ ...span, working: !pass[0].isIdle }));
}
