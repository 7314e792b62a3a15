// A search settles one leg or one bend at a time. Here the waypoints are taken together, and the quickest proven plan wins.

import { chooseHeadings } from "../fit/headings.ts";
import { isTrack } from "../fit/track.ts";
import { distance, polylineLength } from "../geometry/point.ts";
import { changesGear, isPivot } from "../geometry/span.ts";
import { type Budget, workBudget } from "../model/budget.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { costMapOf } from "../search/zones/cost-map.ts";
import { certify, type Proven } from "./certify.ts";
import { isPlain } from "./draw.ts";
import { finish } from "./finish.ts";
import { loopsIn, withLoopWarnings } from "./loops.ts";
import { weighingAgainst } from "./other-way.ts";
import type { TourPlanner } from "./parts.ts";
import type { PlanRequest } from "./request.ts";
import { planTrack } from "./track.ts";
import { vehicleFor } from "./vehicle.ts";
import { distinctWaypoints } from "./waypoints.ts";
import { weighedDuration } from "./zone-rules.ts";

type Outcome = Proven | Failure;

/** A track of no more waypoints than this is planned as a tour too. */
const FEW = 12;

/** A path within this factor of its chord is straight, and a turn under this, in radians, is rounding. */
const STRAIGHT = 1.0001;
const KINK = 1e-3;

/** A plan in hand gives way only to one that takes less than this share of its time. */
const QUICKER = 0.99;

/** What a stop that nobody asked for counts for, in seconds, beyond the time that it takes. */
const STOP_SECONDS = 1;

/** A vehicle's tour that is this much longer than its legs may have a detour that other headings would save. */
const DIRECT = 1.05;

/** The most work, in seconds, for bettering a plan in hand. */
const SECOND_OPINION = { headings: 0.5, forwards: 0.05 };

/** More headings than this could not be chosen within that work. */
const MOST_HEADINGS = 120;

export function planWholeTour(request: PlanRequest, search: TourPlanner): Outcome {
  const planTour = (part: PlanRequest) => withSecondOpinions(part, search);
  const waypoints = distinctWaypoints(request);
  const fitsFirst = isTrack(waypoints) && !isPlain(request);
  const planAsTrack = () => {
    const [forwards, geared]: (Outcome | undefined)[] = planTrack(waypoints, request, planTour);
    return forwards && better(forwards, geared, request);
  };
  const fitted = fitsFirst ? planAsTrack() : undefined;
  let outcome = fitted && isFinal(fitted, waypoints, request) ? fitted : better(planTour(request), fitted, request);
  if (!fitsFirst && waypoints.length > 2 && (isStuck(outcome) || hasKink(outcome)))
    outcome = better(outcome, planAsTrack(), request);
  return isFailure(outcome) ? outcome : withLoopWarnings(outcome, request);
}

/** A few waypoints may be better served by a search, unless the fit is one straight line to an exact goal. */
function isFinal(fitted: Outcome, waypoints: readonly ResolvedWaypoint[], request: PlanRequest): boolean {
  const goal = waypoints[waypoints.length - 1];
  if (isFailure(fitted)) return false;
  return (
    waypoints.length > FEW ||
    (goal.tolerance === 0 && !costMapOf(request) && isStraight(fitted, distance(waypoints[0].at, goal.at)))
  );
}

/** Its length alone would pass a bow of centimetres. */
const isStraight = ({ plan: { length, maxCurvature } }: Proven, chord: number): boolean =>
  length < STRAIGHT * chord && maxCurvature * length < KINK;

/** Whether the robot stops to turn by no more than rounding its waypoints can explain. */
const hasKink = (outcome: Outcome): boolean =>
  !isFailure(outcome) && outcome.plan.spans.some((span) => isPivot(span) && Math.abs(span.turn) < KINK);

const isStuck = (outcome: Outcome): boolean => isFailure(outcome) && outcome.error.code === "too-tight";

const ownStopsIn = ({ plan: { spans } }: Proven): number =>
  spans.filter((span, i) => isPivot(span) || (i > 0 && changesGear(spans[i - 1], span))).length;

function better(held: Outcome, other: Outcome | undefined, request: PlanRequest): Outcome {
  if (!other || isFailure(other)) return held;
  if (isFailure(held)) return other;
  const costOf = (proven: Proven) => weighedDuration(proven, request) + STOP_SECONDS * ownStopsIn(proven);
  return costOf(other) < QUICKER * costOf(held) ? other : held;
}

function withSecondOpinions(request: PlanRequest, search: TourPlanner): Outcome {
  let outcome = search(request);
  if (isPlain(request) || (isFailure(outcome) && !isStuck(outcome))) return outcome;
  outcome = better(outcome, planGathered(request, search), request);
  const weighing = isFailure(outcome) ? undefined : weighingAgainst(outcome, request);
  if (weighing) outcome = better(outcome, search({ ...request, weighing }), request);
  if (!isFailure(outcome) && request.robot.canReverse && outcome.plan.spans.some((span) => span.reverse)) {
    const budget = partOf(request.budget, SECOND_OPINION.forwards);
    outcome = better(outcome, search({ ...request, robot: { ...request.robot, canReverse: false }, budget }), request);
  }
  if (isOneLeg(request)) return outcome;
  const waypoints = distinctWaypoints(request);
  return waypoints.length > 2 && hasDetour(outcome, waypoints, request)
    ? better(outcome, planHeadings(waypoints, request), request)
    : outcome;
}

const isOneLeg = ({ pose, waypoints }: PlanRequest): boolean => waypoints.length + (pose ? 1 : 0) <= 2;

export function partOf(budget: Budget, seconds: number): Budget {
  const own = workBudget(seconds);
  return (work) => budget(work) && own(work);
}

function hasDetour(outcome: Outcome, waypoints: readonly ResolvedWaypoint[], request: PlanRequest): boolean {
  if (isFailure(outcome)) return true;
  // Where the robot rests anyway, a turn on the spot is no detour.
  const { spans } = outcome.plan;
  const atEnds = [spans[0], spans.at(-1)].filter((span) => span && isPivot(span) && !request.closed).length;
  const atStops = request.robot.minTurnRadius === 0 ? waypoints.filter(({ stop }) => stop).length : 0;
  if (ownStopsIn(outcome) > atEnds + atStops) return true;
  if (request.robot.minTurnRadius === 0) return false;
  const legs = polylineLength(outcome.path.route ?? waypoints.map(({ at }) => at));
  return outcome.plan.length > DIRECT * legs || loopsIn(outcome, request).length > 0;
}

/** Meets a waypoint at the place before it, where its tolerance reaches that far. Undefined if none does. */
function planGathered(request: PlanRequest, search: TourPlanner): Outcome | undefined {
  if (!request.waypoints.some(({ tolerance }) => tolerance)) return undefined;
  let last = request.pose?.speed ? undefined : request.pose && positionOf(request.pose);
  const waypoints = request.waypoints.map((waypoint) => {
    const { tolerance = 0 } = waypoint;
    const apart = last ? distance(last, positionOf(waypoint)) : Infinity;
    if (last && apart > 0 && apart < tolerance)
      return { ...waypoint, x: last[0], y: last[1], tolerance: tolerance - apart };
    last = positionOf(waypoint);
    return waypoint;
  });
  if (waypoints.every((waypoint, i) => waypoint === request.waypoints[i])) return undefined;
  const outcome = search({
    ...request,
    waypoints,
    numberOf: (moved) => request.numberOf(request.waypoints[waypoints.indexOf(moved)]),
  });
  return isFailure(outcome) ? undefined : certify(outcome.path, request);
}

function planHeadings(given: readonly ResolvedWaypoint[], request: PlanRequest): Outcome | undefined {
  const { world, closed, pose } = request;
  const robot = { ...request.robot, canReverse: false };
  const budget = partOf(request.budget, SECOND_OPINION.headings);
  const waypoints = closed ? [...given, { ...given[0], waypoints: [] }] : given;
  const vehicle = vehicleFor({ ...request, robot, budget }, waypoints);
  const { checker } = vehicle;
  const places = waypoints.map(({ at }) => at);
  const isInSight = places.every((at, i) => i === 0 || world.blocker(places[i - 1], at, checker.needed) === undefined);
  if (!isInSight || waypoints.length > MOST_HEADINGS || waypoints.some(({ approach }) => approach > 0))
    return undefined;
  const tour = { waypoints, startSpeed: pose?.speed, endsAtRest: !closed };
  const legs = chooseHeadings(tour, closed, vehicle, budget);
  return legs && finish({ legs, escapes: false, route: places }, request);
}
