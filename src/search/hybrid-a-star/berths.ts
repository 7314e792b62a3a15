// The stances in which a waypoint may be met.
import { FULL_TURN, QUARTER_TURN, turnBetween } from "../../geometry/angle.ts";
import { add, advance, bearing, direction, distance, dot, type Point, scale, subtract } from "../../geometry/point.ts";
import { nearestFree } from "../../world/nearest-free.ts";
import { SLACK } from "../../world/slack.ts";
import { glideFrom, retraced, type Stance, stanceBefore } from "./glide.ts";
import type { Berth } from "./leg.ts";
import type { Vehicle } from "./link.ts";
import type { Room } from "./room.ts";

/** A place that a tour must pass: a waypoint, or the robot's pose. */
export interface Gate {
  readonly at: Point;
  readonly tolerance: number;
  readonly heading?: number;
  readonly approach: number;
  readonly stop: boolean;
}

const around = (count: number, first = 0): number[] =>
  Array.from({ length: count }, (_, i) => first + (i * FULL_TURN) / count);

const ring = (centre: Point, radius: number, count: number): Point[] =>
  around(count).map((angle) => advance(centre, angle, radius));

/** A body that rests exactly at its margin is moved this far, which still counts as the same place. */
const NUDGE = 1.6 * SLACK.waypoint;

/** Stances at the gate in which the body fits. `likely` are headings that the route suggests. */
export function visitsOf(room: Room, gate: Gate, likely: readonly number[]): Stance[] {
  const { at, tolerance, heading } = gate;
  const fitting = (places: readonly Point[], headings: readonly number[]) =>
    places
      .flatMap((place) => headings.map((facing) => ({ at: place, heading: facing })))
      .filter((each) => room.fits(each));
  const headings = (count: number) =>
    heading === undefined ? [...likely, ...alongWall(room, at), ...around(count, likely[0]).slice(1)] : [heading];
  const attempts = [
    () => [
      ...fitting([at], headings(16)),
      ...(tolerance > 0 ? fitting(ring(at, 0.95 * tolerance, 8), heading === undefined ? likely : [heading]) : []),
    ],
    () => fitting(tolerance > 0 ? placesWithin(room, gate) : [], headings(16)),
    () => fitting([at], headings(360)),
    () => fitting(ring(at, NUDGE, 16), headings(4)).slice(0, 1),
  ];
  for (const attempt of attempts) {
    const visits = attempt();
    if (visits.length > 0) return visits;
  }
  return [];
}

function placesWithin({ world, inner, outer, needed }: Room, { at, tolerance }: Gate): Point[] {
  const freed = [outer, inner].map((radius) => nearestFree(world, at, radius + needed, tolerance));
  const rings = [0.25, 0.5, 0.75, 0.999].flatMap((share) => ring(at, share * tolerance, 16));
  return [...freed.filter((place) => place !== undefined), ...rings];
}

/** In an aisle these may be the only headings that fit. */
function alongWall({ world, outer, needed }: Room, at: Point): number[] {
  const nearest = world.nearest(at, at, outer + needed);
  if (!nearest) return [];
  const { a, b } = world.capsule(nearest.id);
  return [bearing(a, b), bearing(b, a)];
}

/** The visits that a vehicle makes by holding its steering: straight on into the tolerance, or on one arc to the gate. */
export function visitsAhead(room: Room, gate: Gate, from: Stance): Stance[] {
  const facing = direction(from.heading);
  const abreast = add(from.at, scale(facing, Math.max(0, dot(subtract(gate.at, from.at), facing))));
  const onArc = from.heading + 2 * turnBetween(from.heading, bearing(from.at, gate.at));
  return [from, { at: abreast, heading: from.heading }, { at: gate.at, heading: onArc }].filter(
    (visit) =>
      distance(visit.at, gate.at) <= gate.tolerance &&
      Math.abs(turnBetween(gate.heading ?? visit.heading, visit.heading)) < (gate.tolerance > 0 ? 0.01 : 1e-9) &&
      room.fits(visit),
  );
}

export const berthAt = (visit: Stance, cost = 0): Berth => ({
  at: visit.at,
  heading: visit.heading,
  visit,
  lead: [],
  cost,
  speed: 0,
});

/** The berths from which a visit is reached after its straight approach, in either gear. */
export function arrivalsAt({ room, handling }: Vehicle, visit: Stance, approach: number, cost: number): Berth[] {
  if (approach === 0) return [berthAt(visit, cost)];
  return (handling.robot.canReverse ? [approach, -approach] : [approach])
    .map((length) => retraced(glideFrom(visit, -length, 0)))
    .filter((glide) => room.crowding([glide]) < Infinity)
    .map((glide) => ({ ...stanceBefore(glide), visit, lead: [glide], cost: cost + handling.cost(glide), speed: 0 }));
}

/** What to charge a visit that has no plain way on (1) or no plain way in (−1): a straight, or a quarter turn. */
export function deadEndCost({ room, handling }: Vehicle, visit: Stance, way: number): number {
  const { tightest, size, robot } = handling;
  const isOpen = (gear: number, turn: number) => {
    const length = gear * (turn === 0 ? 2 * tightest + size : QUARTER_TURN * tightest);
    return room.crowding([glideFrom(visit, length, turn)]) < Infinity;
  };
  const leadsOut = (gear: number) => [0, QUARTER_TURN, -QUARTER_TURN].some((turn) => isOpen(gear, turn));
  return leadsOut(way) || (robot.canReverse && leadsOut(-way)) ? 0 : 10 * (tightest + size);
}
