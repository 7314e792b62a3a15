import { describe, expect, test } from "vitest";
import { randomFrom } from "../../bench/support/floors.ts";
import { poseAfter } from "../../src/search/primitives.ts";
import { resultOf, soundPlan } from "../support/planning.ts";
import { corridorOf, DRIVERS, jittered, RECORDINGS, randomDrive, randomLap } from "../support/tracks.ts";

const stopsIn = (plan) => plan.spans.filter(({ stop, points }) => stop || points.length === 1).length;

function expectNearlyAsGood(plan, drive, robot, conditions = {}) {
  expect(plan.warnings).toEqual([]);
  expect(stopsIn(plan)).toBe(0);
  expect(plan.length).toBeLessThan(1.01 * drive.length);
  expect(plan.duration).toBeLessThan(1.03 * drive.timeFor(robot, conditions));
}

describe.each(Object.entries(DRIVERS))("a drive by the %s", (name, driver) => {
  const { robot, step, radius } = driver;
  const seeded = (seed) => randomFrom(1000 * name.length + seed);

  test.each(Object.entries(RECORDINGS))("%s is planned nearly as well", (kind, record) => {
    const random = seeded(kind.length);
    const drive = randomDrive(random, driver, { bends: 3 });
    expectNearlyAsGood(soundPlan({ robot, waypoints: record(drive, step, random) }), drive, robot);
  });

  test("round a lap is smooth across the seam", () => {
    const random = seeded(1);
    const drive = randomLap(random, driver);
    const waypoints = jittered(drive.samples(step), random, 0.07, 0.1).slice(1);
    expectNearlyAsGood(soundPlan({ robot, waypoints, closed: true }), drive, robot, { closed: true });
  });

  test("between walls that are nearer than its tolerance keeps off them", () => {
    const random = seeded(2);
    const drive = randomDrive(random, driver, { bends: 2, sweep: 1.2 });
    const waypoints = jittered(drive.samples(step), random, 0.05, 0.8);
    expectNearlyAsGood(soundPlan({ robot, waypoints, obstacles: corridorOf(drive, driver) }), drive, robot);
  });

  test("is joined at speed", () => {
    const random = seeded(3);
    const drive = randomDrive(random, driver, { bends: 2 });
    const poses = drive.samples(step);
    const pose = { x: 0, y: 0, heading: poses[0].heading + 0.02, speed: Math.min(0.5, radius) };
    const waypoints = jittered(poses, random, 0.07, 0.1).slice(3);
    expectNearlyAsGood(soundPlan({ robot, waypoints }, { pose }), drive, robot, { startSpeed: pose.speed });
  });

  test("is never slower for a wider tolerance", () => {
    const poses = randomDrive(seeded(4), driver, { bends: 3 }).samples(step);
    const times = [0.06, 0.1, 0.3, 1, 3].map(
      (tolerance) => resultOf({ robot, waypoints: jittered(poses, seeded(5), 0.05, tolerance) }).duration,
    );
    for (const [i, time] of times.entries()) expect(time).toBeLessThan(1.02 * Math.min(...times.slice(0, i)));
  });
});

test.each(["circular", "osculating", "hybrid", "tension"])("%s spans follow a recording too", (curve) => {
  const { robot, step } = DRIVERS.racer;
  const random = randomFrom(curve.length);
  const drive = randomDrive(random, DRIVERS.racer, { bends: 3 });
  const waypoints = RECORDINGS["with standstills"](drive, step, random);
  expectNearlyAsGood(soundPlan({ robot, waypoints, curve }), drive, robot);
});

test("a recording that is fitted in several windows shows no joins", () => {
  const { robot, step } = DRIVERS.car;
  const random = randomFrom(6);
  const drive = randomDrive(random, DRIVERS.car, { bends: 60 });
  const waypoints = jittered(drive.samples(step), random, 0.07, 0.1);
  expect(waypoints.length).toBeGreaterThan(1200);
  expectNearlyAsGood(resultOf({ robot, waypoints }), drive, robot);
});

test.each(["mower", "racer", "car"])("a %s that can reverse backs up where its recording does", (name) => {
  const { step, radius } = DRIVERS[name];
  const robot = { ...DRIVERS[name].robot, canReverse: true };
  const poses = [{ at: [0, 0], heading: 0 }];
  for (const [length, curvature] of [
    [6, 0],
    [-3, 0.5],
    [6, 0.2],
  ]) {
    const move = Math.sign(length) * step;
    for (let i = 0; i < (length * radius) / move; i++) {
      const { at, heading } = poses.at(-1);
      poses.push(poseAfter({ from: at, heading, length: move, turn: (step * curvature) / radius }));
    }
  }
  const plan = soundPlan({ robot, waypoints: jittered(poses, randomFrom(1), 0.02, 0.1) });
  expect(stopsIn(plan)).toBe(2);
  expect(plan.length).toBeLessThan(1.02 * step * poses.length);
});
