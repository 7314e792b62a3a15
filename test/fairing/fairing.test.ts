import { expect, test } from "vitest";
import { pivotsOf, soundPlan } from "../support/planning.ts";
import { rectangle } from "../support/scenes.ts";

const FLOOR = rectangle(0, 0, 16, 10);
const block = (id, ...box) => ({ id, polygon: rectangle(...box) });
const SLALOM = {
  boundary: FLOOR,
  obstacles: [block("a", 4, 0, 1, 6), block("b", 10, 4, 1, 6)],
  waypoints: [
    [1, 2],
    [15, 8],
  ],
};

const lengthOf = (points) =>
  points.slice(1).reduce((sum, p, i) => sum + Math.hypot(p[0] - points[i][0], p[1] - points[i][1]), 0);

test("a faired route drives nearly as quickly as one straight line of the shortest length", () => {
  const robot = { radius: 0.3, preferredMargin: 0, maxSpeed: 1.5 };
  const plan = soundPlan({ ...SLALOM, robot }, { explain: true });
  const floor = lengthOf(plan.workings.route) / 1.5 + 1.5;
  expect(plan.duration).toBeLessThan(1.05 * floor);
  expect(soundPlan({ ...SLALOM, robot, fairing: false }).duration).toBeGreaterThan(1.05 * plan.duration);
});

test("the same input gives the same path", () => {
  const scenario = { ...SLALOM, robot: { radius: 0.3 } };
  expect(soundPlan(scenario)).toEqual(soundPlan(scenario));
});

test("a robot of no size gets wide turns too", () => {
  expect(soundPlan(SLALOM).maxCurvature).toBeLessThan(1.1);
});

test("the preferred margin is kept where there is room", () => {
  expect(soundPlan({ ...SLALOM, robot: { radius: 0.3, preferredMargin: 0.6 } }).clearance).toBeGreaterThan(0.59);
});

test("a narrow gate is taken in its middle, and costs no room elsewhere", () => {
  const gate = [block("south", 7, 0, 1, 6), block("north", 7, 6.9, 1, 3.1)];
  const post = { id: "post", circle: { center: [12, 4.3], radius: 0.4 } };
  const scenario = {
    robot: { radius: 0.3, preferredMargin: 0.5 },
    boundary: FLOOR,
    obstacles: [...gate, post],
    waypoints: [
      [2, 3],
      [15, 2.5],
    ],
  };
  const plan = soundPlan(scenario, { dt: 0.05, explain: true });
  expect(plan.clearance).toBeGreaterThan(0.135);
  const beyond = plan.workings.gaps.filter((_, i) => plan.trajectory[i].x > 10);
  expect(Math.min(...beyond)).toBeGreaterThan(0.49);
});

test.each([1e-3, 1, 100])("a fast robot takes no loops between waypoints %s m apart", (size) => {
  const waypoints = [
    [0, 0],
    [1, 0],
    [1.1, 0.2],
    [0.2, 1],
    [1.5, 1.2],
  ].map(([x, y]) => [x * size, y * size]);
  const plan = soundPlan({ robot: { maxSpeed: 30, maxAcceleration: 10 }, waypoints });
  expect(plan.length).toBeLessThan(1.2 * lengthOf(waypoints));
});

test("a large, slow robot turns smoothly where there is room", () => {
  const plan = soundPlan({
    robot: { radius: 1, maxSpeed: 0.2 },
    waypoints: [
      [0, 0],
      [10, 0],
      [1, 2],
    ],
  });
  expect(pivotsOf(plan)).toEqual([]);
  expect(plan.maxCurvature).toBeLessThan(5);
});

test("it turns on the spot where only a needle would fit", () => {
  const boundary = [
    [0, 0],
    [8, 0],
    [8, 8],
    [7.39, 8],
    [7.39, 0.61],
    [0, 0.61],
  ];
  const plan = soundPlan({
    robot: { radius: 0.3 },
    boundary,
    waypoints: [
      [1, 0.305],
      [7.695, 0.305],
      [7.695, 7],
    ],
  });
  expect(pivotsOf(plan)).toMatchObject([{ turn: expect.closeTo(Math.PI / 2, 2) }]);
});

test("tolerances are used to save time", () => {
  const corners = [
    [2, 2],
    [14, 2],
    [14, 8],
    [2, 8],
  ];
  const lap = (tolerance) =>
    soundPlan({ boundary: FLOOR, closed: true, waypoints: corners.map(([x, y]) => ({ x, y, tolerance })) });
  expect(lap(1).duration).toBeLessThan(0.88 * lap(0).duration);
});

test.each([false, true])("a dense, jittery recording is one calm curve (closed: %s)", (closed) => {
  const jitter = (i, phase) => 0.05 * Math.sin(i * i * 1.7 + phase);
  const waypoints = Array.from({ length: closed ? 400 : 300 }, (_, i) => {
    const angle = (i * Math.PI) / 200;
    return { x: 6 * Math.cos(angle) + jitter(i, 0), y: 4 * Math.sin(angle) + jitter(i, 2), tolerance: 0.2 };
  });
  const plan = soundPlan({ waypoints, closed });
  expect(plan.length).toBeLessThan(closed ? 32 : 24);
  expect(plan.maxCurvature).toBeLessThan(1.5);
});
