// A straight approach is two held poses with no free knot between them. The waypoints that lie on it are met on the way.
import { advance, bearing, distance } from "../geometry/point.ts";
import { type ResolvedWaypoint, waypointAt } from "../search/waypoint.ts";
import { needsKnot } from "./run.ts";

/** A waypoint this near an approach's entry, in metres, stands for the entry. */
const SAME_PLACE = 1e-6;

/** Undefined if the track starts within an approach, which leaves nothing to fit there. */
export function withEntries(given: readonly ResolvedWaypoint[]): ResolvedWaypoint[] | undefined {
  const waypoints: ResolvedWaypoint[] = [];
  for (const waypoint of given) {
    const { at, approach } = waypoint;
    if (approach === 0 || waypoints.length === 0) {
      waypoints.push(waypoint);
      continue;
    }
    const outside = waypoints.findLastIndex((before) => distance(before.at, at) > approach + SAME_PLACE);
    if (outside < 0) return undefined;
    const onIt = waypoints.splice(outside + 1);
    const heading = waypoint.heading ?? bearing((onIt.find(needsKnot) ?? waypoints[outside]).at, at);
    const entry = advance(at, heading, -approach);
    if (!onIt.some((other) => needsKnot(other) && distance(other.at, entry) <= SAME_PLACE))
      waypoints.push({ ...waypointAt(entry, heading), serves: waypoint.waypoints[0] });
    for (const other of [...onIt, waypoint]) {
      const straight = distance(other.at, entry) > SAME_PLACE || !needsKnot(other);
      waypoints.push(
        other === waypoint || needsKnot(other) ? { ...other, heading, tolerance: 0, straight } : { ...other, straight },
      );
    }
  }
  return waypoints;
}
