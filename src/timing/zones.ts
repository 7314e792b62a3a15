import Flatbush from "flatbush";
import { signChanges } from "../geometry/bernstein.ts";
import { bulgeOf } from "../geometry/bezier.ts";
import { boxAround } from "../geometry/box.ts";
import { type Point, signedArea } from "../geometry/point.ts";
import { encloses } from "../geometry/ring.ts";
import { distanceBetweenSegments } from "../geometry/segment.ts";
import { endOf, type Span, startOf } from "../geometry/span.ts";
import type { Zone } from "../model/scenario.ts";

const indexes = new WeakMap<readonly Zone[], Flatbush>();

function indexOf(zones: readonly Zone[]): Flatbush {
  const known = indexes.get(zones);
  if (known) return known;
  const index = new Flatbush(zones.length);
  for (const zone of zones) index.add(...boxAround(zone.polygon));
  index.finish();
  indexes.set(zones, index);
  return index;
}

/** The zones that the span may enter. */
export function zonesNear(zones: readonly Zone[], span: Span): readonly Zone[] {
  if (zones.length === 0) return zones;
  return indexOf(zones)
    .search(...boxAround(span.points))
    .map((i) => zones[i]);
}

/** The lowest limit of the zones that hold the point. */
export const zoneLimit = (zones: readonly Zone[], at: Point): number =>
  zones.reduce(
    (least, zone) => (zone.maxSpeed < least && encloses(zone.polygon, at) ? zone.maxSpeed : least),
    Infinity,
  );

/** Parameters from 0 to 1, between which the span crosses no zone's edge. They are roots, so no zone is too thin to be seen. */
export function zoneBorders(zones: readonly Zone[], span: Span): number[] {
  const reach = bulgeOf(span) + 1e-6;
  const borders = new Set([0, 1]);
  for (const { polygon } of zones) {
    let a = polygon[polygon.length - 1];
    for (const b of polygon) {
      if (distanceBetweenSegments(a, b, startOf(span), endOf(span)) <= reach) {
        const sides = span.points.map((p, i) => signedArea(a, b, p) * span.weights[i]);
        for (const t of signChanges(sides)) borders.add(t);
      }
      a = b;
    }
  }
  return [...borders].sort((s, t) => s - t);
}
