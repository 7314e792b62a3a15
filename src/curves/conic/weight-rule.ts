// The weight rule: from the segments that meet a control triangle to the weight that bends its conic clear of them.
import { arcOfConic, distanceFromArc } from "../../geometry/arc.ts";
import { type Box, boxAround } from "../../geometry/box.ts";
import { distance, type Point, signedArea } from "../../geometry/point.ts";
import { type Capsule, distanceToSegment } from "../../geometry/segment.ts";
import type { Triangle } from "../../geometry/span.ts";
import { SLACK } from "../../world/slack.ts";
import type { World } from "../../world/world.ts";
import { ThroughWeights } from "./disc-weights.ts";
import { forbiddenByCapsule, mergeIntervals, nearestFreeWeight, STEP_OFF, type WeightInterval } from "./forbidden.ts";

/** What the index returns for a triangle, and the weights that each of those segments forbids. */
export interface Survey {
  readonly box: Box;
  readonly segments: readonly { readonly id: number; readonly forbids?: WeightInterval }[];
  readonly forbidden: readonly WeightInterval[];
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

/** In metres: how far a conic's middle is raised above the one that would touch. Proving the last micrometres costs the most. */
const STAND_OFF = 5e-5;

/** The index gives neighbours together, so a corner that was met before is nearly always among so many. */
const RECENT_CORNERS = 8;

/**
 * The lowest free weight from `floor` up, among capsules that the index has already given, and the capsule that set it.
 * The conic is to pass over all that lies under the one through the point `above`. Such a capsule can only push it up, so
 * the through-point weights of its ends are all that matter.
 */
export function lowestFreeWeight(
  capsules: readonly Capsule[],
  triangle: Triangle,
  inflationRadius: number,
  floor: number,
  above: Point,
): { weight: number; setter?: Capsule } {
  if (capsules.length === 0) return { weight: floor, setter: undefined };
  const kept = inflationRadius + SLACK.weight;
  const [start, apex, end] = triangle;
  const through = new ThroughWeights(triangle);
  const divide = Math.max(floor, through.at(above));
  const inward = Math.sign(signedArea(start, apex, end));
  const first = distance(start, apex);
  const second = distance(apex, end);
  const chord = distance(end, start);
  const isBeyond = (from: Point, to: Point, length: number, { a, b, radius }: Capsule) =>
    Math.max(inward * signedArea(from, to, a), inward * signedArea(from, to, b)) < -(radius + kept) * length;
  const others: Capsule[] = [];
  const corners: Point[] = [];
  let weight = floor;
  let setter: Capsule | undefined;
  const passOver = (corner: Point, capsule: Capsule) => {
    // The edges of one outline share their corners.
    if (capsule.radius === 0) {
      for (let i = corners.length - 1; i >= Math.max(0, corners.length - RECENT_CORNERS); i--)
        if (corners[i][0] === corner[0] && corners[i][1] === corner[1]) return;
    }
    corners.push(corner);
    const high = through.greatestOnDisc(corner, capsule.radius + kept, weight);
    if (high <= weight) return;
    weight = high * (1 + STEP_OFF);
    setter = capsule;
  };
  for (const capsule of capsules) {
    if (isBeyond(end, start, chord, capsule) || isBeyond(start, apex, first, capsule)) continue;
    if (isBeyond(apex, end, second, capsule)) continue;
    if (through.at(capsule.a) < divide && through.at(capsule.b) < divide) {
      passOver(capsule.a, capsule);
      passOver(capsule.b, capsule);
    } else others.push(capsule);
  }
  if (setter)
    weight += Math.min(0.01, (STAND_OFF * (1 + weight) ** 2 * chord) / (inward * signedArea(start, apex, end)));
  const isHeld = (forbids?: WeightInterval) =>
    forbids !== undefined && forbids[0] <= weight * (1 + 4 * STEP_OFF) && weight <= forbids[1];
  // Most of the others lie well over the conic, which shows long before their intervals are exact.
  if (!others.some((capsule) => isHeld(forbiddenByCapsule(triangle, capsule, kept, weight * (1 + 4 * STEP_OFF)))))
    return { weight, setter };
  const intervals = others.flatMap((capsule) => {
    const forbids = forbiddenByCapsule(triangle, capsule, kept);
    return forbids ? [{ capsule, forbids }] : [];
  });
  for (const { capsule, forbids } of intervals.sort((p, q) => p.forbids[0] - q.forbids[0])) {
    if (isHeld(forbids)) [weight, setter] = [forbids[1] * (1 + STEP_OFF), capsule];
  }
  return { weight, setter };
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
