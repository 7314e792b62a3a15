// A plan for dense waypoints: the runs that can be fitted as a whole, bridged by ordinary plans where they cannot.
import { FAMILIES } from "../curves/families.ts";
import type { Path, PathSpan } from "../curves/path.ts";
import { withEntries } from "../fit/approach.ts";
import { withGearChanges } from "../fit/gears.ts";
import type { FitContext } from "../fit/run.ts";
import type { Section } from "../fit/spans.ts";
import { type FittedRun, fitTrack, type Track, unrolled } from "../fit/track.ts";
import { distance } from "../geometry/point.ts";
import { isPivot } from "../geometry/span.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Waypoint } from "../model/scenario.ts";
import { CollisionChecker } from "../search/collision-checker.ts";
import type { Pose2D } from "../search/primitives.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { SLACK } from "../world/slack.ts";
import type { Proven } from "./certify.ts";
import { follow, isEased } from "./draw.ts";
import { finish } from "./finish.ts";
import type { PlanRequest } from "./request.ts";

/** Plans waypoint by waypoint, whatever their spacing. */
export type TourPlanner = (request: PlanRequest) => Proven | Failure;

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
  const sections: Section[] = [];
  let [reached, pose]: [number, Pose2D | undefined] = [0, undefined];
  for (const run of [...runs, undefined]) {
    const next = run?.first ?? waypoints.length - 1;
    if (next > reached) {
      const bridge = bridgeOver(waypoints.slice(reached, next + 1), pose, run?.start, request, planTour);
      if (isFailure(bridge)) return bridge;
      sections.push(bridge);
    }
    if (!run) break;
    sections.push(run);
    [reached, pose] = [run.last, run.end];
  }
  const path = follow(pathThrough(sections, waypoints, request), request);
  return isFailure(path) ? path : finish(path, request);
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

/** An ordinary plan through the waypoints. Where it joins a run, it has that run's pose. */
function bridgeOver(
  waypoints: readonly ResolvedWaypoint[],
  from: Pose2D | undefined,
  to: Pose2D | undefined,
  request: PlanRequest,
  planTour: TourPlanner,
): (Section & Pick<Path, "escape">) | Failure {
  const pose = from ? undefined : request.pose;
  const stops = waypoints.slice(pose ? 1 : 0);
  const originals = new Map<Waypoint, Waypoint>();
  const own = stops.map((stop, i) => {
    const held = i === stops.length - 1 ? to : i === 0 ? from : undefined;
    const { at, heading } = held ?? stop;
    const original = stop.waypoints[0] ?? stop.serves ?? request.waypoints[0];
    const tolerance = held ? 0 : stop.tolerance;
    const waypoint = {
      id: original.id,
      x: at[0],
      y: at[1],
      heading,
      tolerance,
      stop: stop.stop,
      approach: i === 0 && from ? 0 : stop.approach,
    };
    originals.set(waypoint, original);
    return waypoint;
  });
  const minTurnRadius = request.robot.minTurnRadius * FAMILIES[request.curve].sharpening;
  const outcome = planTour({
    ...request,
    robot: { ...request.robot, minTurnRadius },
    pose,
    waypoints: own,
    numberOf: (waypoint) => request.numberOf(originals.get(waypoint) ?? waypoint),
    closed: false,
    curve: "conic",
    eased: isEased(request),
  });
  return isFailure(outcome)
    ? outcome
    : { ...outcome.path, marks: pose ? [0, ...outcome.path.marks] : outcome.path.marks };
}

/** The sections end to end, each from the waypoint at which the last one ended, with the stops that are called for. */
function pathThrough(
  sections: readonly (Section & Pick<Path, "escape">)[],
  waypoints: readonly ResolvedWaypoint[],
  request: PlanRequest,
): Path {
  const spans: PathSpan[] = [];
  const met = [0];
  for (const section of sections) {
    for (let i = 1; i < section.marks.length; i++) met.push(spans.length + section.marks[i]);
    for (const span of section.spans) spans.push(span);
  }
  const stops = new Set(met.filter((_, i) => waypoints[i].stop));
  const marks = waypoints.flatMap((waypoint, i) => waypoint.waypoints.map(() => met[i]));
  return {
    spans: withStops(spans, stops, request.closed),
    marks,
    escape: sections[0].escape,
    route: waypoints.map(({ at }) => at),
  };
}

/** The spans with a stop at each of these joins and at each change of gear, and none that is not called for. */
export function withStops(spans: readonly PathSpan[], stops: ReadonlySet<number>, closed: boolean): PathSpan[] {
  return spans.map((span, i) => {
    const next = spans[i + 1] ?? (closed ? spans[0] : undefined);
    if (!next || isPivot(span)) return span;
    const stop =
      stops.has(i + 1) || (!isPivot(next) && !span.reverse !== !next.reverse) || (span.stop && isPivot(next));
    return !stop === !span.stop ? span : { ...span, stop };
  });
}
