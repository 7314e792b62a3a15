// The search for a body that is taken as a disc: shortest routes on the visibility graph, smoothed. It drives forwards only.

import { EASING_ALLOWANCE } from "../curves/conic/ease.ts";
import { conicFamily } from "../curves/conic/family.ts";
import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { turnBetween } from "../geometry/angle.ts";
import { curvatureAt, endHeading, startHeading } from "../geometry/bezier.ts";
import { type Point, polylineLength } from "../geometry/point.ts";
import { isPivot } from "../geometry/span.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { outerRadius } from "../model/robot.ts";
import { type ArcLineLeg, type ArcLinePath, conicsAlong } from "../search/arc-line-path.ts";
import { spins } from "../search/primitives.ts";
import { type ResolvedWaypoint, waypointAt } from "../search/waypoint.ts";
import { fair } from "../smooth/fair.ts";
import { initialChain, type RoutedWaypoints } from "../smooth/initial-chain.ts";
import { guideOf, legsOf } from "../smooth/legs.ts";
import { LEAST_PIVOT, spikeRadius } from "../smooth/touch-up.ts";
import { evenBraking } from "../timing/kinematics.ts";
import { withApproaches } from "./approach.ts";
import type { Proven } from "./certify.ts";
import { type Departure, departuresFrom, type Setting } from "./departure.ts";
import { follow, isEased, isPlain, surroundingsOf } from "./draw.ts";
import { cannotStop, noRoute, timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import { blockedLeg, polylineOf, routeThrough } from "./routes.ts";
import type { Attempt, DeadEnd, Search } from "./search.ts";
import { vehicleFor } from "./vehicle.ts";
import { blocked, placedWaypoints, placeOf } from "./waypoints.ts";
import { weighedDuration } from "./zone-rules.ts";

/** A path at most this many times as long as its route has no loop that braking first could save. */
const DIRECT = 1.1;

/** In seconds: more than any detour that a better departure would add. */
const AWKWARD_START_PENALTY = 30;

/** An unfaired curve's guide keeps at least this many metres off a corner, or no weight could round it. */
const GUIDE_GAP = 1e-3;

/** It makes one attempt for each way of leaving the start. */
export const discSearch: Search = {
  *attempts(given, request) {
    const setting = settingFor(given, request);
    const { world, inflation } = setting;
    if (request.robot.footprint && given.some(({ at }) => world.blocker(at, at, inflation) !== undefined)) return;
    const waypoints = placedWaypoints(given, setting, request);
    if (isFailure(waypoints)) return yield [blockedPlace(waypoints, request)];
    if (waypoints.length === 1) return yield [{ spans: [], marks: [] }];
    const [start] = waypoints;
    const { speed } = evenBraking(request.robot, request.pose);
    let canLeave = false;
    for (const departure of departuresFrom(start, speed, setting)) {
      canLeave = true;
      yield candidates(waypoints.slice(1), { start, departure, request, ...setting });
    }
    if (canLeave) return;
    yield [
      speed === 0
        ? blockedPlace(blocked(start, setting, request), request)
        : { failure: cannotStop(request), isFinal: false },
    ];
  },
  isBetter: (found, best, request) => costOf(found, request) < costOf(best, request),
  // At rest there is more than one departure only beside a wall, and any of those may set off the wrong way.
  isGoodEnough: (found, request) => Boolean(request.pose?.speed) && isDirect(found) && !startsOnSpike(found, request),
};

function settingFor(waypoints: readonly ResolvedWaypoint[], request: PlanRequest): Setting {
  const { world, robot } = request;
  const radius = outerRadius(robot);
  const body = robot.footprint ? { ...robot, radius, footprint: undefined } : robot;
  const { model, checker } = vehicleFor(request, waypoints, { body, easing: isEased(request) ? EASING_ALLOWANCE : 1 });
  const { costs } = checker;
  return { model, checker, world, costs, inflation: radius + robot.margin, preferred: radius + robot.preferredMargin };
}

/** A footprint may fit where its disc does not, and a robot with gears may back in or out. */
const blockedPlace = (failure: Failure, { robot }: PlanRequest): DeadEnd => ({
  failure,
  isFinal: !robot.footprint && !robot.canReverse,
});

const blockedWay = (failure: Failure, { robot, budget }: PlanRequest): DeadEnd => ({
  failure,
  isFinal: !robot.footprint || !budget(0),
});

interface Job extends Setting {
  readonly start: ResolvedWaypoint;
  readonly departure: Departure;
  readonly request: PlanRequest;
}

function* candidates(rest: readonly ResolvedWaypoint[], job: Job): Attempt {
  const { start, departure, request } = job;
  const leaves = departure.lead.length > 0;
  const first = leaves ? { ...waypointAt(departure.at, departure.heading), waypoints: start.waypoints } : start;
  const waypoints = withApproaches([first, ...rest], job, request);
  if (isFailure(waypoints)) return yield blockedPlace(waypoints, request);
  // The first leg is from where the robot is, wherever braking takes it.
  const legs = leaves && departure.escaping === 0 ? [start, ...waypoints.slice(1)] : waypoints;
  const blockage = request.route ? undefined : blockedLeg(legs, job, request);
  if (blockage) return yield blockedWay(blockage, request);

  const routedFirst = isPlain(request) ? routeThrough(waypoints, job, request) : undefined;
  // A plain curve would cut the corners of the zones that the route bends round.
  if (routedFirst && !isFailure(routedFirst) && !routedFirst.bendsForZones) yield* unfaired(routedFirst, job);
  const routed = routedFirst ?? routeThrough(waypoints, job, request);
  if (isFailure(routed)) return yield blockedWay(routed, request);
  // The path that is not smoothed at all is slow but sure, for a robot that can turn on the spot.
  for (const smooths of departure.speed === 0 && job.model.pivots ? [true, false] : [true]) {
    const path = arcLinePath(routed, job, smooths);
    // A one-way zone may leave smoothing no arc in place of a turn on the spot.
    if (job.costs && !job.model.pivots && !isFailure(path) && path.legs.some((leg) => leg.primitives.some(spins)))
      return;
    yield isFailure(path) ? blockedWay(path, request) : path;
    // Moving a line out to the preferred margin may have turned it against a one-way zone.
    const bare = job.costs && arcLinePath(routed, { ...job, preferred: job.inflation }, smooths);
    if (bare && !isFailure(bare)) yield bare;
  }
}

function arcLinePath(routed: RoutedWaypoints, job: Job, smooths: boolean): ArcLinePath | Failure {
  const { request, model, departure, inflation } = job;
  const { waypoints, closed } = routed;
  const initial = initialChain(routed, job, false);
  if (!initial) return noRoute(placeOf(waypoints[0]), placeOf(waypoints[waypoints.length - 1]), inflation, request);
  const chain = smooths
    ? fair(initial, { model, closed, entrySpeed: departure.speed, costs: job.costs }, request.budget)
    : initial;
  if (!chain) return timeout(request);
  return withDeparture(legsOf(chain, closed), job, polylineOf(routed, inflation));
}

function withDeparture(legs: readonly ArcLineLeg[], job: Job, route?: readonly Point[]): ArcLinePath {
  const { lead, escaping, at, heading } = job.departure;
  if (lead.length === 0) return { legs, escapes: false, space: job, route };
  const leaving = [
    { primitives: lead.slice(0, escaping), to: waypointAt(lead[escaping]?.from ?? at, heading) },
    { primitives: lead.slice(escaping), to: waypointAt(at, heading) },
  ];
  return {
    legs: [{ primitives: [], to: job.start }, ...leaving, ...legs.slice(1)],
    escapes: escaping > 0,
    space: job,
    route,
  };
}

/** The chosen family's own curve along the route, and then the plain conic one. */
function* unfaired(routed: RoutedWaypoints, job: Job): Generator<Path> {
  const { request, departure, inflation, start } = job;
  const space = { ...job, preferred: Math.max(job.preferred, inflation + GUIDE_GAP) };
  const chain = initialChain(routed, space, true);
  if (!chain) return;
  const guide = guideOf(chain, request.closed, space);
  const route = polylineOf(routed, inflation);
  const surroundings = surroundingsOf(request);
  // Only a conic path can be put behind a departure: any other would need its curvature to match.
  const own =
    request.curve !== "conic" && departure.lead.length === 0 && FAMILIES[request.curve].through(guide, surroundings);
  if (own) yield { ...own, route, isOwn: true };
  const conics = conicFamily.through(guide, surroundings);
  if (!conics) return;
  const lead = conicsAlong(withDeparture([{ primitives: [], to: start }], job), false);
  const spans = lead.spans.map((span, i) =>
    span.reverse && i === lead.spans.length - 1 ? { ...span, stop: true } : span,
  );
  const marks = conics.marks.map((mark, i) => lead.marks[i] ?? mark + spans.length);
  const path = follow({ spans: [...spans, ...conics.spans], marks, escape: lead.escape, route }, request);
  if (!isFailure(path)) yield path;
}

/**
 * In seconds. A robot that starts at rest had better drive a little further than turn on the spot.
 * One that is moving had better brake and turn on the spot than whip round a curvature spike.
 */
function costOf(proven: Proven, request: PlanRequest): number {
  const { spans } = proven.plan;
  const count = request.pose?.speed ? Number(startsOnSpike(proven, request)) : spans.filter(isPivot).length;
  return weighedDuration(proven, request) + AWKWARD_START_PENALTY * count;
}

/** Whether the way to the first waypoint turns round a curvature spike. */
function startsOnSpike({ plan, path }: Proven, { robot }: PlanRequest): boolean {
  const sharpest = 1 / spikeRadius(robot);
  if (plan.maxCurvature <= sharpest) return false;
  const turns = plan.spans
    .slice(0, path.marks[0])
    .filter((span) => span.points.length > 2 && Math.abs(curvatureAt(span, 0.5)) > sharpest)
    .map((span) => Math.abs(turnBetween(startHeading(span), endHeading(span))));
  return turns.reduce((sum, turn) => sum + turn, 0) > LEAST_PIVOT;
}

const isDirect = ({ plan, path }: Proven): boolean =>
  plan.length <= DIRECT * polylineLength(path.route ?? []) && !plan.spans.some(isPivot);
