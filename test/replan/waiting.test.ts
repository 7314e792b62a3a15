import { describe, expect, test } from "vitest";
import { endOf } from "../../src/geometry/span.ts";
import { plan } from "../../src/index.ts";
import { Planner } from "../../src/stream/planner.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { box, pose, post, remove, scenarioOf, set } from "../support/live.ts";

const ROBOT = { radius: 0.25, margin: 0.1 };
const AISLE = { robot: ROBOT, boundary: box("", 10, 0, 22, 3).polygon, waypoints: [{ id: "goal", x: 19, y: 0 }] };
const door = (x, more = {}) => ({
  id: "door",
  polyline: [
    [x, -1.5],
    [x, 1.5],
  ],
  temporary: true,
  ...more,
});

/** The same aisle, with a way round that is `depth` metres up and as many back down. */
const withWayRound = (depth) => ({
  ...AISLE,
  boundary: [
    [-1, -1.5],
    [21, -1.5],
    [21, depth + 3],
    [-1, depth + 3],
  ],
  obstacles: [box("block", 10, (depth + 1.5) / 2, 4, depth - 1.5)],
});

/** A robot that drives its plans exactly, and says which. */
function driver(scenario, follows = true) {
  const planner = new Planner(scenarioOf(scenario));
  const robot = { planner, time: 0, at: pose(0, 0), plans: [], arrived: false, slowest: Infinity, send, drive };
  let [planId, began] = [undefined, 0];
  function send(message) {
    const reply = planner.send({ ...message, time: robot.time }, { dt: 0.1 });
    if (reply.type === "plan") {
      [planId, began] = [reply.planId, robot.time];
      robot.plans.push(reply.plan);
    }
    robot.arrived ||= reply.arrived === true;
    return reply;
  }
  function drive(until, each = () => {}) {
    while (robot.time < until - 1e-6 && !robot.arrived) {
      robot.time += 0.1;
      const { trajectory = [] } = robot.plans.at(-1);
      const row = trajectory[Math.round((robot.time - began) / 0.1)] ?? trajectory.at(-1);
      if (robot.plans.at(-1).spans?.length) robot.at = pose(row.x, row.y, row.heading, row.speed);
      send({ ...robot.at, ...(follows && { following: planId }) });
      each();
    }
    return robot.plans.at(-1);
  }
  send(robot.at);
  return robot;
}

describe.each([
  ["a disc", ROBOT, true],
  ["a disc that never says `following`", ROBOT, false],
  ["a car", { footprint: box("", 0.2, 0, 0.8, 0.5).polygon, margin: 0.1, minTurnRadius: 0.6 }, true],
])("%s", (_, body, follows) => {
  test("drives up to a shut door, waits there without new plans, and goes on when it opens", () => {
    const waypoints = [{ id: "on the way", x: 5, y: 0.5 }, ...AISLE.waypoints];
    const robot = driver(
      { ...AISLE, robot: body, waypoints, obstacles: [door(12), post("post", 8, 0.2, 0.2)] },
      follows,
    );
    expect(robot.plans).toMatchObject([{ status: "ok", waitingFor: ["door"], waypoints: [{ id: "on the way" }] }]);
    robot.drive(40);
    expect([robot.plans.length, robot.at.speed, robot.arrived]).toEqual([1, 0, false]);
    expect(robot.at.x).toBeGreaterThan(9);
    expect(robot.send(remove("door")).plan.waitingFor).toBeUndefined();
    robot.drive(60);
    expect(robot.arrived).toBe(true);
  });

  test("loses no speed to a door that shuts and opens far ahead", () => {
    const robot = driver({ ...AISLE, robot: body }, follows);
    robot.drive(2);
    expect(robot.send(set(door(16, { ttl: 6 }))).plan.waitingFor).toEqual(["door"]);
    robot.drive(18, () => expect(robot.at.speed).toBeCloseTo(1));
    expect(robot.planner.scenario.obstacles).toEqual([]);
  });
});

test("a robot goes round what it can, and waits before what it cannot", () => {
  const crates = [4, 8].map((x) => ({ ...box(`crate ${x}`, x, 0, 1, 1), temporary: true }));
  const [first] = driver({ ...AISLE, obstacles: [...crates, door(15)] }).plans;
  expect(first.waitingFor).toEqual(["door"]);
  expect(endOf(first.spans.at(-1))[0]).toBeGreaterThan(13.5);
});

test("it waits short of an occupied waypoint's approach, and serves a stop that is just before a door", () => {
  const dock = { id: "dock", x: 19, y: 0, heading: 0, approach: 3 };
  const [short] = driver({ ...AISLE, waypoints: [dock], obstacles: [{ ...post("cart", 19, 0, 0.3), ttl: 99 }] }).plans;
  expect(short).toMatchObject({ waitingFor: ["cart"], waypoints: [] });
  expect(short.length).toBeLessThan(16);
  const robot = driver({
    ...AISLE,
    waypoints: [{ id: "shelf", x: 5.4, y: 0, stop: true }, dock],
    obstacles: [door(6)],
  });
  expect(robot.drive(20)).toMatchObject({ waitingFor: ["door"], length: expect.closeTo(5.4) });
  expect(robot.send(robot.at)).toMatchObject({ next: "dock", arrived: false });
});

test("one that stands before the door already gets a plan that goes nowhere, and has not arrived", () => {
  const robot = driver({ ...AISLE, obstacles: [door(0.6)] });
  expect(robot.drive(15)).toMatchObject({ spans: [], waitingFor: ["door"] });
  expect([robot.plans.length, robot.arrived]).toEqual([1, false]);
});

test("a short way round is taken at once", () => {
  const scenario = withWayRound(3);
  expect(driver({ ...scenario, obstacles: [...scenario.obstacles, door(10)] }).plans[0].waitingFor).toBeUndefined();
});

test("a long one is taken after its patience, and not given up for an edit or a new waypoint", () => {
  const robot = driver({ ...withWayRound(14), robot: { ...ROBOT, patience: 4 } });
  const { duration } = robot.send(set(door(10))).plan;
  expect(robot.drive(duration + 3).waitingFor).toEqual(["door"]);
  expect(robot.drive(duration + 4.5).length).toBeGreaterThan(30);
  const count = robot.plans.length;
  robot.drive(duration + 8);
  robot.send({ type: "waypoint.set", waypoint: [20, 0] });
  robot.send({ ...robot.at, x: robot.at.x - 0.5 });
  expect(robot.plans.slice(count).map(({ waitingFor }) => waitingFor)).toEqual([undefined, undefined]);
});

test("a door that flickers does not send it to and fro", () => {
  const robot = driver(withWayRound(14));
  for (let time = 0.5; time < 8; time += 1) {
    robot.send(set(door(10, { ttl: 0.5 })));
    robot.drive(time + 0.5, () => expect(Math.abs(robot.at.y)).toBeLessThan(0.1));
  }
  expect(robot.plans.map((each) => new MeasuredPath(each.spans).length < 20)).not.toContain(false);
});

test("nobody waits for what is permanent, and no-route names what shuts the way", () => {
  const others = [post("post", 4, 0, 0.3), { ...post("cart", 16, 0, 0.3), temporary: true }];
  const error = {
    code: "no-route",
    obstacle: "door",
    waypointId: "goal",
    at: [expect.closeTo(10, 0), expect.closeTo(0, 0)],
  };
  const obstacles = [...others, door(10, { temporary: false })];
  expect(driver({ ...AISLE, obstacles }).plans[0].error).toMatchObject(error);
  const once = (shut) => plan({ ...AISLE, waypoints: [[0, 0], ...AISLE.waypoints], obstacles: shut }).error;
  expect(once(obstacles)).toMatchObject(error);
  expect(once([...others, door(10)])).toMatchObject(error);
});

test("a ttl starts again each time that the obstacle is set", () => {
  const robot = driver({ ...AISLE, obstacles: [{ ...post("first", 5, 1, 0.1), ttl: 1 }] });
  const ids = () => robot.planner.scenario.obstacles.map(({ id }) => id);
  const again = set({ ...post("again", 6, 1, 0.1), ttl: 1 });
  robot.send(again);
  robot.drive(0.9);
  robot.send(again);
  robot.drive(1.8);
  expect(ids()).toEqual(["again"]);
  robot.drive(2);
  expect(ids()).toEqual([]);
});

test("frames that jitter beside a bent path have a better way looked for twice a second at most", () => {
  const robot = driver({ ...AISLE, obstacles: [{ ...post("a", 10, 0, 0.3), group: "seen" }] });
  const looks = new Set();
  robot.drive(3, () => {
    robot.send({ type: "obstacles.set", group: "seen", obstacles: [post("a", 10, robot.time / 1000, 0.3)] });
    looks.add(robot.planner.state.robots[0].shapedAt);
  });
  expect(looks.size).toBeGreaterThanOrEqual(5);
  expect(looks.size).toBeLessThanOrEqual(7);
});

test("the way to the waiting place keeps its leg's rules", () => {
  const waypoints = [{ x: 19, y: 0, leg: "straight", maxSpeed: 0.5 }];
  const [first] = driver({ ...AISLE, waypoints, obstacles: [{ ...post("cart", 9, 0, 0.2), temporary: true }] }).plans;
  expect(first.waitingFor).toEqual(["cart"]);
  expect(Math.max(...first.trajectory.map(({ speed }) => speed))).toBeCloseTo(0.5);
});
