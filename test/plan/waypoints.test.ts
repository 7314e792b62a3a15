import { describe, expect, test, vi } from "vitest";
import { planPath } from "../../src/plan/pipeline.ts";
import { pivotsOf, resultOf, soundPlan } from "../support/planning.ts";
import { requestFor } from "../support/request.ts";
import { rectangle } from "../support/scenes.ts";

const HALL = { robot: { radius: 0.25 }, boundary: rectangle(0, 0, 14, 9) };
const CRATE = { id: "crate", polygon: rectangle(6, 3, 2, 3) };

describe.each([true, false])("with fairing %s", (fairing) => {
  test.each([
    [
      "points in line",
      [
        [1, 1],
        [3, 2],
        [7, 4],
      ],
    ],
    [
      "a repeated point",
      [
        [1, 1],
        [5, 6],
        [5, 6],
        [9, 1],
      ],
    ],
    [
      "doubling back",
      [
        [2, 5],
        [10, 5],
        [3, 5],
      ],
    ],
    [
      "inflections",
      [
        [1, 1],
        [3, 3],
        [5, 1],
        [7, 3],
        [9, 1],
      ],
    ],
    [
      "headings that face away",
      [
        { x: 5, y: 4, heading: "180deg" },
        { x: 9, y: 4, heading: "180deg" },
      ],
    ],
    ["a heading on the way", [[1, 4], { x: 6, y: 4, heading: 1.2 }, [12, 4]]],
  ])("%s give a smooth path, near the origin and far from it", (_, points) => {
    for (const [east, north] of [
      [0, 0],
      [612_000, 5_812_000],
    ]) {
      const waypoints = points.map((p) => ({
        ...(p.length ? {} : p),
        x: east + (p.x ?? p[0]),
        y: north + (p.y ?? p[1]),
      }));
      const plan = soundPlan({ robot: HALL.robot, boundary: rectangle(east, north, 14, 9), waypoints, fairing });
      expect(pivotsOf(plan)).toEqual([]);
      expect(plan.maxCurvature).toBeLessThan(12);
    }
  });

  test("a lap that repeats its first waypoint meets it again at its end", () => {
    const waypoints = [
      [2, 2],
      [12, 2],
      [12, 7],
      [2, 7],
      [2, 2],
    ];
    const plan = soundPlan({ ...HALL, obstacles: [CRATE], waypoints, closed: true, fairing });
    expect(plan.waypoints.at(-1).span).toBe(plan.spans.length);
  });

  test("an approach is straight, with or without a heading, and through a waypoint that lies on it", () => {
    const dock = { x: 12, y: 7, approach: 2 };
    soundPlan({ ...HALL, fairing, waypoints: [[1, 1], { ...dock, heading: "90deg" }] });
    soundPlan({ ...HALL, fairing, waypoints: [[1, 1], [4, 8], dock] });
    const plan = soundPlan({ ...HALL, fairing, waypoints: [[1, 1], [11, 7], { ...dock, heading: 0 }] });
    expect(plan.length).toBeLessThan(14);
  });
});

test("a start that is the goal gives no spans, and another heading there a turn on the spot", () => {
  expect(
    soundPlan({
      ...HALL,
      waypoints: [
        [3, 3],
        [3, 3],
      ],
    }).spans,
  ).toEqual([]);
  const { spans } = soundPlan({
    ...HALL,
    waypoints: [
      { x: 3, y: 3, heading: 0 },
      { x: 3, y: 3, heading: 2 },
    ],
  });
  expect(spans).toMatchObject([{ heading: 0, turn: 2 }]);
});

test("a blocked waypoint is named, with a free point that then plans", () => {
  const { error } = resultOf({ ...HALL, obstacles: [CRATE], waypoints: [[1, 1], { id: "bay", x: 6.4, y: 4.5 }] });
  expect(error).toMatchObject({ code: "waypoint-blocked", waypoint: 1, waypointId: "bay", obstacle: "crate" });
  expect(error.message).toContain("(5.749, 4.5)");
  soundPlan({
    ...HALL,
    obstacles: [CRATE],
    waypoints: [
      [1, 1],
      [5.749, 4.5],
    ],
  });
});

test("a tolerance that reaches free floor is met on the side of the way", () => {
  const obstacles = [{ id: "pillar", circle: { center: [7, 6], radius: 0.4 } }];
  const plan = soundPlan({ ...HALL, obstacles, waypoints: [[1, 4], { x: 7, y: 6, tolerance: 1 }, [13, 4]] });
  expect(plan.length).toBeLessThan(12.3);
});

test("a tolerance that reaches out of a pen is met outside it", () => {
  const obstacles = [{ id: "pen", polyline: [...rectangle(9, 4, 1, 1), [9, 4]] }];
  soundPlan({ ...HALL, obstacles, waypoints: [[1, 1], { x: 9.5, y: 4.5, tolerance: 1.2 }] });
  const { error } = resultOf({
    ...HALL,
    obstacles,
    waypoints: [
      [1, 1],
      [2, 2],
      [9.5, 4.5],
    ],
  });
  expect(error).toMatchObject({ code: "no-route", waypoint: 2, message: expect.stringContaining("from waypoint 1") });
});

test("without routing, a blocked leg names what it meets first, and one that only touches is free", () => {
  const obstacles = [CRATE, { id: "pillar", circle: { center: [4, 4], radius: 0.2 } }];
  const { error } = resultOf({
    ...HALL,
    route: false,
    obstacles,
    waypoints: [
      [12, 4],
      [1, 4],
    ],
  });
  expect(error).toMatchObject({ code: "leg-blocked", obstacle: "crate", waypoint: 1, at: [8, 4] });
  const plan = soundPlan({
    ...HALL,
    route: false,
    obstacles: [CRATE],
    waypoints: [
      [1, 2.75],
      [12, 2.75],
    ],
    fairing: false,
  });
  expect(plan.length).toBeCloseTo(11, 2);
});

test("a blocked approach says so", () => {
  const { error } = resultOf({
    ...HALL,
    obstacles: [CRATE],
    waypoints: [[1, 1], { x: 9, y: 4, heading: 0, approach: 2 }],
  });
  expect(error).toMatchObject({
    code: "waypoint-blocked",
    obstacle: "crate",
    message: expect.stringContaining("approach"),
  });
});

test("with no time, the answer is timeout and not a path that stops at every waypoint", () => {
  const waypoints = Array.from({ length: 200 }, (_, i) => [i, i % 2]);
  expect(resultOf({ waypoints, timeLimit: 1e-5 }).error.code).toBe("timeout");
});

test("with a little time, the answer is the best path so far", () => {
  const waypoints = Array.from({ length: 40 }, (_, i) => [i, i % 2]);
  const [hurried, full] = [soundPlan({ waypoints, timeLimit: 6e-4 }), soundPlan({ waypoints })];
  expect(pivotsOf(hurried)).toEqual([]);
  expect(hurried.duration).toBeGreaterThan(full.duration);
});

test("an approach with no heading runs the way that the route arrives", () => {
  const obstacles = [
    {
      id: "wall",
      polyline: [
        [5, -20],
        [5, 6],
      ],
    },
  ];
  const plan = soundPlan({ robot: { radius: 0.3 }, obstacles, waypoints: [[0, 0], { x: 8, y: 0, approach: 1 }] });
  const [from, to] = plan.spans.at(-1).points;
  expect(Math.atan2(to[1] - from[1], to[0] - from[0])).toBeCloseTo(-1.15, 1);
});

test("with routing off, a waypoint is not moved for room to where its leg is blocked", () => {
  const plan = soundPlan({
    robot: { radius: 0.3, preferredMargin: 0.5 },
    route: false,
    obstacles: [
      { id: "beside the goal", circle: { center: [10, -0.6], radius: 0.2 } },
      { id: "beside the leg", circle: { center: [6, 0.6], radius: 0.2 } },
    ],
    waypoints: [[0, 0], { x: 10, y: 0, tolerance: 1 }],
  });
  expect(plan.status).toBe("ok");
});

test.each(["conic", "circular", "osculating", "hybrid", "tension"])(
  "two waypoints that are moved to one place out of a corner get a plain %s curve",
  (curve) => {
    const waypoints = [[6, 2], { x: 0.1, y: 0.1, tolerance: 1 }, { x: 0.15, y: 0.05, tolerance: 1 }, [2, 6]];
    const plan = soundPlan({ ...HALL, waypoints, curve, fairing: false });
    expect(plan.waypoints[1].span).toBe(plan.waypoints[2].span);
  },
);

test.each([
  ["a disc", { radius: 0.3 }],
  ["a car", { radius: 0.3, minTurnRadius: 1 }],
])("for %s, the search for free floor within a tolerance keeps to the time limit", (_, robot) => {
  const polygon = Array.from({ length: 2000 }, (_, i) => [Math.cos, Math.sin].map((f) => 5 * f((i * Math.PI) / 1000)));
  const buried = Array.from({ length: 500 }, (_, i) => ({ x: Math.cos(i) / 4, y: Math.sin(i) / 4, tolerance: 6 }));
  const request = requestFor({ robot, timeLimit: 0.02, obstacles: [{ polygon }], waypoints: [[-9, 0], ...buried] });
  const within = vi.spyOn(request.world, "within");
  expect(planPath(request).error.code).toBe("timeout");
  expect(within.mock.calls.length).toBeLessThan(5000);
});
