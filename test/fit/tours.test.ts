import { describe, expect, test } from "vitest";
import { randomFrom } from "../../bench/support/floors.ts";
import { pivotsOf, resultOf, soundPlan } from "../support/planning.ts";
import { rectangle } from "../support/scenes.ts";

const CAR = { radius: 0.5, minTurnRadius: 1.5 };
const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
const randomFor = (seed) => randomFrom(7919 * seed);

/** The points turned about the origin, moved, and rounded. */
function slanted(points, random, digits) {
  const [angle, dx, dy] = [2 * Math.PI * random(), 10 * random(), 10 * random()];
  return points.map(([x, y, heading]) => ({
    x: +(dx + x * Math.cos(angle) - y * Math.sin(angle)).toFixed(digits),
    y: +(dy + x * Math.sin(angle) + y * Math.cos(angle)).toFixed(digits),
    ...(heading !== undefined && { heading: heading + angle }),
  }));
}

describe.each([{ radius: 0.3 }, { radius: 1, minTurnRadius: 5 }])("for the robot %j", (robot) => {
  test.each(seeds(6))("a few points in line to within rounding are one straight drive (seed %i)", (seed) => {
    const random = randomFor(seed);
    let x = 0;
    const points = Array.from({ length: 3 + (seed % 6) }, () => {
      x += 1 + 20 * random() ** 4;
      return [x, 0];
    });
    const plan = soundPlan({ robot, waypoints: slanted(points, random, [9, 7, 6, 5, 3][seed % 5]) });
    const length = x - points[0][0];
    expect(plan.length).toBeCloseTo(length, 2);
    expect(plan.duration).toBeLessThan(1.01 * (length + 1));
  });
});

test.each(seeds(4))("rounded rows a turning circle apart need no extra circle (seed %i)", (seed) => {
  const rows = [
    [0, 0, 0],
    [20, 0, 0],
    [20, 2, Math.PI],
    [0, 2, Math.PI],
  ];
  const plan = soundPlan({ robot: { radius: 1, minTurnRadius: 1 }, waypoints: slanted(rows, randomFor(seed), 3) });
  expect(plan.length).toBeLessThan(40 + Math.PI + 0.25);
});

test.each([{ radius: 0.2 }, { radius: 0.17, minTurnRadius: 0.2 }])("rows 0.4 m apart need no stop: %j", (robot) => {
  const waypoints = [0, 1, 2, 3].flatMap((row) =>
    (row % 2 ? [3.55, 0.45] : [0.45, 3.55]).map((x) => [x, 0.3 + 0.4 * row]),
  );
  const plan = soundPlan({ robot, boundary: rectangle(0, 0, 4, 1.8), waypoints });
  expect(pivotsOf(plan)).toEqual([]);
  expect(plan.length).toBeLessThan(1.06 * (4 * 3.1 + 3 * 0.2 * Math.PI));
});

test("dense rows with square corners need no stop either", () => {
  const along = Array.from({ length: 13 }, (_, i) => 0.45 + i / 4);
  const waypoints = [0, 1, 2].flatMap((row) =>
    (row % 2 ? along.toReversed() : along).map((x) => [x, 0.45 + 0.4 * row]),
  );
  const robot = { radius: 0.2, maxSpeed: 0.5, maxAngularSpeed: 1 };
  expect(pivotsOf(soundPlan({ robot, boundary: rectangle(0, 0, 3.9, 1.7), waypoints }))).toEqual([]);
});

test.each(seeds(3))("a reverse gear never makes a tight corner slower (seed %i)", (seed) => {
  const random = randomFor(seed);
  const half = 0.58 + 0.1 * random();
  const robot = { footprint: rectangle(-0.15, -0.25, 0.85, 0.5), minTurnRadius: 0.8 + 0.1 * random() };
  const scenario = {
    boundary: [
      [0, -half],
      [4 + half, -half],
      [4 + half, 5],
      [4 - half, 5],
      [4 - half, half],
      [0, half],
    ],
    waypoints: [
      { x: 1, y: 0, heading: 0 },
      { x: 4, y: 0, tolerance: 0.5 + 0.1 * random() },
      { x: 4, y: 4, heading: Math.PI / 2 },
    ],
  };
  const forwards = soundPlan({ ...scenario, robot });
  expect(soundPlan({ ...scenario, robot: { ...robot, canReverse: true } }).duration).toBeLessThan(
    1.02 * forwards.duration,
  );
});

test.each(seeds(3))("a waypoint that the robot already stands within takes one turn (seed %i)", (seed) => {
  const random = randomFor(seed);
  const heading = 1 + 2 * random();
  const underfoot = { x: 0.06 * random() - 0.03, y: 0.06 * random() - 0.03, heading, tolerance: 0.05 };
  const waypoints = [{ x: 0, y: 0, heading: 0 }, underfoot, [3 * Math.cos(heading), 3 * Math.sin(heading)]];
  expect(soundPlan({ robot: { radius: 0.3 }, waypoints }).duration).toBeLessThan(1.02 * (heading + 4));
});

describe("a straight recording", () => {
  const track = (tolerance) =>
    Array.from({ length: 65 }, (_, i) => ({ x: i / 4, y: 0.03 * Math.sin(i * i), tolerance }));

  test("with one stray point makes one loop, and says which point forces it", () => {
    const plan = soundPlan({
      robot: CAR,
      waypoints: track(0.4).with(30, { id: "stray", x: 7.5, y: 2.5, tolerance: 0.4 }),
    });
    expect(plan.length).toBeLessThan(16 + 1.5 * 2 * Math.PI * CAR.minTurnRadius);
    expect(plan.warnings).toEqual([{ code: "loop", message: expect.stringContaining("waypoint 30 (stray)") }]);
  });

  test.each([{ circle: { center: [8, 0.05], radius: 0.2 } }, { polygon: rectangle(7, -0.4, 2, 0.9) }])(
    "swerves round %j within its tolerance",
    (shape) => {
      expect(soundPlan({ robot: CAR, waypoints: track(1.2), obstacles: [{ id: "it", ...shape }] }).length).toBeLessThan(
        16.5,
      );
    },
  );

  test("names the waypoint that an obstacle blocks", () => {
    const obstacles = [{ id: "post", circle: { center: [8, 0], radius: 0.1 } }];
    expect(resultOf({ robot: CAR, waypoints: track(0.1), obstacles }).error).toMatchObject({
      code: "waypoint-blocked",
      obstacle: "post",
    });
  });

  test("stops where it is told to, and ends on a straight approach", () => {
    const waypoints = track(0.1)
      .with(20, { x: 5, y: 0, tolerance: 0.1, stop: true })
      .with(-1, { x: 16, y: 0, heading: 0, approach: 2 });
    const plan = soundPlan({ robot: CAR, waypoints });
    expect(plan.length).toBeLessThan(16.02);
    expect(plan.spans.filter(({ stop }) => stop)).toHaveLength(1);
  });

  test("is turned towards on the spot, from a start that faces away", () => {
    const plan = soundPlan({ robot: { radius: 0.3 }, waypoints: track(0.1).with(0, { x: 0, y: 0, heading: 2.5 }) });
    expect(pivotsOf(plan)).toHaveLength(1);
    expect(plan.length).toBeLessThan(16.1);
  });
});

test("a lap with a detour on either side of its first waypoint is planned", () => {
  const obstacles = [
    [12, 1.4, 0.4],
    [12, 0.5, 0.3],
    [9.4, 2.7, 0.6],
  ].map(([x, y, radius]) => ({ circle: { center: [x, y], radius } }));
  const waypoints = [{ x: 9.7, y: 0.9, heading: 1.9 }, [3.9, 4.9], { x: 13.4, y: 1.3, heading: 4.1 }];
  const robot = { footprint: rectangle(-0.3, -0.3, 1, 0.3), minTurnRadius: 1 };
  expect(soundPlan({ robot, closed: true, obstacles, waypoints }).status).toBe("ok");
});
