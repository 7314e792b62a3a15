import { afterEach, expect, test, vi } from "vitest";
import { EMPTY_SCENE } from "../../sim/model/scene.ts";
import { Recording } from "../../sim/state/recording.ts";
import { openDashboard } from "../support/dashboard.ts";

afterEach(() => vi.useRealTimers());

const STRAIGHT = {
  waypoints: [
    [0, 0],
    [10, 0],
  ],
};

async function driveForThreeSeconds() {
  vi.useFakeTimers({ now: 1_000_000 });
  const opened = await openDashboard(STRAIGHT);
  for (const x of [0, 1, 2, 3]) {
    vi.setSystemTime(1_000_000 + x * 1000);
    opened.server.accept({ type: "pose", x, y: 0, heading: 0, speed: 1 });
    if (x === 2)
      opened.server.accept({ type: "obstacle.set", obstacle: { id: "box", circle: { center: [5, 5], radius: 1 } } });
  }
  return opened;
}

test("a preview plays at its rate, and stops or loops at the end", async () => {
  const { playback, viewModel } = await openDashboard(STRAIGHT);
  playback.rate.value = 2;
  playback.toggle();
  playback.advance(1.5);
  // One second and half a metre to reach 1 m/s, then two seconds at that speed.
  expect(viewModel.markers.value[0].pose.x).toBeCloseTo(2.5, 2);
  playback.advance(10);
  expect([playback.playing.value, playback.time.value]).toEqual([false, expect.closeTo(11, 1)]);
  playback.loop.value = true;
  playback.toggle();
  playback.advance(6);
  expect([playback.playing.value, playback.time.value]).toEqual([true, 0]);
});

test("an edit neither unpauses nor moves the playhead", async () => {
  const { playback, hand, server } = await openDashboard(STRAIGHT);
  playback.step(2);
  await hand.drag([10, 0], [9, 1]);
  server.plan();
  playback.advance(1);
  expect([playback.playing.value, playback.time.value]).toEqual([false, 2]);
});

test("scrubbing back shows the world as it was, and stays there until told to go live", async () => {
  const { playback, viewModel, server, editor, recording } = await driveForThreeSeconds();
  expect(playback.mode.value).toBe("live");
  expect(recording.marks.value).toEqual([{ time: 1002, kind: "event", text: "Obstacle box set" }]);
  playback.seek(1001.5);
  server.accept({ type: "pose", x: 4, y: 0, heading: 0, speed: 1 });
  expect([playback.mode.value, viewModel.markers.value[0].pose.x, viewModel.scenario.value.obstacles]).toEqual([
    "replay",
    1,
    [],
  ]);
  expect(viewModel.picture.value.trail).toEqual([
    [0, 0],
    [1, 0],
  ]);
  expect(editor.obstruction.value).toMatch(/Go live/);
  playback.reset();
  vi.advanceTimersByTime(16);
  expect([playback.mode.value, viewModel.markers.value[0].pose.x]).toEqual(["live", 4]);
});

test("a flood of poses is shown a frame at a time, ending with the last", async () => {
  const { server, viewModel } = await driveForThreeSeconds();
  const shown = [];
  viewModel.markers.subscribe(([{ pose }]) => shown.push(pose.x));
  for (let x = 4; x <= 100; x++) server.accept({ type: "pose", x, y: 0, heading: 0, speed: 1 });
  vi.advanceTimersByTime(16);
  expect(shown).toEqual([3, 100]);
});

test("a robot that falls silent shows its age and is not moved on", async () => {
  const { viewModel, session } = await driveForThreeSeconds();
  expect(viewModel.markers.value[0].age).toBeUndefined();
  vi.setSystemTime(1_005_000);
  session.tick();
  expect(viewModel.markers.value[0]).toMatchObject({ age: 2, pose: { x: 3 } });
});

test("a recording keeps five minutes, or less where much happens", () => {
  const recording = new Recording();
  for (let time = 0; time <= 1000; time++) recording.record({ ...EMPTY_SCENE, time });
  expect(recording.range.value).toEqual([700, 1000]);
  for (let tick = 1; tick <= 2000; tick++) {
    recording.mark({ time: 1000 + tick / 16, kind: "replan", text: "" });
    recording.record({ ...EMPTY_SCENE, time: 1000 + tick / 16 });
  }
  expect(recording.marks.value).toHaveLength(1000);
  expect(recording.range.value[0]).toBe(recording.marks.value[0].time);
});

test("in a large live fleet, only the chosen robot's plans are asked for in detail", async () => {
  const { server, view } = await openDashboard(STRAIGHT);
  const focus = () => server.received.findLast(({ type }) => type === "subscribe").focus;
  const pose = { type: "pose", x: 0, y: 0, heading: 0 };
  for (let i = 0; i < 9; i++) server.accept({ type: "robot.set", robotId: `tug-${i}`, robot: {} });
  expect(focus()).toBeUndefined();
  server.accept(pose);
  expect(focus()).toBe("default");
  view.robotId.value = "tug-3";
  server.accept({ ...pose, robotId: "tug-3" });
  expect(focus()).toBe("tug-3");
});
