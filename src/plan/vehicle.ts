import { distance, polylineLength } from "../geometry/point.ts";
import { isPivot } from "../geometry/span.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import type { Proven } from "./certify.ts";
import { planDisc } from "./disc.ts";
import type { PlanRequest } from "./request.ts";
import { contextFor, FULL_EFFORT, manoeuvre } from "./vehicle-search.ts";
import { distinctWaypoints } from "./waypoints.ts";

/** Rounds of search for one leg, where it may only better a path in hand. */
const SECOND_OPINION = 600;

/** The disc's path stands if it is within this of the shortest that the body could have, or if there are too many legs to search. */
const DIRECT = 1.15;
const MOST_LEGS_TO_BETTER = 50;

/** The share of the disc's time that a manoeuvre must beat. */
const CLEARLY_QUICKER = 0.9;

export const isVehicle = ({ footprint, minTurnRadius, canReverse }: Robot): boolean =>
  footprint !== undefined || minTurnRadius > 0 || canReverse;

/** The quick way for a disc round the whole body, where that does well; otherwise a search over the true body's poses. */
export function planVehicle(request: PlanRequest): Proven | Failure {
  const distinct = distinctWaypoints(request);
  const waypoints =
    request.closed && distinct.length > 1
      ? [...distinct, { ...distinct[0], waypoints: [], serves: distinct[0].waypoints[0] }]
      : distinct;
  const quick = circleFits(waypoints, request) ? planDisc(request, outerRadius(request.robot)) : undefined;
  if (!quick) return manoeuvre(waypoints, request, FULL_EFFORT);
  if (isFailure(quick)) return settles(quick, request.robot) ? quick : manoeuvre(waypoints, request, FULL_EFFORT);
  if (!mayBeBettered(quick, waypoints, request)) return quick;
  const other = manoeuvre(waypoints, request, SECOND_OPINION);
  if (isFailure(other)) return quick;
  const share = pivotsIn(other) < pivotsIn(quick) ? 1 / CLEARLY_QUICKER : CLEARLY_QUICKER;
  return pivotsIn(other) <= pivotsIn(quick) && other.plan.duration < share * quick.plan.duration ? other : quick;
}

function circleFits(waypoints: readonly ResolvedWaypoint[], { world, robot }: PlanRequest): boolean {
  const inflation = outerRadius(robot) + robot.margin;
  return !robot.footprint || waypoints.every(({ at }) => world.blocker(at, at, inflation) === undefined);
}

/** Whether what stopped the disc must stop the vehicle too. */
function settles({ error: { code } }: Failure, robot: Robot): boolean {
  if (code === "timeout") return true;
  if (robot.footprint) return false;
  return code === "no-route" || code === "leg-blocked" || (code === "waypoint-blocked" && !robot.canReverse);
}

const pivotsIn = ({ plan }: Proven): number => plan.spans.filter(isPivot).length;

function mayBeBettered(quick: Proven, waypoints: readonly ResolvedWaypoint[], request: PlanRequest): boolean {
  if (waypoints.length > MOST_LEGS_TO_BETTER || !request.fairing) return false;
  if (pivotsIn(quick) > 0) return true;
  const { length } = quick.plan;
  if (length <= DIRECT * polylineLength(waypoints.map(({ at }) => at))) return false;
  const routes = contextFor(waypoints, request, 0).originRoutes;
  let shortest = 0;
  for (let i = 1; i < waypoints.length; i++) {
    const route = routes.between(waypoints[i - 1].at, waypoints[i].at);
    shortest += route?.status === "found" ? route.length : distance(waypoints[i - 1].at, waypoints[i].at);
  }
  return length > DIRECT * shortest;
}
