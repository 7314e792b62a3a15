// The planner's stages. Each lays what it can, and hands the gaps to the next: prescribed legs → lanes → whole tour →
// search and smooth. Every candidate is then drawn, timed and verified by `finish`.

import { type Failure, isFailure } from "../model/plan.ts";
import { isHolonomic } from "../model/robot.ts";
import { certify, type Proven } from "./certify.ts";
import type { Refusal } from "./certify-refusal.ts";
import { discSearch } from "./disc-search.ts";
import { withTensionWarning } from "./draw.ts";
import { cannotStop } from "./failures.ts";
import { finish } from "./finish.ts";
import { planHolonomic } from "./holonomic/holonomic.ts";
import { planOnLanes } from "./lanes/on-lanes.ts";
import { planLegs } from "./legs/legs.ts";
import { hasLegRules } from "./legs/line.ts";
import type { PlanRequest } from "./request.ts";
import type { Attempt, DeadEnd, Search } from "./search.ts";
import { vehicleSearch } from "./vehicle-search.ts";
import { distinctWaypoints } from "./waypoints.ts";
import { planWholeTour } from "./whole-tour.ts";
import { blameOneWays } from "./zone-rules.ts";

/** The quickest to run comes first. */
const SEARCHES: readonly Search[] = [discSearch, vehicleSearch];

/** A proven path for one robot, or the reason why there is none. */
export function planPath(request: PlanRequest): Proven | Failure {
  if (request.waypoints.length === 0) return certify({ spans: [], marks: [] }, { ...request, closed: false });
  if (isHolonomic(request.robot)) return planHolonomic(request, planPath);
  const planFreely = (part: PlanRequest) => planOnLanes(part, searchTour) ?? planWholeTour(part, searchTour);
  const outcome = hasLegRules(request) ? planLegs(request, planFreely) : planFreely(request);
  return isFailure(outcome) ? blameOneWays(outcome, request, planPath) : outcome;
}

/** The best of what the searches find from each waypoint to the next. */
function searchTour(request: PlanRequest): Proven | Failure {
  const waypoints = distinctWaypoints(request);
  let best: Proven | undefined;
  let deadEnd: DeadEnd | undefined;
  let refusals: Failure[] = [];
  for (const search of SEARCHES) {
    for (const attempt of search.attempts(waypoints, request, best)) {
      // A search knows better than the one before it why there is no path.
      if (deadEnd) [deadEnd, refusals] = [undefined, []];
      const found = firstProven(attempt, request, refusals);
      if (!found) continue;
      if ("failure" in found) deadEnd = found;
      else if (!best || search.isBetter(found, best, request)) best = found;
      if ("failure" in found || search.isGoodEnough(found, request)) break;
    }
    if (deadEnd?.isFinal) break;
  }
  return best ? withTensionWarning(best, request) : (deadEnd?.failure ?? mostTelling(refusals, request));
}

/** Adds the reason for each candidate that it passes over to `refusals`. */
function firstProven(attempt: Attempt, request: PlanRequest, refusals: Failure[]): Proven | DeadEnd | undefined {
  for (const candidate of attempt) {
    const outcome = "failure" in candidate ? candidate : finish(candidate, request);
    if (!isFailure(outcome)) return "legs" in candidate ? Object.assign(outcome, { source: candidate }) : outcome;
    refusals.push(outcome);
  }
  return undefined;
}

/** The robot's speed is to blame only if nothing else was. */
const mostTelling = (refusals: readonly Failure[], request: PlanRequest): Failure =>
  refusals.findLast((refusal) => (refusal as Refusal).cause !== "entry-speed") ?? cannotStop(request);
