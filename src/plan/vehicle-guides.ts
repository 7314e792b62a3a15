// Hybrid A* is content with any good way. Where the quickest route runs along a zone's border, it is held to that.
import { advance, bearing, distance } from "../geometry/point.ts";
import type { SearchContext } from "../search/hybrid-a-star/search.ts";
import { type ResolvedWaypoint, waypointAt } from "../search/waypoint.ts";
import { placeOf } from "./waypoints.ts";

/** In turning radii: the room that is left to turn in at each end of a straight. */
const INSET = 1.5;

/** The waypoints, with a pose near each end of every long, free straight between two bends on borders. */
export function withGuides(waypoints: readonly ResolvedWaypoint[], context: SearchContext): ResolvedWaypoint[] {
  const { checker, model, originRoutes } = context;
  const inset = INSET * model.usual;
  return waypoints.flatMap((to, i) => {
    const route = i > 0 && checker.costs ? originRoutes.between(waypoints[i - 1].at, to.at) : undefined;
    const turns = route?.status === "found" ? route.turns : [];
    const guides = turns.slice(1).flatMap(({ corner: end, radius }, k) => {
      const start = turns[k].corner;
      if (radius >= 0 || turns[k].radius >= 0 || distance(start, end) < 3 * inset) return [];
      const heading = bearing(start, end);
      const straight = {
        from: advance(start, heading, inset),
        heading,
        length: distance(start, end) - 2 * inset,
        turn: 0,
      };
      if (checker.costs?.alongPrimitive(straight) !== 0 || !checker.isClear([straight])) return [];
      return [straight.from, advance(end, heading, -inset)].map((at) => ({
        ...waypointAt(at, heading),
        serves: placeOf(to).waypoint,
      }));
    });
    return [...guides, to];
  });
}
