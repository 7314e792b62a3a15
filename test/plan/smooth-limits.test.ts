import { expect, test } from "vitest";
import { FAMILIES } from "../../src/curves/families.ts";
import { createPlanner, parseScenario, plan } from "../../src/index.ts";
import { G2_CURVES } from "../../src/model/curve-choice.ts";
import { checkPlan } from "../support/oracle.ts";
import { resultOf } from "../support/planning.ts";
import { replanAhead, smoothScenario, withoutSmoothLimits } from "../support/smooth-drives.ts";
import { brokenLimits } from "../support/smoothness.ts";

test("a steering limit picks a G2 curve, and refuses the others by name", () => {
  const robot = { maxCurvatureRate: 1 };
  expect(G2_CURVES).toEqual(Object.keys(FAMILIES).filter((name) => FAMILIES[name].continuity === "G2"));
  expect(parseScenario({ robot: { maxJerk: 1 } }).curve).toBe("conic");
  expect(parseScenario({ robots: [{ robot }] }).curve).toBe("osculating");
  expect(parseScenario({ robot, curve: "conic" }).error.message).toMatch(
    /maxCurvatureRate.*osculating, hybrid or tension/,
  );
  const planner = createPlanner();
  planner.send({ type: "robot.set", robot });
  expect(planner.send({ type: "settings.set", settings: { curve: "circular" } }).type).toBe("error");
  planner.send({ type: "settings.set", settings: { curve: null } });
  expect(planner.scenario.curve).toBe("osculating");
});

test.each(G2_CURVES)("%s is shaped for slow steering, and so loses little time", (curve) => {
  const scenario = {
    curve,
    robot: { radius: 0.3, maxSpeed: 1.5, maxCurvatureRate: 0.5 },
    waypoints: [
      [0, 0],
      [10, 0],
      [16, 8],
      [26, 6],
    ],
  };
  for (const closed of [false, true])
    expect(plan({ ...scenario, closed }).duration).toBeLessThan(
      1.05 * plan(withoutSmoothLimits({ ...scenario, closed })).duration,
    );
});

test.each([0, 2, 3, 5, 6, 18])("on random floor %i the plan is sound and keeps every limit", (seed) => {
  const scenario = smoothScenario(seed);
  const { trajectory, ...found } = resultOf(scenario, { dt: 0.02 });
  expect(checkPlan(scenario, found)).toEqual([]);
  expect(brokenLimits(trajectory, scenario.robot)).toEqual([]);
});

test("the limits hold across a replan", () => {
  const replans = Array.from({ length: 10 }, (_, seed) => replanAhead(smoothScenario(seed), seed)).filter(Boolean);
  expect(replans.length).toBeGreaterThan(1);
  for (const { here, next, broken } of replans) {
    expect(next.trajectory[0].speed).toBeCloseTo(here.speed, 3);
    expect(broken).toEqual([]);
  }
});

const AISLE = [
  [-9, -0.45],
  [9, -0.45],
  [9, 0.45],
  [-9, 0.45],
];
const LONG = [
  [-0.3, -0.25],
  [0.7, -0.25],
  [0.7, 0.25],
  [-0.3, 0.25],
];

test.each([
  ["a disc in an aisle", { radius: 0.3 }, AISLE, { x: -5, y: 0 }, 1],
  ["a disc that is backing", { radius: 0.3 }, undefined, { x: 5, y: 0 }, -1],
  ["a car in an aisle", { footprint: LONG, minTurnRadius: 0.8, canReverse: true }, AISLE, { x: -5, y: 0 }, 1],
  ["a disc with a line to follow", { radius: 0.3 }, undefined, { x: -9, y: 0, leg: "follow" }, 1],
])("%s that is sent back as it gathers speed takes the room that its jerk needs", (_, body, boundary, goal, way) => {
  const robot = { ...body, margin: 0.05, maxSpeed: 2, maxAcceleration: 1, maxJerk: 1 };
  const planner = createPlanner({ robot, boundary, timeLimit: 100 });
  planner.send({ type: "pose", x: 0, y: 0, heading: 0, speed: way, acceleration: way });
  const { plan: back } = planner.send({ type: "waypoints.set", waypoints: [goal] }, { dt: 0.02 });
  expect(back.status).toBe("ok");
  expect(back.trajectory[0]).toMatchObject({ speed: way, acceleration: way });
  expect(brokenLimits(back.trajectory, robot)).toEqual([]);
});

test.each([{}, { minTurnRadius: 0.8 }])("slow steering does not crawl off a follow leg, with %j", (turning) => {
  const robot = { radius: 0.3, maxSpeed: 1.5, maxLateralAcceleration: 1, maxCurvatureRate: 0.5, ...turning };
  const scenario = {
    robot,
    waypoints: [
      [0, 0],
      ...[
        [12, 0],
        [12, 8],
        [2, 8],
      ].map(([x, y]) => ({ x, y, leg: "follow" })),
    ],
    obstacles: [{ circle: { center: [6, 0.1], radius: 0.4 } }],
    timeLimit: 100,
  };
  const steered = plan(scenario, { dt: 0.02 });
  expect(brokenLimits(steered.trajectory, robot)).toEqual([]);
  expect(steered.duration).toBeLessThan(1.3 * plan(withoutSmoothLimits(scenario)).duration);
});

test.each([
  ["a wait and a way back out", { waypoints: [[0, 0], { x: 8, y: 5, heading: 1.57, depart: 1, wait: 1 }, [16, 0]] }],
  ["a slow leg", { waypoints: [[0, 0], { x: 6, y: 3, maxSpeed: 0.4 }, [12, 0]] }],
  [
    "a lane's corner",
    {
      lanes: [
        {
          points: [
            [0, 0],
            [10, 0],
            [10, 8],
          ],
          maxSpeed: 1,
        },
      ],
      waypoints: [
        [0, 1],
        [10, 8],
      ],
    },
  ],
])("all three limits hold through %s", (_, site) => {
  const robot = { radius: 0.3, maxSpeed: 1.5, maxJerk: 1, maxAngularAcceleration: 1, maxCurvatureRate: 0.8 };
  const result = plan({ robot, ...site, timeLimit: 100 }, { dt: 0.02 });
  expect(result.status).toBe("ok");
  expect(brokenLimits(result.trajectory, robot)).toEqual([]);
});

test("a robot that can enter no new path in mid-bend slows on its old one, and steers off that gently", () => {
  const robot = {
    radius: 0.3,
    maxSpeed: 1.54,
    maxAcceleration: 1.38,
    maxDeceleration: 1.49,
    maxLateralAcceleration: 1,
    maxAngularAcceleration: 0.62,
    margin: 0.05,
  };
  const planner = createPlanner({
    robot,
    curve: "tension",
    timeLimit: 100,
    waypoints: [
      [0, 0],
      [5.801, -0.789],
      [0.095, 4.81],
    ],
  });
  const rows = planner.plan(undefined, { dt: 0.05 }).trajectory;
  const now = rows.findIndex(({ x, y }) => Math.hypot(x - 4.964, y - 1.51) < 0.035);
  for (const { x, y, heading, speed } of rows.slice(0, now + 1).filter((_, i) => i % 4 === now % 4))
    planner.send({ type: "pose", x, y, heading, speed });
  const { plan: next } = planner.send({ type: "waypoints.set", waypoints: [[4.08, 1.22]] }, { dt: 0.02 });
  expect(next.duration).toBeLessThan(15);
  expect(brokenLimits(next.trajectory, robot)).toEqual([]);
});
