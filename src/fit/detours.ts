// The fit only ever pushes a spline away from what is solid, so its seed must already pass each obstacle on one side.
import { QUARTER_TURN } from "../geometry/angle.ts";
import { advance, distance, type Point } from "../geometry/point.ts";
import { nearestFree } from "../world/nearest-free.ts";
import type { FitContext } from "./run.ts";
import type { Cluster } from "./seed.ts";

/** A leg that only brushes a solid, by less than this share of the inflation radius, needs no route. */
const BRUSH = 0.5;

/** A detour leaves the track this many turning radii, or inflation radii, before the obstacle. */
const LEAD = 2;

/** Where an obstacle lies on the track, the clusters there are moved onto the shortest route round it. */
export function withDetours(clusters: Cluster[], context: FitContext): Cluster[] {
  const { world, inner, needed } = context.checker;
  if (world.segmentCount === 0) return clusters;
  const inflation = inner + needed;
  const lead = LEAD * Math.max(inflation, context.robot.minTurnRadius);
  const isBlocked = (i: number) => world.blocker(clusters[i - 1].at, clusters[i].at, BRUSH * inflation) !== undefined;
  const routed = [clusters[0]];
  for (let i = 1; i < clusters.length; i++) {
    if (!isBlocked(i)) {
      routed.push(clusters[i]);
      continue;
    }
    const [entry, top] = [clusters[i - 1].at, () => routed[routed.length - 1]];
    while (top().owner === undefined && distance(top().at, entry) < lead) routed.pop();
    for (let exit = clusters[i].at; clusters[i].owner === undefined; i++) {
      if (isBlocked(i + 1) || world.solidAt(clusters[i].at) !== undefined) exit = clusters[i + 1].at;
      else if (distance(clusters[i].at, exit) >= lead) break;
    }
    const [from, to] = [top(), clusters[i]];
    const corners = cornersBetween(from.at, to.at, inflation, context);
    const firstOf = (k: number) => from.last + 1 + Math.round((k * (to.first - from.last - 1)) / corners.length);
    routed.push(...corners.map((at, k) => ({ at, first: firstOf(k), last: firstOf(k + 1) - 1 })), to);
    if (corners.length === 0) from.last = to.first - 1;
  }
  return routed;
}

/** A place in each bend of the route. Bends that are close together share one. */
function cornersBetween(from: Point, to: Point, inflation: number, { checker, router, budget }: FitContext): Point[] {
  const [start, end] = [from, to].map((at) => nearestFree(checker.world, at, inflation, inflation, budget));
  const route = start && end && router?.route(start, end, inflation, budget);
  const corners: Point[] = [];
  for (const { corner, radius, side, heading, sweep } of route?.status === "found" ? route.turns : []) {
    const at = advance(corner, heading + side * (sweep / 2 - QUARTER_TURN), inflation + radius);
    if (distance(corners.at(-1) ?? from, at) > inflation / 2) corners.push(at);
  }
  return corners;
}
