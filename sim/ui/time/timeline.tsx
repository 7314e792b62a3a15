import { useComputed } from "@preact/signals";
import { useRef } from "preact/hooks";
import { DRAG_STARTS_AFTER, HIT_RADIUS } from "../../gestures/gestures.ts";
import { hasRealRobot, isLive, silenceOf } from "../../model/scene.ts";
import { clamp } from "../../model/search.ts";
import { stopwatch } from "../../model/words.ts";
import { simulate } from "../../state/commands.ts";
import { RATES, type RecordedFile } from "../../state/playback.ts";
import { Button } from "../controls/button.tsx";
import { Select } from "../controls/choices.tsx";
import { useGlance } from "../glance.ts";
import { useDashboard } from "../page.ts";
import { Marks, markNear } from "./marks.tsx";

/** In seconds. A longer run is read in minutes. */
const LONG_RUN = 600;
/** In seconds. The server takes a robot that has been silent for this long to have gone. */
const GONE_AFTER = 5;

function Scrubber() {
  const dashboard = useDashboard();
  const { playback, view, viewModel } = dashboard;
  const bar = useRef<HTMLDivElement>(null);
  const pressedAt = useRef(0);
  const [from, to] = playback.range.value;
  const time = playback.time.value;
  const preview = playback.mode.value === "preview";
  const zero = preview ? 0 : playback.run.value.began;
  const cursor = view.cursor.value;
  const cursorTime = preview
    ? viewModel.cursorSample.value?.time
    : cursor?.within === "recording"
      ? cursor.time
      : undefined;
  const percent = (at: number) => `${(100 * (at - from)) / (to - from || 1)}%`;
  const [now, end] = [time - zero, to - zero];
  const reading = end < LONG_RUN ? `${now.toFixed(1)} / ${end.toFixed(1)} s` : `${stopwatch(now)} / ${stopwatch(end)}`;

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

function FileControls({ file }: { file: RecordedFile }) {
  const { playback } = useDashboard();
  const read = useGlance(file.read);
  return (
    <>
      {read < 1 && <progress value={read} aria-label={`Reading ${file.name}`} />}
      <Button label="Close the recording" look="primary" onClick={() => playback.reset()} />
    </>
  );
}

function Driving() {
  const dashboard = useDashboard();
  const { playback, session, journal } = dashboard;
  const mode = playback.mode.value;
  const running = useComputed(() => session.scene.value.simulation.running).value;
  const maySteer = useComputed(() => session.mirror.value?.maySteer).value;
  const real = useComputed(() => {
    const scene = session.scene.value;
    const robots = [...scene.robots.values()].filter(({ pose, simulated }) => pose && !simulated);
    if (robots.length === 0) return "none";
    return robots.every((robot) => (silenceOf(scene, robot) ?? 0) > GONE_AFTER) ? "gone" : "there";
  }).value;
  const isSimulated = useComputed(() => isLive(session.scene.value) && !hasRealRobot(session.scene.value)).value;
  const disabled = session.outage.value !== undefined;
  const offer = (label: string, act: () => unknown) => (
    <Button {...{ label, disabled }} look="outlined" onClick={act} />
  );

  /** It leaves the playhead where it is. */
  async function hold(): Promise<void> {
    const answer = await session.client.send({ type: "simulate", running: !running });
    if (answer.type === "error") journal.tell("error", answer.error.message);
  }

  const mayDrive = maySteer && real !== "there";
  return (
    <>
      {mode === "live" && real === "gone" && (
        <Button label="Preview" look="outlined" onClick={() => playback.preview()} />
      )}
      {mayDrive && isSimulated && mode === "live" && offer("End simulation", () => simulate(dashboard, false, true))}
      {mayDrive && isSimulated && offer(running ? "Hold" : "Resume", hold)}
      {mayDrive && !isSimulated && mode !== "replay" && offer("Simulate", () => simulate(dashboard, true))}
      {(mode === "replay" || (mode === "preview" && real !== "none")) && (
        <Button label="Go live" look="primary" onClick={() => playback.reset()} />
      )}
    </>
  );
}

export function Timeline() {
  const { playback } = useDashboard();
  const playing = playback.playing.value;
  return (
    <footer class={playback.mode.value}>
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
      <div class="row driving">{playback.file.value ? <FileControls file={playback.file.value} /> : <Driving />}</div>
    </footer>
  );
}
