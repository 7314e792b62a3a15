import type { Progress } from "../../client/protocol.ts";
import { partOf } from "../../formats/flatten.ts";
import { parameterAtLength } from "../../geometry/bezier.ts";
import { isPivot, type Span } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import type { Waypoint } from "../../model/scenario.ts";
import { MeasuredPath } from "../../timing/progress.ts";

/** A robot that is level with the end but has not arrived still needs a path to steer by. In metres. */
const LEAST_LEFT = 0.05;
const ROUNDING = 1e-6;

const nextMark = ({ waypoints }: Plan, progress?: Progress): number =>
  Math.max(
    0,
    waypoints.findIndex(({ id }) => id === progress?.next),
  );

/** The join at which the robot must next rest. A ROS path cannot say "stop here" except by ending. */
export function nextStop(plan: Plan, progress: Progress | undefined, waypoints: readonly Waypoint[]): number {
  if (progress?.arrived) return 0;
  const stops = new Set(waypoints.filter(({ stop }) => stop).map(({ id }) => id));
  return plan.waypoints.slice(nextMark(plan, progress)).find(({ id }) => stops.has(id))?.span ?? plan.spans.length;
}

/** The spans up to a distance, without a turn on the spot there. */
function releasedPart(all: readonly Span[], released: number): readonly Span[] {
  const path = new MeasuredPath(all);
  if (released > path.length + ROUNDING) return all;
  const spans = all.filter((_, index) => path.starts[index] < released - ROUNDING);
  const last = spans.length - 1;
  if (last < 0 || path.starts[last + 1] <= released + ROUNDING) return spans;
  return spans.with(last, partOf(spans[last], 0, parameterAtLength(spans[last], released - path.starts[last])));
}

/**
 * What is left to drive before that join, and within the release. A controller that is handed the part behind it may
 * go back for it.
 */
export function pathAhead(plan: Plan, progress: Progress | undefined, end: number, released = Infinity): Span[] {
  if (released < (progress?.distance ?? 0) + LEAST_LEFT) return [];
  const { spans, starts, length } = new MeasuredPath(releasedPart(plan.spans.slice(0, end), released));
  const driven = Math.min(progress?.distance ?? 0, Math.max(0, length - LEAST_LEFT));
  const passed = plan.waypoints[nextMark(plan, progress) - 1]?.span ?? 0;
  return spans.flatMap((span, index) => {
    const into = driven - starts[index];
    if (isPivot(span)) return into > ROUNDING || (into > -ROUNDING && index < passed) ? [] : [span];
    if (into <= ROUNDING) return [span];
    return starts[index + 1] - driven <= ROUNDING ? [] : [partOf(span, parameterAtLength(span, into), 1)];
  });
}
