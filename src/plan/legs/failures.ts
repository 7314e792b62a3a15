// Rules of a leg that the world, or another rule, leaves no way to keep.

import { apart, IN_LINE } from "../../geometry/angle.ts";
import type { Span } from "../../geometry/span.ts";
import { type Failure, failure } from "../../model/plan.ts";
import { positionOf, type Waypoint } from "../../model/scenario.ts";
import { provePath } from "../../verify/path.ts";
import { formatPoint, formatSolid, keysOf, nameOf, type Place } from "../failures.ts";
import type { PlanRequest } from "../request.ts";
import type { StraightLeg } from "./line.ts";

export const placeOf = (waypoint: Waypoint): Place => ({ at: positionOf(waypoint), waypoint });

const degrees = (angle: number): string => `${Number(((angle * 180) / Math.PI).toFixed(4))}°`;

function contradiction(waypoint: Waypoint, rules: string, cure: string, request: PlanRequest): Failure {
  const place = placeOf(waypoint);
  const message = `The rules at ${nameOf(place, request)} contradict each other: ${rules}. ${cure}.`;
  return failure({ code: "leg-blocked", message, ...keysOf(place, request) });
}

/** Undefined if the waypoint's keys and the legs on both sides of it can all hold. */
export function clashAt(
  waypoint: Waypoint,
  heading: number | undefined,
  leg: StraightLeg | undefined,
  next: StraightLeg | undefined,
  request: PlanRequest,
): Failure | undefined {
  const [arrives, leaves] = [leg, next].map((each) => (each?.isStraight ? each.facing : undefined));
  const clash = (rules: string, cure: string) =>
    contradiction(waypoint, rules, `${cure}, or make the leg "follow"`, request);
  const own = `its heading is ${degrees(heading ?? 0)}`;
  const into = `the straight leg to it faces ${degrees(arrives ?? 0)}`;
  const onward = `the straight leg from it faces ${degrees(leaves ?? 0)}`;
  if (waypoint.approach && apart(arrives, heading) > IN_LINE)
    return clash(`${into}, but ${own} and it has an approach`, "Leave out the approach");
  if (waypoint.depart && next?.isStraight) {
    const isAlong = apart(next.line.bearing + Math.PI, heading) <= IN_LINE && next.line.length >= waypoint.depart;
    if (!isAlong)
      return clash(`${onward}, but ${own} and "depart" leads straight back`, "Add a waypoint where it has backed out");
  }
  if (request.robot.minTurnRadius === 0) return undefined;
  const stuck = "and a robot with a minTurnRadius cannot turn on the spot";
  if (apart(arrives, heading) > IN_LINE) return clash(`${into}, ${own}, ${stuck}`, "Leave out the heading");
  if (apart(leaves, heading) > IN_LINE) return clash(`${onward}, ${own}, ${stuck}`, "Leave out the heading");
  return apart(arrives, leaves) > IN_LINE
    ? clash(`${into}, ${onward}, ${stuck}`, "Put a free leg between them")
    : undefined;
}

export const cannotBackOut = (waypoint: Waypoint, request: PlanRequest): Failure =>
  contradiction(
    waypoint,
    '"depart" leads straight back out, but the robot has a minTurnRadius and cannot reverse',
    'Set "canReverse", or leave out "depart"',
    request,
  );

/** Undefined if the straight leg to the waypoint is clear. */
export function straightBlocked(span: Span, waypoint: Waypoint, request: PlanRequest): Failure | undefined {
  const { clear, contact } = provePath(request.world, request.robot, [span]);
  if (clear) return undefined;
  const { owner, at = span.points[0] } = contact() ?? {};
  const message =
    `The straight leg to ${nameOf(placeOf(waypoint), request)} is blocked by ${formatSolid(owner)} at ` +
    `${formatPoint(at)}. Clear the line, or make the leg "follow", which goes round.`;
  return failure({ code: "leg-blocked", message, ...keysOf(placeOf(waypoint), request), obstacle: owner, at });
}

/** Undefined if the way back out of the place is clear. */
export function exitBlocked(spans: readonly Span[], place: Place, request: PlanRequest): Failure | undefined {
  const { clear, contact } = provePath(request.world, request.robot, spans, place.waypoint ? 0 : spans.length);
  if (clear) return undefined;
  const { owner } = contact() ?? {};
  const message =
    `The straight way back out for ${nameOf(place, request)} is blocked by ${formatSolid(owner)}. ` +
    'Clear it, shorten "depart" or change the heading.';
  return failure({ code: "waypoint-blocked", message, ...keysOf(place, request), obstacle: owner });
}
