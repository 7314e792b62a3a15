import type { LaneUse } from "../../model/scenario.ts";
import type { PlanRequest } from "../request.ts";

/** The robot's own setting comes before the site's. A preference lapses with no lanes or no routing, but a rule does not. */
export function laneUseOf(request: Pick<PlanRequest, "lanes" | "useLanes" | "robot" | "route">): LaneUse {
  const use = request.robot.useLanes ?? request.useLanes ?? "prefer";
  return use === "only" || (request.lanes?.length && request.route) ? use : "never";
}

export const withoutLanes = (request: PlanRequest): PlanRequest =>
  laneUseOf(request) === "never" ? request : { ...request, robot: { ...request.robot, useLanes: "never" } };
