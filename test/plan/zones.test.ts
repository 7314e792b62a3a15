import { describe, expect, test } from "vitest";
import { checkPath } from "../../src/check/check.ts";
import { conicSpan } from "../../src/geometry/span.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { CURVES } from "../../src/model/scenario.ts";
import { certify } from "../../src/plan/certify.ts";
import { FineGrid } from "../support/fine-grid.ts";
import { pose, started } from "../support/live.ts";
import { resultOf, soundPlan } from "../support/planning.ts";
import { requestFor } from "../support/request.ts";
import { pointsOf, randomZones, rectangle } from "../support/zones.ts";

const robot = { radius: 0.4, margin: 0.05, maxSpeed: 1.5 };
const forklift = { footprint: rectangle(-0.6, -0.55, 2, 0.55), margin: 0.1, minTurnRadius: 1.5, canReverse: true };
const south = { id: "south", polygon: rectangle(5, 0, 19, 2) };
const block = { robot, boundary: rectangle(0, 0, 24, 8), obstacles: [{ polygon: rectangle(5, 2, 19, 6) }] };
const heights = (plan, from, to) => pointsOf(plan).flatMap(([x, y]) => (x > from && x < to ? [y] : []));

describe("the quickest route", () => {
  test.each([{ maxSpeed: 0.2 }, { cost: 5 }])("steps round a zone with %o", (rule) => {
    for (const body of [robot, forklift]) {
      const zones = [{ polygon: rectangle(5, -1, 15, 5), ...rule }];
      const plan = soundPlan({
        robot: body,
        zones,
        waypoints: [
          [0, 0],
          [20, 0],
        ],
      });
      expect(Math.max(...heights(plan, 5, 15))).toBeLessThan(-1);
      expect(plan.length).toBeLessThan(20.5);
    }
  });

  test("is near to what a fine grid finds among zones of all kinds", () => {
    let seed = 7;
    const random = () => {
      seed = (seed * 48271) % 2147483647;
      return seed / 2147483647;
    };
    const ratios = [0, 1, 2, 3].map(() => {
      const waypoints = [
        [0.1, 2.1 + Math.floor(10 * random())],
        [23.9, 2.1 + Math.floor(10 * random())],
      ];
      const scenario = { robot, zones: randomZones(8, [2, 0, 22, 14], random), waypoints };
      const request = requestFor(scenario);
      const grid = new FineGrid(request.world, request.zones, request.robot, [0, -1, 24, 15], 0.2);
      return grid.timeAlong(pointsOf(resultOf(scenario))) / grid.quickest(waypoints[0], waypoints[1]);
    });
    expect(ratios.reduce((a, b) => a + b) / ratios.length).toBeLessThan(1.03);
  });

  test("enters a one-way zone beside a goal in it, and does not drive on to its end", () => {
    const zones = [{ polygon: rectangle(0, 0, 2, 6), direction: Math.PI / 2 }];
    for (const y of [1.2, 1.4]) {
      const waypoints = [
        [4, 9],
        [1.6, y],
      ];
      const lowest = Math.min(...pointsOf(soundPlan({ robot, zones, waypoints })).map((at) => at[1]));
      expect(lowest).toBeGreaterThan(y - 0.7);
    }
  });

  test("takes a longer way that spares it a slalom", () => {
    const baffles = [6, 8, 10, 12, 14].map((x, i) => ({
      polyline: [
        [x, i % 2 ? 0.1 : -0.1],
        [x, i % 2 ? -1.5 : 1.5],
      ],
    }));
    const walls = [1.5, -1.5].map((y) => ({ polygon: rectangle(5, y, 15, 3.2 * y) }));
    const fast = { radius: 0.4, maxSpeed: 3, maxAcceleration: 2, maxLateralAcceleration: 1.5 };
    const scenario = {
      robot: fast,
      obstacles: [...baffles, ...walls],
      waypoints: [
        [-5, 0],
        [25, 0],
      ],
    };
    const slalom = soundPlan({ ...scenario, boundary: rectangle(-6, -4, 26, 4) });
    const round = soundPlan(scenario);
    expect(round.length).toBeGreaterThan(slalom.length);
    expect(round.duration).toBeLessThan(0.95 * slalom.duration);
  });
});

describe("a one-way zone", () => {
  const zones = [{ ...south, direction: 0 }];

  test.each(CURVES)("is gone round or crossed squarely by a moving robot, on the %s curve", (curve) => {
    const moving = { pose: { x: 14, y: 1, heading: 0, speed: 1.2 } };
    expect(soundPlan({ ...block, zones, curve, waypoints: [[10, 1]] }, moving).length).toBeGreaterThan(35);
    const road = [{ polygon: rectangle(-40, 0, 40, 3), direction: 0 }];
    const across = soundPlan({
      robot,
      zones: road,
      curve,
      waypoints: [
        [15, -3],
        [3, 6],
      ],
    });
    const xs = pointsOf(across).flatMap(([x, y]) => (y > 0 && y < 3 ? [x] : []));
    expect(xs.every((x, i) => i === 0 || x > xs[i - 1] - 1e-6)).toBe(true);
    expect(across.length).toBeLessThan(20);
  });

  test("is named when it leaves no way, with the zone that contradicts it", () => {
    const back = { id: "back", polygon: south.polygon, direction: "180deg" };
    const { error } = resultOf({
      robot,
      boundary: rectangle(0, 0, 24, 2),
      zones: [...zones, back],
      waypoints: [
        [23, 1],
        [1, 1],
      ],
    });
    expect(error.code).toBe("no-route");
    expect(error.message).toMatch(/zone south.*zone back/);
  });

  test("gives no-route to a vehicle too, though there is room", () => {
    const waypoints = [
      { x: 22, y: 1, heading: Math.PI },
      { x: 3, y: 1, heading: Math.PI },
    ];
    const { error } = resultOf({ robot: forklift, boundary: rectangle(0, 0, 24, 2), zones, waypoints });
    expect(error).toMatchObject({ code: "no-route", message: expect.stringContaining("south") });
  });

  test("leaves no curvature spike where a square crossing begins", () => {
    const polygonOf = (...numbers) => [0, 2, 4, 6].map((i) => numbers.slice(i, i + 2));
    const zones = [
      { polygon: polygonOf(93.393, -44.743, 90.83, -42.565, 84.369, -50.167, 86.932, -52.346), keep: "left" },
      { polygon: polygonOf(88.016, -51.839, 81.385, -46.204, 80.079, -47.741, 86.71, -53.376), maxSpeed: 0.35 },
      { polygon: polygonOf(92.376, -47.079, 90.328, -45.338, 84.178, -52.575, 86.226, -54.316), direction: 0.866403 },
    ];
    const waypoints = [
      [94.521, -56.447],
      [78.328, -38.44],
    ];
    expect(soundPlan({ robot: { ...robot, radius: 0.3 }, zones, waypoints }).maxCurvature).toBeLessThan(5);
  });

  test("is proven over the whole span: a sliver between any samples is found", () => {
    const spans = [
      conicSpan(
        [
          [0, 0],
          [10, 5],
          [0, 10],
        ],
        1,
      ),
    ];
    const scenario = (y) => ({
      zones: [{ id: "slit", polygon: rectangle(0, y, 9, y + 1e-3), direction: 0 }],
      waypoints: [
        [0, 0],
        [0, 10],
      ],
    });
    expect(certify({ spans, marks: [0, 1] }, requestFor(scenario(4.99))).plan.status).toBe("ok");
    expect(certify({ spans, marks: [0, 1] }, requestFor(scenario(5.01))).error.message).toContain("one-way zone slit");
    expect(checkPath(scenario(4.99), { spans }).clear).toBe(true);
    expect(checkPath(scenario(5.01), { spans }).violations).toMatchObject([{ limit: "direction" }]);
  });
});

test.each([
  ["a disc", robot, 0.45],
  ["a forklift", forklift, 0.65],
])("%s keeps to its side both ways, but for what stands there", (_, body, reach) => {
  const aisle = {
    robot: body,
    boundary: rectangle(-3, -2, 43, 2),
    zones: [{ polygon: rectangle(5, -2, 35, 2), keep: "right" }],
  };
  const east = [
    { x: 0, y: 1, heading: 0 },
    { x: 40, y: 1, heading: 0 },
  ];
  expect(Math.max(...heights(soundPlan({ ...aisle, waypoints: east }), 7, 33))).toBeLessThan(-reach);
  const west = east.map(({ x }) => ({ x: 40 - x, y: -1, heading: Math.PI }));
  expect(Math.min(...heights(soundPlan({ ...aisle, waypoints: west }), 7, 33))).toBeGreaterThan(reach);
  const past = soundPlan({ ...aisle, waypoints: east, obstacles: [{ polygon: rectangle(19, -2, 20, -0.5) }] });
  expect(Math.max(...heights(past, 7, 13), ...heights(past, 26, 33))).toBeLessThan(-reach);
});

test.each([{ direction: "180deg" }, { cost: 9 }, { maxSpeed: 0.1 }])(
  "a zone with %o turns a robot away, until it is removed",
  (rule) => {
    const planner = started({ ...block, waypoints: [[23, 1]] });
    planner.send(pose(1, 1, 0, 0.5));
    expect(planner.send({ type: "zone.set", zone: { ...south, ...rule } }).plan.length).toBeGreaterThan(26);
    expect(planner.send({ type: "zone.remove", id: "south" }).plan.length).toBeLessThan(22.1);
  },
);

test("a zone needs a rule", () => {
  expect(parseScenario({ zones: [south] }).error.message).toContain("has no rule");
});
