import { expect, test } from "vitest";
import { leastGap } from "../support/orders.ts";
import { post } from "../support/server.ts";
import { until } from "../support/until.ts";
import { HALL, orderIds, setUp } from "../support/vda5050.ts";

const tour = (more = {}, settings = {}) => ({
  ...HALL,
  ...settings,
  waypoints: [{ id: "shelf", x: 3, y: 0, actions: ["pick"], ...more }, [6, 0]],
});

test.each([
  ["on the way", {}, {}],
  ["at a stop", { stop: true }, {}],
  ["under traffic", {}, { traffic: true }],
])("an action %s holds the vehicle until it has finished, whatever becomes of the path", async (_, more, settings) => {
  const { vehicle, client, drive, arrive, status, linger } = await setUp(tour(more, settings));
  await drive(() => vehicle.running.length > 0);
  await client.send(post("post", 6));
  await until(() => client.state.robots.get("default").plan.error);
  await client.send({ type: "obstacle.remove", id: "post" });
  await linger();
  expect([status().state, vehicle.releasedPoints, vehicle.cancels, orderIds(vehicle).length]).toEqual([
    "acting",
    [],
    [],
    1,
  ]);
  vehicle.endActions();
  await arrive();
  expect([vehicle.begun, vehicle.position]).toEqual([[["pick", expect.closeTo(3), expect.closeTo(0)]], [6, 0]]);
});

test("an action is done at its waypoint's heading, before the turn that leaves it", async () => {
  const waypoints = [
    { x: 3, y: 0, heading: 0, stop: true, actions: ["pick"] },
    { x: 3, y: 3, leg: "straight" },
  ];
  const { vehicle, drive, arrive } = await setUp({ ...HALL, waypoints });
  await drive(() => vehicle.running.length > 0);
  expect(vehicle.state.agvPosition.theta).toBeCloseTo(0);
  vehicle.endActions();
  await arrive();
  expect([vehicle.position, orderIds(vehicle).length]).toEqual([[3, 3], 2]);
});

test("a wait begins when the actions have finished", async () => {
  const { vehicle, drive, arrive, linger } = await setUp(tour({ wait: 0.5 }));
  await drive(() => vehicle.running.length > 0);
  await linger();
  vehicle.endActions();
  const finished = performance.now();
  await until(() => orderIds(vehicle).length === 2);
  expect(performance.now() - finished).toBeGreaterThan(490);
  await arrive();
});

test("an action that fails holds the vehicle, which tries again or goes on as that waypoint is edited", async () => {
  const { vehicle, client, drive, arrive, status, linger } = await setUp(tour());
  for (const edit of [
    { type: "waypoints.set", waypoints: tour().waypoints },
    { type: "waypoint.remove", id: "shelf" },
  ]) {
    await drive(() => vehicle.running.length > 0);
    vehicle.endActions("FAILED", { resultDescription: "no pallet" });
    await client.send({ type: "waypoint.set", waypoint: { id: "another", x: 6, y: 0 } });
    await linger();
    expect(status()).toMatchObject({
      state: "held",
      problems: [expect.stringContaining('"pick" at "shelf" has failed (no pallet)')],
    });
    expect(vehicle.advance()).toBe(false);
    await client.send(edit);
  }
  await arrive();
  expect([vehicle.begun.length, vehicle.position, status().problems]).toEqual([2, [6, 0], []]);
});

test.each([
  ["had failed", (vehicle) => vehicle.endActions("FAILED")],
  ["was broken off by it", () => {}],
  [
    "had failed, with the vehicle moved since",
    (vehicle) => vehicle.halt({ agvPosition: { ...vehicle.state.agvPosition, y: 4 } }),
  ],
])("after a restart of the bridge, a vehicle is held if its action %s", async (_, mishap) => {
  const { vehicle, client, drive, arrive, status, linger, restart } = await setUp(tour());
  await drive(() => vehicle.running.length > 0);
  await until(() => client.state.robots.get("default").pose.x === 3);
  mishap(vehicle);
  restart();
  await linger();
  await until(() => status().problems[0]?.includes('before the restart has failed, perhaps at "shelf"'));
  expect([status().state, orderIds(vehicle).length]).toEqual(["held", 1]);
  await client.send({ type: "waypoint.remove", id: "shelf" });
  await arrive();
});

test("an action that a restart cancels before the vehicle has come to it holds nothing", async () => {
  const { vehicle, drive, restart } = await setUp(tour({ x: 5 }), { base: 6 });
  await drive(() => vehicle.position[0] > 0);
  await until(() => vehicle.releasedPoints.at(-1)?.[0] > 4.99);
  restart();
  await drive(() => vehicle.running.length > 0);
  expect([orderIds(vehicle).length, vehicle.begun]).toEqual([2, [["pick", expect.closeTo(5), expect.closeTo(0)]]]);
});

test("an action that is lost in a restart holds it too, and one that may be retried is given up by an edit", async () => {
  const lost = await setUp(tour());
  await lost.drive(() => lost.vehicle.running.length > 0);
  lost.vehicle.halt({ orderId: "" });
  await until(() => lost.status().state === "held");

  const { vehicle, client, drive, arrive, logged } = await setUp(tour(), {
    prepare: ({ state }) => Object.assign(state, { version: "3.0.0" }),
  });
  await drive(() => vehicle.running.length > 0);
  vehicle.endActions("RETRIABLE");
  await logged("Retry it at the vehicle");
  await client.send({ type: "waypoint.remove", id: "shelf" });
  await arrive();
  expect([vehicle.cancels.length > 0, vehicle.position]).toEqual([true, [6, 0]]);
});

test("an action that does not block is done in passing, and its failure is only reported", async () => {
  const { vehicle, drive, arrive, logged } = await setUp(
    tour({ actions: { actionType: "beep", blockingType: "NONE" } }),
  );
  await drive(() => vehicle.position[0] > 4);
  vehicle.endActions("FAILED");
  await logged('"beep" at "shelf" has failed');
  await arrive();
  expect(orderIds(vehicle)).toHaveLength(1);
});

test.each([
  ["stands on", 3, {}],
  ["stands on, under traffic,", 3, { traffic: true }],
  ["is so near that the planner ticks off", 2.8, {}],
])("a vehicle that %s its first waypoint does its actions there, once", async (_, x, settings) => {
  const { vehicle, drive, arrive } = await setUp(tour({}, settings), { starts: { default: [x, 0, 0] } });
  await drive(() => vehicle.running.length > 0);
  vehicle.endActions();
  await arrive();
  expect([vehicle.begun, vehicle.position]).toEqual([[["pick", 3, 0]], [6, 0]]);
});

test("a base whose action is withdrawn is cancelled", async () => {
  const { vehicle, client, arrive } = await setUp(tour(), { base: 30 });
  await until(() => vehicle.orders.length > 0);
  await client.send({ type: "waypoint.remove", id: "shelf" });
  await until(() => vehicle.cancels.length > 0);
  await arrive();
  expect(vehicle.begun).toEqual([]);
});

test("on a closed path the actions are done once a lap", async () => {
  const waypoints = [{ x: 3, y: 0, actions: ["pick"] }, [4, 3], { x: 0, y: 3, actions: ["drop"] }];
  const { vehicle, drive } = await setUp({ ...HALL, closed: true, waypoints });
  for (let count = 1; count <= 5; count++) {
    await drive(() => vehicle.begun.length === count);
    vehicle.endActions();
  }
  expect(vehicle.begun.map(([type]) => type).join(" ")).toBe("pick drop pick drop pick");
});

const CORRIDOR = {
  ...HALL,
  boundary: [
    [-1, -0.6],
    [11, -0.6],
    [11, 0.6],
    [-1, 0.6],
  ],
};
const door = (more) => ({
  id: "door",
  polyline: [
    [7, -0.6],
    [7, 0.6],
  ],
  ...more,
});

test.each([
  ["is shut at the start", 0, {}],
  ["shuts beyond the base", 1, {}],
  ["shuts under traffic", 1, { traffic: true }],
])("a vehicle drives up to a door that %s, waits, and goes on when it opens", async (_, from, settings) => {
  const shut = door({ temporary: true });
  const { vehicle, client, drive, arrive, status, linger } = await setUp({
    ...CORRIDOR,
    ...settings,
    obstacles: from ? [] : [shut],
  });
  await drive(() => vehicle.position[0] >= from);
  await client.send({ type: "obstacle.set", obstacle: shut });
  await drive(() => vehicle.position[0] > 5.5 && vehicle.releasedPoints.length === 0);
  await linger();
  const { length } = vehicle.orders;
  await linger();
  expect([vehicle.orders.length, orderIds(vehicle).length, vehicle.cancels, status().state]).toEqual([
    length,
    1,
    [],
    "waiting",
  ]);
  expect(leastGap(vehicle.track, { ...HALL, obstacles: [shut] })).toBeGreaterThan(0.5);
  await client.send({ type: "obstacle.remove", id: "door" });
  await drive(() => vehicle.position[0] === 10);
  await arrive();
});

test("a waiting vehicle is asked for its state, which lets an obstacle's lifetime run out", async () => {
  const { vehicle, drive } = await setUp(
    { ...CORRIDOR, obstacles: [door({ ttl: 1 })] },
    { starts: { default: [6.2, 0, 0] } },
  );
  await drive(() => vehicle.position[0] === 10);
  expect(vehicle.cancels).toEqual([]);
});

test("a vehicle whose patience is up takes the long way round", async () => {
  const walls = [-1, 1].map((side) => ({
    polyline: [
      [7, 0.6 * side],
      [7, 6 * side],
    ],
  }));
  const scenario = {
    ...HALL,
    robot: { ...HALL.robot, patience: 0.5 },
    obstacles: [...walls, door({ temporary: true })],
  };
  const { vehicle, client, drive, status } = await setUp(scenario, { starts: { default: [5, 0, 0] } });
  await drive(() => status()?.state === "waiting" && vehicle.position[0] > 5.5);
  await drive(() => vehicle.position[0] === 10);
  expect(leastGap(vehicle.track, client.state.scenario)).toBeGreaterThanOrEqual(0.1);
});
