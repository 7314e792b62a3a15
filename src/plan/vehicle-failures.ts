import { FAMILIES } from "../curves/families.ts";
import { advance, type Point } from "../geometry/point.ts";
import { pivotSpan, type Span, straightSpan } from "../geometry/span.ts";
import { type Failure, failure } from "../model/plan.ts";
import { visitsOf } from "../search/hybrid-a-star/end-states.ts";
import type { SearchContext } from "../search/hybrid-a-star/search.ts";
import type { TourWaypoint } from "../search/hybrid-a-star/tour.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { proveClearance } from "../verify/clearance.ts";
import { nearestFree } from "../world/nearest-free.ts";
import { approachBlocked, formatPoint, keysOf, nameOf, type Place, timeout, waypointBlocked } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { placeOf } from "./waypoints.ts";

type BodyInWorld = Pick<SearchContext, "checker" | "budget">;

const ownerNear = (span: Span, { world, robot }: PlanRequest): string =>
  proveClearance(world, robot, robot.margin, [span]).contact()?.owner ?? "boundary";

export function bodyBlocked(waypoint: ResolvedWaypoint, context: BodyInWorld, request: PlanRequest): Failure {
  if (!request.budget(0)) return timeout(request, placeOf(waypoint));
  const { at, heading = 0 } = waypoint;
  const holder = request.world.solidAt(at);
  const owner = holder ?? ownerNear(pivotSpan(at, heading, 0), request);
  const blockage = { owner, inside: holder !== undefined, nearestFree: placeThatFits(waypoint, context) };
  return waypointBlocked(placeOf(waypoint), blockage, request);
}

/** Looks in widening circles, and last for a place where the body can face any way. */
function placeThatFits(waypoint: ResolvedWaypoint, { checker, budget }: BodyInWorld): Point | undefined {
  for (let tolerance = checker.outer / 16; tolerance > 0 && tolerance <= 2 * checker.outer; tolerance *= 2) {
    const [visit] = visitsOf(checker, { ...waypoint, tolerance }, [0]);
    if (visit) return visit.at;
  }
  return nearestFree(checker.world, waypoint.at, checker.outer + checker.needed + 1e-3, Infinity, budget);
}

export function approachRefusal(place: Place, { visits, approach }: TourWaypoint, request: PlanRequest): Failure {
  const [{ at, heading }] = visits;
  return approachBlocked(place, ownerNear(straightSpan(advance(at, heading, -approach), at), request), request);
}

export function tooTight(from: Place, to: Place, at: Point, request: PlanRequest): Failure {
  const { minTurnRadius, canReverse, drive } = request.robot;
  const limit =
    minTurnRadius > 0
      ? `with a turning radius of ${Number(minTurnRadius.toPrecision(4))} m`
      : "for a body of this shape";
  const remedies = ["Make room there", "free a heading", ...(canReverse || drive ? [] : ['allow "canReverse"'])];
  const isEased = minTurnRadius > 0 && FAMILIES[request.curve].sharpening > 1;
  const message =
    `No way from ${nameOf(from, request)} to ${nameOf(to, request)} was found ${limit}: ` +
    `it is too tight near ${formatPoint(at)}. ${remedies.join(", ")}, or move a waypoint.` +
    (isEased ? ` The ${request.curve} curve needs room to ease into each turn, so try the conic curve too.` : "");
  return failure({ code: "too-tight", message, ...keysOf(to, request), at });
}
