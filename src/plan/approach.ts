// A straight approach becomes a station of its own at its entry, with the same heading.

import { turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance } from "../geometry/point.ts";
import type { Failure } from "../model/plan.ts";
import type { Space } from "../smooth/lay.ts";
import { SLACK } from "../world/slack.ts";
import { approachBlocked } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { placeOf, type Station, stationAt } from "./stations.ts";

const IN_LINE = 5e-7;
const DIRECTIONS = 72;

export function withApproaches(
  given: readonly Station[],
  space: Space,
  request: PlanRequest,
): readonly Station[] | Failure {
  if (!given.some(({ approach }) => approach > 0)) return given;
  const stations = [...given];
  const reversed: Station[] = [];
  let entryOfFirst: Station | undefined;
  for (let i = stations.length - 1; i >= 0; i--) {
    const station = stations[i];
    const before = stations[(i || stations.length) - 1];
    if (station.approach === 0 || (i === 0 && !request.closed)) {
      reversed.push(station);
      continue;
    }
    const inLine = i > 0 ? headingFromWithin(before, station) : undefined;
    const length = inLine === undefined ? station.approach : distance(before.at, station.at);
    const blockerAlong = (heading: number) =>
      space.world.blocker(advance(station.at, heading, -length), station.at, space.reach + SLACK.waypoint);
    const headings = inLine === undefined ? headingsFor(station, before, space, request) : [inLine];
    const heading = headings.find((along) => blockerAlong(along) === undefined);
    if (heading === undefined) {
      return approachBlocked(placeOf(station), space.world.ownerOf(blockerAlong(headings[0]) as number), request);
    }
    reversed.push({ ...station, heading, tolerance: 0, straight: true });
    const entry = { ...stationAt(advance(station.at, heading, -length), heading), serves: station.waypoints[0] };
    if (inLine !== undefined) {
      const approach = Math.max(before.approach, station.approach - length - 1e-7);
      stations[i - 1] = { ...before, heading, tolerance: 0, approach };
    } else if (i > 0) reversed.push(entry);
    else entryOfFirst = entry;
  }
  return entryOfFirst ? [...reversed.reverse(), entryOfFirst] : reversed.reverse();
}

/** The approach's heading, if the station before already lies on it. */
function headingFromWithin(before: Station, station: Station): number | undefined {
  if (distance(before.at, station.at) > station.approach + 1e-6) return undefined;
  const along = bearing(before.at, station.at);
  const agrees = ({ heading }: Station) => heading === undefined || Math.abs(turnBetween(heading, along)) < IN_LINE;
  return agrees(before) && agrees(station) ? along : undefined;
}

/** With no heading given, the direction in which the leg arrives comes first, and then those ever further from it. */
function headingsFor(station: Station, before: Station, { reach }: Space, request: PlanRequest): number[] {
  if (station.heading !== undefined) return [station.heading];
  const route = request.route ? request.router.route(before.at, station.at, reach, request.budget) : undefined;
  const turn = route?.status === "found" ? route.turns.at(-1) : undefined;
  const along = turn ? turn.heading + turn.side * turn.sweep : bearing(before.at, station.at);
  const step = (2 * Math.PI) / DIRECTIONS;
  return Array.from({ length: DIRECTIONS }, (_, i) => along + (i % 2 ? 1 : -1) * Math.ceil(i / 2) * step);
}
