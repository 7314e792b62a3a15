// The line of a `straight` or `follow` leg, and how far from a reason the path may be off it. Planner and proof share this.

import { FAMILIES } from "../../curves/families.ts";
import type { Path } from "../../curves/path.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { spanLength, startHeading } from "../../geometry/bezier.ts";
import { bearing, cross, direction, distance, dot, lerp, type Point, subtract } from "../../geometry/point.ts";
import { type Span, startOf, straightSpan } from "../../geometry/span.ts";
import { outerRadius, type Robot } from "../../model/robot.ts";
import { hasLine, type Pose, positionOf, type Waypoint } from "../../model/scenario.ts";
import { corneringRadius, radiusForSpeed } from "../../timing/constraints.ts";
import { isClear } from "../../verify/clearance.ts";
import { provePath } from "../../verify/path.ts";
import { buriedIn } from "../../verify/pose.ts";
import { EXACT_PLACE } from "../certify-visits.ts";
import type { DepartLine, PlanRequest } from "../request.ts";

export class LegLine {
  readonly from: Point;
  readonly to: Point;
  readonly length: number;
  readonly bearing: number;

  constructor(from: Point, to: Point) {
    [this.from, this.to] = [from, to];
    this.length = distance(from, to);
    this.bearing = bearing(from, to);
  }

  at(along: number): Point {
    return along === this.length ? this.to : lerp(this.from, this.to, along / this.length);
  }

  /** How far along the line a point is abreast of. */
  along(p: Point): number {
    return dot(subtract(p, this.from), direction(this.bearing));
  }

  aside(p: Point): number {
    return Math.abs(cross(direction(this.bearing), subtract(p, this.from)));
  }

  holds({ points }: Span): boolean {
    return points.every((p) => this.aside(p) <= EXACT_PLACE);
  }

  span(from: number, to: number, reverse: boolean): Span {
    return { ...straightSpan(this.at(from), this.at(to)), ...(reverse && { reverse }) };
  }
}

/** A line, and how it is driven. */
export interface StraightLeg {
  readonly line: LegLine;
  readonly reverse: boolean;
  readonly facing: number;
  readonly isStraight: boolean;
}

/** Where the leg to a waypoint begins. The first waypoint of an open path with no pose has no leg. */
export function legStart(index: number, request: PlanRequest): Pick<Waypoint, "x" | "y" | "heading"> | undefined {
  const { waypoints, pose, behind, closed } = request;
  if (index > 0 || closed) return waypoints.at(index - 1);
  return pose && (behind ?? { x: pose.x, y: pose.y });
}

export function lineTo(index: number, request: PlanRequest): LegLine | undefined {
  const waypoint = request.waypoints[index];
  const start = waypoint && hasLine(waypoint) ? legStart(index, request) : undefined;
  const line = start && new LegLine(positionOf(start), positionOf(waypoint));
  return line && line.length > 2 * EXACT_PLACE ? line : undefined;
}

/** How many metres of an open path's legs are off the lines that they have. */
export function lengthOffLines({ spans, marks }: Path, request: PlanRequest): number {
  let length = 0;
  for (const [i, mark] of marks.entries()) {
    const line = lineTo(i, request);
    for (let k = marks[i - 1] ?? 0; line && k < mark; k++) if (!line.holds(spans[k])) length += spanLength(spans[k]);
  }
  return length;
}

export const hasLegRules = ({ waypoints, behind }: PlanRequest): boolean =>
  behind?.exit !== undefined || waypoints.some((waypoint) => hasLine(waypoint) || waypoint.depart);

/** In metres: the scale of a point robot's swerves. */
const LEAST_SWERVE = 0.2;

/** The radius of a swerve off a line. A fast robot slows for it, so that it can leave late. */
export function swerveRadius({ robot, curve }: PlanRequest): number {
  const body = outerRadius(robot) + robot.preferredMargin;
  const atSpeed = Math.min(corneringRadius(robot, robot.maxSpeed), 4 * body);
  return Math.max(robot.minTurnRadius * FAMILIES[curve].sharpening, atSpeed, body, LEAST_SWERVE);
}

/** A path leaves its line no more than this many swerve radii before it has to, and rejoins it as soon. */
export const LONGEST_LEAD = 10;

/** The length of line in which a robot that is beside it, or askew, gets onto it. */
export function joiningLength(line: LegLine, facing: number, pose: Pose, request: PlanRequest): number {
  const radius = Math.max(swerveRadius(request), radiusForSpeed(request.robot, pose.speed));
  const turn = Math.abs(turnBetween(pose.heading, facing));
  return 2.5 * Math.sqrt(line.aside(positionOf(pose)) * radius) + radius * (1.5 * turn + 0.2);
}

/** How far a robot has yet to back out. The last of it is within the error of a pose. */
export function exitLeft({ at, heading, length }: DepartLine, pose: Pose, robot: Robot): number {
  const [offset, axis] = [subtract(positionOf(pose), at), direction(heading)];
  const left = length + dot(offset, axis);
  const near = Math.max(robot.replanDistance, robot.arriveDistance);
  const isOnIt = Math.abs(cross(axis, offset)) <= near && left <= length + near;
  return isOnIt && left > Math.min(robot.arriveDistance / 2, length / 4) ? left : 0;
}

/** Whether the body keeps its margin along the span, and has nothing solid inside it. */
export const fits = (span: Span, { world, robot }: Pick<PlanRequest, "world" | "robot">): boolean =>
  isClear(world, robot, robot.margin, span) && buriedIn(world, robot, startOf(span), startHeading(span)) === undefined;

/** The parts of the line, from `start` on, along which the body keeps its margin. */
export function clearParts(line: LegLine, start: number, reverse: boolean, request: PlanRequest): [number, number][] {
  const { world, robot } = request;
  // Only the full proof lets a body with no margin touch what it passes.
  const whole = line.span(start, line.length, reverse);
  if (fits(whole, request) || provePath(world, robot, [whole]).clear) return [[start, line.length]];
  const grain = swerveRadius(request) / 8;
  const parts: [number, number][] = [];
  const isInSolid = (a: Point, b: Point) => world.solidAt(a) !== undefined && world.blocker(a, b, grain) === undefined;
  const divide = (from: number, to: number): void => {
    const last = parts.at(-1);
    if (!request.budget(10)) return;
    if (fits(line.span(from, to, reverse), request)) {
      if (last?.[1] === from) last[1] = to;
      else parts.push([from, to]);
    } else if (to - from > grain && !isInSolid(line.at(from), line.at(to))) {
      divide(from, (from + to) / 2);
      divide((from + to) / 2, to);
    }
  };
  divide(start, line.length);
  return parts;
}
