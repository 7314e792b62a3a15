import { expect, test } from "vitest";
import { plan } from "../../src/index.ts";
import { apply } from "../../src/model/apply.ts";
import { Simulation } from "../../src/simulator/simulation.ts";
import { post, scenarioOf, set } from "../support/live.ts";

const floor = {
  waypoints: [
    [0, 0],
    [30, 0],
  ],
  obstacles: [post("mapped", 1, 2, 0.2)],
};

/** Each message that reaches the planner in 5 s, with when it does and where the robot truly is by then. */
function messagesOf(imperfections, events = []) {
  let scenario = scenarioOf({ ...floor, events });
  const simulation = new Simulation(scenario, imperfections);
  simulation.follow("default", plan(floor), scenario, 7);
  return Array.from({ length: 100 }).flatMap(() =>
    simulation.step(0.05, scenario).map((message) => {
      scenario = apply(scenario, message);
      return { ...message, now: simulation.time, truth: simulation.robots.get("default").pose };
    }),
  );
}

test("a pose says when it was measured and which plan is driven, and comes late by the lag", () => {
  const poses = messagesOf({ lag: 0.2 });
  expect(poses).toHaveLength(96);
  expect(poses[0]).toMatchObject({ time: 0.05, following: 7, now: expect.closeTo(0.25) });
  expect(poses.at(-1).truth.x - poses.at(-1).x).toBeCloseTo(0.2);
});

test("jitter is new in each pose, and noise wanders", () => {
  const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
  const errorsOf = (imperfections) => messagesOf(imperfections).map(({ y, truth }) => y - truth.y);
  const steps = (errors) => errors.slice(1).map((error, i) => error - errors[i]);
  const white = errorsOf({ jitter: 0.02 });
  expect(rms(white)).toSatisfy((size) => size > 0.015 && size < 0.025);
  expect(rms(steps(white))).toBeGreaterThan(0.02);
  expect(rms(steps(errorsOf({ noise: 0.02 })))).toSatisfy((size) => size > 0 && size < 0.006);
});

test("frames hold what is in range and not mapped, misplaced by the error in the pose", () => {
  const events = [post("near", 3, 2, 0.2), post("far", 25, 2, 0.2)].map((obstacle) => ({ time: 1, ...set(obstacle) }));
  const frames = messagesOf({ frames: 4, jitter: 0.01 }, events).filter(({ type }) => type === "obstacles.set");
  expect(frames.map(({ obstacles }) => obstacles.length)).toEqual([...Array(4).fill(0), ...Array(16).fill(1)]);
  const misses = frames
    .slice(4)
    .map(({ obstacles: [{ circle }] }) => Math.hypot(circle.center[0] - 3, circle.center[1] - 2));
  expect(misses.every((miss) => miss > 0 && miss < 0.08)).toBe(true);
});
