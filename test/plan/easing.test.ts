import { describe, expect, test } from "vitest";
import { curvatureAt, pointAt } from "../../src/geometry/bezier.ts";
import { distance } from "../../src/geometry/point.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { box, post, set, started } from "../support/live.ts";
import { checkPlan } from "../support/oracle.ts";
import { soundPlan } from "../support/planning.ts";

const robot = { radius: 0.3, margin: 0.05, preferredMargin: 0.2, maxSpeed: 1.5 };
const corner = {
  robot,
  obstacles: [box("rack", 5, 5, 10, 10)],
  waypoints: [
    [0, -1],
    [11, 10],
  ],
};

const explained = (scenario, options = {}) => soundPlan(scenario, { explain: true, ...options });
const causesOf = ({ workings }) => workings.triangles.map(({ cause }) => cause);
const jumpsOf = ({ spans }) =>
  spans.slice(1).reduce((sum, span, i) => sum + Math.abs(curvatureAt(span, 0) - curvatureAt(spans[i], 1)), 0);

describe("a default plan's bend", () => {
  test("round a corner has the lowest weight that keeps the preferred margin, and names the segment", () => {
    const plan = explained(corner);
    const [{ cause, contact, segments, weight, preferred, forbidden }] = plan.workings.triangles;
    expect([cause, segments[contact.segment].owner]).toEqual(["segment", "rack"]);
    expect(weight).toBeGreaterThan(1.05 * preferred);
    expect(weight).toBeCloseTo(forbidden[0][1], 3);
    expect(distance(contact.at, [10, 0])).toBeCloseTo(0.5, 3);
    expect(plan.clearance).toBeCloseTo(0.2, 2);
  });

  test("round a post and a wall names the one that is in the way", () => {
    const wall = {
      id: "chamfer",
      polygon: [
        [0, 0],
        [9.9, 0],
        [10, 0.1],
        [10, 10],
        [0, 10],
      ],
    };
    const plan = explained({ ...corner, obstacles: [wall, post("post", 9.95, 0.05, 0.3)] });
    const setters = plan.workings.triangles.map(({ segments, contact }) => segments[contact.segment].owner);
    expect(setters).toEqual(["post"]);
  });

  const square = [
    [-3, -3],
    [13, -3],
    [13, 13],
    [-3, 13],
  ];
  test.each([
    ["a corner", corner],
    [
      "a tour",
      {
        ...corner,
        waypoints: [
          [0, -1],
          [11, 10],
          [0, 14],
          [-6, 2],
        ],
      },
    ],
    ["a lap", { ...corner, closed: true, waypoints: square }],
    ["a cart", { ...corner, robot: { footprint: box("", 0.2, 0, 1, 0.6).polygon, maxSpeed: 1.5 } }],
    ["a car", { ...corner, robot: { ...robot, minTurnRadius: 1 } }],
    [
      "a floor far from the origin",
      {
        robot,
        obstacles: [box("rack", 5e5 + 5, 5e6 + 5, 10, 10)],
        waypoints: [
          [5e5, 5e6 - 1],
          [5e5 + 11, 5e6 + 10],
        ],
      },
    ],
  ])("on %s jumps in curvature under half as much as arcs do, and is no slower", (_, scenario) => {
    const [eased, arcs] = [soundPlan(scenario), soundPlan({ ...scenario, curve: "circular" })];
    expect(jumpsOf(eased)).toBeLessThan(0.5 * jumpsOf(arcs));
    expect(eased.duration).toBeLessThan(1.02 * arcs.duration);
  });

  test("through a waypoint is eased with nothing in its way", () => {
    const plan = explained({
      robot,
      waypoints: [
        [0, 0],
        [10, 0],
        [14, 9],
      ],
    });
    expect(causesOf(plan)).toEqual(["easing", "easing"]);
  });

  test("at full lock stays an arc, and says why", () => {
    const waypoints = [
      { x: 0, y: 0, heading: 0 },
      { x: 0, y: 4, heading: Math.PI },
    ];
    expect(new Set(causesOf(explained({ robot: { minTurnRadius: 2 }, waypoints })))).toEqual(new Set(["no-straight"]));
    const car = explained({ ...corner, robot: { ...robot, maxSpeed: 0.5, minTurnRadius: 2 } });
    expect(causesOf(car)).toEqual(["turning-limit"]);
  });

  test("does not cut into a slower zone", () => {
    const open = {
      robot,
      waypoints: [
        [0, 0],
        [10, 0],
        [14, 9],
      ],
    };
    const [x, y] = pointAt(soundPlan(open).spans[1], 0.5);
    const plan = soundPlan({ ...open, zones: [{ ...box("wet", x, y, 0.002, 0.002), maxSpeed: 0.1 }] });
    expect(plan.duration).toBeLessThan(1.01 * soundPlan(open).duration);
  });

  test("stays circular in the circular family", () => {
    for (const span of soundPlan({ ...corner, curve: "circular" }).spans)
      expect(curvatureAt(span, 0.1)).toBeCloseTo(curvatureAt(span, 0.5), 6);
  });
});

test("an obstacle that comes into an eased bend changes its weight and nothing else", () => {
  const planner = started(corner);
  const first = planner.lastPlan();
  const course = new MeasuredPath(first.spans);
  const here = course.poseAt(course.placeAt(0));
  planner.send({ type: "pose", ...here });
  const { plan } = planner.send(set(post("bin", 10, 0, 0.2)));
  expect(planner.state.robots[0].adopted.remedy).toBe("weight");
  expect(plan.spans.map(({ points }) => points)).toEqual(first.spans.map(({ points }) => points));
  expect(plan.spans[1].weights[1]).toBeGreaterThan(first.spans[1].weights[1]);
  expect(checkPlan({ ...planner.scenario, waypoints: planner.scenario.waypoints.slice(1) }, plan, here)).toEqual([]);
});
