// A rational Bézier curve travels within the cone of its control polygon's legs, so those legs bound its direction.
import { centred, partOf, pointAt, splitSpan } from "../geometry/bezier.ts";
import { direction, distance, dot, norm, type Point, subtract } from "../geometry/point.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import type { Zone } from "../model/scenario.ts";
import { partsInside, zonesNear } from "../timing/zones.ts";

/** Where a path runs against a one-way zone. */
export interface WrongWay {
  readonly zone: Zone;
  readonly span: number;
  readonly at: Point;
  /** In radians, between the travel there and the zone's direction. */
  readonly angle: number;
}

/** In radians beyond a quarter turn. A crossing that is square but for rounding is allowed. */
export const SQUARE_ROUNDING = 1e-5;

/** In metres. Rounding decides the direction of anything shorter, and which side of a border it is on. */
const NO_TRAVEL = 1e-6;

/** The first place in each span and zone at which the travel cannot be proven to be allowed. */
export function* wrongWays(
  spans: readonly Span[],
  zones: readonly Zone[],
  leeway = SQUARE_ROUNDING,
): Generator<WrongWay> {
  for (let index = 0; index < spans.length && zones.length > 0; index++) {
    const span = spans[index];
    for (const zone of isPivot(span) ? [] : zonesNear(zones, span.points)) {
      if (zone.direction === undefined) continue;
      const along = direction(zone.direction);
      if (leastCosine(span, along) >= -leeway) continue;
      for (const [from, to] of partsInside(span, zone.polygon)) {
        const found = firstAgainst(partOf(centred(span), from, to), along, leeway);
        if (!found) continue;
        const [x, y] = pointAt(found, 0);
        const angle = Math.acos(Math.max(-1, leastCosine(found, along)));
        yield { zone, span: index, at: [startOf(span)[0] + x, startOf(span)[1] + y], angle };
        break;
      }
    }
  }
}

function leastCosine({ points }: Span, along: Point): number {
  let least = 1;
  for (let i = 1; i < points.length; i++) {
    const leg = subtract(points[i], points[i - 1]);
    if (norm(leg) > 0) least = Math.min(least, dot(leg, along) / norm(leg));
  }
  return least;
}

/** Halves the span until each part is proven, or one is seen to lose ground. */
function firstAgainst(span: Span, along: Point, leeway: number): Span | undefined {
  const size = Math.max(...span.points.map((p) => distance(startOf(span), p)));
  if (size < NO_TRAVEL || leastCosine(span, along) >= -leeway) return undefined;
  const chord = subtract(endOf(span), startOf(span));
  if (dot(chord, along) < -leeway * norm(chord) || size < 4 * NO_TRAVEL) return span;
  const [first, second] = splitSpan(span, 0.5);
  return firstAgainst(first, along, leeway) ?? firstAgainst(second, along, leeway);
}
