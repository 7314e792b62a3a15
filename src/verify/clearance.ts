import { turnBetween } from "../geometry/angle.ts";
import { endHeading, startHeading } from "../geometry/bezier.ts";
import { distance, norm, type Point } from "../geometry/point.ts";
import { endOf, pivotSpan, type Span, startOf } from "../geometry/span.ts";
import type { Body } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import type { Contact } from "./contact.ts";
import { GapSearch } from "./gap-search.ts";
import { buriedIn } from "./pose.ts";
import { firstCrossing, inset } from "./touch.ts";

export interface Clearance {
  /** Whether the body is proven to keep its margin along the whole path. */
  readonly clear: boolean;
  /** A lower bound on the gap, within 0.5 mm or 0.5% of it. Infinity in an empty world. */
  readonly bound: number;
  /** Works out where that is. There is no such place in an empty world. */
  readonly contact: () => Contact | undefined;
}

/** In metres. A gap that falls short of the margin by less than this does so by rounding. */
const ROUNDING = 1e-9;

const NOTHING_NEAR: Clearance = { clear: true, bound: Infinity, contact: () => undefined };

const mayTouch = (body: Body, margin: number): boolean => (body.footprint ? 0 : body.radius) + margin < 1e-7;

/** Outlines that cross are at a distance of 0, so with no room between them the gap must exceed the coordinates' grain. */
function neededGap(body: Body, margin: number, near: Point): number {
  if (!mayTouch(body, margin)) return margin - ROUNDING;
  return Math.max(margin, ROUNDING + 4e-16 * norm(near) - (body.footprint ? 0 : body.radius));
}

/**
 * Whether the body's outline keeps its margin, and touches nothing, along the whole span. It is a quick test for
 * shaping a path, and blind to what is buried under the body or round it: only `provePath` says that a path is clear.
 */
export function isClear(world: World, body: Body, margin: number, span: Span): boolean {
  const needed = neededGap(body, margin, startOf(span));
  const search = new GapSearch(world, body, needed, false);
  search.cover(span, 0);
  return search.lower >= needed;
}

/** Bounds the gap between the body and everything solid over the whole of the spans. */
export function proveClearance(world: World, body: Body, margin: number, spans: readonly Span[]): Clearance {
  if (world.segmentCount === 0 && spans.every((span) => world.solidAt(startOf(span)) === undefined))
    return NOTHING_NEAR;
  const strict = proveApart(world, body, margin, spans);
  if (strict.clear || !mayTouch(body, margin)) return strict;
  const touching = { ...strict, clear: true, bound: margin };
  if (body.footprint) {
    const inner = proveApart(world, { radius: 0, footprint: inset(body.footprint) }, margin, spans);
    return inner.clear ? touching : inner;
  }
  const crossing = firstCrossing(world, spans);
  return crossing ? collision(crossing.span, crossing.at, crossing.owner, Math.min(0, strict.bound)) : touching;
}

function proveApart(world: World, body: Body, margin: number, spans: readonly Span[]): Clearance {
  if (spans.length === 0) return NOTHING_NEAR;
  const needed = neededGap(body, margin, startOf(spans[0]));
  const search = new GapSearch(world, body, needed, true);
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    if (i === 0 || jumps(body, spans[i - 1], span)) {
      const owner = buriedIn(world, body, startOf(span), startHeading(span));
      if (owner !== undefined) return collision(i, startOf(span), owner, body.footprint ? 0 : -body.radius);
    }
    search.cover(span, i);
    const kink = body.footprint && kinkBefore(spans, i);
    if (kink) search.cover(kink, i);
  }
  const { lower } = search;
  const clear = lower >= needed;
  return { clear, bound: clear ? Math.max(lower, margin) : lower, contact: () => search.contact(spans) };
}

/** In radians. Rounding may turn a very short span far from the origin by up to this much. */
export const WIDEST_KINK = 0.01;

/** The turn that rounding leaves where a span joins the one before it, or a lap closes. A long body sweeps floor in it. */
function kinkBefore(spans: readonly Span[], index: number): Span | undefined {
  const [before, after] = [spans[(index || spans.length) - 1], spans[index]];
  const turn = turnBetween(endHeading(before), startHeading(after));
  const isKink = Math.abs(turn) > 1e-6 && Math.abs(turn) < 2 * WIDEST_KINK;
  return isKink && distance(endOf(before), startOf(after)) < 1e-6
    ? pivotSpan(startOf(after), endHeading(before), turn)
    : undefined;
}

const jumps = (body: Body, before: Span, after: Span): boolean =>
  distance(endOf(before), startOf(after)) > 0 ||
  (body.footprint !== undefined && Math.abs(turnBetween(endHeading(before), startHeading(after))) > 1e-6);

const collision = (span: number, at: Point, owner: string | undefined, bound: number): Clearance => ({
  clear: false,
  bound,
  contact: () => ({ span, at, from: at, to: at, owner }),
});
