// What waypoints and lanes ask of the drive is written on the spans, so that whoever times or follows them keeps to it.

import { pointAt } from "../geometry/bezier.ts";
import { distanceToSegment } from "../geometry/segment.ts";
import type { Span } from "../geometry/span.ts";
import { laneGraphOf } from "../search/lanes/lane-graph.ts";
import { laneUseOf } from "./lanes/lane-use.ts";
import type { PlanRequest, RequestedWaypoint } from "./request.ts";

/** The spans with each leg's and lane's speed limit, each wait, and where the tool works. The marks must be in order. */
export function annotated(spans: readonly Span[], marks: readonly number[], request: PlanRequest): readonly Span[] {
  const { waypoints, closed, pose, behind } = request;
  const delay = pose && behind?.wait;
  const lanes = laneUseOf(request) === "never" ? undefined : laneGraphOf(request.lanes ?? []);
  const asks = delay || lanes?.hasLimits || waypoints.some(({ maxSpeed, wait, works }) => maxSpeed || wait || works);
  if (!asks || spans.length === 0) return spans;
  const result = [...spans];
  const limit = (from: number, to: number, maxSpeed?: number) => {
    for (let i = from; maxSpeed && i < to; i++)
      result[i] = { ...result[i], maxSpeed: Math.min(maxSpeed, result[i].maxSpeed ?? Infinity) };
  };
  const rest = (mark: number, seconds?: number) => {
    const [index, key] = mark === 0 ? [0, "delay" as const] : [mark - 1, "wait" as const];
    if (seconds) result[index] = { ...result[index], [key]: seconds + (result[index][key] ?? 0) };
  };
  rest(0, delay);
  for (const [i, span] of spans.entries()) limit(i, i + 1, lanes?.limitAlong(span));
  for (const [i, { maxSpeed, wait }] of waypoints.entries()) {
    limit(marks[i - 1] ?? 0, marks[i], maxSpeed);
    rest(marks[i], wait);
    for (let k = marks[i - 1] ?? 0; k < marks[i]; k++)
      if (isWorked(spans[k], waypoints[i])) result[k] = { ...result[k], working: true };
  }
  if (closed) limit(marks[marks.length - 1], spans.length, waypoints[0].maxSpeed);
  return result;
}

const isWorked = (span: Span, { works, x, y }: RequestedWaypoint): boolean =>
  works !== undefined &&
  !span.reverse &&
  [0, 0.5, 1].every((t) => distanceToSegment(pointAt(span, t), works.from, [x, y]) <= works.within);

/** For a path with no spans to write them on: the seconds waited before each waypoint, and then in all. */
export function waitsOnTheSpot({ waypoints, pose, behind }: PlanRequest): number[] {
  const times = [(pose && behind?.wait) || 0];
  for (const [i, { wait = 0 }] of waypoints.entries()) times.push(times[i] + wait);
  return times;
}
