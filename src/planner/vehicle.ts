// Planning for a robot with a footprint, a turning radius or a reverse gear.
import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { distance, norm, type Point } from "../geometry/point.ts";
import { isPivot } from "../geometry/span.ts";
import { DiscRoutes, type Landmark } from "../route/manoeuvre/guide.ts";
import { Handling } from "../route/manoeuvre/handling.ts";
import { Room } from "../route/manoeuvre/room.ts";
import { isImpasse, type Searcher } from "../route/manoeuvre/search.ts";
import { pathOf } from "../route/manoeuvre/spans.ts";
import { driveTour, type Tour } from "../route/manoeuvre/tour.ts";
import { type Failure, isFailure } from "../scenario/plan.ts";
import { outerRadius, type Robot } from "../scenario/robot.ts";
import { certify, type Proven } from "./certify.ts";
import { planDisc } from "./disc.ts";
import { cannotStop, timeout } from "./failures.ts";
import { finish } from "./finish.ts";
import type { PlanRequest } from "./request.ts";
import { distinctStations, placeOf, type Station } from "./stations.ts";
import { tooTight } from "./vehicle-failures.ts";
import { tourOf, withSharedApproaches } from "./vehicle-tour.ts";

/** Rounds of search for one leg: where it is the only hope, and where it may only better a path in hand. */
const FULL_EFFORT = 40_000;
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

const lengthOf = (points: readonly Point[]): number =>
  points.reduce((sum, p, i) => (i > 0 ? sum + distance(points[i - 1], p) : 0), 0);

function mayBeBettered(quick: Proven, stations: readonly Station[], request: PlanRequest): boolean {
  if (stations.length > MOST_LEGS_TO_BETTER || !request.fairing) return false;
  if (pivotsIn(quick) > 0) return true;
  const { length } = quick.plan;
  if (length <= DIRECT * lengthOf(stations.map(({ at }) => at))) return false;
  const { routes } = searcherFor(stations, request, 0);
  let shortest = 0;
  for (let i = 1; i < stations.length; i++) {
    const route = routes.between(stations[i - 1].at, stations[i].at);
    shortest += route?.status === "found" ? route.length : distance(stations[i - 1].at, stations[i].at);
  }
  return length > DIRECT * shortest;
}

function searcherFor(stations: readonly Station[], request: PlanRequest, effort: number, sharpening = 1): Searcher {
  const { world, robot, router, budget } = request;
  const places = stations.map(({ at }) => at);
  const handling = new Handling(robot, {
    sharpening,
    legLength: lengthOf(places) / Math.max(1, places.length - 1),
    grain: Number.EPSILON * places.reduce((most, at) => Math.max(most, norm(at)), 10),
  });
  const room = new Room(world, robot, budget);
  return { handling, room, routes: new DiscRoutes(room, router, budget), budget, effort };
}

/**
 * Arcs are planned wider than the limit, by as much as the chosen family may sharpen them. Where that leaves no way,
 * the family is asked to make do with less; where it cannot follow the way that was found, it is given more.
 */
function manoeuvre(stations: readonly Station[], request: PlanRequest, effort: number): Proven | Failure {
  const { sharpening } = FAMILIES[request.curve];
  const pathWith = (factor: number) => pathThrough(stations, searcherFor(stations, request, effort, factor), request);
  const proven = (path: Path | Failure) =>
    isFailure(path) ? path : path.spans.length > 0 ? finish(path, request) : certify(path, request);
  const path = pathWith(sharpening);
  const outcome = proven(path);
  if (!isFailure(outcome) || outcome.error.code !== "too-tight" || effort < FULL_EFFORT) return outcome;
  const bolder = sharpening > 1 && request.robot.minTurnRadius > 0 ? [sharpening ** 0.4] : [];
  for (const factor of isFailure(path) ? bolder : [1.07 * sharpening, 1.2 * sharpening]) {
    const other = proven(pathWith(factor));
    if (!isFailure(other)) return other;
  }
  return outcome;
}

/** A waypoint on the next one's approach is best passed on that straight. Failing that, the vehicle may come back to it. */
function pathThrough(stations: readonly Station[], searcher: Searcher, request: PlanRequest): Path | Failure {
  const inLine = withSharedApproaches(stations);
  const path = searchPath(inLine, searcher, request);
  const differs = inLine.some((station, i) => station !== stations[i]);
  return isFailure(path) && differs ? searchPath(stations, searcher, request) : path;
}

function searchPath(stations: readonly Station[], searcher: Searcher, request: PlanRequest): Path | Failure {
  const tour = tourOf(stations, searcher, request);
  if (isFailure(tour)) return tour;
  if (stations.length === 1) return { spans: [], marks: request.waypoints.map(() => 0) };
  const passages = driveTour(searcher, tour);
  if (!isImpasse(passages)) {
    const path = pathOf(passages, tour);
    const marks = stations.flatMap(({ waypoints }, call) => waypoints.map(() => path.marks[call]));
    // A lap that repeats its first waypoint meets that one as it closes.
    return { ...path, marks: request.waypoints.map((_, i) => marks[i] ?? path.spans.length), route: routeOf(tour) };
  }
  const [from, to] = [placeOf(stations[passages.call - 1]), placeOf(stations[passages.call])];
  if (passages.timedOut) return timeout(request, to);
  const speed = request.pose?.speed ?? 0;
  const atRest = { ...tour, starts: tour.starts.map((start) => ({ ...start, speed: 0 })) };
  const speedIsToBlame = speed !== 0 && !isImpasse(driveTour({ ...searcher, effort: searcher.effort / 10 }, atRest));
  return speedIsToBlame ? cannotStop(stations[0].at, speed) : tooTight(from, to, passages.at, request);
}

function routeOf({ calls }: Tour): Point[] {
  const route = [calls[0].at];
  for (const { onward } of calls) {
    for (let landmark: Landmark | undefined = onward; landmark; landmark = landmark.next) route.push(landmark.at);
  }
  return route;
}
