import { describeMessage } from "../../model/describe.ts";
import { ownMarksOf } from "../../model/scene.ts";
import { minBy } from "../../model/search.ts";
import type { Dashboard } from "../../state/dashboard.ts";
import type { Mark } from "../../state/recording.ts";
import { useGlance } from "../glance.ts";
import { useDashboard } from "../page.ts";

/** Marks of one kind that would overlap are shown as one. */
const SLOTS = 120;

function allMarks({ playback, viewModel }: Dashboard): readonly Mark[] {
  const isShown = ({ robotId }: Mark) => robotId === undefined || robotId === viewModel.robotId.value;
  if (playback.mode.value !== "preview") return playback.run.value.marks.value.filter(isShown);
  const waypoints = ownMarksOf(viewModel.plan.value);
  return [
    ...waypoints.map(({ id, time }): Mark => ({ time, kind: "waypoint", text: `Waypoint ${id}` })),
    ...viewModel.scenario.value.events.map(
      (event): Mark => ({ time: event.time, kind: "event", text: `When simulated: ${describeMessage(event)}` }),
    ),
  ];
}

/** The marks on the timeline, each with how far along it lies, from 0 to 1. */
function shownMarks(dashboard: Dashboard) {
  const [from, to] = dashboard.playback.range.peek();
  const inRange = allMarks(dashboard)
    .map((mark) => ({ ...mark, share: (mark.time - from) / (to - from) }))
    .filter(({ share }) => share >= 0 && share <= 1);
  // By slots of time that stay put while the run grows, so that no mark is replaced under the pointer.
  const slot = 2 ** Math.ceil(Math.log2((to - from) / SLOTS));
  const first = new Map(inRange.reverse().map((mark) => [`${mark.kind} ${Math.floor(mark.time / slot)}`, mark]));
  return [...first.values()].reverse();
}

export const markNear = (dashboard: Dashboard, share: number, hitRadius: number): Mark | undefined =>
  minBy(shownMarks(dashboard), (mark) => Math.abs(mark.share - share), hitRadius);

export function Marks() {
  const dashboard = useDashboard();
  useGlance(dashboard.playback.range);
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
