import { expect, test } from "vitest";
import { CURVES } from "../../src/model/scenario.ts";
import { missOf, pivotsOf, resultOf, soundPlan } from "../support/planning.ts";
import { rectangle } from "../support/scenes.ts";

const ARCH = { fairing: false, waypoints: [[0, 0], { x: 3, y: 3, tolerance: 4 }, [6, 0]] };
const spike = (height) => ({
  id: "spike",
  polygon: [
    [2.8, -1],
    [3.2, -1],
    [3, height],
  ],
});
const triangleOf = (scenario) => soundPlan(scenario, { explain: true }).workings.triangles[0];

test("with nothing in the way, a corner is a parabola on the whole of both legs", () => {
  expect(triangleOf(ARCH)).toMatchObject({
    triangle: [
      [0, 0],
      [3, 3],
      [6, 0],
    ],
    weight: 1,
    forbidden: [],
    spans: [0, 1],
  });
});

test("inner legs are joined at their middles", () => {
  const waypoints = [[0, 0], { x: 4, y: 4, tolerance: 9 }, { x: 8, y: 0, tolerance: 9 }, [12, 4]];
  const { triangles } = soundPlan({ fairing: false, waypoints }, { explain: true }).workings;
  expect(triangles.map(({ triangle }) => triangle)).toEqual([
    [
      [0, 0],
      [4, 4],
      [6, 2],
    ],
    [
      [6, 2],
      [8, 0],
      [12, 4],
    ],
  ]);
});

test("a spike from below raises the weight, and the workings say which segment set it", () => {
  const workings = triangleOf({ ...ARCH, obstacles: [spike(2.4)] });
  expect(workings.weight).toBeCloseTo(4, 4);
  expect(workings.forbidden).toEqual([[0, expect.closeTo(4, 4)]]);
  expect(workings.segments[workings.contact.segment].owner).toBe("spike");
  expect(workings.contact.at).toEqual([expect.closeTo(3, 2), expect.closeTo(2.4, 2)]);
  expect(workings.collision[1]).toBeCloseTo(1.5, 1);
});

test("the body's radius and margin count", () => {
  const plan = soundPlan({ ...ARCH, robot: { radius: 0.1, margin: 0.1 }, obstacles: [spike(2.05)] });
  expect(missOf(plan, [3, 2.25])).toBeLessThan(1e-5);
});

test("a ceiling lowers the weight to the one that touches it", () => {
  const waypoints = [
    { x: 0, y: 0, heading: "45deg" },
    { x: 6, y: 0, heading: "-45deg" },
  ];
  const obstacles = [
    {
      id: "ceiling",
      polyline: [
        [-1, 1],
        [7, 1],
      ],
    },
  ];
  expect(triangleOf({ fairing: false, waypoints, obstacles }).weight).toBeCloseTo(0.5, 5);
});

test("a corner shrinks to pass within its tolerance", () => {
  const plan = soundPlan({ fairing: false, waypoints: [[0, 0], { x: 3, y: 3, tolerance: 0.4 }, [6, 0]] });
  expect(missOf(plan, [3, 3])).toBeGreaterThan(0.35);
});

test("where no weight is left, the triangle is reshaped", () => {
  const boundary = [
    [0, 0],
    [10, 0],
    [10, 10],
    [9, 10],
    [9, 1],
    [0, 1],
  ];
  const waypoints = [
    [0.5, 0.5],
    [9.5, 0.5],
    [9.5, 9.5],
  ];
  const plan = soundPlan({ fairing: false, route: false, robot: { radius: 0.2 }, boundary, waypoints });
  expect(pivotsOf(plan)).toEqual([]);
  expect(plan.length).toBeLessThan(19);
});

test("a routed guide is rounded too", () => {
  const obstacles = [{ id: "crate", polygon: rectangle(4, -1, 2, 2.5) }];
  const plan = soundPlan(
    {
      fairing: false,
      robot: { radius: 0.3 },
      obstacles,
      waypoints: [
        [0, 0],
        [10, 0],
      ],
    },
    { explain: true },
  );
  expect(plan.workings.triangles.map(({ preferred }) => preferred)).toEqual([1, 1]);
  expect(plan.workings.route.length).toBeGreaterThan(3);
});

test("the plain curve passes along a wall that a waypoint touches", () => {
  const plan = soundPlan({
    fairing: false,
    robot: { radius: 0.25 },
    boundary: rectangle(0, 0, 12, 8),
    waypoints: [
      [2, 0.25],
      [6, 7.75],
      [11.75, 4],
    ],
  });
  expect(pivotsOf(plan)).toEqual([]);
});

test("in a tight corridor the plain curve is two straights, and turns on the spot only at the corner", () => {
  const { spans } = soundPlan({
    fairing: false,
    robot: { radius: 0.5 },
    boundary: [
      [0, 0],
      [10, 0],
      [10, 10],
      [8.98, 10],
      [8.98, 1.02],
      [0, 1.02],
    ],
    waypoints: [
      [0.51, 0.51],
      [9.49, 0.51],
      [9.49, 9.49],
    ],
  });
  expect(spans.map(({ points }) => points.length)).toEqual([2, 1, 2]);
});

test("a plan says so when its waypoints' tensions are not applied", () => {
  const scenario = { curve: "tension", robot: { radius: 0.3 }, waypoints: [{ x: 4, y: 0, tension: 3 }, [4, 4]] };
  const codesFrom = (speed) =>
    soundPlan(scenario, { pose: { x: 0, y: 0, heading: 0, speed } }).warnings.map(({ code }) => code);
  expect(codesFrom(0)).toEqual([]);
  expect(codesFrom(-0.5)).toEqual(["tension-not-applied"]);
});

test.each(CURVES)("a %s lap that doubles back within a micrometre, in UTM coordinates, is planned", (curve) => {
  const waypoints = [
    { x: 500004, y: 4500006, tolerance: 0.01 },
    { x: 500000, y: 4500006, tolerance: 1 },
    { x: 500000, y: 4500006.000001, tolerance: 1 },
  ];
  expect(soundPlan({ curve, waypoints, closed: true, fairing: false }).length).toBeGreaterThan(5);
});

test.each(CURVES)("a %s lap with a leg as short as the coordinates' grain is planned", (curve) => {
  const waypoints = [
    { x: 500004, y: 4500000.000001 },
    { x: 500004.000000001, y: 4500000.001, tolerance: 1, heading: Math.PI, stop: true },
    { x: 500008, y: 4500000 },
    { x: 500004, y: 4500000.001, stop: true },
    { x: 500004.000000001, y: 4500000, heading: Math.PI },
  ];
  expect(resultOf({ curve, waypoints, closed: true }).status).toBe("ok");
});
