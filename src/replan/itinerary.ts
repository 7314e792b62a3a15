import { turnBetween } from "../geometry/angle.ts";
import { distance, lerp, type Point } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import type { Robot } from "../model/robot.ts";
import { hasLine, isStop, type Mission, type Pose, positionOf, type Waypoint } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";

type Tour = Pick<Mission, "waypoints" | "closed">;

/** Which of its waypoints a robot has reached. On a closed path that means: on this lap. */
export interface Itinerary {
  /** The index of the first waypoint that is not reached. */
  readonly next: number;
  /** The ids of those after it that are reached, as when a waypoint is inserted behind the robot. */
  readonly beyond: readonly string[];
  /** How many the robot has reached since the waypoints last changed, over all laps. */
  readonly count: number;
}

export const NOTHING_REACHED: Itinerary = { next: 0, beyond: [], count: 0 };

export const nextWaypoint = ({ next }: Itinerary, { waypoints }: Tour): Waypoint | undefined => waypoints[next];

/** For a robot that has just reached one. */
export const lastReached = ({ next }: Itinerary, { waypoints }: Tour): Waypoint | undefined => waypoints.at(next - 1);

/** The reached waypoint from which the next leg's line runs, if it has one. */
export function lineStart({ next }: Itinerary, { waypoints }: Tour): Point | undefined {
  return next > 0 && waypoints[next] && hasLine(waypoints[next]) ? positionOf(waypoints[next - 1]) : undefined;
}

/** Whether nothing is left to visit, or a lap has come back to the waypoint that it began with. */
export const isDone = ({ next, count }: Itinerary, { waypoints, closed }: Tour): boolean =>
  next >= waypoints.length || (closed && count > waypoints.length);

/** The waypoints still to visit, in order. A lap has them all, starting with the next. */
export function waypointsAhead({ next, beyond }: Itinerary, { waypoints, closed }: Tour): readonly Waypoint[] {
  if (next === 0 && beyond.length === 0) return waypoints;
  if (closed) return [...waypoints.slice(next), ...waypoints.slice(0, next)];
  const reached = new Set(beyond);
  return waypoints.slice(next).filter(({ id }) => !reached.has(id));
}

/** The itinerary after an edit that keeps progress. */
export function revise(itinerary: Itinerary, before: Tour, after: Tour): Itinerary {
  const { waypoints, closed } = after;
  if (waypoints === before.waypoints && closed === before.closed) return itinerary;
  const ids = new Set([...before.waypoints.slice(0, itinerary.next).map(({ id }) => id), ...itinerary.beyond]);
  // What is inserted behind a robot on a lap waits for the next lap.
  const behind = closed ? waypoints.findLastIndex(({ id }) => ids.has(id)) : -1;
  const reached = waypoints.filter(({ id }, index) => index <= behind || ids.has(id));
  const goal = waypoints.at(-1);
  const goalMoved = !nextWaypoint(itinerary, before) && goal !== undefined && !before.waypoints.includes(goal);
  if (goalMoved && reached.at(-1) === goal) reached.pop();
  return skipReached({ next: 0, beyond: reached.map(({ id }) => id), count: 0 }, after);
}

/** Ticks off what the robot reached, in order, on the line from one pose to the next. */
export function travel(before: Itinerary, tour: Tour, from: Pose, to: Pose, robot: Robot): Itinerary {
  const { waypoints, closed } = tour;
  const end = positionOf(to);
  let start: Point | undefined = positionOf(from);
  let itinerary = before;
  while (itinerary.next < waypoints.length && itinerary.count - before.count < waypoints.length) {
    const { next, beyond, count } = itinerary;
    const waypoint = waypoints[next];
    const mustRest = isStop(waypoint) || (!closed && next + beyond.length === waypoints.length - 1);
    if (mustRest) start = hasArrived(to, waypoint, robot) ? end : undefined;
    else start = entry(start, end, positionOf(waypoint), robot.reachDistance + (waypoint.tolerance ?? 0));
    if (!start) break;
    itinerary = skipReached({ next: next + 1, beyond, count: count + 1 }, tour);
  }
  return itinerary;
}

/** `beyond` is in the waypoints' order, so those to skip are at its start. */
function skipReached({ next, beyond, count }: Itinerary, { waypoints, closed }: Tour): Itinerary {
  let skipped = 0;
  while (skipped < beyond.length && beyond[skipped] === waypoints[next + skipped].id) skipped++;
  if (closed && next + skipped >= waypoints.length) return { next: 0, beyond: [], count };
  return { next: next + skipped, beyond: skipped > 0 ? beyond.slice(skipped) : beyond, count };
}

export function hasArrived(pose: Pose, waypoint: Waypoint, { arriveDistance, arriveAngle }: Robot): boolean {
  return (
    Math.abs(pose.speed) < REST_SPEED &&
    distance(positionOf(pose), positionOf(waypoint)) <= arriveDistance + (waypoint.tolerance ?? 0) &&
    Math.abs(turnBetween(pose.heading, waypoint.heading ?? pose.heading)) <= arriveAngle
  );
}

/** The first point of a segment that lies in a disc. */
function entry(start: Point, end: Point, center: Point, radius: number): Point | undefined {
  if (distance(start, center) <= radius) return start;
  const nearest = nearestOnSegment(center, start, end);
  const miss = distance(nearest, center);
  if (miss > radius) return undefined;
  return lerp(nearest, start, Math.min(1, Math.sqrt(radius ** 2 - miss ** 2) / distance(nearest, start)));
}
