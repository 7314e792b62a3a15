import { type Failure, isFailure } from "../../model/plan.ts";
import type { Waypoint } from "../../model/scenario.ts";
import type { ArcLineLeg, ArcLinePath } from "../../search/arc-line-path.ts";
import { DiscRoutes } from "../../search/hybrid-a-star/heuristic.ts";
import { EdgeCosts } from "../../search/lanes/edge-costs.ts";
import { laneGraphOf } from "../../search/lanes/lane-graph.ts";
import { merged, poseAfter } from "../../search/primitives.ts";
import { turnCostOf, weighingOf } from "../../search/zones/quickest-route.ts";
import type { Proven } from "../certify.ts";
import { finish } from "../finish.ts";
import type { TourPlanner } from "../parts.ts";
import type { PlanRequest } from "../request.ts";
import { vehicleFor } from "../vehicle.ts";
import { distinctWaypoints } from "../waypoints.ts";
import { noLanesToKeepTo } from "./lane-failure.ts";
import type { LaneContext } from "./lane-route.ts";
import { laneUseOf } from "./lane-use.ts";
import { isRun, type LaneRun, runsThrough } from "./runs.ts";
import { type EnteredRun, planTransfer } from "./transfer.ts";

/** A run of up to so many times its leads may be left out, where the robot cannot get onto it. */
const SHORT_RUN = 4;

/** Undefined if no lane is to be used. */
export function planOnLanes(request: PlanRequest, search: TourPlanner): Proven | Failure | undefined {
  const use = laneUseOf(request);
  if (use === "never") return undefined;
  const { robot, router, lanes = [] } = request;
  const waypoints = distinctWaypoints(request);
  if (waypoints.length < 2) return undefined;
  if (lanes.length === 0 || !request.route) return noLanesToKeepTo(request);
  const vehicle = vehicleFor(request, waypoints);
  const { checker } = vehicle;
  const disc = { offset: [0, 0], radius: checker.inner } as const;
  const context: LaneContext = {
    ...vehicle,
    request,
    costs: EdgeCosts.of(laneGraphOf(lanes), vehicle),
    shortest: new DiscRoutes(checker, disc, router),
    quickest: new DiscRoutes(checker, disc, router, checker.costs && weighingOf(checker.costs, robot)),
    turnCost: turnCostOf(robot),
    only: use === "only",
  };
  const tour = runsThrough(waypoints, context);
  if (!isFailure(tour) && !tour.some(isRun)) return undefined;
  const path = isFailure(tour) ? tour : (request.closed ? lapAlong : pathAlong)(tour, context, search);
  const outcome = isFailure(path) ? path : finish(path, request);
  return isFailure(outcome) && !context.only ? undefined : outcome;
}

type Tour = readonly (Waypoint | LaneRun)[];

/** `first` is a run that the robot is on already. */
function pathAlong(tour: Tour, context: LaneContext, search: TourPlanner, first?: EnteredRun): ArcLinePath | Failure {
  let legs: ArcLineLeg[] = [];
  let [from, waypoints, escapes] = [first, [] as Waypoint[], false];
  for (const item of first ? tour : [...tour, undefined]) {
    if (item && !isRun(item)) {
      waypoints.push(item);
      continue;
    }
    const transfer = planTransfer(from, waypoints, item, context, search);
    if (isFailure(transfer)) {
      const isShort = item && item.end.along - item.start.along < SHORT_RUN * (item.start.lead + item.end.lead);
      if (isShort && !(first && item === tour.at(-1))) continue;
      return transfer;
    }
    escapes ||= transfer.escapes;
    legs = legs.concat(from ? legsAlong(from, transfer.leaves) : [], transfer.legs);
    [from, waypoints] = [item && { ...item, entered: transfer.enters }, []];
  }
  if (first && from) legs = legs.concat(legsAlong(from, first.entered));
  return { legs: joined(legs, escapes, context), escapes, route: legs.map(({ to }) => to.at) };
}

/** A lap is laid from the middle of one of its runs, and then turned to start at its first waypoint. */
function lapAlong(tour: Tour, context: LaneContext, search: TourPlanner): ArcLinePath | Failure {
  const index = tour.findLastIndex(isRun);
  const run = tour[index] as LaneRun;
  const entered = (run.start.along + run.start.lead + run.end.along - run.end.lead) / 2;
  const back = { ...run, end: { along: entered, lead: 0 } };
  const path = pathAlong([...tour.slice(index + 1), ...tour.slice(0, index), back], context, search, {
    ...run,
    entered,
  });
  if (isFailure(path)) return path;
  const seam = path.legs.findIndex(({ to }) => to.waypoints.includes(tour[0] as Waypoint));
  const { primitives, to } = path.legs[seam];
  const closing = { primitives, to: { ...to, waypoints: [] } };
  return {
    ...path,
    legs: [{ primitives: [], to }, ...path.legs.slice(seam + 1), ...path.legs.slice(0, seam), closing],
  };
}

/** One leg for each speed limit, so that no span has two. */
function legsAlong({ line, entered }: EnteredRun, leaves: number): ArcLineLeg[] {
  const parts = line.between(entered, leaves);
  const ends = [...parts.keys()].filter((i) => parts[i].maxSpeed !== parts[i + 1]?.maxSpeed);
  return ends.map((end, k) => ({
    primitives: parts.slice(k > 0 ? ends[k - 1] + 1 : 0, end + 1),
    to: { ...poseAfter(parts[end]), stop: false, waypoints: [] },
  }));
}

/** Runs the legs together where nothing is met between them. */
function joined(legs: readonly ArcLineLeg[], escapes: boolean, { costs, request }: LaneContext): ArcLineLeg[] {
  const hasApproach = request.waypoints.some(({ approach }) => approach);
  const result: ArcLineLeg[] = [];
  for (const leg of legs) {
    const last = result.length > (escapes ? 2 : Number(!request.closed)) ? result.at(-1) : undefined;
    const endsApart = costs.graph.hasLimits || (hasApproach && leg.to.waypoints.length > 0);
    const runsOn = last && last.to.waypoints.length === 0 && !last.to.stop && !endsApart;
    if (runsOn) result[result.length - 1] = { primitives: merged([...last.primitives, ...leg.primitives]), to: leg.to };
    else result.push(leg);
  }
  return result;
}
