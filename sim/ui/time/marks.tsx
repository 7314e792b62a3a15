import { describeMessage } from "../../model/describe.ts";
import { minBy } from "../../model/search.ts";
import type { Dashboard } from "../../state/dashboard.ts";
import type { Mark } from "../../state/recording.ts";
import { useDashboard } from "../page.ts";

/** Marks of one kind that would overlap are shown as one. */
const SLOTS = 80;

function allMarks({ playback, recording, viewModel }: Dashboard): readonly Mark[] {
  if (playback.mode.value !== "preview") return recording.marks.value;
  const waypoints = viewModel.plan.value?.waypoints ?? [];
  return [
    ...waypoints.map(({ id, time }): Mark => ({ time, kind: "waypoint", text: `Waypoint ${id}` })),
    ...viewModel.scenario.value.events.map(
      (event): Mark => ({ time: event.time, kind: "event", text: `When simulated: ${describeMessage(event)}` }),
    ),
  ];
}

/** The marks on the timeline, each with how far along it lies, from 0 to 1. */
function shownMarks(dashboard: Dashboard) {
  const [from, to] = dashboard.playback.range.value;
  const inRange = allMarks(dashboard)
    .map((mark) => ({ ...mark, share: (mark.time - from) / (to - from) }))
    .filter(({ share }) => share >= 0 && share <= 1);
  return [...new Map(inRange.map((mark) => [`${mark.kind} ${Math.round(mark.share * SLOTS)}`, mark])).values()];
}

export const markNear = (dashboard: Dashboard, share: number, hitRadius: number): Mark | undefined =>
  minBy(shownMarks(dashboard), (mark) => Math.abs(mark.share - share), hitRadius);

export function Marks() {
  const dashboard = useDashboard();
  return (
    <div class="marks">
      {shownMarks(dashboard).map(({ kind, time, text, share }) => (
        <button
          key={`${kind} ${time}`}
          type="button"
          class={`mark ${kind}`}
          style={{ left: `${share * 100}%` }}
          title={text}
          aria-label={text}
          onClick={() => dashboard.playback.seek(time)}
        />
      ))}
    </div>
  );
}
