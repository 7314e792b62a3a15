import { afterEach, expect, test, vi } from "vitest";
import { fleetRowsOf } from "../../sim/model/fleet.ts";
import { EMPTY_SCENE } from "../../sim/model/scene.ts";
import { LagMeter } from "../../sim/state/lag.ts";
import { Recording } from "../../sim/state/recording.ts";
import { openDashboard } from "../support/dashboard.ts";

afterEach(() => vi.useRealTimers());

const disc = (id, center, more = {}) => ({
  type: "obstacle.set",
  obstacle: { id, circle: { center, radius: 0.2 }, ...more },
});
const LANE = {
  robot: { radius: 0.2 },
  obstacles: [disc("post", [5, 1]).obstacle],
  waypoints: [
    [0, 0],
    [10, 0],
  ],
};
const pose = (more = {}) => ({ type: "pose", x: 0, y: 0, heading: 0, speed: 0, ...more });

test.each([
  ["a solid on the path", disc("box", [5, 0]), "Planning…"],
  ["a solid within the proven gap", disc("box", [3, 0.8]), "Planning…"],
  ["a solid whose own margin reaches the path", disc("box", [3, 5], { margin: 5 }), "Planning…"],
  ["a larger body", { type: "robot.set", robot: { radius: 0.9 } }, "Planning…"],
  [
    "a boundary",
    {
      type: "settings.set",
      settings: {
        boundary: [
          [-1, -1],
          [4, -1],
          [4, 1],
        ],
      },
    },
    "Planning…",
  ],
  ["a solid beyond the proven gap", disc("box", [3, 5]), "Proven clear"],
  ["the removal of a solid", { type: "obstacle.remove", id: "post" }, "Proven clear"],
  ["another robot", { type: "robot.set", robotId: "tug", robot: {} }, "Proven clear"],
])("after %s, and before its plan, the verdict is right", async (_, message, words) => {
  const { server, viewModel } = await openDashboard(LANE);
  server.accept(message);
  expect(viewModel.verdict.value.words).toBe(words);
});

test("a plan vouches only for the edits that it answers, and one that the page has yet to send counts too", async () => {
  const { server, viewModel, editor } = await openDashboard(LANE);
  const { plan } = viewModel.scene.value.robots.get("default");
  server.accept(disc("far", [3, 5]));
  server.accept(disc("box", [5, 0]));
  server.say({ type: "plan", robotId: "default", revision: 1, plan });
  server.say({ type: "planned", revision: 1 });
  expect(viewModel.verdict.value.words).toBe("Planning…");
  server.plan();
  expect(viewModel.verdict.value.words).toBe("Proven clear");
  void editor.edit(disc("crate", [8, 0]));
  expect(viewModel.verdict.value.words).toBe("Planning…");
});

test("what was set once with a velocity moves on, by the server's count where it gives one", async () => {
  vi.useFakeTimers({ now: 1_000_000 });
  const { server, viewModel, session } = await openDashboard(LANE);
  const drawnAt = () => viewModel.picture.value.scene.scenario.obstacles[1].circle.center;
  server.accept(pose());
  server.accept(disc("cart", [0, 5], { velocity: [2, 0] }));
  vi.setSystemTime(1_003_000);
  session.tick();
  expect(drawnAt()).toEqual([6, 5]);
  server.say({ type: "heartbeat", simulation: { running: false, time: 0 }, ages: [["cart", 4]] });
  expect(drawnAt()).toEqual([8, 5]);
});

test("a wait of over 30 s is trouble, and comes first in the list", async () => {
  const { viewModel } = await openDashboard({ ...LANE, robots: [{ id: "tug", waypoints: LANE.waypoints }] });
  const scene = viewModel.scene.value;
  const tug = { ...scene.robots.get("default"), robotId: "tug", pose: pose(), waitingFor: ["default"] };
  const after = (waited) =>
    fleetRowsOf({
      ...scene,
      robots: new Map(scene.robots).set("tug", tug),
      provenIn: new Map([...scene.provenIn, ["tug", scene.scenario]]),
      waitingSince: new Map([["tug", scene.time - waited]]),
    });
  expect(after(29).map(({ words }) => words)).toEqual(["Proven clear", "Waits for default"]);
  expect(after(31.5).map(({ words }) => words)).toEqual(["Waits for default, 31 s", "Proven clear"]);
});

test("lag is measured whatever the two clocks read, and grows while no heartbeat comes", () => {
  const meter = new LagMeter();
  meter.beat(5000, 10.3);
  meter.beat(5001, 11);
  expect(meter.lagAt(11.9)).toBe(0);
  meter.beat(5002, 14);
  expect([meter.lagAt(14), meter.lagAt(17)]).toEqual([expect.closeTo(2), expect.closeTo(4)]);
});

test("a moment that is watched outlasts any run, in bounded memory", () => {
  const recording = new Recording();
  for (let tick = 0; tick < 40_000; tick++) recording.record({ ...EMPTY_SCENE, time: tick / 10 }, 12);
  expect([recording.range.value, recording.sceneAt(12).time, recording.sceneAt(12.11).time]).toEqual([
    [0, 3999.9],
    12,
    12.1,
  ]);
  expect(new Set(Array.from({ length: 40_000 }, (_, tick) => recording.sceneAt(tick / 10))).size).toBeLessThan(12_002);
});
