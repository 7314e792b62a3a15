// The search for a vehicle's true body, turning radius and gears: hybrid A* from each waypoint to the next.

import { FAMILIES } from "../curves/families.ts";
import { curvatureAt } from "../geometry/bezier.ts";
import { distance, type Point, polylineLength } from "../geometry/point.ts";
import { isPivot, type Span, startOf } from "../geometry/span.ts";
import type { Primitive } from "../geometry/sweep.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { ArcLinePath } from "../search/arc-line-path.ts";
import { eased } from "../search/hybrid-a-star/ease.ts";
import { DiscRoutes, pointsFrom } from "../search/hybrid-a-star/heuristic.ts";
import type { LegPath } from "../search/hybrid-a-star/leg.ts";
import { isImpasse, type SearchContext } from "../search/hybrid-a-star/search.ts";
import { driveTour, type Tour } from "../search/hybrid-a-star/tour.ts";
import { inscribedDisc } from "../search/inscribed-disc.ts";
import type { MotionModel } from "../search/motion-model.ts";
import { curvatureOf, merged } from "../search/primitives.ts";
import { type ResolvedWaypoint, waypointAt } from "../search/waypoint.ts";
import { weighingOf } from "../search/zones/quickest-route.ts";
import { fairStretches } from "../smooth/stretches.ts";
import { spikeRadius } from "../smooth/touch-up.ts";
import { zonesNear } from "../timing/zones.ts";
import type { Proven } from "./certify.ts";
import { cannotStop, timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import type { Attempt, Candidate, Search } from "./search.ts";
import { vehicleFor } from "./vehicle.ts";
import { tooTight } from "./vehicle-failures.ts";
import { withGuides } from "./vehicle-guides.ts";
import { tourOf, withSharedApproaches } from "./vehicle-tour.ts";
import { placeOf } from "./waypoints.ts";
import { weighedDuration } from "./zone-rules.ts";

/** Rounds of search for one leg: where it is the only hope, and where it may only better a path in hand. */
const FULL_EFFORT = 40_000;
const SECOND_OPINION = 600;

/** A path in hand stands if it is within this factor of the body's shortest, or has too many legs to search quickly. */
const DIRECT = 1.15;
const MOST_LEGS_TO_BETTER = 50;

/** The share of that path's time that a manoeuvre must beat, so that the choice does not flicker. */
const CLEARLY_QUICKER = 0.9;

/** Where the curve family cannot follow the arcs that were found, they are planned wider by these factors. */
const WIDENINGS = [1.07, 1.2];

/** Where the family's own sharpening leaves no way: the least shows whether there is one, and the others steer more gently. */
const LEAST_SHARPENING = 1.01;
const SLIMMER_SHARPENINGS = [1.1, 1.04];

export const vehicleSearch: Search = {
  attempts(given, request, best) {
    const { footprint, minTurnRadius, canReverse } = request.robot;
    const stopsOnTheWay = best && !given.some(({ stop }) => stop) && haltsByOneWay(best, request);
    if (!footprint && minTurnRadius === 0 && !canReverse && !stopsOnTheWay) return [];
    const lapEnd = { ...given[0], waypoints: [], serves: given[0].waypoints[0] };
    const waypoints = request.closed && given.length > 1 ? [...given, lapEnd] : given;
    if (best && !mayBeBettered(best, waypoints, request)) return [];
    return [candidates(waypoints, request, best ? SECOND_OPINION : FULL_EFFORT)];
  },
  isBetter(found, best, request) {
    const isSmoother =
      pivotsIn(found) < pivotsIn(best) || (haltsByOneWay(best, request) && !haltsByOneWay(found, request));
    const share = isSmoother ? 1 / CLEARLY_QUICKER : CLEARLY_QUICKER;
    return (
      pivotsIn(found) <= pivotsIn(best) && weighedDuration(found, request) < share * weighedDuration(best, request)
    );
  },
  isGoodEnough: () => true,
};

const pivotsIn = ({ plan }: Proven): number => plan.spans.filter(isPivot).length;

/** In metres. */
const BY_ONE_WAY = 1;

/** An arc within this factor of a curvature spike all but stops the robot too. */
const NEARLY_A_SPIKE = 2;

/** There, smoothing may find no room for an arc where a search over motions does. Other zones forbid no arc. */
function haltsByOneWay({ plan }: Proven, { zones, robot }: PlanRequest): boolean {
  const sharpest = 1 / (NEARLY_A_SPIKE * spikeRadius(robot));
  const halts = (span: Span) =>
    isPivot(span) || (plan.maxCurvature > sharpest && Math.abs(curvatureAt(span, 0.5)) > sharpest);
  const isByOneWay = ([x, y]: Point) =>
    zonesNear(zones, [
      [x - BY_ONE_WAY, y - BY_ONE_WAY],
      [x + BY_ONE_WAY, y + BY_ONE_WAY],
    ]).some(({ direction }) => direction !== undefined);
  return zones.length > 0 && plan.spans.slice(1, -1).some((span) => halts(span) && isByOneWay(startOf(span)));
}

function mayBeBettered(best: Proven, waypoints: readonly ResolvedWaypoint[], request: PlanRequest): boolean {
  if (waypoints.length > MOST_LEGS_TO_BETTER || !request.fairing) return false;
  if (pivotsIn(best) > 0 || haltsByOneWay(best, request)) return true;
  const places = waypoints.map(({ at }) => at);
  if (weighedDuration(best, request) > DIRECT * best.plan.duration) return true;
  if (best.plan.length <= DIRECT * polylineLength(places)) return false;
  const { originRoutes } = contextFor(waypoints, request, 0, 1);
  const lengths = places.slice(1).map((to, i) => {
    const route = originRoutes.between(places[i], to);
    return route?.status === "found" ? route.length : distance(places[i], to);
  });
  return best.plan.length > DIRECT * lengths.reduce((sum, length) => sum + length, 0);
}

function contextFor(
  waypoints: readonly ResolvedWaypoint[],
  request: PlanRequest,
  effort: number,
  sharpening: number,
): SearchContext {
  const { robot, router, budget } = request;
  const { model, checker } = vehicleFor(request, waypoints, { sharpening });
  const weighing = checker.costs && request.route ? weighingOf(checker.costs, robot) : undefined;
  const routes = new DiscRoutes(checker, inscribedDisc(robot), router, weighing);
  const originRoutes = new DiscRoutes(checker, { offset: [0, 0], radius: checker.inner }, router, weighing);
  return { model, checker, routes, originRoutes, budget, effort };
}

/** Arcs are planned wider than the turning limit, by as much as the chosen family may sharpen them. */
function* candidates(waypoints: readonly ResolvedWaypoint[], request: PlanRequest, effort: number): Attempt {
  const { sharpening } = FAMILIES[request.curve];
  const pathWith = (factor: number) => pathThrough(waypoints, contextFor(waypoints, request, effort, factor), request);
  function* pathsWith(factors: readonly number[]) {
    for (const factor of effort < FULL_EFFORT ? [] : factors) {
      const path = pathWith(factor);
      if (!isFailure(path)) yield path;
    }
  }
  const path = pathWith(sharpening);
  if (!isFailure(path)) {
    yield path;
    return yield* pathsWith(WIDENINGS.map((factor) => factor * sharpening));
  }
  for (const tightest of pathsWith(sharpening > 1 && request.robot.minTurnRadius > 0 ? [LEAST_SHARPENING] : [])) {
    yield* pathsWith(SLIMMER_SHARPENINGS);
    yield tightest;
  }
  yield { failure: path, isFinal: true };
}

function pathThrough(
  waypoints: readonly ResolvedWaypoint[],
  context: SearchContext,
  request: PlanRequest,
): Candidate | Failure {
  const guided = withGuides(waypoints, context);
  const effort = Math.min(context.effort, SECOND_OPINION);
  const alongBorders =
    guided.length > waypoints.length ? searchPath(guided, { ...context, effort }, request) : undefined;
  if (alongBorders && !isFailure(alongBorders)) return alongBorders;
  // A waypoint on the next one's approach is best passed on that straight. Failing that, the vehicle may come back to it.
  const inLine = withSharedApproaches(waypoints);
  const path = searchPath(inLine, context, request);
  const wereShared = inLine.some((waypoint, i) => waypoint !== waypoints[i]);
  return isFailure(path) && wereShared ? searchPath(waypoints, context, request) : path;
}

function searchPath(
  waypoints: readonly ResolvedWaypoint[],
  context: SearchContext,
  request: PlanRequest,
): Candidate | Failure {
  const tour = tourOf(waypoints, context, request);
  if (isFailure(tour)) return tour;
  if (waypoints.length === 1) return { spans: [], marks: [] };
  const legs = driveTour(context, tour, request.fairing ? fairStretches : undefined);
  if (!isImpasse(legs)) return arcLinePath(legs, tour, context.model, request);
  const [from, to] = [placeOf(waypoints[legs.index - 1]), placeOf(waypoints[legs.index])];
  if (legs.timedOut) return timeout(request, to);
  const atRest = { ...tour, starts: tour.starts.map((start) => ({ ...start, speed: 0 })) };
  const isTooFast = request.pose?.speed && !isImpasse(driveTour({ ...context, effort: context.effort / 10 }, atRest));
  return isTooFast ? cannotStop(request) : tooTight(from, to, legs.at, request);
}

function arcLinePath(
  found: readonly LegPath[],
  { waypoints }: Tour,
  { sharpening }: MotionModel,
  request: PlanRequest,
): ArcLinePath {
  // Arcs that the family would sharpen past the turning limit are eased.
  const usual = FAMILIES[request.curve].sharpening;
  const isSharp = (arc: Primitive) =>
    sharpening < usual && Math.abs(curvatureOf(arc)) * usual * request.robot.minTurnRadius > 1;
  const { start } = found[0];
  const legs = [
    { primitives: [], to: { ...waypoints[0], ...start.visit } },
    ...(start.lead.length > 0 ? [{ primitives: merged(start.lead), to: waypointAt(start.at, start.heading) }] : []),
    ...found.map(({ primitives, goal }, i) => ({
      primitives: merged([
        ...primitives.flatMap((each) => (isSharp(each) ? eased(each, sharpening) : each)),
        ...goal.lead,
      ]),
      to: { ...waypoints[i + 1], at: goal.visit.at, heading: goal.visit.heading },
    })),
  ];
  const route: Point[] = [waypoints[0].at, ...waypoints.flatMap(({ onward }) => pointsFrom(onward))];
  return { legs, escapes: start.lead.length > 0, route };
}
