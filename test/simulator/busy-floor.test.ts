import { expect, test } from "vitest";
import { walkersAt } from "../../src/simulator/floor.ts";
import { scanOf } from "../../src/simulator/laser.ts";
import { replay } from "../../src/simulator/replay.ts";
import { World } from "../../src/world/world.ts";
import { busyFloor } from "../support/busy-floor.ts";
import { box, post, scenarioOf } from "../support/live.ts";

const aisle = (more) =>
  scenarioOf({
    robot: { radius: 0.3, margin: 0.1 },
    boundary: box("", 4, 0, 10, 1.4).polygon,
    waypoints: [
      [0, 0],
      [8, 0],
    ],
    ...more,
  });
const walker = (from, to, more) => ({ id: "ann", points: [from, to], ...more });

test("a closed walk goes round for ever, and another ends", () => {
  const at = (time, closed) =>
    walkersAt(aisle({ simulation: { walkers: [walker([0, 0], [4, 0], { speed: 1, from: 2, closed })] } }), time);
  expect([at(1, true), at(7, false)]).toEqual([[], []]);
  expect(at(807, true)).toMatchObject([{ circle: { center: [3, 0] }, velocity: [-1, 0] }]);
});

test("the laser measures from where the robot is, and reports from where it thinks that it is", () => {
  const world = new World(
    scenarioOf({ obstacles: [box("", 3, 0, 2, 2), post("", 0, 3, 0.5)].map(({ id, ...shape }) => shape) }),
  );
  const walkers = [{ ...post("ann", -2, 0, 0.25), velocity: [0, 1] }];
  const truth = { x: 0, y: 0, heading: Math.PI / 2, speed: 0 };
  const scan = scanOf({ beams: 4, range: 6, noise: 0 }, { world, walkers }, truth, { ...truth, x: 0.1 }, () => 0.5);
  expect(scan).toMatchObject({ from: { x: 0.1, y: 0 }, ranges: [2.5, 1.75, null, 2] });
});

test("a robot waits for what only its laser knows of, until that has gone", () => {
  const report = replay(aisle({ simulation: { unmapped: [{ ...post("cart", 5, 0, 0.3), until: 22 }] } }));
  expect(report).toMatchObject({ status: "ok", time: expect.closeTo(28, -0.7) });
  const [wait] = report.robots[0].waits;
  expect(wait.time + wait.duration).toBeCloseTo(22, 0);
  expect(report.waited).toBeGreaterThan(14);
});

test("a replay lasts until a ttl is up, and names what a stranded robot waits for", () => {
  const door = (more) => ({ time: 1, type: "obstacle.set", obstacle: { ...box("door", 5, 0, 0.1, 2), ...more } });
  expect(replay(aisle({ events: [door({ ttl: 500 })] }))).toMatchObject({
    status: "ok",
    time: expect.closeTo(507, -1),
  });
  const { robots } = replay(aisle({ events: [door({ temporary: true })] }));
  expect(robots[0].reason).toMatch(/still waiting for "door"/);
});

test("being walked into is a collision only for a robot that moves", () => {
  const headOn = replay(aisle({ simulation: { walkers: [walker([12, 0], [-2, 0])] } }));
  expect(headOn).toMatchObject({
    status: "ok",
    touchedAtRest: 1,
    nearMisses: 0,
    robots: [{ waits: [{ waitingFor: ["ann"] }] }],
  });
  const outOfNowhere = replay(aisle({ simulation: { walkers: [walker([4.1, 0], [-2, 0], { from: 4 })] } }));
  expect(outOfNowhere).toMatchObject({
    status: "collided",
    nearMisses: 1,
    robots: [{ collision: { obstacle: "ann" } }],
  });
});

test("a busy floor is crossed untouched, and alike each time", () => {
  const run = () => replay(busyFloor(1).scenario, { noise: 0.01, lag: 0.1 });
  const report = run();
  expect(report.status).toBe("ok");
  expect(run()).toEqual(report);
});

test("a simulation's things are checked, and parse the same twice", () => {
  const { scenario } = busyFloor(2);
  expect(scenarioOf(scenario)).toEqual(scenario);
  const thing = post("a", 1, 1, 1);
  expect(() => aisle({ obstacles: [thing], simulation: { unmapped: [thing] } })).toThrow(/unmapped\[0\] has the id/);
  expect(() => aisle({ simulation: { unmapped: [{ ...thing, from: 2, until: 1 }] } })).toThrow(/later than its from/);
  expect(() => aisle({ simulation: { lazer: {} } })).toThrow(/laser/);
});
