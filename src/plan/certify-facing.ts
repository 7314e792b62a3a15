// What the contract promises of a holonomic robot's spans.
import { apart } from "../geometry/angle.ts";
import { changesCourse, courseAt } from "../geometry/bezier.ts";
import { turningAt } from "../geometry/facing.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import { isHolonomic } from "../model/robot.ts";
import type { Flaw } from "../verify/flaw.ts";
import { EXACT_HEADING } from "./certify-visits.ts";
import type { PlanRequest } from "./request.ts";

/** In radians a metre: what rounding leaves where two spans turn the body alike. */
const SAME_TURNING = 1e-5;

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

/** Whether the path sets off another way than a moving holonomic robot travels. */
export const leavesCourse = ([first]: readonly Span[], { pose }: PlanRequest): boolean =>
  first?.facing !== undefined &&
  !!pose?.speed &&
  apart(pose.course ?? pose.heading, courseAt(first, 0)) > EXACT_HEADING;
