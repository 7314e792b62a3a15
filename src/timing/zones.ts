import Flatbush from "flatbush";
import FlatQueue from "flatqueue";
import { signChanges } from "../geometry/bernstein.ts";
import { bulgeOf, pointAt } from "../geometry/bezier.ts";
import { boxAround } from "../geometry/box.ts";
import { memoized } from "../geometry/memo.ts";
import { type Point, signedArea } from "../geometry/point.ts";
import { encloses, type Ring } from "../geometry/ring.ts";
import { distanceBetweenSegments } from "../geometry/segment.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { NO_SPEED_LIMIT, type Zone } from "../model/scenario.ts";
import { NO_RULES, type Rules } from "./constraints.ts";

/** A part of a span, between two parameters, over which the rules do not change. */
export interface ZoneSection {
  readonly from: number;
  readonly to: number;
  readonly rules: Rules;
}

const WHOLE_SPAN: readonly ZoneSection[] = [{ from: 0, to: 1, rules: NO_RULES }];

/** In metres. An edge this near to a span may cross it, for all that rounding can tell. */
const NEAR_EDGE = 1e-6;

const indexOf = memoized((zones: readonly Zone[]) => {
  const index = new Flatbush(zones.length);
  for (const zone of zones) index.add(...boxAround(zone.polygon));
  index.finish();
  return index;
});

export const zonesNear = (zones: readonly Zone[], points: readonly Point[]): Zone[] =>
  zones.length === 0
    ? []
    : indexOf(zones)
        .search(...boxAround(points))
        .map((i) => zones[i]);

/** The lowest limit of the zones that hold the point. */
export const zoneLimit = (zones: readonly Zone[], at: Point): number =>
  zonesNear(zones, [at]).reduce(
    (least, zone) => (zone.maxSpeed < least && encloses(zone.polygon, at) ? zone.maxSpeed : least),
    Infinity,
  );

/** The span from 0 to 1, cut wherever a zone changes its rules. */
export function sectionsOf(span: Span, zones: readonly Zone[]): readonly ZoneSection[] {
  const sections = zoneSections(span, zones);
  const { maxSpeed = Infinity, reverse } = span;
  if (maxSpeed === Infinity && !reverse) return sections;
  return sections.map(({ from, to, rules }) => ({
    from,
    to,
    rules: { ...rules, zoneLimit: Math.min(rules.zoneLimit, maxSpeed), reverse },
  }));
}

/** It sweeps over the span's visits to each zone. */
function zoneSections(span: Span, zones: readonly Zone[]): readonly ZoneSection[] {
  if (zones.length === 0 || isPivot(span)) return WHOLE_SPAN;
  const visits = zonesNear(zones, span.points)
    .filter(({ maxSpeed }) => maxSpeed < NO_SPEED_LIMIT)
    .flatMap(({ polygon, maxSpeed }) => partsInside(span, polygon).map(([from, to]) => ({ from, to, maxSpeed })))
    .sort((a, b) => a.from - b.from);
  const borders = inOrder(visits.flatMap(({ from, to }) => [from, to]));
  const begun = new FlatQueue<(typeof visits)[number]>();
  const sections: ZoneSection[] = [];
  for (let i = 1, next = 0; i < borders.length; i++) {
    const [from, to] = [borders[i - 1], borders[i]];
    for (; visits[next]?.from <= from; next++) begun.push(visits[next], visits[next].maxSpeed);
    while ((begun.peek()?.to ?? Infinity) <= from) begun.pop();
    const zoneLimit = begun.peek()?.maxSpeed ?? Infinity;
    const continued = sections.at(-1)?.rules.zoneLimit === zoneLimit ? sections.pop() : undefined;
    sections.push({ from: continued?.from ?? from, to, rules: { zoneLimit } });
  }
  return sections;
}

/** The span crosses the ring's edges at roots of its polynomials, so no zone is too thin to be seen. */
export function partsInside(span: Span, ring: Ring): (readonly [from: number, to: number])[] {
  const near = bulgeOf(span) + NEAR_EDGE;
  const borders = inOrder(
    ring.flatMap((a, corner) => {
      const b = ring[(corner + 1) % ring.length];
      if (distanceBetweenSegments(a, b, startOf(span), endOf(span)) > near) return [];
      return signChanges(span.points.map((p, i) => signedArea(a, b, p) * span.weights[i]));
    }),
  );
  const parts = borders.slice(1).map((to, i) => [borders[i], to] as const);
  return parts.filter(([from, to]) => encloses(ring, pointAt(span, (from + to) / 2)));
}

const inOrder = (parameters: readonly number[]): number[] => [...new Set([0, 1, ...parameters])].sort((s, t) => s - t);
