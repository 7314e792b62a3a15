// What the contract promises of a holonomic robot's spans.
import type { Path } from "../curves/path.ts";
import { apart } from "../geometry/angle.ts";
import { changesCourse, courseAt, spanLength, splitSpan } from "../geometry/bezier.ts";
import { facingRange, turningAt } from "../geometry/facing.ts";
import { bearing, distance, type Point } from "../geometry/point.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import { isHolonomic } from "../model/robot.ts";
import type { Flaw } from "../verify/flaw.ts";
import { EXACT_HEADING, legsOf } from "./certify-visits.ts";
import { blendLength } from "./holonomic/keyframes.ts";
import type { PlanRequest } from "./request.ts";

/** In radians a metre: what rounding leaves where two spans turn the body alike. */
const SAME_TURNING = 1e-5;

/** The body faces a point to within so many radians, unless it is within so many metres of it. */
const FACE = { radians: 0.1, nearest: 0.25 };

/** In metres. A part of a span that is this short is not halved again. */
const SHORTEST_PART = 1e-3;

export function facingFlaw(spans: readonly Span[], { robot, closed }: PlanRequest): Flaw | undefined {
  if (!isHolonomic(robot)) {
    const span = spans.findIndex(({ facing }) => facing);
    return span < 0 ? undefined : { what: "faces off its path, which this robot cannot", span };
  }
  for (const [index, span] of spans.entries()) {
    if (isPivot(span)) continue;
    const { facing = [], reverse } = span;
    if (reverse || facing.length < 2 || !facing.every(Number.isFinite))
      return { what: "does not say how the body faces", span: index };
    const before = closed ? spans.at(index - 1) : spans[index - 1];
    if (!before || before.stop || isPivot(before)) continue;
    if (changesCourse(before, span)) return { what: "changes its course without a stop", span: index };
    const jump = Math.abs(turningAt(before, 1) - turningAt(span, 0));
    if (robot.maxAngularAcceleration !== undefined && !(jump <= SAME_TURNING))
      return { what: "has a jump in its rate of turn", span: index };
  }
  return undefined;
}

/** The marks must be in order. The body may turn to a `face` at the start of its leg, and to a heading at the end. */
export function faceFlaw(path: Path, request: PlanRequest): Flaw | undefined {
  if (!isHolonomic(request.robot) || !request.waypoints.some(({ face }) => face)) return undefined;
  for (const { first, end, waypoint, leadIn, leadOut } of legsOf(path, request)) {
    if (!waypoint?.face) continue;
    const spans = path.spans.slice(first, end);
    const length = spans.reduce((sum, span) => sum + spanLength(span), 0);
    // From a pose, this may be only what is left of a leg.
    const third = request.pose && waypoint === request.waypoints[0] ? Infinity : length / 3;
    const blend = Math.min(third, blendLength(request.robot, Math.PI));
    const turnsAway = waypoint.heading !== undefined || waypoint.approach || waypoint.depart;
    let [from, to] = [leadIn + blend, length - leadOut - (turnsAway ? blend : 0)];
    for (const [i, span] of spans.entries()) {
      if (!isPivot(span) && !keepsFacing(span, waypoint.face, from, to))
        return { what: `does not keep to the face of waypoint ${request.numberOf(waypoint)}`, span: first + i };
      [from, to] = [from - spanLength(span), to - spanLength(span)];
    }
  }
  return undefined;
}

/** Between two distances along it. A span lies within the hull of its points, and its heading between its coefficients. */
function keepsFacing(span: Span, target: Point, from: number, to: number): boolean {
  const { points } = span;
  if (to <= 0 || points.every((p) => distance(p, target) <= FACE.nearest)) return true;
  const [least, most] = facingRange(span);
  const isAimed = (p: Point) => apart((least + most) / 2, bearing(p, target)) + (most - least) / 2 <= FACE.radians;
  if (points.every(isAimed)) return true;
  const length = spanLength(span);
  if (from >= length) return true;
  if (length < SHORTEST_PART) return from > 0 || to < length;
  const [early, late] = splitSpan(span, 0.5);
  const half = spanLength(early);
  return keepsFacing(early, target, from, to) && keepsFacing(late, target, from - half, to - half);
}

/** Whether the path sets off another way than a moving holonomic robot travels. */
export const leavesCourse = ([first]: readonly Span[], { pose }: PlanRequest): boolean =>
  first?.facing !== undefined &&
  !!pose?.speed &&
  apart(pose.course ?? pose.heading, courseAt(first, 0)) > EXACT_HEADING;
