// The quickest way from each waypoint to the next.

import { distance, type Point, polylineLength } from "../geometry/point.ts";
import { distanceToSegment, nearestPair } from "../geometry/segment.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Space } from "../search/space.ts";
import type { Turn } from "../search/visibility-graph/router.ts";
import { type ResolvedWaypoint, waypointAt } from "../search/waypoint.ts";
import { weighingOf } from "../search/zones/quickest-route.ts";
import { type LegRoute, outlineOf, type RoutedWaypoints } from "../smooth/initial-chain.ts";
import { SLACK } from "../world/slack.ts";
import { legBlocked, noRoute, timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { alternativesTo, placeOf } from "./waypoints.ts";

/** A leg that a route follows this closely, in metres, only touches what it passes. */
const TOUCH = 1e-5;

export function routeThrough(
  given: readonly ResolvedWaypoint[],
  space: Space,
  request: PlanRequest,
): RoutedWaypoints | Failure {
  const { closed } = request;
  const waypoints = [...given];
  const routes: LegRoute[] = [];
  for (let i = 1; i < waypoints.length + (closed ? 1 : 0); i++) {
    const [from, to] = [waypoints[i - 1], waypoints[i % waypoints.length]];
    let route = routeBetween(from, to, space, request);
    if (isFailure(route) && route.error.code === "no-route" && i < waypoints.length && !to.straight) {
      // Its tolerance may reach across whatever shuts the waypoint in.
      for (const other of alternativesTo(to, from.at, (waypoints[i + 1] ?? from).at, space, request.budget)) {
        const found = other.at === to.at ? route : routeBetween(from, other, space, request);
        if (isFailure(found) && found.error.code === "no-route") continue;
        waypoints[i] = other;
        route = found;
        break;
      }
      if (isFailure(route) && !request.budget(0)) return timeout(request, placeOf(to));
    }
    if (isFailure(route)) return route;
    routes.push(route);
  }
  const routed = { waypoints, routes, closed };
  return routes.some(({ turns }) => turns.some(({ radius }) => radius < 0)) ? withHeldBends(routed, space) : routed;
}

/** A bend whose heading is held becomes a waypoint, which cuts its leg in two. */
function withHeldBends(routed: RoutedWaypoints, { inflation }: Space): RoutedWaypoints {
  const waypoints = [routed.waypoints[0]];
  const routes: LegRoute[] = [];
  for (const [i, route] of routed.routes.entries()) {
    const goal = routed.waypoints[(i + 1) % routed.waypoints.length];
    let turns: Turn[] = [];
    const endAt = (to: ResolvedWaypoint) => {
      routes.push({
        turns,
        length: polylineLength(outlineOf(waypoints[waypoints.length - 1].at, turns, to.at, inflation)),
      });
      waypoints.push(to);
      turns = [];
    };
    for (const turn of route.turns) {
      if (turn.held === undefined) turns.push(turn);
      else endAt({ ...waypointAt(turn.corner, turn.held), serves: placeOf(goal).waypoint });
    }
    endAt(goal);
  }
  return { ...routed, waypoints: routed.closed ? waypoints.slice(0, -1) : waypoints, routes, bendsForZones: true };
}

/** All the routes as one polyline. */
export function polylineOf({ waypoints, routes }: RoutedWaypoints, inflation: number): Point[] {
  const points = [waypoints[0].at];
  for (let i = 0; i < routes.length; i++) {
    const outline = outlineOf(waypoints[i].at, routes[i].turns, waypoints[(i + 1) % waypoints.length].at, inflation);
    for (let k = 1; k < outline.length; k++) points.push(outline[k]);
  }
  return points;
}

function routeBetween(
  from: ResolvedWaypoint,
  to: ResolvedWaypoint,
  { inflation, costs }: Space,
  request: PlanRequest,
): LegRoute | Failure {
  const length = distance(from.at, to.at);
  if (to.straight || length < SLACK.route) return { turns: [], length };
  const general = request.route ? (request.weighing ?? (costs && weighingOf(costs, request.robot))) : undefined;
  const weighing = general && { ...general, leaving: from.heading, arriving: to.heading };
  const route = request.router.route(from.at, to.at, inflation, request.budget, weighing);
  if (route.status === "found") return route;
  return route.status === "none"
    ? noRoute(placeOf(from), placeOf(to), inflation, request)
    : timeout(request, placeOf(to));
}

/** For `route: false`: the first leg that is not free. */
export function blockedLeg(
  waypoints: readonly ResolvedWaypoint[],
  space: Space,
  request: PlanRequest,
): Failure | undefined {
  const { world, inflation } = space;
  for (let i = 1; i < waypoints.length + (request.closed ? 1 : 0); i++) {
    const [from, to] = [waypoints[i - 1], waypoints[i % waypoints.length]];
    const blockers = world.within(from.at, to.at, inflation + SLACK.route);
    if (blockers.length === 0 || onlyTouches(from, to, space, request)) continue;
    const contacts = blockers.map((id) => {
      const { a, b } = world.capsule(id);
      return { id, at: nearestPair(from.at, to.at, a, b)[0] };
    });
    const first = contacts.reduce((p, q) => (distance(from.at, q.at) < distance(from.at, p.at) ? q : p));
    return legBlocked(placeOf(from), placeOf(to), world.ownerOf(first.id), first.at, request);
  }
  return undefined;
}

function onlyTouches(from: ResolvedWaypoint, to: ResolvedWaypoint, space: Space, request: PlanRequest): boolean {
  if (space.inflation > TOUCH && space.world.blocker(from.at, to.at, space.inflation - TOUCH) !== undefined)
    return false;
  const route = routeBetween(from, to, space, request);
  if (isFailure(route)) return false;
  return outlineOf(from.at, route.turns, to.at, space.inflation).every(
    (p) => distanceToSegment(p, from.at, to.at) < TOUCH,
  );
}
