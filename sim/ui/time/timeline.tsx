import { useComputed } from "@preact/signals";
import { useRef } from "preact/hooks";
import { DRAG_STARTS_AFTER, HIT_RADIUS } from "../../gestures/gestures.ts";
import { hasRealRobot } from "../../model/scene.ts";
import { clamp } from "../../model/search.ts";
import { simulate } from "../../state/commands.ts";
import { RATES } from "../../state/playback.ts";
import { Button } from "../controls/button.tsx";
import { Select } from "../controls/choices.tsx";
import { useDashboard } from "../page.ts";
import { Marks, markNear } from "./marks.tsx";

function Scrubber() {
  const dashboard = useDashboard();
  const { playback, view, recording, viewModel } = dashboard;
  const bar = useRef<HTMLDivElement>(null);
  const pressedAt = useRef(0);
  const [from, to] = playback.range.value;
  const time = playback.time.value;
  const preview = playback.mode.value === "preview";
  const zero = preview ? 0 : recording.began;
  const cursor = view.cursor.value;
  const cursorTime = preview
    ? viewModel.cursorSample.value?.time
    : cursor?.within === "recording"
      ? cursor.time
      : undefined;
  const percent = (at: number) => `${(100 * (at - from)) / (to - from || 1)}%`;
  const reading = `${(time - zero).toFixed(1)} / ${(to - zero).toFixed(1)} s`;

  function shareAt(clientX: number): number {
    const { left = 0, width = 1 } = bar.current?.getBoundingClientRect() ?? {};
    return (clientX - left) / width;
  }

  function point({ clientX }: PointerEvent): void {
    view.cursor.value = {
      within: preview ? "plan" : "recording",
      time: from + clamp(shareAt(clientX), 0, 1) * (to - from),
    };
  }

  /** Marks of a finger's size would cover the slider, so a tap on the slider goes to a mark within reach. */
  function release({ clientX, pointerType }: PointerEvent): void {
    if (pointerType !== "touch" || Math.abs(clientX - pressedAt.current) > DRAG_STARTS_AFTER) return;
    const share = shareAt(clientX);
    const mark = markNear(dashboard, share, shareAt(clientX + HIT_RADIUS.touch) - share);
    if (mark) playback.seek(mark.time);
  }

  return (
    <>
      <div
        ref={bar}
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
          onPointerDown={({ clientX }) => (pressedAt.current = clientX)}
          onPointerUp={release}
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
