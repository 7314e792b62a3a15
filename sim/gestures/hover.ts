import { distanceToSegment } from "../../src/geometry/segment.ts";
import { sampleNear } from "../model/plan-samples.ts";
import { minBy } from "../model/search.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { isDraggable } from "./drags.ts";
import type { Hit, HitQuery } from "./hit.ts";

function pointerStyle(dashboard: Dashboard, hit: Hit | undefined): string {
  if (!hit) return "default";
  return hit.part !== "path" && isDraggable(dashboard, hit) && !dashboard.editor.obstruction.value ? "move" : "pointer";
}

/** Shows what the pointer is over: its place on the plots, and its interval on the weight bar. */
export function hover(dashboard: Dashboard, hit: Hit | undefined, { at, hitRadius }: HitQuery): void {
  const { view, viewModel } = dashboard;
  const onPath = hit?.part === "path" && hit.robotId === viewModel.robotId.value;
  const sample = onPath ? sampleNear(viewModel.samples.value, at) : undefined;
  view.cursor.value = sample && { within: "plan", time: sample.time };
  view.pointerStyle.value = pointerStyle(dashboard, hit);
  const segments = viewModel.spanGroup.value?.workings?.segments ?? [];
  const away = (index: number) => {
    const { a, b, radius, forbids } = segments[index];
    return forbids ? distanceToSegment(at, a, b) - radius : Infinity;
  };
  view.litSegment.value = minBy(segments.keys(), away, hitRadius);
}
