import { describe, expect, test } from "vitest";
import { turnBetween } from "../../src/geometry/angle.ts";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { SimulatedRobot } from "../../src/simulator/simulated-robot.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";

const DT = 0.01;
const origin = { x: 0, y: 0, heading: 0, speed: 0 };
const quarter = (start, apex, end) => conicSpan([start, apex, end], Math.SQRT1_2);
const corner = [straightSpan([0, 0], [4, 0]), quarter([4, 0], [5, 0], [5, 1]), straightSpan([5, 1], [5, 5])];

function drive(spans, settings = {}, { start = origin, zones = [], interrupt = undefined, ...noise } = {}) {
  const robot = new SimulatedRobot(resolveRobot(settings), start, noise);
  robot.follow({ status: "ok", spans, waypoints: [] }, zones);
  const steps = [];
  while (!robot.idle && steps.length < 10_000) {
    const before = robot.pose;
    if (interrupt?.(before)) robot.follow({ status: "failed" });
    robot.step(DT);
    const turnRate = turnBetween(before.heading, robot.pose.heading) / DT;
    const meanSpeed = (before.speed + robot.pose.speed) / 2;
    const acceleration = (robot.pose.speed - before.speed) / DT;
    steps.push({ ...robot.pose, turnRate, meanSpeed, acceleration, error: robot.trackingError });
  }
  const most = (measure) => Math.max(...steps.map(measure));
  return { steps, most, end: robot.pose, time: steps.length * DT };
}

const restingAt = (x, y, heading) => ({
  x: expect.closeTo(x),
  y: expect.closeTo(y),
  heading: expect.closeTo(heading),
  speed: 0,
});

describe("the simulated robot", () => {
  test("drives a path closely, within its limits, and nearly as quickly as they allow", () => {
    const settings = { maxSpeed: 2, maxAcceleration: 0.7, maxDeceleration: 1.5, maxLateralAcceleration: 0.8 };
    const { most, end, time } = drive(corner, settings);
    expect(end).toEqual(restingAt(5, 5, Math.PI / 2));
    expect(most(({ error }) => error)).toBeLessThan(0.002);
    expect(most(({ acceleration }) => acceleration)).toBeCloseTo(0.7, 6);
    expect(most(({ acceleration }) => -acceleration)).toBeLessThan(1.5 + 1e-9);
    expect(most(({ turnRate, meanSpeed }) => turnRate * meanSpeed)).toBeLessThan(0.8 + 1e-9);
    const quickest = quickestProfile(corner, resolveRobot(settings)).duration;
    expect(time / quickest).toSatisfy((ratio) => ratio > 1 && ratio < 1.12);
  });

  test("steers back to the path, no more sharply than it can turn", () => {
    const start = { ...origin, y: 0.2, heading: 0.4 };
    const { most, end } = drive([straightSpan([0, 0], [12, 0])], { minTurnRadius: 2 }, { start });
    expect(most(({ turnRate, meanSpeed }) => Math.abs(turnRate) - meanSpeed / 2)).toBeLessThan(1e-9);
    expect(most(({ y }) => y)).toBeGreaterThan(0.35);
    expect(end).toEqual(restingAt(12, 0, 0));
  });

  test("stops to change gear, backs round a bend, and turns on the spot the way that it is told", () => {
    const spans = [
      { ...straightSpan([0, 0], [3, 0]), stop: true },
      { ...quarter([3, 0], [1, 0], [1, 2]), reverse: true, stop: true },
      pivotSpan([1, 2], -Math.PI / 2, -1.5 * Math.PI),
      straightSpan([1, 2], [4, 2]),
    ];
    const { most, end } = drive(spans, { canReverse: true, maxAngularSpeed: 0.6 });
    expect(most(({ speed }) => -speed)).toBeGreaterThan(0.9);
    expect(most(({ turnRate }) => -turnRate)).toBeCloseTo(0.6, 6);
    expect(most(({ error }) => error)).toBeLessThan(0.002);
    expect(end).toEqual(restingAt(4, 2, 0));
  });

  test("faces one way and moves another, if it is holonomic", () => {
    const spans = corner.map((span, i) => ({ ...span, facing: [-0.5 * i, -0.5 * (i + 1)] }));
    const { most, end, steps } = drive(spans, { drive: "holonomic" });
    expect(end).toEqual({ ...restingAt(5, 5, -1.5), sideSpeed: 0 });
    expect(most(({ error }) => error)).toBeLessThan(0.003);
    expect(steps.find(({ x }) => x > 2)).toMatchObject({
      heading: expect.closeTo(-0.25, 1),
      sideSpeed: expect.closeTo(0.25, 1),
    });
  });

  test("is slow before it enters a zone", () => {
    const zones = [
      {
        id: "slow",
        maxSpeed: 0.3,
        polygon: [
          [2, -1],
          [2.5, -1],
          [2.5, 1],
          [2, 1],
        ],
      },
    ];
    const { most } = drive(corner, {}, { zones });
    expect(most(({ x, speed }) => (x >= 2 && x <= 2.5 ? speed : 0))).toBeCloseTo(0.3, 3);
  });

  test("brakes along its path after a failure", () => {
    const { end } = drive(corner, { maxLateralAcceleration: 2 }, { interrupt: ({ x }) => x >= 4 });
    expect(end).toMatchObject({ speed: 0, heading: expect.closeTo(0.5, 1) });
    expect(Math.hypot(end.x - 4, end.y - 1)).toBeCloseTo(1, 2);
  });

  test("is led astray by noise, alike for one seed", () => {
    const [first, again, other] = [1, 1, 2].map((seed) => drive(corner, {}, { noise: 0.02, seed }));
    expect(again.steps).toEqual(first.steps);
    expect(other.end).not.toEqual(first.end);
    expect(first.most(({ error }) => error)).toSatisfy((error) => error > 0.01 && error < 0.08);
  });
});
