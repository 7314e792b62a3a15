import type { LaneUse } from "../../model/scenario.ts";
import type { PlanRequest } from "../request.ts";

/** The robot's own setting comes before the site's. With no lanes, or no routing, there is nothing to keep to. */
export const laneUseOf = ({
  lanes,
  useLanes,
  robot,
  route,
}: Pick<PlanRequest, "lanes" | "useLanes" | "robot" | "route">): LaneUse =>
  lanes?.length && route ? (robot.useLanes ?? useLanes ?? "prefer") : "never";
