// A run is a straight that a rule prescribes: a clear part of a leg's line, or the way back out of a waypoint.

import { apart, IN_LINE, wrapAngle } from "../../geometry/angle.ts";
import { advance, bearing, type Point } from "../../geometry/point.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { limitsSteering, outerRadius } from "../../model/robot.ts";
import { isStop, type Pose, positionOf, type Waypoint } from "../../model/scenario.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { gapAt } from "../../verify/pose.ts";
import { arrivalBearing } from "../approach.ts";
import { EXACT_PLACE, faces } from "../certify-visits.ts";
import { timeout } from "../failures.ts";
import type { PlanRequest } from "../request.ts";
import { cannotBackOut, clashAt, exitBlocked, placeOf, straightBlocked } from "./failures.ts";
import {
  clearParts,
  exitLeft,
  joiningLength,
  LegLine,
  legStart,
  lineTo,
  type StraightLeg,
  swerveRadius,
} from "./line.ts";

/** A waypoint, with the heading that the rules settle, and its index in the request. */
export interface SettledWaypoint {
  readonly index: number;
  readonly waypoint: Waypoint;
}

export interface StraightRun {
  readonly line: LegLine;
  readonly reverse: boolean;
  /** The index of the waypoint that it is on the way to. */
  readonly leg: number;
  /** What is visited between the run before and this one. */
  readonly visits: readonly SettledWaypoint[];
  /** How much of its start and of its end a smooth way on or off needs. Undefined where none may be given up. */
  readonly leadIn?: number;
  readonly leadOut?: number;
  /** It lies between two obstacles, so there may be no way to it. */
  readonly isIsland?: boolean;
}

export interface Course {
  readonly runs: readonly StraightRun[];
  /** What is visited after the last run. */
  readonly rest: readonly SettledWaypoint[];
  /** How many of the first runs back the robot out of a start that is within its margin. */
  readonly escaping: number;
}

/** In metres: the shortest straight on which a robot brakes. */
const SHORTEST_BRAKING = 1e-4;

export const facingOf = ({ line, reverse }: Pick<StraightRun, "line" | "reverse">): number =>
  wrapAngle(line.bearing + (reverse ? Math.PI : 0));

export function courseOf(request: PlanRequest): Course | Failure {
  const { waypoints, closed, pose, robot } = request;
  const legs = legsOf(request);
  const around = (i: number) => (closed ? (i + legs.length) % legs.length : i);
  const settled = waypoints.map((waypoint, i) => ({
    ...waypoint,
    heading: headingAt(i, legs[i], legs[around(i + 1)], request),
  }));
  const runs: StraightRun[] = [];
  let visits: SettledWaypoint[] = [];
  const add = (found: readonly Omit<StraightRun, "visits">[]) => {
    for (const run of found) [runs[runs.length], visits] = [{ ...run, visits }, []];
  };
  const exit = pose ? exitFromPose(pose, request) : [];
  if (isFailure(exit)) return exit;
  add(exit);

  for (const [index, waypoint] of settled.entries()) {
    const [leg, next, before] = [legs[index], legs[around(index + 1)], settled[around(index - 1)]];
    const clash = clashAt(waypoints[index], waypoint.heading, leg, next, request);
    if (clash) return clash;
    if (leg) {
      const from = before ? endOfExit(before) : exit.length > 0 ? endOf(exit[exit.length - 1]) : pose;
      const leadIn = from
        ? leadFrom(from, leg, request)
        : cornerLead(leg, index - 1, before, legs[around(index - 1)], request);
      const leadOut = cornerLead(leg, index, waypoint, next, request);
      const start = from ? Math.max(0, leg.line.along(positionOf(from))) : 0;
      const ends = {
        leadIn: leg.isStraight && before ? undefined : leadIn,
        leadOut: leg.isStraight ? undefined : leadOut && leadOut + (waypoint.approach ?? 0),
      };
      const found = runsAlong(leg, index, start, ends, request);
      if (isFailure(found)) return found;
      add(found);
    }
    visits.push({ index, waypoint });
    if (waypoint.depart && (closed || index < settled.length - 1)) {
      if (!robot.canReverse && robot.minTurnRadius > 0) return cannotBackOut(waypoints[index], request);
      const line = new LegLine(positionOf(waypoint), positionOf(endOfExit(waypoint) as Pose));
      const blocked = exitBlocked([line.span(0, line.length, robot.canReverse)], placeOf(waypoints[index]), request);
      if (blocked) return blocked;
      add([{ line, reverse: robot.canReverse, leg: around(index + 1) }]);
    }
    if (!request.budget(5)) return timeout(request, placeOf(waypoints[index]));
  }
  const isTooNear = pose && exit.length > 0 && gapAt(request.world, robot, pose) < robot.margin;
  return { runs, rest: visits, escaping: isTooNear ? exit.length : 0 };

  function endOfExit({ x, y, heading = 0, depart }: Waypoint): Pose | undefined {
    if (!depart) return undefined;
    const at = advance([x, y], heading, -depart);
    return { x: at[0], y: at[1], heading: heading + (robot.canReverse ? 0 : Math.PI), speed: 0 };
  }
}

const endOf = (run: Omit<StraightRun, "visits">): Pose => ({
  x: run.line.to[0],
  y: run.line.to[1],
  heading: facingOf(run),
  speed: 0,
});

/** A line is driven in reverse only where the headings ask for that, or a vehicle cannot turn round on it. */
function legsOf(request: PlanRequest): (StraightLeg | undefined)[] {
  const { robot, waypoints } = request;
  const legs: (StraightLeg | undefined)[] = [];
  for (const [i, { heading, leg }] of waypoints.entries()) {
    const line = lineTo(i, request);
    if (!line) {
      legs.push(undefined);
      continue;
    }
    const isStraight = leg === "straight";
    const setsOff = legStart(i, request)?.heading ?? (i === 0 ? request.pose?.heading : legs[i - 1]?.facing);
    const isAgainst = (facing?: number) => apart(facing, line.bearing) > 0.75 * Math.PI;
    const backs =
      heading === undefined
        ? isStraight && robot.minTurnRadius > 0 && isAgainst(setsOff)
        : isAgainst(heading) && (setsOff === undefined || isAgainst(setsOff));
    const reverse = robot.canReverse && backs;
    legs.push({ line, reverse, isStraight, facing: facingOf({ line, reverse }) });
  }
  return legs;
}

/** A heading that is a line's, but for rounding, becomes the line's. A waypoint that is backed out of needs one. */
function headingAt(
  index: number,
  leg: StraightLeg | undefined,
  next: StraightLeg | undefined,
  request: PlanRequest,
): number | undefined {
  const { waypoints, robot, pose } = request;
  const waypoint = waypoints[index];
  if (waypoint.heading !== undefined)
    return [leg, next].find((each) => each && faces(waypoint, each.facing))?.facing ?? waypoint.heading;
  if (!waypoint.depart || leg) return waypoint.depart ? leg?.facing : undefined;
  const [from, at] = [index === 0 && pose ? pose : legStart(index, request), positionOf(waypoint)];
  if (!from) return bearing(positionOf(waypoints[1] ?? waypoint), at);
  if (from === pose && Math.hypot(from.x - at[0], from.y - at[1]) <= robot.arriveDistance) return pose.heading;
  return arrivalBearing(positionOf(from), at, outerRadius(robot) + robot.margin, request);
}

/** Passing exactly through a corner of θ takes 1.2 θ radii of each line. A robot that rests there turns on the spot. */
function cornerLead(
  leg: StraightLeg,
  index: number,
  corner: Waypoint,
  other: StraightLeg | undefined,
  request: PlanRequest,
): number {
  const { robot, closed, waypoints, pose } = request;
  const turn = corner.heading === undefined ? apart(leg.facing, other?.facing) : 2 * apart(leg.facing, corner.heading);
  const rests = isStop(corner) || (!closed && (index === waypoints.length - 1 || (index === 0 && !pose)));
  const pivots = robot.minTurnRadius === 0;
  if (turn <= IN_LINE || (pivots && rests && !corner.approach)) return 0;
  const radius = swerveRadius(request);
  const turning =
    pivots && !limitsSteering(robot) ? Math.min(radius, Math.max(outerRadius(robot), radius / 4)) : radius;
  return turning * Math.max(0.3, 1.4 * Math.min(Math.PI, turn));
}

function leadFrom(pose: Pose, { line, facing }: StraightLeg, request: PlanRequest): number {
  const [at, turnsHere] = [positionOf(pose), pose.speed === 0 && request.robot.minTurnRadius === 0];
  if (line.aside(at) < 1e-9 && (turnsHere || apart(pose.heading, facing) <= IN_LINE)) return 0;
  return Math.max(0, joiningLength(line, facing, pose, request) + Math.min(0, line.along(at)));
}

/** A part that is no longer than the ways on and off it is not worth returning to. */
function runsAlong(
  { line, reverse, isStraight }: StraightLeg,
  leg: number,
  start: number,
  ends: Pick<StraightRun, "leadIn" | "leadOut">,
  request: PlanRequest,
): Omit<StraightRun, "visits">[] | Failure {
  if (start > line.length - EXACT_PLACE) return [];
  const blocked =
    isStraight && straightBlocked(line.span(start, line.length, reverse), request.waypoints[leg], request);
  if (blocked) return blocked;
  const swerve = swerveRadius(request);
  const parts = isStraight ? [[start, line.length]] : clearParts(line, start, reverse, request);
  return parts.flatMap(([from, to]) => {
    const [leadIn, leadOut] = [from > start ? swerve : ends.leadIn, to < line.length ? swerve : ends.leadOut];
    if (to - from <= (leadIn ?? 0) + (leadOut ?? 0)) return [];
    const isIsland = (from > start || ends.leadIn !== 0) && to < line.length;
    return { line: new LegLine(line.at(from), line.at(to)), reverse, leg, leadIn, leadOut, isIsland };
  });
}

/** A robot backs out along its own axis, as its forks must, whatever small error that has. */
function exitFromPose(pose: Pose, request: PlanRequest): Omit<StraightRun, "visits">[] | Failure {
  const { robot, behind } = request;
  const left = behind?.exit ? exitLeft(behind.exit, pose, robot) : 0;
  if (!behind?.exit || left === 0 || (!robot.canReverse && robot.minTurnRadius > 0)) return [];
  const out = behind.exit.heading + Math.PI;
  const reverse = robot.canReverse && apart(pose.heading, out) > Math.PI / 2;
  const own = pose.heading + (reverse ? Math.PI : 0);
  const isLinedUp = robot.minTurnRadius > 0 || apart(own, out) <= 2 * robot.arriveAngle;
  const straight = (from: Point, course: number, length: number, backwards: boolean) => ({
    line: new LegLine(from, advance(from, course, length)),
    reverse: backwards,
    leg: 0,
  });
  const braking = Math.max(SHORTEST_BRAKING, 1.001 * brakingDistance(robot, pose.speed, pose.acceleration));
  const mustBrake = pose.speed !== 0 && !(isLinedUp && pose.speed < 0 === reverse);
  const runs = mustBrake
    ? [straight(positionOf(pose), pose.heading + (pose.speed < 0 ? Math.PI : 0), braking, pose.speed < 0)]
    : [];
  const from = runs[0]?.line.to ?? positionOf(pose);
  runs.push(straight(from, isLinedUp ? own : out, left + (mustBrake ? braking : 0), reverse));
  const spans = runs.map((run) => run.line.span(0, run.line.length, run.reverse));
  return exitBlocked(spans, { at: positionOf(pose) }, request) ?? runs;
}
