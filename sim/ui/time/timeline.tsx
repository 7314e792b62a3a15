import { useComputed } from "@preact/signals";
import { describeMessage } from "../../model/describe.ts";
import { hasRealRobot } from "../../model/scene.ts";
import { clamp } from "../../model/search.ts";
import { simulate } from "../../state/commands.ts";
import type { Dashboard } from "../../state/dashboard.ts";
import { RATES } from "../../state/playback.ts";
import type { Mark } from "../../state/recording.ts";
import { Button } from "../controls/button.tsx";
import { Select } from "../controls/choices.tsx";
import { useDashboard } from "../page.ts";

/** Marks of one kind that would overlap are shown as one. */
const SLOTS = 80;

function marksOf({ playback, recording, stage }: Dashboard): readonly Mark[] {
  if (playback.mode.value !== "preview") return recording.marks.value;
  const waypoints = stage.plan.value?.waypoints ?? [];
  return [
    ...waypoints.map(({ id, time }): Mark => ({ time, kind: "waypoint", text: `Waypoint ${id}` })),
    ...stage.scenario.value.events.map(
      (event): Mark => ({ time: event.time, kind: "event", text: `When simulated: ${describeMessage(event)}` }),
    ),
  ];
}

function Marks() {
  const dashboard = useDashboard();
  const { playback } = dashboard;
  const [from, to] = playback.range.value;
  const shareOf = ({ time }: Mark) => (time - from) / (to - from);
  const inRange = marksOf(dashboard).filter((mark) => shareOf(mark) >= 0 && shareOf(mark) <= 1);
  const shown = new Map(inRange.map((mark) => [`${mark.kind} ${Math.round(shareOf(mark) * SLOTS)}`, mark]));
  return (
    <div class="marks">
      {[...shown.values()].map((mark) => (
        <button
          key={`${mark.kind} ${mark.time}`}
          type="button"
          class={`mark ${mark.kind}`}
          style={{ left: `${shareOf(mark) * 100}%` }}
          title={mark.text}
          aria-label={mark.text}
          onClick={() => playback.seek(mark.time)}
        />
      ))}
    </div>
  );
}

function Scrubber() {
  const { playback, view, recording, stage } = useDashboard();
  const [from, to] = playback.range.value;
  const time = playback.time.value;
  const preview = playback.mode.value === "preview";
  const zero = preview ? 0 : recording.began;
  const cursor = view.cursor.value;
  const cursorTime = preview
    ? stage.cursorStation.value?.time
    : cursor?.within === "recording"
      ? cursor.time
      : undefined;
  const percent = (at: number) => `${(100 * (at - from)) / (to - from || 1)}%`;
  const reading = `${(time - zero).toFixed(1)} / ${(to - zero).toFixed(1)} s`;

  function point({ clientX, currentTarget }: PointerEvent & { currentTarget: HTMLElement }): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    view.cursor.value = {
      within: preview ? "plan" : "recording",
      time: from + clamp((clientX - left) / width, 0, 1) * (to - from),
    };
  }

  return (
    <>
      <div
        class="scrubber"
        style={{ "--played": percent(time) }}
        onPointerMove={point}
        onPointerLeave={() => (view.cursor.value = undefined)}
      >
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={reading}
          min={0}
          max={to - from}
          step="any"
          value={time - from}
          disabled={to <= from}
          onInput={({ currentTarget }) => playback.seek(from + currentTarget.valueAsNumber)}
        />
        {cursorTime !== undefined && <div class="needle" style={{ left: percent(cursorTime) }} />}
        <Marks />
      </div>
      <output class="clock" aria-label="Clock" aria-live="off">
        {reading}
      </output>
    </>
  );
}

function Driving() {
  const dashboard = useDashboard();
  const { playback, session } = dashboard;
  const mode = playback.mode.value;
  const running = useComputed(() => session.scene.value.simulation.running).value;
  const mayDrive = useComputed(() => session.mirror.value?.maySteer && !hasRealRobot(session.scene.value)).value;
  if (mode === "replay") return <Button label="Go live" look="primary" onClick={() => playback.reset()} />;
  if (!mayDrive) return null;
  const disabled = session.outage.value !== undefined;
  return (
    <>
      {mode === "live" && (
        <Button
          label="End simulation"
          look="outlined"
          disabled={disabled}
          onClick={() => simulate(dashboard, false, true)}
        />
      )}
      <Button
        label={running ? "Hold" : mode === "live" ? "Resume" : "Simulate"}
        look="outlined"
        disabled={disabled}
        onClick={() => simulate(dashboard, !running)}
      />
    </>
  );
}

export function Timeline() {
  const { playback } = useDashboard();
  const playing = playback.playing.value;
  return (
    <footer>
      <Button label="To the start" icon="rewind" onClick={() => playback.seek(-Infinity)} />
      <Button
        label={playing ? "Pause" : "Play"}
        icon={playing ? "pause" : "play"}
        shortcut="Space"
        look="primary"
        onClick={() => playback.toggle()}
      />
      <Button
        label="Loop"
        icon="loop"
        pressed={playback.loop.value}
        onClick={() => (playback.loop.value = !playback.loop.value)}
      />
      <Select<number>
        label="Rate"
        unlabelled
        value={playback.rate.value}
        options={RATES}
        text={(rate) => `${rate}×`}
        onChange={(rate) => (playback.rate.value = rate)}
      />
      <Scrubber />
      <div class="row driving">
        <Driving />
      </div>
    </footer>
  );
}
