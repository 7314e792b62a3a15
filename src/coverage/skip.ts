// A straight that the planner finds no way to, or from, is left out. The rest of the work is still worth doing.
import { distance, type Point } from "../geometry/point.ts";
import { type ErrorCode, type Failure, isFailure, type Warning } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import { formatPoint } from "../plan/failures.ts";
import { planPath } from "../plan/pipeline.ts";
import type { PlanRequest, RequestedWaypoint } from "../plan/request.ts";
import { partOf } from "../plan/whole-tour.ts";
import type { Layout } from "./layout.ts";
import { lengthOf, SHORTEST_STRAIGHT, type Straight } from "./pass.ts";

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

/** Of all that the passes have and the waypoints lack, for whatever reason. Of a straight that was given up midway, all counts. */
export function leftOutWarnings({ passes }: Layout, waypoints: readonly RequestedWaypoint[]): Warning[] {
  const laid = passes.flat();
  const kept = laid.map((): Straight[] => []);
  for (const [i, end] of waypoints.entries()) {
    if (end.straight !== undefined && end.straight === waypoints[i - 1]?.straight)
      kept[Math.floor(end.straight)].push({ from: positionOf(waypoints[i - 1]), to: positionOf(end) });
  }
  let [length, first]: [number, Point?] = [0];
  for (const [i, whole] of laid.entries()) {
    const lost = kept[i].reduce((rest, part) => rest - lengthOf(part), lengthOf(whole));
    if (whole.isIdle || lost < SHORTEST_STRAIGHT / 2) continue;
    length += lost;
    first ??= kept[i][0] && distance(kept[i][0].from, whole.from) === 0 ? kept[i][0].to : whole.from;
  }
  if (!first) return [];
  const message = `Up to ${Number(length.toPrecision(3))} m of the work's straights are left out, the first at ${formatPoint(first)}. No way was found to or from them, or an obstacle is too near.`;
  return [{ code: "not-covered", message }];
}
