// What the zones mean for a plan as a whole: how it compares with another, and why there is none.

import { lerp } from "../geometry/point.ts";
import { encloses } from "../geometry/ring.ts";
import { endOf } from "../geometry/span.ts";
import { type Failure, failure, isFailure } from "../model/plan.ts";
import { costMapOf } from "../search/zones/cost-map.ts";
import { type WrongWay, wrongWays } from "../verify/one-way.ts";
import type { Proven } from "./certify.ts";
import { formatPoint, nameOf } from "./failures.ts";
import { laneUseOf } from "./lanes/lane-use.ts";
import type { TourPlanner } from "./parts.ts";
import type { PlanRequest } from "./request.ts";

/** In seconds: the duration, with time in a costly zone or on the wrong side counted over. */
export const weighedDuration = ({ plan }: Proven, request: PlanRequest): number =>
  plan.duration + (costMapOf(request)?.penaltyOf(plan.spans) ?? 0);

/** If there would be a path but for the zones' directions, the failure names those that it runs against. */
export function blameOneWays(outcome: Failure, request: PlanRequest, plan: TourPlanner): Failure {
  const { code } = outcome.error;
  const oneWays = request.zones.filter(({ direction }) => direction !== undefined);
  if (
    oneWays.length === 0 ||
    (laneUseOf(request) === "only" && code === "no-route") ||
    !["no-route", "waypoint-blocked", "too-tight", "cannot-stop", "leg-blocked"].includes(code)
  )
    return outcome;
  const lawless = plan({ ...request, zones: request.zones.map((zone) => ({ ...zone, direction: undefined })) });
  const against = isFailure(lawless) ? [] : [...wrongWays(lawless.plan.spans, oneWays)];
  if (isFailure(lawless) || against.length === 0) return outcome;
  const [{ at, span }] = against;
  const ids = [...new Set(against.map(({ zone }) => zone.id))];
  const justInside = (each: WrongWay) => lerp(each.at, endOf(lawless.plan.spans[each.span]), 0.01);
  const overlapping = oneWays.filter(
    ({ id, polygon }) => !ids.includes(id) && against.some((each) => encloses(polygon, justInside(each))),
  );
  const waypoint = request.waypoints[lawless.path.marks.findIndex((mark) => mark > span)] ?? request.waypoints[0];
  const message =
    `The way to ${nameOf({ at, waypoint }, request)} runs against one-way ${listOfZones(ids)} at ${formatPoint(at)}` +
    `${overlapping.length > 0 ? `, where ${listOfZones(overlapping.map(({ id }) => id))} holds too` : ""}, and no other was found. ` +
    (code === "cannot-stop"
      ? "Brake, and send the pose again."
      : "Change the zone's direction, open another way, or move or turn the waypoint.");
  // There is room, so the code must not say that there is none.
  const blamed = code !== "too-tight" ? code : waypoint.leg === "straight" ? "leg-blocked" : "no-route";
  return failure({ code: blamed, message, waypoint: request.numberOf(waypoint), waypointId: waypoint.id, at });
}

const listOfZones = (ids: readonly string[]): string => `zone${ids.length > 1 ? "s" : ""} ${ids.join(", ")}`;
