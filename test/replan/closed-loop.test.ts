import { afterEach, expect, test, vi } from "vitest";
import { replay } from "../../src/simulator/replay.ts";
import { Planner } from "../../src/stream/planner.ts";
import { box, scenarioOf, set } from "../support/live.ts";
import { BODIES } from "../support/standing.ts";

const ROUGH = { noise: 0.02, jitter: 0.01, lag: 0.1, frames: 10 };

afterEach(() => vi.restoreAllMocks());

function silenceFollowing() {
  const { edit } = Planner.prototype;
  vi.spyOn(Planner.prototype, "edit").mockImplementation(function (message, origin) {
    return edit.call(this, { ...message, following: undefined }, origin);
  });
}

test.each([
  ["car", true],
  ["car", false],
  ["forklift", true],
  ["cart", false],
])("a %s (following: %s) docks past a late pallet with noise, lag and sensor frames", (body, follows) => {
  if (!follows) silenceFollowing();
  const scenario = scenarioOf({
    robot: BODIES[body],
    waypoints: [
      { x: 0, y: 0, heading: 0 },
      { id: "dock", x: 9, y: 0, heading: -0.3, approach: 0.7 },
    ],
    events: [{ time: 2, ...set(box("pallet", 5.5, 0.2, 0.6, 0.6)) }],
  });
  const { status, plans, replans, robots } = replay(scenario, { ...ROUGH, seed: 3 });
  expect([status, plans.filter((plan) => plan.status !== "ok")]).toEqual(["ok", []]);
  expect(robots[0].distance).toBeLessThan(10);
  expect(replans).toSatisfy((count) => (follows ? count <= 3 : count > 30));
});
