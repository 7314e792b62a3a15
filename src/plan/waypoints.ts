// From the waypoints as they were given to free, distinct places that the path must pass.

import { apart, FULL_TURN } from "../geometry/angle.ts";
import { advance, distance, lerp, type Point, toward } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import type { Budget } from "../model/budget.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { isStop, positionOf, type Waypoint } from "../model/scenario.ts";
import type { Space } from "../search/space.ts";
import { isFree } from "../search/space.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { waypointAt } from "../search/waypoint.ts";
import { nearestFree } from "../world/nearest-free.ts";
import { SLACK } from "../world/slack.ts";
import { type Place, timeout, waypointBlocked } from "./failures.ts";
import type { PlanRequest } from "./request.ts";

/** A waypoint counts as met within a micrometre, so one that touches a wall may move this far off it. */
const NUDGE = 9e-7;

/** In metres. No span is laid between waypoints this near. */
export const SAME_PLACE = 5e-7;

export const placeOf = ({ at, waypoints, serves }: ResolvedWaypoint): Place => ({
  at,
  waypoint: waypoints[0] ?? serves,
});

/** The start of an open path may still be too near a wall: getting away from it is the departure's job. */
export function placedWaypoints(
  given: readonly ResolvedWaypoint[],
  space: Space,
  request: PlanRequest,
): ResolvedWaypoint[] | Failure {
  const waypoints = [...given];
  let anyMoved = false;
  for (let i = 0; i < waypoints.length; i++) {
    const waypoint = waypoints[i];
    const isStart = i === 0 && !request.closed;
    const neighbours = [
      waypoints.at(i - 1) ?? waypoint,
      waypoints[i + 1] ?? waypoints[request.closed ? 0 : i - 1] ?? waypoint,
    ];
    const placed = isStart ? placeStart(waypoint, space, request) : place(waypoint, neighbours, space, request);
    if (isFailure(placed)) return placed;
    anyMoved ||= placed.at !== waypoint.at;
    waypoints[i] = placed;
  }
  if (!anyMoved) return waypoints;
  // Two waypoints in one corner may have been moved to the same place.
  const distinct = withoutRepeats(waypoints, request);
  return distinct.length > 1 ? distinct : waypoints;
}

export function distinctWaypoints(request: PlanRequest): ResolvedWaypoint[] {
  const { pose } = request;
  const waypoints: ResolvedWaypoint[] = pose ? [waypointAt(positionOf(pose), pose.heading)] : [];
  for (const waypoint of request.waypoints) {
    const { tolerance = 0, heading, approach = 0 } = waypoint;
    waypoints.push({
      at: positionOf(waypoint),
      tolerance,
      heading,
      stop: isStop(waypoint),
      straight: false,
      approach,
      waypoints: [waypoint],
    });
  }
  return withoutRepeats(snapped(waypoints, request), request);
}

/** Rounding would decide the direction of a leg of a micrometre or so. Its ends move to its middle, which meets both. */
function snapped(given: readonly ResolvedWaypoint[], { closed }: PlanRequest): ResolvedWaypoint[] {
  const waypoints = [...given];
  for (let i = closed ? 0 : 1; i < given.length; i++) {
    const before = (i || given.length) - 1;
    const a = waypoints[before];
    const b = waypoints[i];
    const gap = distance(a.at, b.at);
    if (a !== given[before] || b !== given[i] || gap <= SAME_PLACE || gap > 2 * NUDGE) continue;
    const at = lerp(a.at, b.at, 0.5);
    [waypoints[before], waypoints[i]] = [moved(a, at), moved(b, at)];
  }
  return waypoints;
}

function withoutRepeats(given: readonly ResolvedWaypoint[], { pose, closed }: PlanRequest): ResolvedWaypoint[] {
  const waypoints: ResolvedWaypoint[] = [];
  let repeats: Waypoint[] = [];
  for (const waypoint of given) {
    const last = waypoints.at(-1);
    const stillMoving = waypoints.length === 1 && Boolean(pose?.speed);
    if (last && !stillMoving && coincide(last, waypoint)) {
      for (const each of waypoint.waypoints) repeats.push(each);
      waypoints[waypoints.length - 1] = { ...merged(last, waypoint), waypoints: repeats };
    } else {
      repeats = waypoint.waypoints.slice();
      waypoints.push(waypoint);
    }
  }
  const last = waypoints[waypoints.length - 1];
  // A lap that repeats its first waypoint at the end meets that one as it closes.
  if (closed && waypoints.length > 1 && coincide(waypoints[0], last))
    return [merged(waypoints[0], last), ...waypoints.slice(1, -1)];
  return waypoints;
}

const coincide = (a: ResolvedWaypoint, b: ResolvedWaypoint): boolean =>
  distance(a.at, b.at) <= SAME_PLACE && apart(a.heading, b.heading) < 1e-7;

const merged = (a: ResolvedWaypoint, b: ResolvedWaypoint): ResolvedWaypoint => ({
  ...a,
  tolerance: Math.min(a.tolerance, b.tolerance),
  heading: a.heading ?? b.heading,
  stop: a.stop || b.stop,
  approach: Math.max(a.approach, b.approach),
});

/** From there, no direction can be proven to lead away. */
const isInOrOnSolid = ({ world }: Space, at: Point): boolean =>
  world.solidAt(at) !== undefined || world.blocker(at, at, SLACK.weight) !== undefined;

function placeStart(waypoint: ResolvedWaypoint, space: Space, request: PlanRequest): ResolvedWaypoint | Failure {
  const { world, inflation } = space;
  const at = isFree(space.world, waypoint.at, inflation)
    ? waypoint.at
    : nearestFree(world, waypoint.at, inflation, NUDGE, request.budget);
  if (!at && isInOrOnSolid(space, waypoint.at)) return blocked(waypoint, space, request);
  return { ...waypoint, at: at ?? waypoint.at, tolerance: 0 };
}

function place(
  waypoint: ResolvedWaypoint,
  neighbours: readonly ResolvedWaypoint[],
  space: Space,
  request: PlanRequest,
): ResolvedWaypoint | Failure {
  const { at, tolerance } = waypoint;
  if (isFree(space.world, at, tolerance > 0 ? space.preferred : space.inflation)) return waypoint;
  if (isFree(space.world, at, space.inflation)) {
    const freer = nearestFree(space.world, at, space.preferred, tolerance, request.budget);
    if (!freer || space.world.blocker(at, freer, space.inflation) !== undefined) return waypoint;
    // With no routing, a wider gap is not worth a leg that was free.
    const blocksLeg = (other: ResolvedWaypoint) =>
      space.world.blocker(other.at, freer, space.inflation + SLACK.route) !== undefined;
    return !request.route && neighbours.some(blocksLeg) ? waypoint : moved(waypoint, freer);
  }
  return (
    alternativesTo(waypoint, neighbours[0].at, neighbours[1].at, space, request.budget)[0] ??
    blocked(waypoint, space, request)
  );
}

const moved = (waypoint: ResolvedWaypoint, at: Point): ResolvedWaypoint => ({
  ...waypoint,
  at,
  tolerance: Math.max(0, waypoint.tolerance - distance(waypoint.at, at)),
});

/** So many places round the edge of a tolerance are tried, since a wall may cut it in parts. */
const DIRECTIONS = 12;

/** Free places within a waypoint's tolerance: those with the preferred margin first, and then those least out of the way. */
export function alternativesTo(
  waypoint: ResolvedWaypoint,
  before: Point,
  after: Point,
  space: Space,
  budget: Budget,
): ResolvedWaypoint[] {
  const [first] = waypoint.waypoints;
  if (!first) return [];
  const at = positionOf(first);
  const tolerance = waypoint.waypoints.reduce((least, other) => Math.min(least, other.tolerance ?? 0), Infinity);
  const seeds = [at];
  if (tolerance > 0) {
    seeds.push(toward(at, nearestOnSegment(at, before, after), tolerance));
    for (let i = 0; i < DIRECTIONS; i++) seeds.push(advance(at, (i * FULL_TURN) / DIRECTIONS, 0.999 * tolerance));
  }
  const detour = (p: Point) => distance(before, p) + distance(p, after);
  const inflations =
    tolerance > 0 && space.preferred > space.inflation ? [space.preferred, space.inflation] : [space.inflation];
  const leftAt = (p: Point) =>
    waypoint.waypoints.reduce(
      (least, other) => Math.min(least, (other.tolerance ?? 0) - distance(positionOf(other), p)),
      Infinity,
    );
  return inflations.flatMap((inflation) =>
    seeds
      .map((seed) => nearestFree(space.world, seed, inflation, tolerance + NUDGE, budget))
      .filter((p): p is Point => p !== undefined && leftAt(p) >= -NUDGE)
      .sort((p, q) => detour(p) - detour(q))
      .map((p) => ({ ...waypoint, at: p, tolerance: Math.max(0, leftAt(p)) })),
  );
}

export function blocked(waypoint: ResolvedWaypoint, { world, inflation }: Space, request: PlanRequest): Failure {
  // A search for free floor that was cut short does not show that there is none.
  if (!request.budget(0)) return timeout(request, placeOf(waypoint));
  const { at } = waypoint;
  const holder = world.solidAt(at);
  const near = world.nearest(at, at);
  const owner = holder ?? (near ? world.ownerOf(near.id) : "boundary");
  // The millimetre keeps the point free once it is rounded for the message.
  const free = nearestFree(world, at, inflation + 1e-3, Infinity, request.budget);
  return waypointBlocked(placeOf(waypoint), { owner, inside: holder !== undefined, nearestFree: free }, request);
}
