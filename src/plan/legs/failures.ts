// Rules of a leg that the world, or another rule, leaves no way to keep.
import type { Span } from "../../geometry/span.ts";
import { type Failure, failure } from "../../model/plan.ts";
import { positionOf, type Waypoint } from "../../model/scenario.ts";
import { provePath } from "../../verify/path.ts";
import { formatPoint, formatSolid, keysOf, nameOf, type Place } from "../failures.ts";
import type { PlanRequest } from "../request.ts";

export const placeOf = (waypoint: Waypoint): Place => ({ at: positionOf(waypoint), waypoint });

export const degrees = (angle: number): string => `${Number(((angle * 180) / Math.PI).toFixed(4))}°`;

export function contradiction(waypoint: Waypoint, rules: string, cure: string, request: PlanRequest): Failure {
  const place = placeOf(waypoint);
  const message = `The rules at ${nameOf(place, request)} contradict each other: ${rules}. ${cure}.`;
  return failure({ code: "leg-blocked", message, ...keysOf(place, request) });
}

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
