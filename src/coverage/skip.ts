// A straight that the planner finds no way to, or from, is left out. The rest of the work is still worth doing.
import { type ErrorCode, type Failure, isFailure, type Warning } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import { formatPoint } from "../plan/failures.ts";
import { planPath } from "../plan/pipeline.ts";
import type { PlanRequest, RequestedWaypoint } from "../plan/request.ts";
import { partOf } from "../plan/whole-tour.ts";

const OUT_OF_REACH: readonly ErrorCode[] = ["no-route", "too-tight", "waypoint-blocked", "leg-blocked"];

/** In seconds: the most work for one way between two straights. It falls with each miss in a row, as far as the least. */
const TRY = { most: 0.2, least: 0.01 };

/** So many straights may be given up to get out of a dead end. */
const MOST_RETRACED = 3;

type Stop = readonly RequestedWaypoint[];

/** The waypoints without which the rest can be driven. Undefined if the failure is not about the work. */
export function unreachableIn(request: PlanRequest, { error }: Failure): RequestedWaypoint[] | undefined {
  const stops: RequestedWaypoint[][] = [];
  for (const waypoint of request.waypoints) {
    const last = stops.at(-1);
    if (last && waypoint.straight !== undefined && last[0].straight === waypoint.straight) last.push(waypoint);
    else stops.push([waypoint]);
  }
  const isWork = (stop?: Stop) => stop?.[0].straight !== undefined;
  const failed = stops.findIndex((stop) => stop.some(({ id }) => id === error.waypointId));
  if (!OUT_OF_REACH.includes(error.code) || !(isWork(stops[failed]) || isWork(stops[failed - 1]))) return undefined;
  const kept: Stop[] = stops.slice(0, failed);
  let misses = 0;
  const leads = (count: number, to: Stop) => {
    const posed = count <= 1 ? request : { ...request, pose: undefined, behind: undefined };
    const waypoints = [...(kept[count - 1] ?? []), ...to];
    return !isFailure(
      planPath({ ...posed, waypoints, budget: partOf(request.budget, Math.max(TRY.least, TRY.most / 4 ** misses)) }),
    );
  };
  for (const stop of stops.slice(failed)) {
    if (!isWork(stop)) misses = 0;
    let count = kept.length;
    while (count >= 0 && !leads(count, stop))
      count = isWork(kept[count - 1]) && kept.length - count < MOST_RETRACED ? count - 1 : -1;
    if (!request.budget(0) || (count < 0 && !isWork(stop))) return undefined;
    if (count >= 0) kept.splice(count, Infinity, stop);
    misses = count < 0 ? misses + 1 : 0;
  }
  const driven = new Set(kept);
  return kept.some(isWork) && kept.length < stops.length ? stops.filter((stop) => !driven.has(stop)).flat() : undefined;
}

export function skipWarnings(skipped: readonly RequestedWaypoint[]): Warning[] {
  if (skipped.length === 0) return [];
  const count = new Set(skipped.map(({ straight }) => straight)).size;
  const message = `No way was found to or from ${count} of the work's straights, the first at ${formatPoint(positionOf(skipped[0]))}. They are left out.`;
  return [{ code: "not-covered", message }];
}
