import fc from "fast-check";
import { expect, test } from "vitest";
import { osculatingSpline } from "../../src/curves/osculating/spline.ts";
import { curvatureAt, lengthBetween } from "../../src/geometry/bezier.ts";
import { pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { SpanGauge } from "../../src/geometry/span-gauge.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { pathAfter } from "../../src/replan/repair/cut.ts";
import { brakingDistance } from "../../src/timing/kinematics.ts";
import { SpeedProfile } from "../../src/timing/profile.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { sampleTrajectory } from "../../src/timing/trajectory.ts";
import { verifyProfile } from "../../src/verify/speed-profile.ts";
import { brokenLimits } from "../support/smoothness.ts";
import { anyPoint, anySpan, between, SEEDED } from "../support/spans.ts";

const RUNS = 10;
const line = (length) => [straightSpan([0, 0], [length, 0])];
const zone = (from, to, maxSpeed) => ({
  id: "slow",
  polygon: [
    [from, -1],
    [to, -1],
    [to, 1],
    [from, 1],
  ],
  maxSpeed,
});
const robot = resolveRobot({ maxSpeed: 1.5, maxJerk: 2 });

test("a straight takes the time of the closed forms", () => {
  expect(quickestProfile(line(20), robot).duration).toBeCloseTo(20 / 1.5 + 1.5 + 0.5, 9);
  expect(quickestProfile(line(0.2), { ...robot, maxJerk: 1 }).duration).toBeCloseTo(4 * Math.cbrt(0.1), 9);
  // Each change between 1.5 and 0.5 m/s takes 1.5 s and 1.5 m, and is over at the zone's edge.
  const slowed = quickestProfile(line(20), robot, { zones: [zone(8, 11, 0.5)] });
  expect(slowed.duration).toBeCloseTo(2 * 2 + 2 * 1.5 + 3 / 0.5 + 11 / 1.5, 9);
});

test("a turn on the spot speeds up and slows down", () => {
  const turning = resolveRobot({ maxAngularSpeed: 1, maxAngularAcceleration: 0.5 });
  const profile = quickestProfile([pivotSpan([0, 0], 0, -3)], turning);
  expect(profile.duration).toBeCloseTo(3 + 2, 9);
  expect(profile.atTime(1)).toMatchObject({ heading: expect.closeTo(-0.25, 9), turnRate: -0.5, span: 0 });
  expect(quickestProfile([pivotSpan([0, 0], 0, 0.5)], turning).duration).toBeCloseTo(2, 9);
});

test("the braking distance is the shortest straight that a robot can enter", () => {
  expect(brakingDistance(robot, 1.5)).toBeCloseTo(1.5, 9);
  for (const [startSpeed, startAcceleration] of [
    [1.5, 0],
    [1, 1],
    [1, -1],
    [-0.2, -0.5],
  ]) {
    const distance = brakingDistance(robot, startSpeed, startAcceleration);
    const admits = (length) =>
      quickestProfile(line(length), robot, { startSpeed, startAcceleration }).admits(startSpeed);
    expect([admits(0.97 * distance), admits(distance), admits(1.1 * distance)]).toEqual([false, true, true]);
  }
});

test("a start that is too fast for a zone brakes as hard as its jerk allows", () => {
  const conditions = { zones: [zone(-1, 5, 0.5)], startSpeed: 1.5, startAcceleration: 0 };
  const profile = quickestProfile(line(20), robot, conditions);
  expect(verifyProfile(line(20), profile, robot, conditions)).toEqual({ tooFast: true });
  expect(profile.atTime(1.5).speed).toBeCloseTo(0.5, 9);
  const lazy = quickestProfile(line(20), { ...robot, maxDeceleration: 0.5 }, conditions);
  expect(verifyProfile(line(20), lazy, robot, conditions).what).toMatch(/speed in a zone/);
});

test("the bounds on the slope of curvature hold", () => {
  fc.assert(
    fc.property(anySpan, between(0.01, 0.97), (span, t) => {
      const [low, high] = new SpanGauge(span).slopeRange(t, t + 0.02);
      const slope =
        (curvatureAt(span, t + 0.015) - curvatureAt(span, t + 0.005)) / lengthBetween(span, t + 0.005, t + 0.015);
      const rounding = 1e-6 * (1 + Math.abs(slope));
      expect(Number.isNaN(slope) || (slope >= low - rounding && slope <= high + rounding)).toBe(true);
    }),
    SEEDED,
  );
});

const bend = osculatingSpline([
  [0, 0],
  [4, 0],
  [6, 2],
  [6, 6],
  [9, 8],
]);

test.each([
  ["maxJerk", 2, /jerk/],
  ["maxAngularAcceleration", 0.3, /angular acceleration/],
  ["maxCurvatureRate", 0.2, /rate of steering/],
])("a profile that was made for a higher %s is refused", (key, limit, message) => {
  const strict = resolveRobot({ maxSpeed: 1.5, [key]: limit });
  const flawOf = (timed) => verifyProfile(bend, quickestProfile(bend, timed), strict, {}).what;
  expect(flawOf(strict)).toBeUndefined();
  expect(flawOf({ ...strict, [key]: 1.2 * limit })).toMatch(message);
  expect(flawOf({ ...strict, [key]: undefined })).toBeDefined();
});

test("jumps in acceleration and in the rate of turn are refused", () => {
  const coasting = quickestProfile(line(20), robot, { startSpeed: 1, startAcceleration: 0 });
  expect(verifyProfile(line(20), coasting, robot, { startSpeed: 1, startAcceleration: 0.3 }).what).toMatch(
    /acceleration/,
  );
  const pivot = [pivotSpan([0, 0], 0, 1)];
  const even = new SpeedProfile(pivot, quickestProfile(pivot, robot).cells);
  expect(verifyProfile(pivot, even, { ...robot, maxAngularAcceleration: 9 }, {}).what).toMatch(/rate of turn/);
});

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const decades = (low, high) => between(low, high).map((power) => 10 ** power);
const anyRobot = fc
  .record({
    maxSpeed: decades(-0.3, 0.7),
    maxAcceleration: decades(-0.7, 0.7),
    maxDeceleration: decades(-0.7, 0.7),
    maxJerk: maybe(decades(-1, 1.5)),
    maxAngularAcceleration: maybe(decades(-1, 1)),
    maxCurvatureRate: maybe(decades(-0.7, 1)),
  })
  .filter((limits) => limits.maxJerk ?? limits.maxAngularAcceleration ?? limits.maxCurvatureRate)
  .map(resolveRobot);
const anyDrive = fc.record({
  points: fc.uniqueArray(fc.tuple(fc.integer({ min: -5, max: 5 }), fc.integer({ min: -5, max: 5 })), {
    minLength: 3,
    maxLength: 5,
    selector: String,
  }),
  stop: fc.nat(20),
  closed: fc.boolean(),
  zones: fc.array(
    fc.record({ polygon: fc.array(anyPoint, { minLength: 3, maxLength: 4 }), maxSpeed: decades(-0.7, 0.3) }),
    { maxLength: 2 },
  ),
});

test("any drive keeps every limit, and can be taken up again from any of its states", () => {
  fc.assert(
    fc.property(anyDrive, anyRobot, between(0.02, 0.98), ({ points, stop, closed, zones }, limits, share) => {
      const spans = osculatingSpline(points, { closed }).map((span, i) => ({ ...span, stop: i === stop }));
      const profile = quickestProfile(spans, limits, { zones, closed });
      expect(verifyProfile(spans, profile, limits, { zones, closed })).toEqual({ tooFast: false });
      expect(brokenLimits(sampleTrajectory(profile, Math.max(0.02, profile.duration / 1000)), limits)).toEqual([]);
      if (closed) return;
      const { span, parameter, speed, acceleration } = profile.atTime(share * profile.duration);
      const rest = pathAfter({ spans, marks: [] }, { span, t: parameter }, 0).spans;
      const conditions = { zones, startSpeed: speed, startAcceleration: acceleration };
      const again = quickestProfile(rest, limits, conditions);
      expect(verifyProfile(rest, again, limits, conditions).what).toBeUndefined();
      expect(again.admits(speed)).toBe(true);
    }),
    { ...SEEDED, numRuns: RUNS },
  );
});

test("whatever the start, the profile is lawful", () => {
  fc.assert(
    fc.property(
      anyDrive,
      anyRobot,
      decades(-2, 0.8),
      maybe(between(-3, 3)),
      ({ points, zones }, limits, startSpeed, startAcceleration) => {
        const [spans, conditions] = [osculatingSpline(points), { zones, startSpeed, startAcceleration }];
        expect(
          verifyProfile(spans, quickestProfile(spans, limits, conditions), limits, conditions).what,
        ).toBeUndefined();
      },
    ),
    { ...SEEDED, numRuns: RUNS },
  );
});

test("the crawl through a very steep ramp ends with the ramp", () => {
  const robot = resolveRobot({ maxSpeed: 1.5, maxAcceleration: 1.4, maxAngularAcceleration: 0.3 });
  // The curvature rises to 5 /m within 3 mm, which allows about 0.01 m/s. That would be 5 minutes for the rest.
  const spans = [
    {
      points: [
        [0, 0],
        [0.0012, 0],
        [0.002, 0],
        [0.003, 7.5e-6],
      ],
      weights: [1, 1, 1, 1],
    },
    {
      points: [
        [0.003, 7.5e-6],
        [0.203, 7.5e-6],
        [0.203, 0.2],
      ],
      weights: [1, Math.SQRT1_2, 1],
    },
    {
      points: [
        [0.203, 0.2],
        [0.203, 3],
      ],
      weights: [1, 1],
    },
  ];
  const profile = quickestProfile(spans, robot);
  expect(verifyProfile(spans, profile, robot, {})).toEqual({ tooFast: false });
  expect(profile.duration).toBeLessThan(15);
});
