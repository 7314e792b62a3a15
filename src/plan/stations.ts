// From the waypoints as they were given to free, distinct places that the path must pass.
import type { GuidePoint } from "../curves/family.ts";
import { FULL_TURN, turnBetween } from "../geometry/angle.ts";
import { advance, distance, lerp, type Point } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { positionOf, type Waypoint } from "../model/scenario.ts";
import type { Space } from "../smooth/lay.ts";
import { nearestFree } from "../world/nearest-free.ts";
import { SLACK } from "../world/slack.ts";
import { type Place, waypointBlocked } from "./failures.ts";
import type { PlanRequest } from "./request.ts";

export interface Station extends GuidePoint {
  readonly approach: number;
  /** The waypoint that a failure here names, where the station only serves it. */
  readonly serves?: Waypoint;
}

/** A waypoint counts as met within a micrometre, so one that touches a wall may move this far off it. */
const NUDGE = 9e-7;

const SAME_PLACE = 5e-7;

export const placeOf = ({ at, waypoints, serves }: Station): Place => ({ at, waypoint: waypoints[0] ?? serves });

export const stationAt = (at: Point, heading?: number): Station => ({
  at,
  tolerance: 0,
  heading,
  stop: false,
  straight: false,
  approach: 0,
  waypoints: [],
});

/** The start of an open path may still be too near a wall: getting away from it is the departure's job. */
export function stationsOf(request: PlanRequest, space: Space): Station[] | Failure {
  const stations = distinctStations(request);
  let anyMoved = false;
  for (const [i, station] of stations.entries()) {
    const isStart = i === 0 && !request.closed;
    const neighbours = [
      stations.at(i - 1) ?? station,
      stations[i + 1] ?? stations[request.closed ? 0 : i - 1] ?? station,
    ];
    const placed = isStart ? placeStart(station, space, request) : place(station, neighbours, space, request);
    if (isFailure(placed)) return placed;
    anyMoved ||= placed.at !== station.at;
    stations[i] = placed;
  }
  if (!anyMoved) return stations;
  // Two waypoints in one corner may have been moved to the same place.
  const distinct = withoutRepeats(stations, request);
  return distinct.length > 1 ? distinct : stations;
}

export function distinctStations(request: PlanRequest): Station[] {
  const { pose, waypoints } = request;
  const stations: Station[] = pose ? [stationAt(positionOf(pose), pose.heading)] : [];
  for (const waypoint of waypoints) {
    const { tolerance = 0, heading, stop = false, approach = 0 } = waypoint;
    stations.push({
      at: positionOf(waypoint),
      tolerance,
      heading,
      stop,
      straight: false,
      approach,
      waypoints: [waypoint],
    });
  }
  return withoutRepeats(stations, request);
}

function withoutRepeats(given: readonly Station[], { pose, closed }: PlanRequest): Station[] {
  const stations: Station[] = [];
  let repeats: Waypoint[] = [];
  for (const station of given) {
    const last = stations.at(-1);
    const stillMoving = stations.length === 1 && Boolean(pose?.speed);
    if (last && !stillMoving && coincide(last, station)) {
      for (const waypoint of station.waypoints) repeats.push(waypoint);
      stations[stations.length - 1] = { ...merged(last, station), waypoints: repeats };
    } else {
      repeats = station.waypoints.slice();
      stations.push(station);
    }
  }
  const last = stations[stations.length - 1];
  // A lap that repeats its first waypoint at the end meets that one as it closes.
  if (closed && stations.length > 1 && coincide(stations[0], last))
    return [merged(stations[0], last), ...stations.slice(1, -1)];
  return stations;
}

const coincide = (a: Station, b: Station): boolean =>
  distance(a.at, b.at) <= SAME_PLACE &&
  (a.heading === undefined || b.heading === undefined || Math.abs(turnBetween(a.heading, b.heading)) < 1e-7);

const merged = (a: Station, b: Station): Station => ({
  ...a,
  tolerance: Math.min(a.tolerance, b.tolerance),
  heading: a.heading ?? b.heading,
  stop: a.stop || b.stop,
  approach: Math.max(a.approach, b.approach),
});

export const isFree = ({ world }: Space, at: Point, reach: number): boolean =>
  world.blocker(at, at, reach + SLACK.waypoint) === undefined && world.solidAt(at) === undefined;

/** From there, no direction can be proven to lead away. */
const isInOrOnSolid = ({ world }: Space, at: Point): boolean =>
  world.solidAt(at) !== undefined || world.blocker(at, at, SLACK.weight) !== undefined;

function placeStart(station: Station, space: Space, request: PlanRequest): Station | Failure {
  const { world, reach } = space;
  const at = isFree(space, station.at, reach) ? station.at : nearestFree(world, station.at, reach, NUDGE);
  if (!at && isInOrOnSolid(space, station.at)) return blocked(station, space, request);
  return { ...station, at: at ?? station.at, tolerance: 0 };
}

function place(
  station: Station,
  neighbours: readonly Station[],
  space: Space,
  request: PlanRequest,
): Station | Failure {
  const { at, tolerance } = station;
  if (isFree(space, at, tolerance > 0 ? space.preferred : space.reach)) return station;
  if (isFree(space, at, space.reach)) {
    const roomier = nearestFree(space.world, at, space.preferred, tolerance);
    if (!roomier || space.world.blocker(at, roomier, space.reach) !== undefined) return station;
    // With no routing, room is not worth a leg that was free.
    const blocksLeg = (other: Station) =>
      space.world.blocker(other.at, roomier, space.reach + SLACK.route) !== undefined;
    return !request.route && neighbours.some(blocksLeg) ? station : moved(station, roomier);
  }
  return alternativesTo(station, neighbours[0].at, neighbours[1].at, space)[0] ?? blocked(station, space, request);
}

const moved = (station: Station, at: Point): Station => ({
  ...station,
  at,
  tolerance: Math.max(0, station.tolerance - distance(station.at, at)),
});

const DIRECTIONS = 12;

/** Free places within a waypoint's tolerance: roomy ones first, and then those least out of the way. */
export function alternativesTo(station: Station, before: Point, after: Point, space: Space): Station[] {
  const [waypoint] = station.waypoints;
  if (!waypoint) return [];
  const at = positionOf(waypoint);
  const tolerance = station.waypoints.reduce((least, other) => Math.min(least, other.tolerance ?? 0), Infinity);
  const seeds = [at];
  if (tolerance > 0) {
    const onTheWay = nearestOnSegment(at, before, after);
    seeds.push(lerp(at, onTheWay, Math.min(1, tolerance / distance(at, onTheWay))));
    for (let i = 0; i < DIRECTIONS; i++) seeds.push(advance(at, (i * FULL_TURN) / DIRECTIONS, 0.999 * tolerance));
  }
  const detour = (p: Point) => distance(before, p) + distance(p, after);
  const reaches = tolerance > 0 && space.preferred > space.reach ? [space.preferred, space.reach] : [space.reach];
  const leftAt = (p: Point) =>
    station.waypoints.reduce(
      (least, other) => Math.min(least, (other.tolerance ?? 0) - distance(positionOf(other), p)),
      Infinity,
    );
  return reaches.flatMap((reach) =>
    seeds
      .map((seed) => nearestFree(space.world, seed, reach, tolerance + NUDGE))
      .filter((p): p is Point => p !== undefined && leftAt(p) >= -NUDGE)
      .sort((p, q) => detour(p) - detour(q))
      .map((p) => ({ ...station, at: p, tolerance: Math.max(0, leftAt(p)) })),
  );
}

export function blocked(station: Station, { world, reach }: Space, request: PlanRequest): Failure {
  const { at } = station;
  const holder = world.solidAt(at);
  const near = world.nearest(at, at);
  const owner = holder ?? (near ? world.ownerOf(near.id) : "boundary");
  // The millimetre keeps the point free once it is rounded for the message.
  const free = nearestFree(world, at, reach + 1e-3, Infinity, request.budget);
  return waypointBlocked(placeOf(station), { owner, inside: holder !== undefined, nearestFree: free }, request);
}
