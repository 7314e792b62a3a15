// A plan for dense waypoints: the runs that can be fitted as a whole, bridged by ordinary plans where they cannot.

import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { withEntries } from "../fit/approach.ts";
import { withGearChanges } from "../fit/gears.ts";
import type { FitContext } from "../fit/run.ts";
import { type FittedRun, fitTrack, type Track, unrolled } from "../fit/track.ts";
import { distance } from "../geometry/point.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { CollisionChecker } from "../search/collision-checker.ts";
import type { Pose2D } from "../search/primitives.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { SLACK } from "../world/slack.ts";
import type { Proven } from "./certify.ts";
import { endToEnd, finishJoined, planPart, type StandIn, type TourPlanner, withStops } from "./parts.ts";
import type { PlanRequest } from "./request.ts";

/** Forwards, and then backing up where the track does. None if no run could be fitted. */
export function planTrack(
  given: readonly ResolvedWaypoint[],
  request: PlanRequest,
  planTour: TourPlanner,
): (Proven | Failure)[] {
  const { world, robot, budget, closed } = request;
  const { sharpening } = FAMILIES[request.curve];
  const router = request.route ? request.router : undefined;
  const context = { robot, budget, sharpening, router, checker: new CollisionChecker(world, robot, budget) };
  const waypoints = withEntries(closed ? unrolled(given, context) : given.with(0, { ...given[0], tolerance: 0 }));
  if (!waypoints) return [];
  const track = trackOf(waypoints, context, request);
  const runs = fitTrack(track, context);
  if (runs.length === 0) return [];
  const geared = robot.canReverse ? withGearChanges(runs, track, context) : undefined;
  return (geared?.length ? [runs, geared] : [runs]).map((each) => planAlong(each, waypoints, request, planTour));
}

function planAlong(
  runs: readonly FittedRun[],
  waypoints: readonly ResolvedWaypoint[],
  request: PlanRequest,
  planTour: TourPlanner,
): Proven | Failure {
  const parts: Path[] = [];
  let [reached, pose]: [number, Pose2D | undefined] = [0, undefined];
  for (const run of [...runs, undefined]) {
    const next = run?.first ?? waypoints.length - 1;
    if (next > reached) {
      const bridge = bridgeOver(waypoints.slice(reached, next + 1), pose, run?.start, request, planTour);
      if (isFailure(bridge)) return bridge;
      parts.push(bridge);
    }
    if (!run) break;
    parts.push({ spans: run.spans, marks: run.marks.slice(1) });
    [reached, pose] = [run.last, run.end];
  }
  const { spans, marks } = endToEnd(parts);
  const met = [0, ...marks];
  const path = {
    spans: withStops(spans, new Set(met.filter((_, i) => waypoints[i].stop)), request.closed),
    marks: waypoints.flatMap((waypoint, i) => waypoint.waypoints.map(() => met[i])),
    escape: parts[0].escape,
    route: waypoints.map(({ at }) => at),
  };
  return finishJoined(path, request);
}

function trackOf(waypoints: readonly ResolvedWaypoint[], { checker }: FitContext, request: PlanRequest): Track {
  const { world, closed, pose, route } = request;
  const inflation = checker.inner + checker.needed;
  const hasRoom = ({ at, tolerance }: ResolvedWaypoint) =>
    tolerance >= inflation || world.blocker(at, at, inflation - tolerance) === undefined;
  const mayGoRound = (from: ResolvedWaypoint, to: ResolvedWaypoint) =>
    Math.min(from.tolerance, to.tolerance) > Math.max(inflation, distance(from.at, to.at) / 2);
  const isBackingUp = (pose?.speed ?? 0) < 0;
  return {
    waypoints,
    startSpeed: closed ? undefined : Math.max(0, pose?.speed ?? 0),
    endsAtRest: !closed,
    isOpen: (i) => hasRoom(waypoints[i]) && !(i === 0 && isBackingUp),
    isJoined: (i) =>
      (route && mayGoRound(waypoints[i - 1], waypoints[i])) ||
      world.blocker(waypoints[i - 1].at, waypoints[i].at, route ? SLACK.route : inflation) === undefined,
  };
}

/** An ordinary plan through the waypoints, with a mark for each but the first. Where it joins a run, it has that run's pose. */
function bridgeOver(
  waypoints: readonly ResolvedWaypoint[],
  from: Pose2D | undefined,
  to: Pose2D | undefined,
  request: PlanRequest,
  planTour: TourPlanner,
): Path | Failure {
  const pose = from ? undefined : request.pose;
  const stops = waypoints.slice(pose ? 1 : 0);
  const standIns = stops.map((stop, i): StandIn => {
    const held = i === stops.length - 1 ? to : i === 0 ? from : undefined;
    const { at, heading } = held ?? stop;
    const [tolerance, approach] = [held ? 0 : stop.tolerance, i === 0 && from ? 0 : stop.approach];
    const original = stop.waypoints[0] ?? stop.serves ?? request.waypoints[0];
    return [{ x: at[0], y: at[1], heading, tolerance, stop: stop.stop, approach }, original];
  });
  const path = planPart(standIns, { ...request, pose }, planTour);
  return isFailure(path) || pose ? path : { ...path, marks: path.marks.slice(1) };
}
