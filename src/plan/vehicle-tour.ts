// From a request to the calls of a tour for the true body, or the reason why there can be none.

import { turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance, type Point } from "../geometry/point.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { arrivalsAt, berthAt, deadEndCost, visitsOf } from "../search/hybrid-a-star/berths.ts";
import { escapesFrom } from "../search/hybrid-a-star/escape.ts";
import type { Stance } from "../search/hybrid-a-star/glide.ts";
import type { Landmark } from "../search/hybrid-a-star/guide.ts";
import type { Berth } from "../search/hybrid-a-star/leg.ts";
import type { Searcher } from "../search/hybrid-a-star/search.ts";
import type { Call, Tour } from "../search/hybrid-a-star/tour.ts";
import { blockedLeg } from "./course.ts";
import { cannotStop, noRoute, timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { placeOf, type Station } from "./stations.ts";
import { approachRefusal, bodyBlocked } from "./vehicle-failures.ts";

/** `stations` has the first one again at the end of a lap. */
export function tourOf(stations: readonly Station[], searcher: Searcher, request: PlanRequest): Tour | Failure {
  const { closed } = request;
  const ways = stations.slice(1).map((to, i) => searcher.originRoutes.landmarks(stations[i].at, to.at));
  const calls: Call[] = [];
  for (const [i, gate] of stations.entries()) {
    if (!request.budget(50)) return timeout(request, placeOf(gate));
    const isStart = i === 0 && !closed;
    const from = i > 0 ? i - 1 : closed ? ways.length - 1 : -1;
    const arriving = ways[from] && arrivalHeading(stations[from].at, ways[from]);
    const likely = likelyHeadings(arriving, ways[i] && bearing(gate.at, ways[i].at));
    const call = isStart ? { ...gate, tolerance: 0, approach: 0 } : gate;
    const visits = closed && i > 0 && i === ways.length ? calls[0].visits : visitsOf(searcher.room, call, likely);
    if (visits.length === 0 && !isStart) return bodyBlocked(gate, searcher, request);
    calls.push({ ...call, visits, onward: ways[i] });
  }
  const starts = startsOf(calls[0], stations[0], searcher, request);
  if (isFailure(starts)) return starts;
  const tour = { calls, starts, closed };
  for (let i = 1; i < calls.length; i++) {
    const refusal = legRefusal(tour, i, stations, searcher, request);
    if (refusal) return refusal;
  }
  return tour;
}

/** A waypoint that lies on the next one's approach is on that straight too, and has the rest of it as its own. */
export function withSharedApproaches(stations: readonly Station[]): Station[] {
  const gates = [...stations];
  for (let i = gates.length - 1; i > 1; i--) {
    const [before, { at, approach, heading = bearing(gates[i - 1].at, gates[i].at) }] = [gates[i - 1], gates[i]];
    const apart = distance(before.at, at);
    if (apart >= approach || distance(advance(before.at, heading, apart), at) > 1e-6) continue;
    gates[i - 1] = { ...before, heading, tolerance: 0, approach: Math.max(before.approach, approach - apart) };
  }
  return gates;
}

function arrivalHeading(start: Point, first: Landmark): number {
  let [from, to] = [start, first];
  while (to.next) [from, to] = [to.at, to.next];
  return bearing(from, to.at);
}

function likelyHeadings(arriving: number | undefined, leaving: number | undefined): number[] {
  if (arriving === undefined || leaving === undefined) return [arriving ?? leaving ?? 0];
  return [...new Set([arriving + turnBetween(arriving, leaving) / 2, arriving, leaving])];
}

function startsOf(call: Call, station: Station, searcher: Searcher, request: PlanRequest): Berth[] | Failure {
  const speed = request.pose?.speed ?? 0;
  if (request.closed) {
    // The first heading is the likeliest, and a lap has to come back to whichever is taken. With gears, any will do.
    const perRadian = request.robot.canReverse ? 0 : 2 * searcher.handling.usual;
    const strayCost = (heading: number) => perRadian * Math.abs(turnBetween(call.visits[0].heading, heading));
    return call.visits
      .filter((visit) => arrivalsAt(searcher, visit, call.approach, 0).length > 0)
      .map((visit) => berthAt(visit, strayCost(visit.heading) + deadEndCost(searcher, visit, -1)));
  }
  if (call.visits.length > 0) return call.visits.map((visit) => ({ ...berthAt(visit), speed }));
  const { room } = searcher;
  const headings =
    call.heading === undefined ? Array.from({ length: 72 }, (_, i) => (i * Math.PI) / 36) : [call.heading];
  const stances = headings
    .map((heading) => ({ at: call.at, heading, gap: room.gapAt({ at: call.at, heading }, room.needed) }))
    .filter(({ gap }) => gap > (request.robot.footprint ? 0 : -Infinity))
    .sort((a, b) => b.gap - a.gap);
  const exits = stances.slice(0, 8).flatMap((stance) => escapesFrom(searcher, stance, speed));
  if (exits.length > 0) return exits;
  return speed !== 0 && stances.length > 0 ? cannotStop(call.at, speed) : bodyBlocked(station, searcher, request);
}

/** What can be told of the leg to a call without a search. */
function legRefusal(tour: Tour, call: number, stations: readonly Station[], searcher: Searcher, request: PlanRequest) {
  const { routes, originRoutes, room } = searcher;
  const [before, here] = [tour.calls[call - 1], tour.calls[call]];
  const [from, to] = [placeOf(stations[call - 1]), placeOf(stations[call])];
  const onApproach = distance(before.at, here.at) <= here.approach;
  if (!onApproach && !here.visits.some((visit) => arrivalsAt(searcher, visit, here.approach, 0).length > 0)) {
    return approachRefusal(to, here, request);
  }
  const starts = call === 1 ? tour.starts : before.visits;
  if (!request.route) {
    const leg = [
      { ...stations[call - 1], at: (starts[0] ?? before).at },
      { ...stations[call], at: here.visits[0].at },
    ];
    const space = { world: room.world, reach: originRoutes.reach, preferred: originRoutes.reach };
    const refusal = blockedLeg(leg, space, { ...request, closed: false });
    if (refusal) return refusal;
  }
  const cutOff = (start: Stance) => (goal: Stance) =>
    routes.between(routes.centreAt(start), routes.centreAt(goal))?.status === "none";
  const isShut =
    starts.length > 0 && here.visits.every(cutOff(starts[0])) && starts.every((start) => cutOff(start)(here.visits[0]));
  return isShut ? noRoute(from, to, routes.reach, request) : undefined;
}
