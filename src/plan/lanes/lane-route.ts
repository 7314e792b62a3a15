// Which lanes one leg takes, and which stretches of them can be driven.
import type { Range } from "../../geometry/conic-gauge.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { nearestOnSegment } from "../../geometry/segment.ts";
import type { Failure } from "../../model/plan.ts";
import type { Vehicle } from "../../search/connect.ts";
import type { DiscRoutes } from "../../search/hybrid-a-star/heuristic.ts";
import { CentreLine } from "../../search/lanes/centre-line.ts";
import type { EdgeCosts } from "../../search/lanes/edge-costs.ts";
import { type LaneAccess, type LaneQuery, searchLanes } from "../../search/lanes/lane-search.ts";
import { divided } from "../../search/primitives.ts";
import type { ResolvedWaypoint } from "../../search/waypoint.ts";
import { WRONG_WAY } from "../../search/zones/cost-map.ts";
import { timeout } from "../failures.ts";
import type { PlanRequest } from "../request.ts";
import { placeOf } from "../waypoints.ts";
import { noLaneRoute } from "./lane-failure.ts";

export interface LaneContext extends Vehicle {
  readonly request: PlanRequest;
  readonly costs: EdgeCosts;
  /** Ways off the lanes. Among zones the quickest is far dearer to find, so it is asked for last. */
  readonly shortest: DiscRoutes;
  readonly quickest: DiscRoutes;
  readonly turnCost: number;
  /** The robot may not go round what blocks a lane, nor take a shorter way. */
  readonly only: boolean;
}

export interface LaneLeg {
  readonly line: CentreLine;
  /** In metres along the line. */
  readonly driven: Range;
  readonly blocked: readonly Range[];
}

/** Preferred lanes are left if they make a leg so many times as long; twice that once the robot is under way on them. */
const FAR_OUT_OF_THE_WAY = 2;

/** So many of the nearest edges are looked at for getting on or off. */
const NEAREST_EDGES = 24;

/** Those further off than the nearest by so many metres, and this share, are not used. */
const ACCESS_SLACK = { only: 0.3, prefer: 2, share: 0.5 };

/** How many times a route is sought again, after its line has turned out to be shut. */
const MOST_CLOSURES = 8;

/** In metres: a blocked straight is looked at in parts this long. */
const BLOCKAGE_STEP = 0.2;
const MOST_STEPS = 2000;

/** Undefined if the leg is better driven off the lanes. */
export function laneLeg(
  from: ResolvedWaypoint,
  to: ResolvedWaypoint,
  context: LaneContext,
): LaneLeg | Failure | undefined {
  const { costs, model, request, only, turnCost } = context;
  const closures: Point[] = [];
  const query: LaneQuery = {
    from,
    to,
    entries: accessesOf(from.at, context),
    exits: accessesOf(to.at, context),
    closures,
    turnCost,
    reversalCost: 4 * model.size + 8 * model.leastRadius,
    blockageCost: only ? WRONG_WAY : 4 * model.size,
    affordable: WRONG_WAY,
  };
  while (closures.length < MOST_CLOSURES) {
    const route = searchLanes(costs, query, request.budget);
    if (!route) break;
    const line = new CentreLine(costs.graph, route.edges, context);
    const driven = [line.placeOf(route.entry.at, "first"), line.placeOf(route.exit.at, "last")] as const;
    const isUnderWay = from.waypoints.length === 0 && request.pose?.speed && route.entry.apart < model.size;
    const length = route.entry.apart + driven[1] - driven[0] + route.exit.apart;
    if (!only && isRoundabout(length / (isUnderWay ? 2 : 1), from.at, to.at, context)) return undefined;
    const leg = { line, driven, blocked: blockedIntervals(line, driven, context) };
    const shut = leg.blocked.find((interval) => isShut(interval, leg, context));
    if (!shut) return leg;
    closures.push(line.poseAt((shut[0] + shut[1]) / 2).at);
  }
  if (!request.budget(0)) return timeout(request, placeOf(to));
  return only ? noLaneRoute(placeOf(from), placeOf(to), query, context) : undefined;
}

function lengthBetween(from: Point, to: Point, routes: DiscRoutes): number {
  const route = routes.between(from, to);
  if (route) return route.status === "found" ? route.length : Infinity;
  return distance(from, to);
}

const isRoundabout = (length: number, from: Point, to: Point, context: LaneContext): boolean =>
  length > FAR_OUT_OF_THE_WAY * distance(from, to) &&
  [context.shortest, context.quickest].every((routes) => length > FAR_OUT_OF_THE_WAY * lengthBetween(from, to, routes));

/** The nearest places on the lanes, by the way there: the nearest of all may be behind a wall. */
function accessesOf(at: Point, context: LaneContext): LaneAccess[] {
  const { graph } = context.costs;
  const { world } = context.checker;
  const nearby = graph
    .edgesNear(at, NEAREST_EDGES)
    .map((edge) => ({ edge, at: nearestOnSegment(at, ...graph.endsOf(edge)) }))
    .sort((a, b) => distance(at, a.at) - distance(at, b.at));
  const accesses: LaneAccess[] = [];
  let furthest = Infinity;
  for (const place of nearby) {
    if (distance(at, place.at) > furthest) break;
    const isInSight = world.blocker(at, place.at, 1e-9) === undefined;
    const isUnknown =
      !isInSight && context.shortest.between(at, at) && context.costs.blocker(place.at, place.at) !== undefined;
    const apart = isInSight
      ? distance(at, place.at)
      : isUnknown
        ? Infinity
        : lengthBetween(at, place.at, context.shortest);
    furthest = Math.min(furthest, apart * (1 + ACCESS_SLACK.share) + ACCESS_SLACK[context.only ? "only" : "prefer"]);
    accesses.push({ ...place, apart });
  }
  return accesses.filter(({ apart }) => apart <= furthest && apart < Infinity);
}

/** Only straights can be blocked: a corner has no arc unless that is clear. */
function blockedIntervals(line: CentreLine, driven: Range, { checker }: LaneContext): Range[] {
  const intervals: [number, number][] = [];
  for (const part of line.between(...driven)) {
    if (part.turn !== 0 || checker.isClear([part])) continue;
    const steps = divided(part, Math.min(MOST_STEPS, Math.ceil(part.length / BLOCKAGE_STEP)));
    for (const [i, step] of steps.entries()) {
      if (checker.isClear([step]) && checker.world.solidAt(step.from) === undefined) continue;
      const [from, last] = [part.start + i * step.length, intervals.at(-1)];
      if (last && from < last[1] + BLOCKAGE_STEP / 2) last[1] = from + step.length;
      else intervals.push([from, from + step.length]);
    }
  }
  return intervals;
}

/** What is in the way only of a leg's ends, or of a corner that has no arc, is steered clear of in any case. */
function isShut([from, to]: Range, { line, driven }: LaneLeg, context: LaneContext): boolean {
  const { model, only } = context;
  const isShort = to - from < model.size + 2 * BLOCKAGE_STEP;
  const touches = (along: number) => along > from - 1e-6 && along < to + 1e-6;
  if (isShort && [...driven, ...line.sharpCorners.map(({ along }) => along)].some(touches)) return false;
  return (
    only || lengthBetween(line.poseAt(from).at, line.poseAt(to).at, context.quickest) > 2 * (to - from) + 4 * model.size
  );
}
