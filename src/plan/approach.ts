// A straight approach becomes a waypoint of its own at its entry, with the same heading.

import { apart, fanOfHeadings, IN_LINE } from "../geometry/angle.ts";
import { advance, bearing, distance, type Point } from "../geometry/point.ts";
import type { Failure } from "../model/plan.ts";
import type { Space } from "../search/space.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { waypointAt } from "../search/waypoint.ts";
import { SLACK } from "../world/slack.ts";
import { approachBlocked } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { placeOf } from "./waypoints.ts";

/** An approach with no heading is tried at every 5°. */
const DIRECTIONS = 72;

export function withApproaches(
  given: readonly ResolvedWaypoint[],
  space: Space,
  request: PlanRequest,
): readonly ResolvedWaypoint[] | Failure {
  if (!given.some(({ approach }) => approach > 0)) return given;
  const waypoints = [...given];
  const reversed: ResolvedWaypoint[] = [];
  let entryOfFirst: ResolvedWaypoint | undefined;
  for (let i = waypoints.length - 1; i >= 0; i--) {
    const waypoint = waypoints[i];
    const before = waypoints[(i || waypoints.length) - 1];
    if (waypoint.approach === 0 || (i === 0 && !request.closed)) {
      reversed.push(waypoint);
      continue;
    }
    const inLine = i > 0 ? headingFromWithin(before, waypoint) : undefined;
    const length = inLine === undefined ? waypoint.approach : distance(before.at, waypoint.at);
    const blockerAlong = (heading: number) =>
      space.world.blocker(advance(waypoint.at, heading, -length), waypoint.at, space.inflation + SLACK.waypoint);
    const headings = inLine === undefined ? headingsFor(waypoint, before, space, request) : [inLine];
    const heading = headings.find((along) => blockerAlong(along) === undefined);
    if (heading === undefined) {
      return approachBlocked(placeOf(waypoint), space.world.ownerOf(blockerAlong(headings[0]) as number), request);
    }
    reversed.push({ ...waypoint, heading, tolerance: 0, straight: true });
    const entry = { ...waypointAt(advance(waypoint.at, heading, -length), heading), serves: waypoint.waypoints[0] };
    if (inLine !== undefined) {
      const approach = Math.max(before.approach, waypoint.approach - length - 1e-7);
      waypoints[i - 1] = { ...before, heading, tolerance: 0, approach };
    } else if (i > 0) reversed.push(entry);
    else entryOfFirst = entry;
  }
  return entryOfFirst ? [...reversed.reverse(), entryOfFirst] : reversed.reverse();
}

/** The approach's heading, if the waypoint before already lies on it. */
function headingFromWithin(before: ResolvedWaypoint, waypoint: ResolvedWaypoint): number | undefined {
  if (distance(before.at, waypoint.at) > waypoint.approach + 1e-6) return undefined;
  const along = bearing(before.at, waypoint.at);
  return apart(before.heading, along) < IN_LINE && apart(waypoint.heading, along) < IN_LINE ? along : undefined;
}

/** With no heading given, the direction in which the leg arrives comes first, and then those ever further from it. */
function headingsFor(
  waypoint: ResolvedWaypoint,
  before: ResolvedWaypoint,
  { inflation }: Space,
  request: PlanRequest,
): number[] {
  if (waypoint.heading !== undefined) return [waypoint.heading];
  return fanOfHeadings(arrivalBearing(before.at, waypoint.at, inflation, request), DIRECTIONS);
}

/** The direction in which the shortest route arrives. */
export function arrivalBearing(from: Point, to: Point, inflation: number, request: PlanRequest): number {
  const route = request.route ? request.router.route(from, to, inflation, request.budget) : undefined;
  const turn = route?.status === "found" ? route.turns.at(-1) : undefined;
  return turn ? turn.heading + turn.side * turn.sweep : bearing(from, to);
}
