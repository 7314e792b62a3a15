import { distanceToSegment } from "../../src/geometry/segment.ts";
import { cheapest } from "../model/search.ts";
import { stationNear } from "../model/track.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { isDraggable } from "./drags.ts";
import type { Hit, Probe } from "./hit.ts";

function pointerStyle(dashboard: Dashboard, hit: Hit | undefined): string {
  if (!hit) return "default";
  return hit.part !== "path" && isDraggable(dashboard, hit) && !dashboard.editor.obstruction.value ? "move" : "pointer";
}

/** Shows what the pointer is over: its place on the plots, and its interval on the weight bar. */
export function hover(dashboard: Dashboard, hit: Hit | undefined, { at, reach }: Probe): void {
  const { view, stage } = dashboard;
  const onPath = hit?.part === "path" && hit.robotId === stage.robotId.value;
  const station = onPath ? stationNear(stage.track.value, at) : undefined;
  view.cursor.value = station && { within: "plan", time: station.time };
  view.pointerStyle.value = pointerStyle(dashboard, hit);
  const segments = stage.piece.value?.workings?.segments ?? [];
  const away = (index: number) => {
    const { a, b, radius, forbids } = segments[index];
    return forbids ? distanceToSegment(at, a, b) - radius : Infinity;
  };
  view.litSegment.value = cheapest(segments.keys(), away, reach);
}
