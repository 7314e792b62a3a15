// The shortest way may be so winding that a longer one drives quicker.
import { turnOf } from "../geometry/bezier.ts";
import { outerRadius } from "../model/robot.ts";
import { isFree } from "../search/space.ts";
import { CostMap, costMapOf } from "../search/zones/cost-map.ts";
import type { Weighing } from "../search/zones/quickest-route.ts";
import type { Proven } from "./certify.ts";
import type { PlanRequest } from "./request.ts";
import { distinctWaypoints } from "./waypoints.ts";

/** Another way is sought only if bends lose this share of the time, and so many seconds. */
const WINDING = { share: 0.12, seconds: 1 };

/** A longer tour loses its time at its waypoints. */
const MOST_LEGS = 4;

let noZones: CostMap | undefined;

/**
 * A weighing that charges for turning what the plan in hand loses by it, if that leads some leg another way.
 * Among zones the router has weighed turning already.
 */
export function weighingAgainst({ plan }: Proven, request: PlanRequest): Weighing | undefined {
  const { world, robot, router, budget } = request;
  const { maxSpeed, maxAcceleration, maxDeceleration } = robot;
  const straight = plan.length / maxSpeed + maxSpeed / (2 * maxAcceleration) + maxSpeed / (2 * maxDeceleration);
  const lost = plan.duration - straight;
  const isWinding = lost > Math.max(WINDING.share * plan.duration, WINDING.seconds);
  if (!isWinding || request.waypoints.length > MOST_LEGS || !request.route || costMapOf(request)) return undefined;
  const turning = plan.spans.reduce((sum, span) => sum + Math.abs(turnOf(span)), 0);
  const waypoints = distinctWaypoints(request);
  const inflation = outerRadius(robot) + robot.margin;
  if (turning < 1 || !waypoints.every(({ at }) => isFree(world, at, inflation))) return undefined;
  noZones ??= new CostMap([], robot);
  const weighing = { costs: noZones, turnCost: (lost * maxSpeed) / turning };
  const goesOtherWay = waypoints.slice(1).some((to, i) => {
    const headings = { leaving: waypoints[i].heading, arriving: to.heading };
    const route = router.route(waypoints[i].at, to.at, inflation, budget, { ...weighing, ...headings });
    return route.status === "found" && route.isLonger;
  });
  return goesOtherWay ? weighing : undefined;
}
