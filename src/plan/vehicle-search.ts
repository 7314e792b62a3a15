// Planning by a search over the true body's poses.
import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { distance, norm, type Point, polylineLength } from "../geometry/point.ts";
import type { Primitive } from "../geometry/sweep.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { CollisionChecker } from "../search/collision-checker.ts";
import { eased } from "../search/hybrid-a-star/ease.ts";
import { DiscRoutes, type Landmark } from "../search/hybrid-a-star/heuristic.ts";
import type { LegPath } from "../search/hybrid-a-star/leg.ts";
import { isImpasse, type SearchContext } from "../search/hybrid-a-star/search.ts";
import { pathOf } from "../search/hybrid-a-star/spans.ts";
import { driveTour, type Tour } from "../search/hybrid-a-star/tour.ts";
import { inscribedDisc } from "../search/inscribed-disc.ts";
import { MotionModel } from "../search/motion-model.ts";
import { curvatureOf } from "../search/primitives.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { certify, type Proven } from "./certify.ts";
import { cannotStop, timeout } from "./failures.ts";
import { finish } from "./finish.ts";
import type { PlanRequest } from "./request.ts";
import { markPassed, thin } from "./thin.ts";
import { tooTight } from "./vehicle-failures.ts";
import { tourOf, withSharedApproaches } from "./vehicle-tour.ts";
import { placeOf } from "./waypoints.ts";

/** Rounds of search for one leg, where it is the only hope. */
export const FULL_EFFORT = 40_000;

const MOST_THINNINGS = 4;

/** Where a family's own sharpening leaves no way: the least shows whether there is one, and the others steer more gently. */
const LEAST_SHARPENING = 1.01;
const SLIMMER_SHARPENINGS = [1.1, 1.04];

export function contextFor(
  waypoints: readonly ResolvedWaypoint[],
  request: PlanRequest,
  effort: number,
  sharpening = 1,
): SearchContext {
  const { world, robot, router, budget } = request;
  const places = waypoints.map(({ at }) => at);
  const model = new MotionModel(robot, {
    sharpening,
    legLength: polylineLength(places) / Math.max(1, places.length - 1),
    grain: Number.EPSILON * places.reduce((most, at) => Math.max(most, norm(at)), 10),
  });
  const checker = new CollisionChecker(world, robot, budget);
  const routes = new DiscRoutes(checker, inscribedDisc(robot), router, budget);
  const originRoutes = new DiscRoutes(checker, { offset: [0, 0], radius: checker.inner }, router, budget);
  return { model, checker, routes, originRoutes, budget, effort };
}

/**
 * Arcs are planned wider than the limit, by as much as the chosen family may sharpen them. Where that leaves no way,
 * they are planned tighter and eased; where it cannot follow the way that was found, it is given more.
 */
export function manoeuvre(
  waypoints: readonly ResolvedWaypoint[],
  request: PlanRequest,
  effort: number,
): Proven | Failure {
  const { sharpening } = FAMILIES[request.curve];
  const pathWith = (factor: number) => pathThrough(waypoints, contextFor(waypoints, request, effort, factor), request);
  const proven = (path: Path | Failure) =>
    isFailure(path) ? path : path.spans.length > 0 ? finish(path, request) : certify(path, request);
  const path = pathWith(sharpening);
  const outcome = proven(path);
  if (!isFailure(outcome) || outcome.error.code !== "too-tight" || effort < FULL_EFFORT) return outcome;
  const firstProven = (factors: readonly number[]) => {
    for (const factor of factors) {
      const other = proven(pathWith(factor));
      if (!isFailure(other)) return other;
    }
    return undefined;
  };
  if (!isFailure(path)) return firstProven([1.07 * sharpening, 1.2 * sharpening]) ?? outcome;
  const tightest = sharpening > 1 && request.robot.minTurnRadius > 0 ? pathWith(LEAST_SHARPENING) : path;
  if (isFailure(tightest)) return outcome;
  const eventual = firstProven(SLIMMER_SHARPENINGS) ?? proven(tightest);
  return isFailure(eventual) ? outcome : eventual;
}

function pathThrough(
  waypoints: readonly ResolvedWaypoint[],
  context: SearchContext,
  request: PlanRequest,
): Path | Failure {
  // A waypoint on the next one's approach is best passed on that straight. Failing that, the vehicle may come back to it.
  const inLine = withSharedApproaches(waypoints);
  let path = thinnedPath(inLine, context, request) ?? searchPath(inLine, context, request);
  if (isFailure(path) && inLine.some((waypoint, i) => waypoint !== waypoints[i]))
    path = searchPath(waypoints, context, request);
  if (isFailure(path)) return path;
  // A lap that repeats its first waypoint meets that one as it closes.
  const { marks, spans } = path;
  return { ...path, marks: request.waypoints.map((_, i) => marks[i] ?? spans.length) };
}

/** Through the few waypoints that shape a dense recording, if that passes the others too. */
function thinnedPath(
  waypoints: readonly ResolvedWaypoint[],
  context: SearchContext,
  request: PlanRequest,
): Path | undefined {
  const { world, inner, needed } = context.checker;
  const missed = new Set<ResolvedWaypoint>();
  for (let round = 0; round < MOST_THINNINGS; round++) {
    const thinning = thin(waypoints, missed, { world, inflation: inner + needed, preferred: inner + needed });
    if (!thinning) break;
    const shaping = thinning.flatMap(({ waypoint, kept }, i) =>
      kept
        ? { ...waypoint, tolerance: Math.max(0, waypoints[i].tolerance - distance(waypoints[i].at, waypoint.at)) / 2 }
        : [],
    );
    const path = searchPath(shaping, { ...context, effort: context.effort / 10 }, request);
    if (isFailure(path)) break;
    const marked = markPassed(path, waypoints, thinning);
    if (!Array.isArray(marked)) return marked;
    for (const waypoint of marked) missed.add(waypoint);
  }
  return undefined;
}

function searchPath(
  waypoints: readonly ResolvedWaypoint[],
  context: SearchContext,
  request: PlanRequest,
): Path | Failure {
  const tour = tourOf(waypoints, context, request);
  if (isFailure(tour)) return tour;
  if (waypoints.length === 1) return { spans: [], marks: [] };
  const passages = driveTour(context, tour);
  if (!isImpasse(passages)) {
    const path = pathOf(
      passages.map((passage) => withEasedArcs(passage, context.model, request)),
      tour,
    );
    const marks = waypoints.flatMap(({ waypoints }, index) => waypoints.map(() => path.marks[index]));
    return { ...path, marks, route: routeOf(tour) };
  }
  const [from, to] = [placeOf(waypoints[passages.index - 1]), placeOf(waypoints[passages.index])];
  if (passages.timedOut) return timeout(request, to);
  const speed = request.pose?.speed ?? 0;
  const atRest = { ...tour, starts: tour.starts.map((start) => ({ ...start, speed: 0 })) };
  const speedIsToBlame = speed !== 0 && !isImpasse(driveTour({ ...context, effort: context.effort / 10 }, atRest));
  return speedIsToBlame ? cannotStop(waypoints[0].at, speed) : tooTight(from, to, passages.at, request);
}

/** Eases the arcs that the family would sharpen past the turning limit. */
function withEasedArcs(passage: LegPath, { sharpening }: MotionModel, { curve, robot }: PlanRequest): LegPath {
  const usual = FAMILIES[curve].sharpening;
  if (sharpening >= usual) return passage;
  const isSharp = (primitive: Primitive) => Math.abs(curvatureOf(primitive)) * usual * robot.minTurnRadius > 1;
  return {
    ...passage,
    primitives: passage.primitives.flatMap((primitive) =>
      isSharp(primitive) ? eased(primitive, sharpening) : primitive,
    ),
  };
}

function routeOf({ waypoints }: Tour): Point[] {
  const route = [waypoints[0].at];
  for (const { onward } of waypoints) {
    for (let landmark: Landmark | undefined = onward; landmark; landmark = landmark.next) route.push(landmark.at);
  }
  return route;
}
