// The path's spans, grouped by the conic that they were cut from.

import { memoized } from "../../src/geometry/memo.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { isPivot, type Span } from "../../src/geometry/span.ts";
import type { Plan } from "../../src/model/plan.ts";
import type { TriangleWorkings, WeightCause } from "../../src/model/workings.ts";
import { minBy } from "./search.ts";
import { weightText } from "./words.ts";

/** A conic in its triangle, or a span that has no weight to choose. */
export interface SpanGroup {
  /** Indices into the plan's spans. */
  readonly spans: readonly number[];
  readonly polygon: readonly Point[];
  /** Spans are numbered anew in every plan, so a group is known again by where it is. */
  readonly centre: Point;
  readonly workings?: TriangleWorkings;
}

function spanGroup(spans: readonly number[], polygon: readonly Point[], workings?: TriangleWorkings): SpanGroup {
  const mean = (axis: 0 | 1) => polygon.reduce((sum, point) => sum + point[axis], 0) / polygon.length;
  return { spans, polygon, centre: [mean(0), mean(1)], workings };
}

export const spanGroupsOf = memoized(({ spans, workings }: Plan): readonly SpanGroup[] => {
  const triangleOf = new Map(workings?.triangles.flatMap((one) => one.spans.map((span) => [span, one] as const)));
  return spans.flatMap((span, index) => {
    const found = triangleOf.get(index);
    if (!found) return [spanGroup([index], span.points)];
    return found.spans[0] === index ? [spanGroup(found.spans, found.triangle, found)] : [];
  });
});

export const spanGroupNear = (plan: Plan, at: Point): SpanGroup | undefined =>
  minBy(spanGroupsOf(plan), ({ centre }) => distance(centre, at));

/** The obstacle, "boundary" or "map" that set the weight. */
export const setterOf = (workings: TriangleWorkings): string | undefined =>
  workings.contact && workings.segments[workings.contact.segment]?.owner;

/** Where a weight lies on a bar from 0 to infinity that has 1 in its middle. */
export const barPosition = (weight: number | null): number => (weight === null ? 1 : weight / (1 + weight));

export const isBent = ({ weight, preferred }: TriangleWorkings): boolean =>
  Math.abs(barPosition(weight) - barPosition(preferred)) > 1e-6;

/** Why a bend keeps the weight that it prefers. */
const CAUSES: Partial<Record<WeightCause, string>> = {
  easing: "Eased into the straights beside it, at the weight that keeps its curvature: nothing is in its way.",
  "no-straight": "A circular arc: there is no straight beside it to ease into.",
  "no-room": "A circular arc: the obstacles leave no room to ease it.",
  "turning-limit": "A circular arc: eased, it would be too sharp for the turning radius.",
  speed: "A circular arc: eased, it would be too sharp for the robot's speed.",
  zone: "A circular arc: eased, it would cut into a slower or dearer zone.",
  track: "A circular arc of the curve that is fitted to the waypoints.",
  arc: "A circular arc, as the search laid it: the robot is leaving a wall or braking, or the eased path was refused.",
};

export function explainWeight(workings: TriangleWorkings): string {
  const [from, to] = [weightText(workings.preferred), weightText(workings.weight)];
  if (!isBent(workings))
    return CAUSES[workings.cause ?? "plain"] ?? `Kept at the preferred weight, ${from}: nothing is in its way.`;
  const owner = setterOf(workings);
  const reason = owner ? ` to clear ${owner === "boundary" || owner === "map" ? `the ${owner}` : owner}` : "";
  return `${workings.weight > workings.preferred ? "Raised" : "Lowered"} from ${from} to ${to}${reason}.`;
}

export function explainSpan(span: Span): string {
  if (isPivot(span)) return `A turn on the spot, through ${Math.round(Math.abs((span.turn * 180) / Math.PI))}°.`;
  const gear = span.reverse ? ", driven backwards" : "";
  if (span.points.length === 2) return `A straight line${gear}.`;
  if (span.points.length === 3) return `A conic${gear}, whose weight is set by the two ends that it joins.`;
  return `A curve of degree ${span.points.length - 1}${gear}, shaped by its ${span.points.length} control points.`;
}
