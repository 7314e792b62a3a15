// Planning by a search over the true body's poses.
import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { distance, norm, type Point, polylineLength } from "../geometry/point.ts";
import type { Glide } from "../geometry/sweep.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { coreOf } from "../search/hybrid-a-star/core.ts";
import { eased } from "../search/hybrid-a-star/ease.ts";
import { curvatureOf } from "../search/hybrid-a-star/glide.ts";
import { DiscRoutes, type Landmark } from "../search/hybrid-a-star/guide.ts";
import { Handling } from "../search/hybrid-a-star/handling.ts";
import type { Passage } from "../search/hybrid-a-star/leg.ts";
import { Room } from "../search/hybrid-a-star/room.ts";
import { isImpasse, type Searcher } from "../search/hybrid-a-star/search.ts";
import { pathOf } from "../search/hybrid-a-star/spans.ts";
import { driveTour, type Tour } from "../search/hybrid-a-star/tour.ts";
import { certify, type Proven } from "./certify.ts";
import { cannotStop, timeout } from "./failures.ts";
import { finish } from "./finish.ts";
import type { PlanRequest } from "./request.ts";
import { placeOf, type Station } from "./stations.ts";
import { markPassed, thin } from "./thin.ts";
import { tooTight } from "./vehicle-failures.ts";
import { tourOf, withSharedApproaches } from "./vehicle-tour.ts";

/** Rounds of search for one leg, where it is the only hope. */
export const FULL_EFFORT = 40_000;

const MOST_THINNINGS = 4;

/** Where a family's own sharpening leaves no way: the least shows whether there is one, and the others steer more gently. */
const LEAST_SHARPENING = 1.01;
const SLIMMER_SHARPENINGS = [1.1, 1.04];

export function searcherFor(
  stations: readonly Station[],
  request: PlanRequest,
  effort: number,
  sharpening = 1,
): Searcher {
  const { world, robot, router, budget } = request;
  const places = stations.map(({ at }) => at);
  const handling = new Handling(robot, {
    sharpening,
    legLength: polylineLength(places) / Math.max(1, places.length - 1),
    grain: Number.EPSILON * places.reduce((most, at) => Math.max(most, norm(at)), 10),
  });
  const room = new Room(world, robot, budget);
  const routes = new DiscRoutes(room, coreOf(robot), router, budget);
  const originRoutes = new DiscRoutes(room, { offset: [0, 0], radius: room.inner }, router, budget);
  return { handling, room, routes, originRoutes, budget, effort };
}

/**
 * Arcs are planned wider than the limit, by as much as the chosen family may sharpen them. Where that leaves no way,
 * they are planned tighter and eased; where it cannot follow the way that was found, it is given more.
 */
export function manoeuvre(stations: readonly Station[], request: PlanRequest, effort: number): Proven | Failure {
  const { sharpening } = FAMILIES[request.curve];
  const pathWith = (factor: number) => pathThrough(stations, searcherFor(stations, request, effort, factor), request);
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

function pathThrough(stations: readonly Station[], searcher: Searcher, request: PlanRequest): Path | Failure {
  // A waypoint on the next one's approach is best passed on that straight. Failing that, the vehicle may come back to it.
  const inLine = withSharedApproaches(stations);
  let path = thinnedPath(inLine, searcher, request) ?? searchPath(inLine, searcher, request);
  if (isFailure(path) && inLine.some((station, i) => station !== stations[i]))
    path = searchPath(stations, searcher, request);
  if (isFailure(path)) return path;
  // A lap that repeats its first waypoint meets that one as it closes.
  const { marks, spans } = path;
  return { ...path, marks: request.waypoints.map((_, i) => marks[i] ?? spans.length) };
}

/** Through the few waypoints that shape a dense recording, if that passes the others too. */
function thinnedPath(stations: readonly Station[], searcher: Searcher, request: PlanRequest): Path | undefined {
  const { world, inner, needed } = searcher.room;
  const missed = new Set<Station>();
  for (let round = 0; round < MOST_THINNINGS; round++) {
    const thinning = thin(stations, missed, { world, reach: inner + needed, preferred: inner + needed });
    if (!thinning) break;
    const shaping = thinning.flatMap(({ station, kept }, i) =>
      kept
        ? { ...station, tolerance: Math.max(0, stations[i].tolerance - distance(stations[i].at, station.at)) / 2 }
        : [],
    );
    const path = searchPath(shaping, { ...searcher, effort: searcher.effort / 10 }, request);
    if (isFailure(path)) break;
    const marked = markPassed(path, stations, thinning);
    if (!Array.isArray(marked)) return marked;
    for (const station of marked) missed.add(station);
  }
  return undefined;
}

function searchPath(stations: readonly Station[], searcher: Searcher, request: PlanRequest): Path | Failure {
  const tour = tourOf(stations, searcher, request);
  if (isFailure(tour)) return tour;
  if (stations.length === 1) return { spans: [], marks: [] };
  const passages = driveTour(searcher, tour);
  if (!isImpasse(passages)) {
    const path = pathOf(
      passages.map((passage) => withEasedArcs(passage, searcher.handling, request)),
      tour,
    );
    const marks = stations.flatMap(({ waypoints }, call) => waypoints.map(() => path.marks[call]));
    return { ...path, marks, route: routeOf(tour) };
  }
  const [from, to] = [placeOf(stations[passages.call - 1]), placeOf(stations[passages.call])];
  if (passages.timedOut) return timeout(request, to);
  const speed = request.pose?.speed ?? 0;
  const atRest = { ...tour, starts: tour.starts.map((start) => ({ ...start, speed: 0 })) };
  const speedIsToBlame = speed !== 0 && !isImpasse(driveTour({ ...searcher, effort: searcher.effort / 10 }, atRest));
  return speedIsToBlame ? cannotStop(stations[0].at, speed) : tooTight(from, to, passages.at, request);
}

/** Eases the arcs that the family would sharpen past the turning limit. */
function withEasedArcs(passage: Passage, { sharpening }: Handling, { curve, robot }: PlanRequest): Passage {
  const usual = FAMILIES[curve].sharpening;
  if (sharpening >= usual) return passage;
  const isSharp = (glide: Glide) => Math.abs(curvatureOf(glide)) * usual * robot.minTurnRadius > 1;
  return { ...passage, glides: passage.glides.flatMap((glide) => (isSharp(glide) ? eased(glide, sharpening) : glide)) };
}

function routeOf({ calls }: Tour): Point[] {
  const route = [calls[0].at];
  for (const { onward } of calls) {
    for (let landmark: Landmark | undefined = onward; landmark; landmark = landmark.next) route.push(landmark.at);
  }
  return route;
}
