// The shortest way from each station to the next.

import { distance } from "../geometry/point.ts";
import { distanceToSegment, nearestPair } from "../geometry/segment.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { type Course, type LegRoute, outlineOf, type Space } from "../smooth/lay.ts";
import { SLACK } from "../world/slack.ts";
import { legBlocked, noRoute, timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { alternativesTo, placeOf, type Station } from "./stations.ts";

/** A leg that a route follows this closely, in metres, only touches what it passes. */
const TOUCH = 1e-5;

export function courseThrough(given: readonly Station[], space: Space, request: PlanRequest): Course | Failure {
  const { closed } = request;
  const stations = [...given];
  const routes: LegRoute[] = [];
  for (let i = 1; i < stations.length + (closed ? 1 : 0); i++) {
    const [from, to] = [stations[i - 1], stations[i % stations.length]];
    let route = routeBetween(from, to, space, request);
    if (isFailure(route) && route.error.code === "no-route" && i < stations.length && !to.straight) {
      // Its tolerance may reach across whatever shuts the waypoint in.
      for (const other of alternativesTo(to, from.at, (stations[i + 1] ?? from).at, space)) {
        const found = other.at === to.at ? route : routeBetween(from, other, space, request);
        if (isFailure(found) && found.error.code === "no-route") continue;
        stations[i] = other;
        route = found;
        break;
      }
    }
    if (isFailure(route)) return route;
    routes.push(route);
  }
  return { stations, routes, closed };
}

function routeBetween(from: Station, to: Station, { reach }: Space, request: PlanRequest): LegRoute | Failure {
  const length = distance(from.at, to.at);
  if (to.straight || length < SLACK.route) return { turns: [], length };
  const route = request.router.route(from.at, to.at, reach, request.budget);
  if (route.status === "found") return route;
  return route.status === "none" ? noRoute(placeOf(from), placeOf(to), reach, request) : timeout(request, placeOf(to));
}

/** For `route: false`: the first leg that is not free. */
export function blockedLeg(stations: readonly Station[], space: Space, request: PlanRequest): Failure | undefined {
  const { world, reach } = space;
  for (let i = 1; i < stations.length + (request.closed ? 1 : 0); i++) {
    const [from, to] = [stations[i - 1], stations[i % stations.length]];
    const blockers = world.within(from.at, to.at, reach + SLACK.route);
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

function onlyTouches(from: Station, to: Station, space: Space, request: PlanRequest): boolean {
  if (space.reach > TOUCH && space.world.blocker(from.at, to.at, space.reach - TOUCH) !== undefined) return false;
  const route = routeBetween(from, to, space, request);
  if (isFailure(route)) return false;
  return outlineOf(from.at, route.turns, to.at, space.reach).every((p) => distanceToSegment(p, from.at, to.at) < TOUCH);
}
