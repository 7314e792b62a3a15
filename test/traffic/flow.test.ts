import { expect, test } from "vitest";
import { unlimited } from "../../src/model/budget.ts";
import { parseMessage } from "../../src/model/parse.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { dueJob } from "../../src/replan/decisions.ts";
import { jobFor, runJob } from "../../src/replan/job.ts";
import { leadOf } from "../../src/replan/release/extend.ts";
import { initialState } from "../../src/replan/state.ts";
import { Store } from "../../src/stream/store.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { Coordinator, NO_TRAFFIC } from "../../src/traffic/coordinator.ts";
import { Flow } from "../../src/traffic/flow.ts";
import { forecast } from "../../src/traffic/forecast.ts";
import { Roster } from "../../src/traffic/roster.ts";
import { World } from "../../src/world/world.ts";
import { DISC, driveFleet, rectangle } from "../support/fleet.ts";
import { scenarioOf } from "../support/live.ts";
import { get, openSocket, startServer } from "../support/server.ts";

const WEST = Math.PI;
const wall = (id, ...polyline) => ({ id, polyline });
const DOOR = {
  boundary: rectangle(-5, -3, 5, 3),
  obstacles: [wall("south", [0, -3], [0, -0.5]), wall("north", [0, 0.5], [0, 3])],
};
const corridor = (length, bay = []) => ({ boundary: [[0, -0.5], [length, -0.5], [length, 0.5], ...bay, [0, 0.5]] });
const bayAt = (x, width = 1.2) => [
  [x + width, 0.5],
  [x + width, 1.7],
  [x, 1.7],
  [x, 0.5],
];
const SWAP = [
  { id: "a", start: [1, 0], goals: [[9, 0]] },
  { id: "b", start: [9, 0, WEST], goals: [[1, 0]] },
];

function finishes(fleet, options = {}) {
  const run = driveFleet(fleet, { seconds: 70, ...options });
  expect(Object.values(run.robots).flatMap(({ failures }) => failures)).toEqual([]);
  expect(run.unfinished).toEqual([]);
  return run;
}

test("a convoy that is sent from the rear drives nose to tail", () => {
  const robots = [0, 1, 2].map((i) => ({ id: `r${i}`, start: [1 + 1.5 * i, 0], goals: [[11 + 1.5 * i, 0]] }));
  expect(finishes({ floor: corridor(15), robots }).time).toBeLessThan(12);
});

test("the higher priority goes through the door first, though it is sent second", () => {
  const run = (priority) => {
    const a = { id: "a", start: [-4.5, -2], goals: [[4, 2]] };
    const b = { id: "b", robot: { ...DISC, priority }, start: [4.5, -2.5, WEST], goals: [[-4, 2]] };
    const { robots } = finishes({ floor: DOOR, robots: [a, b] });
    return robots.b.arrivals[0] < robots.a.arrivals[0];
  };
  expect([run(0), run(1)]).toEqual([false, true]);
});

test("two swap ends by way of a bay, with late replies and noisy poses", () => {
  finishes({ floor: corridor(10, bayAt(5.5)), robots: SWAP }, { lag: 0.2, noise: 0.005 });
});

test("a robot that backs out of a corridor pushes the one behind it", () => {
  const floor = {
    boundary: [
      [0, -0.5],
      [6, -0.5],
      [6, -3],
      [11, -3],
      [11, 3],
      [6, 3],
      [6, 0.5],
      [0, 0.5],
    ],
  };
  const robots = [
    { id: "inside", start: [0.6, 0], goals: [[10, 0]], setsOff: 1 },
    { id: "first", start: [3, 0, WEST], goals: [[0.6, 0]] },
    { id: "second", start: [4.5, 0, WEST], goals: [[1.8, 0]] },
  ];
  finishes({ floor, robots });
});

test("a robot that would park in another's only way lets it by first", () => {
  const robots = [
    { id: "front", start: [3, 0], goals: [[7.8, 0]] },
    { id: "back", start: [1, 0], goals: [[9.4, 0]] },
  ];
  finishes({ floor: corridor(10, bayAt(5)), robots });
});

test("with no bay both are told of their deadlock, and freed when one is sent elsewhere", () => {
  const { robots, planner } = driveFleet({ floor: corridor(10), robots: SWAP }, { seconds: 3 });
  for (const { failures } of Object.values(robots))
    expect(failures[0]).toMatchObject({ code: "deadlock", robots: ["a", "b"] });
  const { plan, others } = planner.send({ type: "waypoints.set", robotId: "a", waypoints: [[0.4, 0]] });
  expect([plan.status, others[0].plan.status]).toEqual(["ok", "ok"]);
});

test("an idle robot leaves the only door if it makesWay, and is waited for if not", () => {
  const fleet = (makesWay) => ({
    floor: DOOR,
    robots: [
      { id: "idle", robot: { ...DISC, makesWay }, start: [0, 0] },
      { id: "a", start: [-4, 0], goals: [[4, 0]] },
    ],
  });
  finishes(fleet(true));
  const { robots, unfinished } = driveFleet(fleet(false), { seconds: 12 });
  expect([robots.idle.place.at, robots.a.failures, unfinished]).toEqual([[0, 0], [], ["a"]]);
});

test("one behind a silent robot takes the other aisle once its patience is up", () => {
  const floor = { boundary: rectangle(0, 0, 12, 4), obstacles: [{ id: "rack", polygon: rectangle(3, 1.1, 9, 2.9) }] };
  const robots = [
    { id: "a", start: [2.5, 0.55], goals: [[11.4, 0.55]], silentFrom: 2 },
    { id: "b", robot: { ...DISC, patience: 3 }, start: [1, 0.55], goals: [[10.5, 1.5]] },
  ];
  expect(finishes({ floor, robots }).time).toBeLessThan(28);
});

test("on the socket, workers plan in traffic, and /metrics counts a deadlock", async () => {
  const robots = SWAP.map(({ id, start: [x, y], goals }) => ({ id, robot: DISC, waypoints: [[x, y], ...goals] }));
  const server = await startServer({ traffic: true, ...corridor(10), robots });
  await openSocket(server);
  const metrics = async () => (await get(server, "/metrics")).body;
  await expect.poll(metrics, { timeout: 20_000 }).toContain("fairway_deadlocks_total 1");
  expect(await metrics()).toMatch(/fairway_waits_total [1-9]/);
});

// Aisles of 1.2 m cross at the origin, and the one to the east has a place where two could pass.
const CROSSROADS = {
  boundary: rectangle(-9, -6, 14, 6),
  obstacles: [-1, 1].flatMap((side) => [
    { polygon: rectangle(-9, 0.6 * side, -0.6, 6 * side) },
    { polygon: rectangle(0.6, 0.6 * side, 14, 6 * side) },
  ]),
};

test.each([
  ["is idle", { start: [4, 0] }],
  ["has stalled", { start: [1.2, 0], goals: [[13, 0]], silentFrom: 0.1 }],
])("a robot waits outside a junction for one beyond it that %s", (_, ahead) => {
  const robots = [
    { id: "ahead", ...ahead },
    { id: "a", robot: { ...DISC, patience: 60 }, start: [-8, 0], goals: [[12, 0]], setsOff: 0.4 },
    { id: "across", start: [0, -5, WEST / 2], goals: [[0, 5]], setsOff: 10 },
  ];
  const run = driveFleet({ floor: CROSSROADS, robots }, { seconds: 22 });
  expect(run.robots.a.place.at[0]).toBeLessThan(-0.6);
  expect(run.unfinished).toEqual(["a"]);
});

test("of two that are planned at the same moment, one goes round before either has set off", () => {
  const store = new Store(
    initialState(scenarioOf({ traffic: true, robots: SWAP.map(({ id }) => ({ id, robot: DISC })) })),
  );
  const send = (message) => store.dispatch(store.admit(parseMessage(message, store.state.scenario), {}));
  const solve = (job) => ({
    type: "result",
    job,
    scenario: store.state.scenario,
    result: runJob(job, store.site, unlimited),
  });
  const runAtOnce = () => {
    const due = store.state.robots.filter((robot) => dueJob(robot, 0));
    for (const result of due.map((robot) => solve(jobFor(store.state, robot, dueJob(robot, 0)))))
      store.dispatch(result);
    return due.length;
  };
  send({ type: "pose", robotId: "a", x: 0, y: 0, heading: 0, time: 0 });
  send({ type: "pose", robotId: "b", x: 20, y: 0.1, heading: WEST, time: 0 });
  send({ type: "waypoints.set", robotId: "a", waypoints: [[17, 0]] });
  send({ type: "waypoints.set", robotId: "b", waypoints: [[3, 0.1]] });
  for (let round = 0; round < 4; round++) runAtOnce();
  expect(runAtOnce()).toBe(0);
  const trips = forecast(store.state.traffic.members.all, 0).map(({ trip }) => trip);
  expect(trips.map(({ hold, target, delay }) => [target - hold, delay < 1])).toEqual([
    [0, true],
    [0, true],
  ]);
});

test("a review books again only as many as its credit allows, and the later ones book the rest", () => {
  const robot = resolveRobot(DISC);
  const coordinator = new Coordinator(NO_TRAFFIC, 0, () => new World({ obstacles: [] }), leadOf);
  for (let lane = 0; lane < 100; lane++) {
    const spans = [{ points: [0, 1].map((x) => [x, 2 * lane]), weights: [1, 1] }];
    coordinator.enrol(`r${lane}`, robot, { x: 0, y: 2 * lane }, true);
    coordinator.admit(`r${lane}`, { planId: 1, spans, profile: quickestProfile(spans, robot, {}), along: 0, least: 0 });
  }
  const roster = new Roster(coordinator.close().traffic.members);
  for (const { id } of roster.all) roster.change(id, { bookedAt: -Infinity });
  let pace = { reviewedAt: 0, credit: 0 };
  const dueAfter = (now) => {
    pace = new Flow(roster, now, () => new World({ obstacles: [] })).settle(pace);
    return roster.all.filter(({ bookedAt }) => bookedAt === -Infinity).length;
  };
  expect([0.25, 0.5, 3.5, 6.5].map(dueAfter)).toEqual([94, 89, 29, 0]);
});
