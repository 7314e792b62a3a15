import { describe, expect, test } from "vitest";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import { CURVES } from "../../src/model/scenario.ts";
import { patchBetween, patched } from "../../src/pool/tasks.ts";
import { box, pose, remove, scenarioOf, set, started } from "../support/live.ts";
import { resultOf, soundPlan } from "../support/planning.ts";
import { pointsOf, rectangle } from "../support/zones.ts";

const robot = { radius: 0.4, margin: 0.05, maxSpeed: 1.5 };
const loop = { id: "loop", points: [...rectangle(2, 2, 18, 10), [2, 2]], oneWay: true };
const onLoop = {
  robot,
  lanes: [loop],
  useLanes: "only",
  waypoints: [
    [10, 2],
    [2, 6],
  ],
};
// The bypass ends on the middle of the main lane, which has no point there.
const main = {
  id: "main",
  points: [
    [0, 0],
    [20, 0],
  ],
};
const bypass = {
  id: "bypass",
  points: [
    [5, 0],
    [5, 6],
    [15, 6],
    [15, 0],
  ],
};
const forked = {
  robot,
  lanes: [main, bypass],
  waypoints: [
    [0, 0],
    [20, 0],
  ],
};
const pallet = box("pallet", 10, 0, 1, 1);

const offsets = (plan, lanes) =>
  pointsOf(plan).map((p) =>
    Math.min(...lanes.flatMap(({ points }) => points.slice(1).map((to, i) => distanceToSegment(p, points[i], to)))),
  );
const stray = (plan, lanes) => Math.max(...offsets(plan, lanes));

test.each(CURVES)("a one-way loop is kept to from rest, under way and as a lap, on the %s curve", (curve) => {
  const scenario = { ...onLoop, curve };
  const plans = [
    soundPlan(scenario),
    soundPlan({ ...scenario, waypoints: [[2, 6]] }, { pose: { x: 16, y: 2.03, heading: 0.04, speed: 1.3 } }),
    soundPlan({ ...scenario, robot: { ...robot, minTurnRadius: 1 }, closed: true }),
  ];
  for (const plan of plans) {
    expect(stray(plan, [loop])).toBeLessThan(0.45);
    expect(plan.length).toBeGreaterThan(27);
    expect(plan.spans.some((span) => span.stop || span.points.length === 1)).toBe(false);
  }
});

test("preferred lanes are left where they are far out of the way, and a robot may have its own setting", () => {
  expect(soundPlan({ ...onLoop, useLanes: undefined }).length).toBeLessThan(9);
  expect(
    soundPlan({
      ...onLoop,
      useLanes: undefined,
      waypoints: [
        [4, 2],
        [18, 9],
      ],
    }).length,
  ).toBeGreaterThan(20);
  expect(soundPlan({ ...onLoop, robot: { ...robot, useLanes: "never" } }).length).toBeLessThan(9);
});

test("a robot that must keep to lanes is not set free by route: false, or by losing the last lane", () => {
  expect(resultOf({ ...onLoop, route: false }).error.message).toMatch(/"useLanes" is "only", but "route" is false/);
  const planner = started(onLoop);
  planner.send(pose(10, 2, 0, 1));
  planner.send({ type: "lane.remove", id: "loop" });
  expect(planner.send(pose(10.05, 2, 0, 1)).plan.error.message).toMatch(/there are no lanes/);
});

test("a follow leg swerves from its own line, whatever the lanes", () => {
  const waypoints = [[4, 6], { x: 16, y: 6, leg: "follow" }];
  expect(soundPlan({ ...onLoop, waypoints, obstacles: [box("crate", 10, 6, 1, 1)] }).length).toBeLessThan(14);
});

test("a curved lane keeps its shape, though its points are rounded", () => {
  const points = Array.from({ length: 101 }, (_, i) => [i / 5, Number((2 * Math.sin(i / 10)).toFixed(3))]);
  const plan = soundPlan({ robot, lanes: [{ points }], waypoints: [points[0], points[100]] });
  expect(stray(plan, [{ points }])).toBeLessThan(0.03);
  expect(plan.maxCurvature).toBeLessThan(0.8);
});

test("a lane's speed holds along it, and not where it is crossed", () => {
  const spur = {
    points: [
      [10, -5],
      [10, 5],
    ],
    maxSpeed: 0.1,
  };
  const slowEnd = [
    {
      points: [
        [0, 0],
        [15, 0],
      ],
    },
    {
      points: [
        [15, 0],
        [20, 0],
      ],
      maxSpeed: 0.5,
    },
    spur,
  ];
  const { trajectory } = resultOf({ ...forked, lanes: slowEnd }, { dt: 0.05 });
  const speeds = (from, to) => trajectory.filter(({ x }) => x > from && x < to).map(({ speed }) => speed);
  expect(Math.min(...speeds(5, 13))).toBeCloseTo(1.5);
  expect(Math.max(...speeds(15, 20))).toBeCloseTo(0.5);
});

describe("a blocked lane", () => {
  test("is left briefly, or gone round by another, as useLanes allows", () => {
    const left = soundPlan({ ...forked, obstacles: [pallet] });
    expect(left.length).toBeLessThan(21);
    expect(pointsOf(left).every(([x, y]) => Math.abs(x - 10) < 5 || Math.abs(y) < 0.02)).toBe(true);
    expect(stray(soundPlan({ ...forked, obstacles: [pallet], useLanes: "only" }), forked.lanes)).toBeLessThan(0.45);
  });

  test("is named with what shuts it", () => {
    const only = { ...forked, lanes: [main], useLanes: "only" };
    expect(resultOf({ ...only, obstacles: [pallet] }).error).toMatchObject({ code: "no-route", obstacle: "pallet" });
    const zones = [{ id: "west", polygon: pallet.polygon, direction: "180deg" }];
    expect(resultOf({ ...only, zones }).error.message).toContain("lane main leads against one-way zone west");
  });
});

test.each([false, true])("a driving robot keeps to lanes through edits (following: %s)", (follows) => {
  const planner = started({ ...forked, useLanes: "only", waypoints: [[20, 0]] });
  let { planId } = planner.send(pose(1, 0.02, 0.01, 1));
  const send = (message) => {
    planner.send({ ...pose(1.05, 0.02, 0.01, 1), ...(follows && { following: planId }) });
    const reply = planner.send(message);
    planId = reply.planId;
    return reply;
  };
  const round = send(set(pallet)).plan;
  expect(round.length).toBeGreaterThan(27);
  expect(stray(round, forked.lanes)).toBeLessThan(0.45);
  const far = send({
    type: "lane.set",
    lane: {
      id: "far",
      points: [
        [0, 40],
        [9, 40],
      ],
    },
  });
  expect(follows ? far.type === "kept" : far.plan.length > 27).toBe(true);
  expect(send({ type: "lane.remove", id: "bypass" }).plan.error.obstacle).toBe("pallet");
  expect(send(remove("pallet")).plan.length).toBeLessThan(19.1);
});

test("a worker is sent the lanes only when they change", () => {
  const [before, { lanes }] = [scenarioOf(forked), scenarioOf(onLoop)];
  expect(patchBetween(before, { ...before })).toBeUndefined();
  expect(patched(before, patchBetween(before, { ...before, lanes })).lanes).toBe(lanes);
});
