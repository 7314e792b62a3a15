// The plan that takes a robot along its way to a place where it can wait.
import { isFailure } from "../../model/plan.ts";
import type { Waypoint } from "../../model/scenario.ts";
import { certify, type Proven } from "../../plan/certify.ts";
import { type Closure, standOffOf, waypointAt } from "../../plan/closure.ts";
import { brakingDistance, REST_SPEED } from "../../timing/kinematics.ts";
import { MeasuredPath, START } from "../../timing/progress.ts";
import { pathBefore } from "../repair/cut.ts";
import { type PosedRequest, posedRequest } from "../repair/path-ahead.ts";
import { isRepaired } from "../repair/path-repair.ts";
import { revisePath } from "../repair/revise.ts";

export interface DriveUp {
  readonly outcome: Proven;
  /** Those that its marks stand for. */
  readonly waypoints: readonly Waypoint[];
  /** The seconds that the way takes from its end on. */
  readonly timeBeyond: number;
}

/** In metres. A robot at rest does not set off for less. */
const LEAST_MOVE = 0.3;

/** In metres: room to brake in beyond the least, as the speed profile is not exact. */
const BRAKING_SPARE = 0.05;

/** In metres. A waiting place this near a join of the path is moved onto it. */
const SNAP = 0.02;

/** `open` is the proven way, but for the closure and whatever can be gone round before it. */
export function driveUpTo(closure: Closure, open: Proven, request: PosedRequest, latency: number): DriveUp | undefined {
  const { robot, pose } = request;
  const { path, plan, profile } = open;
  const way = new MeasuredPath(path.spans);
  const speed = Math.abs(pose.speed);
  const metCount = plan.waypoints.filter(({ distance }) => distance < closure.from).length;
  const lastMet = plan.waypoints[metCount - 1]?.distance ?? -Infinity;
  // It waits clear of an approach too, so that it can line up for that when it goes on.
  const approach = (plan.waypoints[metCount]?.distance ?? Infinity) - (request.waypoints[metCount]?.approach ?? 0);
  const stopping =
    speed < REST_SPEED ? 0 : speed * latency + brakingDistance(robot, pose.speed, pose.acceleration) + BRAKING_SPARE;
  const wanted = Math.max(
    Math.min(closure.from, approach) - standOffOf(robot),
    Math.min(stopping, closure.from - SNAP),
  );

  if (metCount === 0 && speed < REST_SPEED && wanted < LEAST_MOVE) {
    const outcome = certify({ spans: [], marks: [] }, { ...request, waypoints: [] });
    return isFailure(outcome) ? undefined : { outcome, waypoints: [], timeBeyond: plan.duration };
  }
  const endsOnWaypoint = wanted <= lastMet + SNAP && path.marks[metCount - 1] > 0;
  if (!endsOnWaypoint && wanted <= 0) return undefined;
  const place = endsOnWaypoint ? way.place(path.marks[metCount - 1] - 1, 1) : way.placeAt(wanted, SNAP);
  const cut = pathBefore(path, place);
  const waypoints = request.waypoints.slice(0, cut.marks.length);
  if (!endsOnWaypoint) waypoints.push(waypointAt(way, place, robot, request.waypoints[waypoints.length]));
  const timeLeft = profile.atDistance(place.distance).time;
  const ahead = {
    path: endsOnWaypoint ? cut : { ...cut, marks: [...cut.marks, cut.spans.length] },
    waypoints,
    projection: way.poseAt(START),
    timeLeft,
    acceleration: profile.atTime(0).acceleration,
    speedAt: (along: number) => Math.abs(profile.atDistance(along).speed),
  };
  const answer = revisePath(ahead, posedRequest({ ...request, waypoints }, pose, ahead), {
    latency,
    mayImprove: false,
    hysteresis: 1,
  });
  return isRepaired(answer) ? { outcome: answer.outcome, waypoints, timeBeyond: plan.duration - timeLeft } : undefined;
}
