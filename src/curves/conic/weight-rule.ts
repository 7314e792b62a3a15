// The weight rule: from the segments that meet a control triangle to the weight that bends its conic clear of them.
import { arcOfConic, distanceFromArc } from "../../geometry/arc.ts";
import { type Box, boxAround } from "../../geometry/box.ts";
import { distanceToSegment } from "../../geometry/segment.ts";
import type { Triangle } from "../../geometry/span.ts";
import { SLACK } from "../../world/slack.ts";
import type { World } from "../../world/world.ts";
import { forbiddenByCapsule, type Interval, mergeIntervals, nearestFreeWeight } from "./forbidden.ts";

/** What the index returns for a triangle, and the weights that each of those segments forbids. */
export interface Survey {
  readonly box: Box;
  readonly segments: readonly { readonly id: number; readonly forbids?: Interval }[];
  readonly forbidden: readonly Interval[];
}

export function surveyTriangle(world: World, triangle: Triangle, inflationRadius: number): Survey {
  const kept = inflationRadius + SLACK.weight;
  const box = boxAround(triangle, kept);
  const segments = world
    .search(box)
    .map((id) => ({ id, forbids: forbiddenByCapsule(triangle, world.capsule(id), kept) }));
  const intervals = segments.map(({ forbids }) => forbids).filter((interval) => interval !== undefined);
  return { box, segments, forbidden: mergeIntervals(intervals) };
}

/** The weight nearest to the preferred one whose conic keeps `inflationRadius` from everything; undefined if there is none. */
export function chooseWeight(
  world: World,
  triangle: Triangle,
  inflationRadius: number,
  preferred: number,
): number | undefined {
  if (isFreeArc(world, triangle, inflationRadius + SLACK.weight, preferred)) return preferred;
  return nearestFreeWeight(surveyTriangle(world, triangle, inflationRadius).forbidden, preferred);
}

/** Whether a circle's weight lies in any interval can be told without working the intervals out. */
function isFreeArc(world: World, triangle: Triangle, inflationRadius: number, weight: number): boolean {
  const arc = arcOfConic(triangle, weight);
  if (!arc) return false;
  const bulge = (distanceToSegment(triangle[1], arc.from, arc.to) * weight) / (1 + weight);
  return world.within(arc.from, arc.to, inflationRadius + bulge).every((id) => {
    const { a, b, radius } = world.capsule(id);
    return distanceFromArc(arc, a, b) >= inflationRadius + radius;
  });
}
