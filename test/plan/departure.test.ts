import { expect, test } from "vitest";
import { pivotsOf, resultOf, soundPlan } from "../support/planning.ts";
import { rectangle } from "../support/scenes.ts";

const HALL = {
  robot: { radius: 0.3, margin: 0.1, maxSpeed: 2 },
  boundary: rectangle(0, 0, 30, 20),
  waypoints: [[25, 10]],
};
const from = (x, y, heading, speed) => ({ pose: { x, y, heading, speed } });
const wall = (x, low = 0, high = 20) => [
  {
    id: "wall",
    polyline: [
      [x, low],
      [x, high],
    ],
  },
];

test("a start that is too near gets away, with a warning", () => {
  const plan = soundPlan({
    ...HALL,
    waypoints: [
      [0.2, 0.25],
      [25, 10],
    ],
  });
  expect(plan.warnings).toMatchObject([{ code: "start-too-close" }]);
  expect(plan.clearance).toBeCloseTo(-0.1, 2);
});

test("too near and facing the wall, it turns on the spot first; driving along the wall, it steers off", () => {
  expect(pivotsOf(soundPlan(HALL, from(5, 0.35, -1.5, 0)))).toHaveLength(1);
  expect(pivotsOf(soundPlan(HALL, from(5, 0.35, 0, 1)))).toEqual([]);
});

test("too near in a gap that never widens, the start is blocked", () => {
  const { error } = resultOf({
    ...HALL,
    boundary: rectangle(0, 0, 30, 20),
    obstacles: [{ id: "cell", polyline: [...rectangle(4, 4, 0.7, 0.7), [4, 4]] }],
    waypoints: [
      [4.35, 4.35],
      [25, 10],
    ],
  });
  expect(error).toMatchObject({ code: "waypoint-blocked", waypoint: 0, obstacle: "cell" });
});

test("a path can be entered at the robot's speed, whichever way the goal lies", () => {
  for (const heading of [0, 0.8, 2, Math.PI]) {
    const plan = soundPlan(HALL, { ...from(12, 10, heading, 2), dt: 0.1 });
    expect(plan.trajectory[0].speed).toBeCloseTo(2, 1);
    expect(plan.length).toBeLessThan(21);
  }
});

test("a robot that rolls backwards comes to rest first", () => {
  expect(soundPlan(HALL, from(12, 10, 0, -1)).spans[0]).toMatchObject({ reverse: true, stop: true });
});

test("a goal within braking distance is overshot and returned to", () => {
  expect(soundPlan({ ...HALL, waypoints: [[13, 10]] }, from(12, 10, 0, 2)).length).toBeGreaterThan(3);
});

test("a wall within braking distance is cannot-stop, unless a swerve misses it", () => {
  const back = { ...HALL, waypoints: [[3, 10]] };
  expect(resultOf({ ...back, obstacles: wall(13.5) }, from(12, 10, 0, 2)).error.code).toBe("cannot-stop");
  soundPlan({ ...back, obstacles: wall(14.2, 10.1) }, from(12, 10, 0, 2));
});

const AISLE = { robot: { radius: 0.3 }, boundary: rectangle(0, 0, 10, 0.612) };

test.each([1, 9])("too near in an aisle 2%% wider than the robot, it merges toward a goal at x = %d", (x) => {
  const plan = soundPlan({
    ...AISLE,
    waypoints: [
      [5, 0.2],
      [x, 0.306],
    ],
  });
  expect(pivotsOf(plan)).toEqual([]);
  expect(plan.length).toBeLessThan(4.1);
});

test.each([0, 0.5])("too near and facing along that aisle at %d m/s, it changes lane", (speed) => {
  expect(pivotsOf(soundPlan({ ...AISLE, waypoints: [[9, 0.306]] }, from(2, 0.25, 0, speed)))).toEqual([]);
});

test.each([0, 0.01, 0.2])(
  "at %s m/s and just beside its goal, a robot turns on the spot, not round a curvature spike",
  (speed) => {
    for (const beside of [0.001, 0.02]) {
      const scenario = { robot: { radius: 0.3 }, waypoints: [{ x: 0, y: beside, heading: 1 }] };
      const plan = soundPlan(scenario, from(0, 0, 0, speed));
      expect(pivotsOf(plan).length).toBeGreaterThan(0);
      expect(plan.maxCurvature).toBeLessThan(1 / 0.06);
    }
  },
);

test("with routing off, a free leg is not blocked by where braking ends", () => {
  const obstacles = [
    { id: "pillar", circle: { center: [1, 0.55], radius: 0.2 } },
    {
      id: "wall",
      polyline: [
        [-2, 0.9],
        [0.6, 0.9],
      ],
    },
  ];
  const scenario = { robot: { radius: 0.3 }, route: false, obstacles, waypoints: [[5, 0]] };
  expect(soundPlan(scenario, from(0, 0, Math.PI / 2, 1)).status).toBe("ok");
});

test.each([
  ["a polygon's corner", { polygon: rectangle(5, 5, 1, 1) }, [6, 6]],
  ["a polygon's edge", { polygon: rectangle(5, 5, 1, 1) }, [6, 5.5]],
  ["a wall", wall(5, 4, 8)[0], [5, 6]],
])("a start exactly on %s is blocked, with the nearest free point", (_, obstacle, start) => {
  const { error } = resultOf({ ...HALL, obstacles: [obstacle], waypoints: [start, [25, 10]] });
  expect(error.code).toBe("waypoint-blocked");
  expect(Math.hypot(error.nearestFree[0] - start[0], error.nearestFree[1] - start[1])).toBeCloseTo(0.4, 2);
});

test("a start that overlaps one thing steers out without coming near another, and needs no turn on the spot", () => {
  const plan = soundPlan({
    robot: { radius: 0.5, margin: 0.05 },
    obstacles: [
      { id: "leaf", circle: { center: [0, -0.15], radius: 0.03 } },
      { id: "bin", circle: { center: [0.9, 0.35], radius: 0.25 } },
    ],
    waypoints: [{ x: 0, y: 0, heading: 0 }, [8, -1]],
  });
  expect(pivotsOf(plan)).toEqual([]);
});

test("a car that is too near the wall of a narrow aisle changes lane as a disc does", () => {
  const robot = { footprint: rectangle(-0.3, -0.25, 1, 0.5), margin: 0.1, minTurnRadius: 0.8 };
  const scenario = { robot, boundary: rectangle(0, 0, 16, 1), waypoints: [[14, 0.5]] };
  expect(soundPlan(scenario, from(6, 0.32, 0.05, 0)).length).toBeLessThan(8.1);
});
