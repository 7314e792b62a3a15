import type { Progress } from "../../client/protocol.ts";
import { parameterAtLength, partOf } from "../../geometry/bezier.ts";
import { isPivot, type Span } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import { isStop, type Waypoint } from "../../model/scenario.ts";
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
  const stops = new Set(waypoints.filter(isStop).map(({ id }) => id));
  return plan.waypoints.slice(nextMark(plan, progress)).find(({ id }) => stops.has(id))?.span ?? plan.spans.length;
}

/**
 * What is left to drive before that join, and within the release. A controller that is handed the part behind it may
 * go back for it.
 */
export function pathAhead(plan: Plan, progress: Progress | undefined, end: number, released = Infinity): Span[] {
  if (released < (progress?.distance ?? 0) + LEAST_LEFT) return [];
  const { spans, starts, length } = new MeasuredPath(plan.spans.slice(0, end));
  const from = Math.min(progress?.distance ?? 0, Math.max(0, Math.min(length, released) - LEAST_LEFT));
  const passed = plan.waypoints[nextMark(plan, progress) - 1]?.span ?? 0;
  return spans.flatMap((span, index) => {
    const [into, upTo, whole] = [from, released, starts[index + 1]].map((along) => along - starts[index]);
    if (upTo <= ROUNDING) return [];
    if (isPivot(span)) return into > ROUNDING || (into > -ROUNDING && index < passed) ? [] : [span];
    const cut = (at: number) => (at <= ROUNDING ? 0 : at >= whole - ROUNDING ? 1 : parameterAtLength(span, at));
    return cut(into) < 1 ? [partOf(span, cut(into), cut(upTo))] : [];
  });
}
