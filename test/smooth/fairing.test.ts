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

test("a narrow doorway is taken in its middle, and costs no room elsewhere", () => {
  const doorway = [block("south", 7, 0, 1, 6), block("north", 7, 6.9, 1, 3.1)];
  const pillar = { id: "pillar", circle: { center: [12, 4.3], radius: 0.4 } };
  const scenario = {
    robot: { radius: 0.3, preferredMargin: 0.5 },
    boundary: FLOOR,
    obstacles: [...doorway, pillar],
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

test("it turns on the spot where only a curvature spike would fit", () => {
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

test("a turn next to waypoints in line is driven, not made on the spot", () => {
  const waypoints = [
    [12, 7],
    [6, 1],
    [5.5, 1],
    [3, 1],
    [2.5, 1],
    [2, 3],
  ];
  expect(pivotsOf(soundPlan({ robot: { maxSpeed: 2, maxLateralAcceleration: 0.5 }, waypoints }))).toEqual([]);
});

test("a slight turn leaves enough of its leg for a sharp one after it", () => {
  const waypoints = [
    [0, 0],
    [5.27, 1.134],
    [7.603, 3.16],
    [9.63, 0.723],
    [13.93, 1.497],
  ];
  expect(soundPlan({ waypoints }).maxCurvature).toBeLessThan(1.5);
});

test("close points on a circle give nearly that circle", () => {
  const waypoints = Array.from({ length: 40 }, (_, i) => [6 * Math.cos(i / 40), 6 * Math.sin(i / 40)]);
  expect(soundPlan({ waypoints }).maxCurvature).toBeLessThan(0.6);
});

test("a heading that faces back along its leg is met by a fair turn", () => {
  const waypoints = [
    { x: 0, y: 0, heading: -0.8 },
    { x: 6.6, y: 0, heading: 3.1 },
  ];
  expect(soundPlan({ robot: { radius: 0.3 }, waypoints }).maxCurvature).toBeLessThan(4);
});

test("a corner with a tolerance is cut in a corridor that has no room to swing out", () => {
  const plan = soundPlan({
    robot: { radius: 0.2, margin: 0.25, maxSpeed: 4, maxLateralAcceleration: 3 },
    boundary: [
      [0, 0],
      [10, 0],
      [10, 10],
      [9, 10],
      [9, 1],
      [0, 1],
    ],
    waypoints: [[0.5, 0.5], { x: 9.5, y: 0.5, tolerance: 2 }, [9.5, 9.5]],
  });
  expect(pivotsOf(plan)).toEqual([]);
  expect(plan.maxCurvature).toBeLessThan(3);
});

test("two waypoints within each other's tolerance are no detour", () => {
  const waypoints = [[0, 0], { x: 2.6, y: 0, tolerance: 3.7 }, { x: 2.6, y: 1.75, tolerance: 5 }, [-1.3, 1.2]];
  expect(soundPlan({ robot: { radius: 0.3 }, waypoints }).length).toBeLessThan(2.5);
});

test("the preferred margin is kept beside a waypoint that has only just that much", () => {
  const plan = soundPlan({
    robot: { radius: 0.3, preferredMargin: 0.5 },
    obstacles: [block("crate", 5, 3, 2, 2)],
    waypoints: [
      [1, 4],
      [6, 5.82],
      [7.82, 3.5],
    ],
  });
  expect(plan.clearance).toBeGreaterThan(0.49);
});

/** An arc of radius 6, recorded with a jitter of 4 cm. `repeats` says how many positions are recorded at each step. */
const recording = (repeats) =>
  Array.from({ length: 150 }, (_, step) => Array.from({ length: repeats(step) }, () => step / 60))
    .flat()
    .map((angle, i) => ({
      x: 6 * Math.cos(angle) + 0.04 * Math.sin(7 * i * i),
      y: 6 * Math.sin(angle) + 0.04 * Math.cos(11 * i * i),
      tolerance: 0.15,
    }));

test("a recording that starts and ends at rest is one calm curve", () => {
  const plan = soundPlan({ robot: { radius: 0.3 }, waypoints: recording((step) => (step % 149 === 0 ? 15 : 1)) });
  expect(pivotsOf(plan)).toEqual([]);
  expect(plan.maxCurvature).toBeLessThan(1.01);
});

test("a recording that brushes a pillar stays calm", () => {
  const obstacles = [{ id: "pillar", circle: { center: [0, 5.2], radius: 0.5 } }];
  const plan = soundPlan({ robot: { radius: 0.3 }, obstacles, waypoints: recording(() => 1) });
  expect(plan.maxCurvature).toBeLessThan(1.3);
});

test("an arc that has nothing to turn leaves no kink", () => {
  const waypoints = [
    { x: 2, y: 4, heading: Math.PI, tolerance: 0.5 },
    { x: 0, y: 8, heading: Math.PI / 2, tolerance: 3 },
    { x: 2, y: 4, heading: Math.PI / 2, tolerance: 1 },
    { x: 8, y: 4, heading: Math.PI, tolerance: 0.5 },
    { x: 6, y: 4, heading: Math.PI, tolerance: 0.01 },
    { x: 6, y: 0, heading: Math.PI, tolerance: 0.5 },
    { x: 2, y: 0, tolerance: 3 },
  ];
  expect(pivotsOf(soundPlan({ robot: { radius: 0.3 }, waypoints, closed: true }))).toEqual([]);
});

test("a lap that turns on the spot at its seam does so once", () => {
  const plan = soundPlan({
    robot: { radius: 0.3 },
    closed: true,
    waypoints: [
      [3.977, 0.962],
      [3.429, 1.052],
    ],
  });
  expect(pivotsOf(plan)).toHaveLength(2);
});

test("two headings a micrometre apart in UTM coordinates still get a plan", () => {
  const waypoints = [
    { x: 500003.926, y: 4500008.901 },
    { x: 500009.358, y: 4500008.62, heading: -2.756 },
    { x: 500009.3580001215, y: 4500008.620000993, heading: 0.79 },
    { x: 500011.995, y: 4500006.244 },
  ];
  expect(soundPlan({ robot: { maxSpeed: 8 }, waypoints }).status).toBe("ok");
});

const jittered = (points, tolerance) =>
  points.map(([x, y], i) => ({ x: x + 0.04 * Math.sin(7 * i * i), y: y + 0.04 * Math.cos(11 * i * i), tolerance }));

test.each([0.1, 0.2])("a pause in a recording with steps of %s m leaves no mark on the path", (step) => {
  const points = Array.from({ length: 65 }, (_, i) => [step * (i < 20 ? i : Math.max(20, i - 25)), 0]);
  expect(soundPlan({ robot: { radius: 0.3 }, waypoints: jittered(points, 0.1) }).maxCurvature).toBeLessThan(1.5);
});

test("a recorded hairpin stays round", () => {
  const radius = 0.3;
  const points = Array.from({ length: 51 }, (_, i) => {
    const along = (i - 25) / 10;
    const angle = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, along / radius));
    return [radius * Math.cos(angle) - Math.abs(along - angle * radius), radius * Math.sin(angle)];
  });
  expect(soundPlan({ robot: { radius: 0.3 }, waypoints: jittered(points, 0.2) }).maxCurvature).toBeLessThan(8);
});

test("a fast robot does not swing wide on its way to a corner", () => {
  const plan = soundPlan({
    robot: { radius: 0.4, maxSpeed: 5 },
    obstacles: [
      {
        id: "fence",
        polyline: [
          [-42, 12],
          [-30, 30],
        ],
      },
    ],
    waypoints: [{ x: 0, y: 0, heading: -1 }, [-40, 22]],
  });
  expect(plan.length).toBeLessThan(73);
});

test("a heading beside a pillar is met by a tighter turn, not by a loop", () => {
  const plan = soundPlan({
    robot: { radius: 0.3, maxSpeed: 2 },
    obstacles: [{ id: "pillar", circle: { center: [5, 0.5], radius: 0.4 } }],
    waypoints: [[-2, -3], { x: 4, y: 0, heading: 0 }, [0.5, 6]],
  });
  expect(plan.length).toBeLessThan(14.5);
});
