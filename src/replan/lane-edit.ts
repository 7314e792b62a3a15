import { laneGraphOf } from "../search/lanes/lane-graph.ts";
import type { SiteChange } from "./change.ts";
import type { Context } from "./decisions.ts";
import { nextWaypoint } from "./itinerary.ts";
import { bodyOf, standingOf } from "./plan-cache.ts";
import type { RobotState } from "./state.ts";

/** A path along a lane that was changed must be planned again. Any other stands, unless a clearly quicker way has opened. */
export function afterLaneEdit(
  robot: RobotState,
  { lanes, areFirst }: NonNullable<SiteChange["relaid"]>,
  { state }: Context,
): RobotState {
  const use = bodyOf(robot).useLanes ?? state.scenario.useLanes;
  if (use === "never" || lanes.length === 0 || !nextWaypoint(robot.itinerary, robot.mission)) return robot;
  const standing = standingOf(robot);
  const ahead = standing?.measured.spans.slice(standing.place.span) ?? [];
  const isOnThem = areFirst || ahead.some((span) => laneGraphOf(lanes).lanesAlong(span).size > 0);
  return { ...robot, mayImprove: true, need: isOnThem || robot.need === "plan" ? "plan" : "review" };
}
