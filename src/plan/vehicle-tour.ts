// From a request to the waypoints of a tour for the true body, or the reason why there can be none.

import { turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance, type Point } from "../geometry/point.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { escapesFrom } from "../search/escape.ts";
import { arrivalsAt, deadEndCost, stateAt, visitsOf } from "../search/hybrid-a-star/end-states.ts";
import { type Landmark, pointsFrom } from "../search/hybrid-a-star/heuristic.ts";
import type { EndState } from "../search/hybrid-a-star/leg.ts";
import type { SearchContext } from "../search/hybrid-a-star/search.ts";
import type { Tour, TourWaypoint } from "../search/hybrid-a-star/tour.ts";
import { type Pose2D, poseBefore } from "../search/primitives.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { evenBraking } from "../timing/kinematics.ts";
import { cannotStop, noRoute, timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { blockedLeg } from "./routes.ts";
import { approachRefusal, bodyBlocked } from "./vehicle-failures.ts";
import { placeOf } from "./waypoints.ts";

/** Ways out from a start that is too near a wall. They are all searched from at once, so many cost little. */
const MOST_ESCAPES = 16;

/** `waypoints` has the first one again at the end of a lap. */
export function tourOf(
  waypoints: readonly ResolvedWaypoint[],
  context: SearchContext,
  request: PlanRequest,
): Tour | Failure {
  const { closed } = request;
  const ways = waypoints.slice(1).map((to, i) => context.originRoutes.landmarks(waypoints[i].at, to.at));
  const resolved: TourWaypoint[] = [];
  for (const [i, waypoint] of waypoints.entries()) {
    const isStart = i === 0 && !closed;
    const from = i > 0 ? i - 1 : closed ? ways.length - 1 : -1;
    const arriving = ways[from] && arrivalHeading(waypoints[from].at, ways[from]);
    const likely = likelyHeadings(arriving, ways[i] && bearing(waypoint.at, ways[i].at));
    const here = isStart ? { ...waypoint, tolerance: 0, approach: 0 } : waypoint;
    const visits = closed && i > 0 && i === ways.length ? resolved[0].visits : visitsOf(context.checker, here, likely);
    if (!request.budget(50)) return timeout(request, placeOf(waypoint));
    if (visits.length === 0 && !isStart) return bodyBlocked(waypoint, context, request);
    resolved.push({ ...here, visits, onward: ways[i] });
  }
  const starts = startsOf(resolved[0], context, request);
  if (isFailure(starts)) return starts;
  const tour = { waypoints: resolved, starts, closed };
  for (let i = 1; i < resolved.length; i++) {
    const refusal = legRefusal(tour, i, context, request);
    if (refusal) return refusal;
  }
  return tour;
}

/** A waypoint that lies on the next one's approach is on that straight too, and has the rest of it as its own. */
export function withSharedApproaches(waypoints: readonly ResolvedWaypoint[]): ResolvedWaypoint[] {
  const shared = [...waypoints];
  for (let i = shared.length - 1; i > 1; i--) {
    const [before, { at, approach, heading = bearing(shared[i - 1].at, shared[i].at) }] = [shared[i - 1], shared[i]];
    const apart = distance(before.at, at);
    if (apart >= approach || distance(advance(before.at, heading, apart), at) > 1e-6) continue;
    shared[i - 1] = { ...before, heading, tolerance: 0, approach: Math.max(before.approach, approach - apart) };
  }
  return shared;
}

function arrivalHeading(start: Point, first: Landmark): number {
  const [from, to] = [start, ...pointsFrom(first)].slice(-2);
  return bearing(from, to);
}

function likelyHeadings(arriving: number | undefined, leaving: number | undefined): number[] {
  if (arriving === undefined || leaving === undefined) return [arriving ?? leaving ?? 0];
  return [...new Set([arriving + turnBetween(arriving, leaving) / 2, arriving, leaving])];
}

function startsOf(first: TourWaypoint, context: SearchContext, request: PlanRequest): EndState[] | Failure {
  const { speed } = evenBraking(request.robot, request.pose);
  if (request.closed) {
    // The first heading is the likeliest, and a lap has to come back to whichever is taken. With gears, any will do.
    const perRadian = request.robot.canReverse ? 0 : 2 * context.model.usual;
    const strayCost = (heading: number) => perRadian * Math.abs(turnBetween(first.visits[0].heading, heading));
    return first.visits
      .filter((visit) => arrivalsAt(context, visit, first.approach, 0).length > 0)
      .map((visit) => stateAt(visit, strayCost(visit.heading) + deadEndCost(context, visit, -1)));
  }
  if (first.visits.length > 0) return first.visits.map((visit) => ({ ...stateAt(visit), speed }));
  const exits: EndState[] = [];
  for (const exit of escapesFrom(context, first, speed)) {
    if (exits.push({ ...exit, visit: poseBefore(exit.lead[0]) }) === MOST_ESCAPES) break;
  }
  if (exits.length > 0) return exits;
  const isOnSolid =
    context.checker.gapAt({ at: first.at, heading: first.heading ?? 0 }, 1) <=
    (request.robot.footprint ? 0 : -Infinity);
  return speed !== 0 && !isOnSolid ? cannotStop(request) : bodyBlocked(first, context, request);
}

/** What can be told of the leg to a waypoint without a search. */
function legRefusal(tour: Tour, index: number, context: SearchContext, request: PlanRequest) {
  const { routes, originRoutes, checker } = context;
  const [before, here] = [tour.waypoints[index - 1], tour.waypoints[index]];
  const [from, to] = [placeOf(before), placeOf(here)];
  const onApproach = distance(before.at, here.at) <= here.approach;
  if (!onApproach && !here.visits.some((visit) => arrivalsAt(context, visit, here.approach, 0).length > 0)) {
    return approachRefusal(to, here, request);
  }
  const starts = index === 1 ? tour.starts : before.visits;
  if (!request.route) {
    const leg = [
      { ...before, at: (starts[0] ?? before).at },
      { ...here, at: here.visits[0].at },
    ];
    const space = { world: checker.world, inflation: originRoutes.inflation, preferred: originRoutes.inflation };
    const refusal = blockedLeg(leg, space, { ...request, closed: false });
    if (refusal) return refusal;
  }
  const cutOff = (start: Pose2D) => (goal: Pose2D) =>
    routes.between(routes.centreAt(start), routes.centreAt(goal))?.status === "none";
  const isShut =
    starts.length > 0 && here.visits.every(cutOff(starts[0])) && starts.every((start) => cutOff(start)(here.visits[0]));
  return isShut ? noRoute(from, to, routes.inflation, request) : undefined;
}
