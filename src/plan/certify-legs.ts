// What the contract promises of a leg's line, and of the way back out of a waypoint.
import type { Path } from "../curves/path.ts";
import { turnBetween } from "../geometry/angle.ts";
import { spanLength, startHeading } from "../geometry/bezier.ts";
import { bearing } from "../geometry/point.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { type Pose, positionOf } from "../model/scenario.ts";
import { brakingDistance } from "../timing/kinematics.ts";
import { headingSpread } from "../verify/approximation.ts";
import type { Flaw } from "../verify/flaw.ts";
import { provePath } from "../verify/path.ts";
import { EXACT_HEADING, EXACT_PLACE, headingBefore } from "./certify-visits.ts";
import { exitLeft, hasLegRules, joiningLength, type LegLine, LONGEST_LEAD, lineTo, swerveRadius } from "./legs/line.ts";
import type { PlanRequest } from "./request.ts";

/** The marks must be in order. */
export function legFlaw({ spans, marks }: Path, request: PlanRequest): Flaw | undefined {
  if (spans.length === 0 || !hasLegRules(request)) return undefined;
  const { waypoints, pose, closed } = request;
  if (pose && !backsOutFrom(pose, spans, request)) return { what: "does not back straight out", span: 0 };
  for (const [i, waypoint] of waypoints.entries()) {
    const name = () => `waypoint ${request.numberOf(waypoint)}`;
    const line = lineTo(i, request);
    const [from, to] = i === 0 && closed ? [marks[marks.length - 1], spans.length] : [marks[i - 1] ?? 0, marks[i]];
    if (line && !keepsTo(line, spans.slice(from, to), i, request))
      return { what: `leaves the line of the ${waypoint.leg} leg to ${name()}`, span: from };
    const leaves = waypoint.depart && (closed || marks[i] < spans.length);
    if (
      leaves &&
      !isStraightFrom(
        spans,
        marks[i] % spans.length,
        headingBefore(spans, marks[i]) + Math.PI,
        waypoint.depart,
        EXACT_HEADING,
      )
    )
      return { what: `does not back straight out of ${name()}`, span: marks[i] };
  }
  return undefined;
}

/** Whether the path, after any turn on the spot, runs straight on within `leeway` radians of a course. */
function isStraightFrom(
  spans: readonly Span[],
  first: number,
  course: number,
  length: number,
  leeway: number,
): boolean {
  let left = length - EXACT_PLACE;
  for (let i = first; left > 0 && i < spans.length; i++) {
    const span = spans[i];
    if (isPivot(span)) continue;
    const astray = Math.abs(turnBetween(course, bearing(startOf(span), endOf(span)))) + headingSpread(span);
    if (astray > leeway) return false;
    left -= spanLength(span);
  }
  return left <= 0;
}

/** A real robot is a little askew, and may first have to brake. */
function backsOutFrom(pose: Pose, spans: readonly Span[], { behind, robot }: PlanRequest): boolean {
  const left = behind?.exit ? exitLeft(behind.exit, pose, robot) : 0;
  if (!behind?.exit || left === 0 || (!robot.canReverse && robot.minTurnRadius > 0)) return true;
  const out = behind.exit.heading + Math.PI;
  const askew = Math.asin(Math.abs(Math.sin(pose.heading - out)));
  const leeway =
    EXACT_HEADING +
    Math.max(robot.arriveAngle, robot.minTurnRadius > 0 ? askew : Math.min(askew, 2 * robot.arriveAngle));
  const brakes =
    pose.speed !== 0 && spanLength(spans[0]) <= 1.01 * brakingDistance(robot, pose.speed, pose.acceleration) + 1e-3;
  const length = left - Math.min(robot.arriveDistance / 2, left);
  return [0, ...(brakes ? [1] : [])].some((first) => isStraightFrom(spans, first, out, length, leeway));
}

/** A `straight` leg is off its line only to get onto it from a pose. A `follow` leg also near its ends, and near what blocks it. */
function keepsTo(line: LegLine, spans: readonly Span[], index: number, request: PlanRequest): boolean {
  const { waypoints, world, robot, behind } = request;
  const isOn = (span: Span) => line.holds(span);
  const isWithin = (span: Span) =>
    span.points.every((p) => Math.abs(line.along(p) - line.length / 2) <= line.length / 2 + EXACT_PLACE);
  const pose = index === 0 ? request.pose : undefined;
  const isStraight = waypoints[index].leg === "straight";
  if (isStraight && !pose) return spans.every((span) => isOn(span) && isWithin(span));
  if (spans.every(isOn)) return true;

  const moving = spans.find((span) => !isPivot(span) && isOn(span));
  const reverse = moving?.reverse === true;
  const isBlocked = (from: number, to: number) =>
    to - from > EXACT_PLACE && !provePath(world, robot, [line.span(from, to, reverse)]).clear;
  const start = pose ? Math.min(line.length, Math.max(0, line.along(positionOf(pose)))) : 0;
  const lead = LONGEST_LEAD * swerveRadius(request);
  const exit = pose ? behind?.exit?.length : waypoints.at(index - 1)?.depart;
  const facing = moving ? startHeading({ ...moving, facing: undefined }) : line.bearing;
  const joining = pose
    ? 2 * joiningLength(line, facing, { ...pose, heading: pose.course ?? pose.heading }, request) +
      brakingDistance(robot, pose.speed, pose.acceleration)
    : 0;
  const [early, late] = [
    start + lead + joining + 3 * (exit ?? 0),
    line.length - lead - 2 * (waypoints[index].approach ?? 0),
  ];
  const isExcused = (leaves: number, rejoins: number, isFirst: boolean, isLast: boolean): boolean => {
    if (isStraight) return isFirst && rejoins <= early && !isBlocked(start, line.length);
    const [from, to] = [isFirst ? early : leaves, isLast ? late : rejoins];
    if ((isFirst || isLast) && from >= to) return true;
    const within = (along: number) => Math.max(start, Math.min(line.length, along));
    return isBlocked(within(leaves), within(from + 2 * lead)) && isBlocked(within(to - 2 * lead), within(rejoins));
  };
  for (let i = 0, first = -1; i <= spans.length; i++) {
    const isOff = i < spans.length && (isPivot(spans[i]) ? first >= 0 : !isOn(spans[i]));
    if (isOff && first < 0) first = i;
    if (isOff || first < 0) continue;
    const leaves = line.along(startOf(spans[first]));
    const isFirst = leaves <= early;
    const rejoins = line.along(endOf(spans[i - 1]));
    if (!isExcused(isFirst ? start : leaves, rejoins, isFirst, rejoins >= late)) return false;
    first = -1;
  }
  return true;
}
