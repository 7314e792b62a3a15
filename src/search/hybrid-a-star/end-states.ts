// The poses in which a waypoint may be met.
import { fanOfHeadings, QUARTER_TURN, turnBetween } from "../../geometry/angle.ts";
import { add, advance, bearing, direction, distance, dot, type Point, scale, subtract } from "../../geometry/point.ts";
import { nearestFree } from "../../world/nearest-free.ts";
import { SLACK } from "../../world/slack.ts";
import type { CollisionChecker } from "../collision-checker.ts";
import type { Vehicle } from "../connect.ts";
import { type Pose2D, poseBefore, primitiveFrom, retraced } from "../primitives.ts";
import type { ResolvedWaypoint } from "../waypoint.ts";
import type { EndState } from "./leg.ts";

const ring = (centre: Point, radius: number, count: number): Point[] =>
  fanOfHeadings(0, count).map((angle) => advance(centre, angle, radius));

/** A body that rests exactly at its margin is moved this far, which still counts as the same place. */
const NUDGE = 1.6 * SLACK.waypoint;

/** Poses at the waypoint in which the body fits. `likely` are headings that the route suggests. */
export function visitsOf(checker: CollisionChecker, waypoint: ResolvedWaypoint, likely: readonly number[]): Pose2D[] {
  const { at, tolerance, heading } = waypoint;
  const fitting = (places: readonly Point[], headings: readonly number[]) =>
    places
      .flatMap((place) => headings.map((facing) => ({ at: place, heading: facing })))
      .filter((each) => checker.fits(each));
  const headings = (count: number) =>
    heading === undefined
      ? [...likely, ...alongWall(checker, at), ...fanOfHeadings(likely[0] ?? 0, count).slice(1)]
      : [heading];
  const attempts = [
    () => [
      ...fitting([at], headings(16)),
      ...(tolerance > 0 ? fitting(ring(at, 0.95 * tolerance, 8), heading === undefined ? likely : [heading]) : []),
    ],
    () => fitting(tolerance > 0 ? placesWithin(checker, waypoint) : [], headings(16)),
    () => fitting([at], headings(360)),
    () => fitting(ring(at, NUDGE, 16), headings(4)).slice(0, 1),
  ];
  for (const attempt of attempts) {
    const visits = attempt();
    if (visits.length > 0) return visits;
  }
  return [];
}

function placesWithin(
  { world, inner, outer, needed, budget }: CollisionChecker,
  { at, tolerance }: ResolvedWaypoint,
): Point[] {
  const freed = [outer, inner].map((radius) => nearestFree(world, at, radius + needed, tolerance, budget));
  const rings = [0.25, 0.5, 0.75, 0.999].flatMap((share) => ring(at, share * tolerance, 16));
  return [...freed.filter((place) => place !== undefined), ...rings];
}

/** In an aisle these may be the only headings that fit. */
function alongWall({ world, outer, needed }: CollisionChecker, at: Point): number[] {
  const nearest = world.nearest(at, at, outer + needed);
  if (!nearest) return [];
  const { a, b } = world.capsule(nearest.id);
  return [bearing(a, b), bearing(b, a)];
}

/** The visits that a vehicle makes by holding its steering: straight on into the tolerance, or on one arc to the waypoint. */
export function visitsAhead(checker: CollisionChecker, waypoint: ResolvedWaypoint, from: Pose2D): Pose2D[] {
  const facing = direction(from.heading);
  const abreast = add(from.at, scale(facing, Math.max(0, dot(subtract(waypoint.at, from.at), facing))));
  const onArc = from.heading + 2 * turnBetween(from.heading, bearing(from.at, waypoint.at));
  return [from, { at: abreast, heading: from.heading }, { at: waypoint.at, heading: onArc }].filter(
    (visit) =>
      distance(visit.at, waypoint.at) <= waypoint.tolerance &&
      Math.abs(turnBetween(waypoint.heading ?? visit.heading, visit.heading)) <
        (waypoint.tolerance > 0 ? 0.01 : 1e-9) &&
      checker.fits(visit),
  );
}

export const stateAt = (visit: Pose2D, cost = 0): EndState => ({
  at: visit.at,
  heading: visit.heading,
  visit,
  lead: [],
  cost,
  speed: 0,
});

/** The end states from which a visit is reached after its straight approach, in either gear. */
export function arrivalsAt({ checker, model }: Vehicle, visit: Pose2D, approach: number, cost: number): EndState[] {
  if (approach === 0) return [stateAt(visit, cost)];
  return (model.robot.canReverse ? [approach, -approach] : [approach])
    .map((length) => retraced(primitiveFrom(visit, -length, 0)))
    .filter((primitive) => checker.isClear([primitive]))
    .map((primitive) => ({
      ...poseBefore(primitive),
      visit,
      lead: [primitive],
      cost: cost + model.costOf([primitive]),
      speed: 0,
    }));
}

/** The penalty for a visit that has no plain way on (1) or no plain way in (−1): a straight, or a quarter turn. */
export function deadEndCost({ checker, model }: Vehicle, visit: Pose2D, way: number): number {
  const { tightest, size, robot } = model;
  const isOpen = (gear: number, turn: number) => {
    const length = gear * (turn === 0 ? 2 * tightest + size : QUARTER_TURN * tightest);
    return checker.isClear([primitiveFrom(visit, length, turn)]);
  };
  const leadsOut = (gear: number) => [0, QUARTER_TURN, -QUARTER_TURN].some((turn) => isOpen(gear, turn));
  return leadsOut(way) || (robot.canReverse && leadsOut(-way)) ? 0 : 10 * (tightest + size);
}
