import { expect, test } from "vitest";
import { leastGap, releasedPoints } from "../support/orders.ts";
import { post } from "../support/server.ts";
import { until } from "../support/until.ts";
import { HALL, orderIds, ROBOT, setUp, WITH_POST } from "../support/vda5050.ts";

test("a short base is extended as the vehicle drives exact curves round an obstacle", async () => {
  const { vehicle, arrive } = await setUp(WITH_POST);
  await arrive();
  const [first] = vehicle.orders;
  expect(first).toMatchObject({ headerId: 0, version: "2.1.0", manufacturer: "acme", orderUpdateId: 0 });
  expect(releasedPoints(first).at(-1)[0]).toBeLessThan(3.5);
  expect(first.nodes.at(-1)).toMatchObject({ released: false, nodePosition: { x: 10, y: 0, mapId: "hall" } });
  expect(first.edges.some((edge) => edge.trajectory?.degree === 2)).toBe(true);
  expect(vehicle.orders.map(({ headerId }) => headerId)).toEqual(vehicle.orders.map((_, i) => i));
  expect([orderIds(vehicle).length, vehicle.cancels.length, vehicle.position]).toEqual([1, 0, [10, 0]]);
  expect(leastGap(vehicle.track, WITH_POST)).toBeGreaterThanOrEqual(0.1);
});

test("an obstacle beyond the base, or a new goal, is met by stitching, with no cancelling", async () => {
  const { vehicle, client, drive, arrive } = await setUp();
  await drive(() => vehicle.position[0] > 1);
  await client.send(post("post", 6.5));
  await drive(() => vehicle.position[0] > 5);
  await client.send({ type: "waypoints.set", waypoints: [[12, 4]] });
  await arrive();
  expect([orderIds(vehicle).length, vehicle.cancels.length, vehicle.position]).toEqual([1, 0, [12, 4]]);
  expect(leastGap(vehicle.track, client.state.scenario)).toBeGreaterThanOrEqual(0.1);
});

test("the way on is planned by a worker, and nothing of a blocked horizon is released meanwhile", async () => {
  const asked = [];
  const { server, vehicle, client, drive, arrive } = await setUp();
  server.workers.on("task", (_thread, { job }) => {
    if (job.robot.id === "default" || asked.push(job) > 1) return;
    void client.send({ type: "waypoints.set", waypoints: [[12, 4]] });
  });
  await drive(() => vehicle.position[0] > 1);
  await client.send(post("post", 6.5));
  await until(() => asked.length > 1);
  expect(asked[0].terms.pose.x).toBeCloseTo(baseOf(vehicle).at(-1)[0]);
  await arrive();
  expect([vehicle.cancels.length, vehicle.position, [...client.state.robots.keys()]]).toEqual([
    0,
    [12, 4],
    ["default"],
  ]);
  expect(leastGap(vehicle.track, client.state.scenario)).toBeGreaterThanOrEqual(0.1);
});

test("a blocked base is cancelled, and no new order goes out until the vehicle has answered", async () => {
  const { vehicle, client, arrive } = await setUp(HALL, { prepare: (it) => Object.assign(it, { slowToStop: true }) });
  await until(() => vehicle.orders.length > 0);
  await client.send(post("post", 1.5));
  await until(() => vehicle.cancels.length > 0);
  const asked = vehicle.actions.length;
  await until(() => vehicle.actions.length > asked + 2);
  expect(orderIds(vehicle)).toHaveLength(1);
  vehicle.halt();
  await arrive();
  expect(orderIds(vehicle)).toHaveLength(2);
  expect(leastGap(vehicle.track, client.state.scenario)).toBeGreaterThanOrEqual(0.1);
});

const TRAFFIC = { ...HALL, traffic: true };
const fleetOf = (goal, other, otherGoal, more = {}) => ({
  ...{ traffic: true, robot: ROBOT, waypoints: [goal], ...more },
  robots: [{ id: "b", robot: { ...ROBOT, ...other }, waypoints: otherGoal ? [otherGoal] : [] }],
});

/** The floor that a vehicle may still drive over, whatever it is sent. */
const baseOf = (vehicle) => [vehicle.position, ...vehicle.releasedPoints];

/** Drives both vehicles until they are at their goals, and gives the least distance that there was between their bases. */
async function meet(scenario, starts, goals) {
  const { vehicles } = await setUp(scenario, { starts });
  const [a, b] = Object.values(vehicles);
  let least = Infinity;
  await until(() => {
    for (const p of baseOf(a)) for (const q of baseOf(b)) least = Math.min(least, Math.hypot(p[0] - q[0], p[1] - q[1]));
    for (const vehicle of [a, b]) vehicle.advance();
    return goals.every(([x, y], i) => Math.hypot([a, b][i].position[0] - x, [a, b][i].position[1] - y) < 1e-6);
  });
  return least;
}

test.each([
  [
    "cross",
    fleetOf([6, 0], {}, [3, 3]),
    [3, -3, Math.PI / 2],
    [
      [6, 0],
      [3, 3],
    ],
  ],
  [
    "share a corridor, where the idle one makes way into a bay",
    fleetOf([9, 0], { makesWay: true }, undefined, {
      boundary: [
        [-1, -0.4],
        [10, -0.4],
        [10, 0.4],
        [6, 0.4],
        [6, 1.6],
        [5, 1.6],
        [5, 0.4],
        [-1, 0.4],
      ],
    }),
    [4, 0, 0],
    [[9, 0]],
  ],
])("under traffic, the bases of two vehicles keep apart as they %s", async (_, scenario, start, goals) => {
  expect(await meet(scenario, { default: [0, 0, 0], b: start }, goals)).toBeGreaterThan(0.55);
});

test("a base ends at the release, and a new plan that runs along it is stitched on", async () => {
  const { vehicle, client, arrive } = await setUp(TRAFFIC, { base: 30 });
  const poses = [];
  client.listen((event) => event.message?.type === "pose" && poses.push(event.message));
  await until(() => vehicle.orders.length > 0);
  const { released, planId } = client.state.robots.get("default");
  expect(released).toBeLessThan(5);
  expect(baseOf(vehicle).at(-1)[0]).toBeCloseTo(released, 4);
  await client.send({ type: "waypoints.set", waypoints: [[14, 0]] });
  await arrive();
  expect([orderIds(vehicle).length, vehicle.cancels.length, vehicle.position]).toEqual([1, 0, [14, 0]]);
  expect(poses.at(-1).following).toBeGreaterThan(planId);
});

test("a vehicle follows its old plan for as long as it may still drive a base that the new one leaves", async () => {
  const { vehicle, client, arrive } = await setUp(TRAFFIC, {
    prepare: (it) => Object.assign(it, { slowToStop: true }),
  });
  const said = [];
  await until(() => vehicle.orders.length > 0);
  client.listen((event) => event.message?.type === "pose" && said.push(event.message.following));
  const { planId } = client.state.robots.get("default");
  await client.send({ type: "waypoints.set", waypoints: [[0, 6]] });
  await until(() => vehicle.cancels.length > 0);
  vehicle.advance();
  await until(() => said.length > 2);
  expect(new Set(said)).toEqual(new Set([planId]));
  vehicle.halt();
  await arrive();
  expect(vehicle.position).toEqual([0, 6]);
});

test("a vehicle that stands beside its plan gets one from where it stands", async () => {
  const { vehicle, arrive } = await setUp(TRAFFIC);
  await until(() => vehicle.orders.length > 0);
  vehicle.halt({ agvPosition: { ...vehicle.state.agvPosition, x: 0.5, y: 0.15 } });
  await arrive();
  const second = vehicle.orders.find(({ orderId }) => orderId !== vehicle.orders[0].orderId);
  expect(second.nodes[0].nodePosition).toMatchObject({ x: 0.5, y: 0.15 });
});

test("a base is cancelled when someone who moves shortens the release", async () => {
  const { vehicle, client, arrive, logged } = await setUp(HALL, { base: 30 });
  await until(() => vehicle.orders.length > 0);
  await client.send({ type: "obstacle.set", obstacle: { ...post("ann", 2.5, -2).obstacle, velocity: [0, 1] } });
  await logged("its release ends before its base");
  await until(() => orderIds(vehicle).length > 1);
  expect(baseOf(vehicle).at(-1)[0]).toBeLessThan(2.2);
  await client.send({ type: "obstacle.remove", id: "ann" });
  await arrive();
  expect(vehicle.position).toEqual([10, 0]);
});

test("under traffic, a footprint gets no straight edges, which would swing it out of its claim", async () => {
  const robot = {
    footprint: [
      [-0.3, -0.2],
      [0.6, -0.2],
      [0.6, 0.2],
      [-0.3, 0.2],
    ],
    margin: 0.1,
  };
  const { vehicle, logged } = await setUp({ ...WITH_POST, robot, traffic: true }, { straight: true });
  await logged("Straight edges would leave the path");
  expect(vehicle.orders).toEqual([]);
});

test("a failed plan stops the vehicle until there is a way again", async () => {
  const { vehicle, client, arrive, logged } = await setUp();
  await until(() => vehicle.orders.length > 0);
  await client.send(post("post", 10));
  await logged("No path");
  expect(vehicle.advance()).toBe(false);
  await client.send({ type: "obstacle.remove", id: "post" });
  await arrive();
  expect(vehicle.position).toEqual([10, 0]);
});

test("every third message, in each direction, may be lost", async () => {
  const counts = { order: 0, instantActions: 0, state: 0 };
  const { vehicle, client, drive, arrive } = await setUp(HALL, {
    prepare: (it) => Object.assign(it, { loses: (topic) => counts[topic]++ % 3 === 0 }),
  });
  await drive(() => vehicle.position[0] > 2);
  await until(() => releasedPoints(vehicle.orders.at(-1)).at(-1)[0] > vehicle.position[0] + 1);
  await client.send(post("post", vehicle.position[0] + 0.9));
  await until(() => orderIds(vehicle).length > 1);
  await arrive();
  expect(vehicle.position).toEqual([10, 0]);
  expect(counts.order).toBeGreaterThan(vehicle.orders.length);
});

test.each([
  ["is set to", { straight: true }],
  [
    "refuses NURBS",
    {
      prepare: (it) =>
        Object.assign(it, { refuses: ({ edges }) => edges.some((edge) => edge.trajectory) && "no trajectory" }),
    },
  ],
  [
    "lists no NURBS in its factsheet",
    { prepare: (it) => it.tell("factsheet", { protocolFeatures: { optionalParameters: [] } }) },
  ],
])("a vehicle that %s gets straight edges that keep the margin", async (_, options) => {
  const { vehicle, arrive } = await setUp(WITH_POST, options);
  await arrive();
  const driven = vehicle.orders.filter(({ orderId }) => orderId === vehicle.state.orderId);
  expect(driven.flatMap(({ edges }) => edges).filter((edge) => edge.trajectory)).toEqual([]);
  expect(leastGap(vehicle.track, WITH_POST)).toBeGreaterThanOrEqual(0.1);
});

test("a factsheet's limit on nodes holds", async () => {
  const factsheet = { protocolLimits: { maxArrayLens: { "order.nodes": 3 } } };
  const { vehicle, arrive } = await setUp(WITH_POST, { prepare: (it) => it.tell("factsheet", factsheet) });
  await arrive();
  expect(Math.max(...vehicle.orders.map(({ nodes }) => nodes.length))).toBe(3);
});

test("a refused update is reported and the vehicle starts afresh", async () => {
  let refusals = 0;
  const refuses = ({ orderUpdateId }) => orderUpdateId === 2 && refusals++ === 0 && "the floor is wet";
  const { vehicle, arrive, logged } = await setUp(HALL, { prepare: (it) => Object.assign(it, { refuses }) });
  await arrive();
  await logged("the floor is wet");
  expect([orderIds(vehicle).length, vehicle.position]).toEqual([2, [10, 0]]);
});

test("a vehicle that goes offline and comes back without its order gets a new one", async () => {
  const { vehicle, drive, arrive, logged } = await setUp();
  await drive(() => vehicle.position[0] > 3);
  vehicle.tell("connection", { version: "2.1.0", connectionState: "CONNECTIONBROKEN" });
  await logged("not online");
  vehicle.halt({ orderId: "", lastNodeSequenceId: 0 });
  await arrive();
  expect(vehicle.position).toEqual([10, 0]);
});

test.each([
  ["in the middle of its order", 9, 0],
  ["and ended its order", 30, 0],
  ["and ended its order, and its position comes before its state", 30, 1],
])("a vehicle that passed waypoints unheard %s is not sent back to them", async (_, base, positionsFirst) => {
  const waypoints = [[3, 0], [3, 3], [0, 3], { id: "goal", x: 0, y: 12 }];
  const { vehicle, client, arrive, logged } = await setUp({ robot: ROBOT, waypoints }, { base });
  await until(() => vehicle.orders.length > 0);
  vehicle.loses = () => true;
  while (vehicle.advance());
  vehicle.loses = (topic) => topic !== "visualization";
  if (positionsFirst) {
    vehicle.tell("visualization", { agvPosition: vehicle.state.agvPosition });
    await until(() => client.state.robots.get("default").plan.spans[0].points[0][1] === 12);
  }
  vehicle.loses = () => false;
  vehicle.report();
  await arrive();
  await logged("finished");
  expect([orderIds(vehicle).length, vehicle.position]).toEqual([1, [0, 12]]);
  expect(vehicle.track.filter(([x, y], i) => i % 21 === 20 && Math.hypot(x - 3, y) < 1e-6)).toHaveLength(1);
});

test("a vehicle that finds itself off its order is stopped, and gets one from where it is", async () => {
  const { vehicle, drive, arrive, logged } = await setUp();
  await drive(() => vehicle.position[0] > 2);
  vehicle.report({ agvPosition: { ...vehicle.state.agvPosition, y: 2 } });
  await logged("off its order");
  await until(() => orderIds(vehicle).length === 2);
  expect(vehicle.orders.at(-1).nodes[0].nodePosition.y).toBe(2);
  await arrive();
});

test("what holds a vehicle up in the middle of an order is logged", async () => {
  const { vehicle, logged } = await setUp();
  await until(() => vehicle.orders.length > 0);
  vehicle.report({ errors: [{ errorType: "motorFault", errorLevel: "FATAL" }] });
  await logged("held up: it reports motorFault");
});

test("a cancelOrder that fails is logged and asked for anew, and once more on closing", async () => {
  const { vehicle, client, fleet, link, logged } = await setUp(HALL, { retryMs: 400 });
  await until(() => vehicle.orders.length > 0);
  vehicle.failsToCancel = true;
  await client.send(post("post", 1.5));
  await logged("not stopped");
  await until(() => new Set(vehicle.cancels.map(({ actionId }) => actionId)).size > 1);
  const lastWords = [];
  link.publish = (_topic, text) => lastWords.push(text);
  fleet.close();
  expect(lastWords.join()).toContain("cancelOrder");
});

test("the first order waits for the factsheet, and one that comes later reshapes the horizon", async () => {
  const factsheet = { protocolFeatures: { optionalParameters: [] } };
  const hasCurves = ({ edges }) => edges.some((edge) => edge.trajectory);
  const prompt = await setUp(WITH_POST, { retryMs: 60_000 });
  await until(() => prompt.client.state.robots.get("default").pose && prompt.vehicle.actions.length > 0);
  await prompt.client.send({ type: "robot.set", robot: { maxSpeed: 0.9 } });
  await until(() => prompt.client.state.awaited === undefined);
  prompt.vehicle.tell("factsheet", factsheet);
  expect(hasCurves(await until(() => prompt.vehicle.orders[0]))).toBe(false);

  const late = await setUp(WITH_POST);
  expect(hasCurves(await until(() => late.vehicle.orders[0]))).toBe(true);
  late.vehicle.tell("factsheet", factsheet);
  await late.drive(() => late.vehicle.orders.at(-1).orderUpdateId > 0);
  expect(hasCurves(late.vehicle.orders.at(-1))).toBe(false);
});

test("a refusal in a maker's own words is quoted", async () => {
  const { vehicle, logged } = await setUp(HALL, {
    prepare: (it) => Object.assign(it, { refuses: () => "too long", refusalType: "E_ROUTE_17" }),
  });
  await logged("refused the order: E_ROUTE_17 (too long)");
  expect(vehicle.advance()).toBe(false);
});

test("a base that is blocked while the broker is down is cancelled when it is back", async () => {
  const { vehicle, client, fleet, link } = await setUp();
  await until(() => vehicle.orders.length > 0);
  link.connected = false;
  fleet.disconnect();
  await client.send(post("post", 1.5));
  expect(vehicle.cancels).toEqual([]);
  link.connected = true;
  await until(() => vehicle.cancels.length > 0);
});

test.each([
  ["MANUAL mode", { operatingMode: "MANUAL" }],
  ["emergency stop", { safetyState: { eStop: "REMOTE" } }],
  ['the map "yard"', { agvPosition: { x: 0, y: 0, theta: 0, mapId: "yard", positionInitialized: true } }],
  ["does not know where", { agvPosition: { x: 0, y: 0, theta: 0, mapId: "hall", positionInitialized: false } }],
  ["agvPosition.x is null", { agvPosition: { x: null } }],
  ['version "4.0.0"', { version: "4.0.0" }],
  ["it is paused", { paused: true }],
])("no order goes out while the log says: %s", async (words, changes) => {
  let sound: object;
  const prepare = ({ state }) => {
    sound = { ...state };
    Object.assign(state, changes);
  };
  const { vehicle, logged } = await setUp(HALL, { prepare, mapId: "hall" });
  await logged(words);
  await until(() => vehicle.actions.length > 0);
  expect(vehicle.orders).toEqual([]);
  vehicle.report(sound);
  await until(() => vehicle.orders.length > 0);
});

test("an order ends at a stop, and each waypoint is met once although the horizon is renewed", async () => {
  const waypoints = [[2, 1], { x: 5, y: 0, stop: true }, [7, 2], { x: 10, y: 0, heading: 3 }];
  const { vehicle, client, drive, arrive } = await setUp({ robot: ROBOT, waypoints });
  for (const x of [1, 4, 6]) {
    await drive(() => vehicle.position[0] > x);
    await client.send({ type: "robot.set", robot: { maxSpeed: 1 + x / 100 } });
  }
  await arrive();
  const ends = vehicle.track.filter((_, i) => i % 21 === 20);
  const visits = ([x, y]) => ends.filter((end) => Math.hypot(end[0] - x, end[1] - y) < 1e-6).length;
  expect(
    [
      [2, 1],
      [5, 0],
      [7, 2],
    ].map(visits),
  ).toEqual([1, 1, 1]);
  expect([orderIds(vehicle).length, vehicle.state.agvPosition.theta]).toEqual([2, expect.closeTo(3)]);
});

test("a closed path is one order, lap after lap", async () => {
  const { vehicle, drive } = await setUp({
    robot: ROBOT,
    closed: true,
    waypoints: [
      [4, 0],
      [8, 4],
      [4, 8],
      [0, 4],
    ],
  });
  const passes = () => vehicle.track.filter(([x, y], i) => i % 21 === 20 && Math.hypot(x - 8, y - 4) < 1e-6).length;
  await drive(() => passes() === 2);
  expect(vehicle.cancels).toEqual([]);
  expect(vehicle.track.some(([x, y]) => Math.hypot(x, y - 4) < 1e-6)).toBe(true);
});

test("a goal that is only a turn on the spot is reached", async () => {
  const { vehicle, arrive } = await setUp({ robot: ROBOT, waypoints: [{ x: 0, y: 0, heading: 2 }] });
  await arrive();
  expect(vehicle.state.agvPosition.theta).toBeCloseTo(2);
});

test("two vehicles each drive their own robot's path, and closing cancels what is under way", async () => {
  const scenario = { ...HALL, robots: [{ id: "other", robot: ROBOT, waypoints: [[10, 5]] }] };
  const { vehicles, fleet, arrive } = await setUp(scenario, { starts: { default: [0, 0, 0], other: [0, 5, 0] } });
  await arrive("other");
  expect([vehicles.default.position, vehicles.other.position]).toEqual([
    [0, 0],
    [10, 5],
  ]);
  fleet.close();
  await until(() => vehicles.default.cancels.length > 0);
  expect(vehicles.other.cancels).toEqual([]);
});
