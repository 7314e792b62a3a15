import fc from "fast-check";
import { expect, test } from "vitest";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { bendLimit, CONSTRAINTS, radiusForSpeed } from "../../src/timing/constraints.ts";
import { SpeedProfile } from "../../src/timing/profile.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { verifyProfile } from "../../src/verify/speed-profile.ts";
import { anyPoint, anySpan, between, SEEDED } from "../support/spans.ts";

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const decades = (low, high) => between(low, high).map((power) => 10 ** power);
const anyRobot = fc
  .record({
    maxSpeed: decades(-1, 1.5),
    maxAcceleration: decades(-1.5, 1.5),
    maxDeceleration: decades(-1.5, 1.5),
    maxLateralAcceleration: decades(-1, 1),
    maxAngularSpeed: maybe(decades(-1, 1)),
    trackWidth: maybe(between(0.1, 2)),
  })
  .map(resolveRobot);
const anyZone = fc.record({ polygon: fc.array(anyPoint, { minLength: 3, maxLength: 6 }), maxSpeed: decades(-2, 1) });
const anyMove = fc.oneof(
  anySpan,
  fc.tuple(anySpan, decades(-7, 3)).map(([span, size]) => ({
    ...span,
    points: span.points.map(([x, y]) => [x * size, y * size]),
  })),
  anySpan.map((span) => ({ ...span, stop: true })),
  between(-6, 6).map((turn) => pivotSpan([0, 0], 0, turn)),
);

test("the quickest profile always passes, whatever the robot, the zones and the start", () => {
  const conditions = fc.record({
    zones: fc.array(anyZone, { maxLength: 4 }),
    startSpeed: maybe(decades(-3, 1.5)),
    closed: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(anyMove, { minLength: 1, maxLength: 4 }), anyRobot, conditions, (spans, robot, given) => {
      expect(verifyProfile(spans, quickestProfile(spans, robot, given), robot, given).what).toBeUndefined();
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("each constraint's speed limit is where its demand meets what it allows", () => {
  fc.assert(
    fc.property(anyRobot, decades(-2, 2), (robot, curvature) => {
      const rules = { zoneLimit: 0.3 };
      for (const { maxSpeed, demand, allowed } of CONSTRAINTS) {
        const speed = maxSpeed?.(robot, curvature, rules) ?? Infinity;
        if (speed === Infinity) continue;
        const motion = { speed, curvature, turnRate: speed * curvature, acceleration: 0 };
        expect(demand(motion, robot) / allowed(robot, rules)).toBeCloseTo(1, 9);
      }
      expect(radiusForSpeed(robot, bendLimit(robot, curvature)) * curvature).toBeCloseTo(1, 9);
    }),
    SEEDED,
  );
});

const spans = [
  straightSpan([0, 0], [4, 0]),
  conicSpan(
    [
      [4, 0],
      [5, 0],
      [5, 1],
    ],
    2,
  ),
  { ...straightSpan([5, 1], [5, 5]), stop: true },
  pivotSpan([5, 5], Math.PI / 2, 1),
];
const limits = { maxSpeed: 2, maxAngularSpeed: 3 };
const flawOf = (profile, changes = {}, conditions = {}, path = spans) =>
  verifyProfile(path, profile, resolveRobot({ ...limits, ...changes }), conditions).what;
const sound = quickestProfile(spans, resolveRobot(limits));
const zones = (left, right) => [
  {
    polygon: [
      [left, -1],
      [right, -1],
      [right, 1],
      [left, 1],
    ],
    maxSpeed: 1,
  },
];

test.each([
  ["limit on its speed", { maxSpeed: 1.99 }],
  ["sideways acceleration", { maxLateralAcceleration: 0.99 }],
  ["limit on its acceleration", { maxAcceleration: 0.99, maxDeceleration: 1 }],
  ["braking", { maxDeceleration: 0.99 }],
  ["rate of turn", { maxAngularSpeed: 2.99 }],
  ["outer wheel", { maxSpeed: 2.1, trackWidth: 1.5 }],
  ["in a zone", {}, { zones: zones(-1, 4) }],
  ["across a zone's edge", {}, { zones: zones(2, 2.000001) }],
  ["does not stop", {}, {}, spans.with(0, { ...spans[0], stop: true })],
  ["wrong length", {}, {}, spans.with(0, straightSpan([0.01, 0], [4, 0]))],
  ["from end to end", {}, {}, [...spans, spans[0]]],
  ["beyond its end", {}, {}, spans.slice(0, 3)],
])("a profile made for other limits or another path is refused: %s", (words, ...other) => {
  expect(flawOf(sound)).toBeUndefined();
  expect(flawOf(sound, ...other)).toContain(words);
});

test("no phase can be changed unnoticed", () => {
  for (const [i, cell] of sound.cells.entries()) {
    for (const [k, phase] of cell.phases.entries()) {
      for (const change of [{ speed: phase.speed + 0.01 }, { duration: phase.duration * 0.9 - 1e-3 }]) {
        const cells = sound.cells.with(i, { ...cell, phases: cell.phases.with(k, { ...phase, ...change }) });
        expect(flawOf(new SpeedProfile(spans, cells))).toBeDefined();
      }
    }
  }
});

test("a wait at rest passes, and shows in the drive", () => {
  const [first, ...rest] = sound.cells;
  const waiting = { ...first, phases: [{ speed: 0, acceleration: 0, duration: 3 }, ...first.phases] };
  const profile = new SpeedProfile(spans, [waiting, ...rest]);
  expect(flawOf(profile)).toBeUndefined();
  expect(profile.duration).toBeCloseTo(sound.duration + 3, 12);
  expect([2, 4].map((time) => profile.atTime(time).x)).toEqual([0, 0.5]);
});

test("too fast a start is excused only while the robot brakes as hard as it can", () => {
  const line = [straightSpan([0, 0], [20, 0])];
  const braking = quickestProfile(line, resolveRobot(limits), { startSpeed: 3 });
  expect(verifyProfile(line, braking, resolveRobot(limits), { startSpeed: 3 })).toEqual({ tooFast: true });
  expect(flawOf(braking, { maxDeceleration: 1.1 }, { startSpeed: 3 }, line)).toContain("limit on its speed");
  expect(flawOf(braking, {}, { startSpeed: 2 }, line)).toContain("faster than the robot");
});
