import { distance, polylineLength } from "../geometry/point.ts";
import { isPivot } from "../geometry/span.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import type { Proven } from "./certify.ts";
import { planDisc } from "./disc.ts";
import type { PlanRequest } from "./request.ts";
import { distinctStations, type Station } from "./stations.ts";
import { FULL_EFFORT, manoeuvre, searcherFor } from "./vehicle-search.ts";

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
  const distinct = distinctStations(request);
  const stations =
    request.closed && distinct.length > 1
      ? [...distinct, { ...distinct[0], waypoints: [], serves: distinct[0].waypoints[0] }]
      : distinct;
  const quick = circleFits(stations, request) ? planDisc(request, outerRadius(request.robot)) : undefined;
  if (!quick) return manoeuvre(stations, request, FULL_EFFORT);
  if (isFailure(quick)) return settles(quick, request.robot) ? quick : manoeuvre(stations, request, FULL_EFFORT);
  if (!mayBeBettered(quick, stations, request)) return quick;
  const other = manoeuvre(stations, request, SECOND_OPINION);
  if (isFailure(other)) return quick;
  const share = pivotsIn(other) < pivotsIn(quick) ? 1 / CLEARLY_QUICKER : CLEARLY_QUICKER;
  return pivotsIn(other) <= pivotsIn(quick) && other.plan.duration < share * quick.plan.duration ? other : quick;
}

function circleFits(stations: readonly Station[], { world, robot }: PlanRequest): boolean {
  const reach = outerRadius(robot) + robot.margin;
  return !robot.footprint || stations.every(({ at }) => world.blocker(at, at, reach) === undefined);
}

/** Whether what stopped the disc must stop the vehicle too. */
function settles({ error: { code } }: Failure, robot: Robot): boolean {
  if (code === "timeout") return true;
  if (robot.footprint) return false;
  return code === "no-route" || code === "leg-blocked" || (code === "waypoint-blocked" && !robot.canReverse);
}

const pivotsIn = ({ plan }: Proven): number => plan.spans.filter(isPivot).length;

function mayBeBettered(quick: Proven, stations: readonly Station[], request: PlanRequest): boolean {
  if (stations.length > MOST_LEGS_TO_BETTER || !request.fairing) return false;
  if (pivotsIn(quick) > 0) return true;
  const { length } = quick.plan;
  if (length <= DIRECT * polylineLength(stations.map(({ at }) => at))) return false;
  const routes = searcherFor(stations, request, 0).originRoutes;
  let shortest = 0;
  for (let i = 1; i < stations.length; i++) {
    const route = routes.between(stations[i - 1].at, stations[i].at);
    shortest += route?.status === "found" ? route.length : distance(stations[i - 1].at, stations[i].at);
  }
  return length > DIRECT * shortest;
}
