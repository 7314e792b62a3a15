// Why there is no path: what, where, and what to try.
import type { Point } from "../geometry/point.ts";
import { type Failure, failure } from "../model/plan.ts";
import { positionOf, type Waypoint } from "../model/scenario.ts";
import type { PlanRequest } from "./request.ts";

const metres = (value: number): number => Number(value.toFixed(3));

export const formatPoint = ([x, y]: Point): string => `(${metres(x)}, ${metres(y)})`;

export const formatSolid = (owner: string | undefined): string =>
  owner === "boundary" || owner === "map" ? `the ${owner}` : `obstacle ${owner}`;

/** A place in the mission. With no waypoint it is the robot's pose. */
export interface Place {
  readonly at: Point;
  readonly waypoint?: Waypoint;
}

/** The id of a waypoint that stands for the robot's pose. None of the user's can have it. */
export const POSE_ID = "";

export function nameOf({ at, waypoint }: Place, request: PlanRequest): string {
  return waypoint && waypoint.id !== POSE_ID
    ? `waypoint ${request.numberOf(waypoint)} (${waypoint.id})`
    : `the robot at ${formatPoint(at)}`;
}

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

export const keysOf = ({ at, waypoint }: Place, request: PlanRequest) =>
  waypoint && waypoint.id !== POSE_ID
    ? { waypoint: request.numberOf(waypoint), waypointId: waypoint.id, at: positionOf(waypoint) }
    : { at };

/** What keeps the body from a place. */
export interface Blockage {
  readonly owner: string;
  readonly inside: boolean;
  readonly nearestFree?: Point;
}

export function waypointBlocked(place: Place, { owner, inside, nearestFree }: Blockage, request: PlanRequest): Failure {
  const within = { boundary: "outside the boundary", map: "on a cell of the map that is not free" }[owner];
  const trouble = inside
    ? `is ${typeof within === "string" ? within : `inside ${formatSolid(owner)}`}`
    : `is too near ${formatSolid(owner)} for the robot and its margin`;
  const remedy = nearestFree
    ? `The nearest free point is ${formatPoint(nearestFree)}.`
    : "No free point was found: check the robot's size and the units.";
  const message = `${capitalised(nameOf(place, request))} ${trouble}. ${remedy}`;
  return failure({ code: "waypoint-blocked", message, ...keysOf(place, request), obstacle: owner, nearestFree });
}

export function approachBlocked(place: Place, owner: string, request: PlanRequest): Failure {
  const message =
    `The straight approach to ${nameOf(place, request)} is blocked by ${formatSolid(owner)}. ` +
    "Shorten the approach or change the heading.";
  return failure({ code: "waypoint-blocked", message, ...keysOf(place, request), obstacle: owner });
}

export function legBlocked(from: Place, to: Place, owner: string, at: Point, request: PlanRequest): Failure {
  const message =
    `The leg from ${nameOf(from, request)} to ${nameOf(to, request)} is blocked by ${formatSolid(owner)} ` +
    `at ${formatPoint(at)}. Add a waypoint that leads round it, or turn "route" on.`;
  return failure({ code: "leg-blocked", message, ...keysOf(to, request), obstacle: owner, at });
}

export function noRoute(from: Place, to: Place, inflation: number, request: PlanRequest): Failure {
  const need =
    inflation > 0
      ? `no gap between them is wider than ${metres(2 * inflation)} m`
      : "they are walled off from each other";
  const message =
    `There is no way from ${nameOf(from, request)} to ${nameOf(to, request)}: ${need}. ` +
    `Clear a passage, move a waypoint${inflation > 0 ? ", or lower the robot's radius or margin" : ""}.`;
  return failure({ code: "no-route", message, ...keysOf(to, request) });
}

export function timeout(request: PlanRequest, to?: Place): Failure {
  const stage = to ? `looking for a way to ${nameOf(to, request)}` : "shaping the path";
  const message = `The time limit ran out while ${stage}. Raise "timeLimit", or plan fewer waypoints at once.`;
  return failure({ code: "timeout", message, ...(to && keysOf(to, request)) });
}

export function cannotStop({ pose, waypoints }: PlanRequest): Failure {
  const [at, speed] = [positionOf(pose ?? waypoints[0]), pose?.speed ?? 0];
  const message =
    `At ${metres(Math.abs(speed))} m/s the robot at ${formatPoint(at)} can neither stop nor steer clear of what is ` +
    "ahead. Brake as hard as possible, and send the pose again.";
  return failure({ code: "cannot-stop", message, at });
}
