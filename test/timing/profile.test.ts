import fc from "fast-check";
import { expect, test } from "vitest";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { sampleTrajectory } from "../../src/timing/trajectory.ts";
import { samplesOf } from "../support/oracle-path.ts";
import { anySpan, SEEDED } from "../support/spans.ts";

const along = (from, to) => straightSpan([from, 0], [to, 0]);
const profileOf = (spans, robot = {}, conditions = {}) => quickestProfile(spans, resolveRobot(robot), conditions);
const strip = (from, to, maxSpeed) => ({
  id: "zone",
  polygon: [
    [from, -9],
    [to, -9],
    [to, 9],
    [from, 9],
  ],
  maxSpeed,
});

const CORNERS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
  [1, 0],
];
const circle = [0, 2, 4, 6].map((i) => conicSpan(CORNERS.slice(i, i + 3), Math.SQRT1_2));

test("a straight speeds up, holds and brakes, each at its own limit", () => {
  const profile = profileOf([along(0, 10)], { maxSpeed: 2, maxAcceleration: 1, maxDeceleration: 4 });
  expect(profile.duration).toBeCloseTo(10 / 2 + 2 / 2 + 2 / 8, 12);
  expect(profile.atTime(1)).toMatchObject({ x: expect.closeTo(0.5, 9), speed: 1, acceleration: 1 });
  expect(profile.atDistance(0.5).time).toBeCloseTo(1, 12);
  expect(profile.atTime(99)).toMatchObject({ x: 10, speed: 0 });
});

test.each([
  [{ maxLateralAcceleration: 0.25 }, 0.5],
  [{ maxAngularSpeed: 0.2 }, 0.2],
  [{ trackWidth: 0.5 }, 0.8],
])("with %o a flying lap of the unit circle holds %d m/s", (robot, speed) => {
  expect(profileOf(circle, robot, { closed: true }).duration).toBeCloseTo((2 * Math.PI) / speed, 9);
});

test("a lap brakes across its seam for a stop just after it", () => {
  const lapTime = (stop) =>
    profileOf(
      circle.map((span, i) => ({ ...span, stop: i === stop })),
      { maxDeceleration: 0.2 },
      { closed: true },
    ).duration;
  for (const stop of [0, 1, 3]) expect(lapTime(stop)).toBeCloseTo(2 * Math.PI + 0.5 + 2.5, 9);
});

test("a gear change and a turn on the spot are made at rest", () => {
  const profile = profileOf([along(0, 1), { ...along(1, 0), reverse: true }, pivotSpan([0, 0], 0, 1)], {
    maxAngularSpeed: 0.5,
  });
  expect([1, 2, 3].map((span) => profile.before(span).time)).toEqual([2, 4, 6]);
  expect(profile.atTime(2.5)).toMatchObject({ speed: -0.5, acceleration: -1 });
  expect(profile.atTime(5)).toMatchObject({ speed: 0, heading: 0.5 });
});

test("in reverse too, the heading turns at speed times curvature", () => {
  const profile = profileOf([{ ...circle[0], reverse: true }]);
  const { speed, curvature, heading } = profile.atTime(0.5);
  expect((profile.atTime(0.5001).heading - heading) / 0.0001).toBeCloseTo(speed * curvature, 3);
});

test("the robot is slow before it enters a zone a micrometre deep, on a straight or a bend", () => {
  expect(profileOf([along(0, 10)], {}, { zones: [strip(5, 5.000001, 0.1)] }).atDistance(5).speed).toBeCloseTo(0.1, 6);
  const lap = profileOf(circle, {}, { zones: [strip(0.5, 0.500001, 0.1)], closed: true });
  for (const angle of [Math.PI / 3, (5 * Math.PI) / 3]) expect(lap.atDistance(angle).speed).toBeCloseTo(0.1, 4);
});

test("too fast a start brakes as hard as allowed, but is no excuse for a bend or an end", () => {
  const braking = profileOf([along(0, 10)], {}, { startSpeed: 3 });
  expect(braking).toMatchObject({ entrySpeed: 3, duration: 2 + 5.5 + 1 });
  expect(braking.atTime(1).speed).toBe(2);
  expect(profileOf([along(0, 4)], {}, { startSpeed: 3 }).admits(3)).toBe(false);
  expect(profileOf(circle, { maxSpeed: 5 }, { startSpeed: 1.1 }).admits(1.1)).toBe(false);
  expect(profileOf(circle, { maxSpeed: 5 }, { startSpeed: 1 }).admits(1)).toBe(true);
});

/** Forwards and backwards over dense samples. */
function quickestTime(span, maxSpeed) {
  const samples = samplesOf([span], 0.005);
  const step = (i) => samples[i].distance - samples[i - 1].distance;
  const speeds = samples.map(({ curvature }) => Math.min(maxSpeed, Math.abs(curvature) ** -0.5));
  speeds[0] = speeds[speeds.length - 1] = 0;
  for (let i = 1; i < speeds.length; i++) speeds[i] = Math.min(speeds[i], Math.sqrt(speeds[i - 1] ** 2 + 2 * step(i)));
  for (let i = speeds.length - 1; i > 0; i--)
    speeds[i - 1] = Math.min(speeds[i - 1], Math.sqrt(speeds[i] ** 2 + 2 * step(i)));
  return speeds.slice(1).reduce((time, speed, i) => time + (2 * step(i + 1)) / (speed + speeds[i]), 0);
}

test("any span is driven within its grip, and within 2.5% of the quickest", () => {
  fc.assert(
    fc.property(anySpan, (span) => {
      const profile = profileOf([span], { maxSpeed: 2 });
      const grip = sampleTrajectory(profile, 0.02).map(({ speed, curvature }) => speed * speed * Math.abs(curvature));
      expect(Math.max(...grip)).toBeLessThan(1 + 1e-6);
      expect(profile.duration / quickestTime(span, 2)).toSatisfy((ratio) => ratio > 0.999 && ratio < 1.025);
    }),
    SEEDED,
  );
});

test("a trajectory ends at the duration, and refuses more than five million samples", () => {
  const profile = profileOf([along(0, 1)]);
  expect(sampleTrajectory(profile, 0.75).map(({ time }) => time)).toEqual([0, 0.75, 1.5, 2]);
  expect(sampleTrajectory(profile, 1).map(({ time }) => time)).toEqual([0, 1, 2]);
  expect(sampleTrajectory(profile, 1e-7).error).toMatchObject({
    code: "limit-exceeded",
    message: expect.stringContaining("5,000,000"),
  });
  expect(sampleTrajectory(profile, 0).error.code).toBe("invalid-input");
});
