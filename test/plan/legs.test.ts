import { describe, expect, it } from "vitest";
import { spanLength } from "../../src/geometry/bezier.ts";
import { createPlanner, plan } from "../../src/index.ts";
import { CURVES } from "../../src/model/scenario.ts";
import { certify } from "../../src/plan/certify.ts";
import { planPath } from "../../src/plan/pipeline.ts";
import { replay } from "../../src/simulator/replay.ts";
import { pose, post, remove, scenarioOf, set } from "../support/live.ts";
import { pivotsOf, resultOf, soundPlan } from "../support/planning.ts";
import { requestFor } from "../support/request.ts";

const disc = { radius: 0.4, margin: 0.05, maxSpeed: 1.5 };
const car = { radius: 0.6, minTurnRadius: 1.5 };
const forklift = {
  footprint: [
    [-0.6, -0.55],
    [2, -0.55],
    [2, 0.55],
    [-0.6, 0.55],
  ],
  margin: 0.1,
  minTurnRadius: 1.5,
  canReverse: true,
};
const follow = (x, y, keys = {}) => ({ x, y, leg: "follow", ...keys });
const straight = (x, y, keys = {}) => ({ x, y, leg: "straight", ...keys });
const offAxis = ({ spans }) =>
  spans
    .filter(({ points }) => points.some(([, y]) => Math.abs(y) > 1e-6))
    .reduce((sum, span) => sum + spanLength(span), 0);
const pallet = { x: 8, y: 0, heading: 0, approach: 2, depart: 2 };

describe("a straight leg", () => {
  it.each(CURVES)("is one straight, with the turns outside it (%s)", (curve) => {
    const { spans, waypoints } = soundPlan({
      robot: car,
      curve,
      waypoints: [[0, -5], [5, 0], straight(15, 0), [20, -5]],
    });
    expect(spans.slice(waypoints[1].span, waypoints[2].span).map(({ points }) => points.length)).toEqual([2]);
  });

  it("is not gone round", () => {
    const { error } = resultOf({
      robot: disc,
      obstacles: [post("tree", 5, 0, 1)],
      waypoints: [[0, 0], straight(10, 0)],
    });
    expect(error).toMatchObject({ code: "leg-blocked", obstacle: "tree", waypoint: 1 });
  });

  it("meets another by a turn on the spot, or names the rules that clash", () => {
    const waypoints = [[0, 0], straight(9, 0), straight(9, 9)];
    expect(pivotsOf(soundPlan({ robot: disc, waypoints }))).toHaveLength(1);
    expect(resultOf({ robot: car, waypoints }).error.message).toMatch(/straight leg to it.*from it.*minTurnRadius/);
  });
});

describe("a follow leg", () => {
  it.each(
    [disc, car, forklift].flatMap((robot) => [
      [robot, "conic"],
      [robot, "osculating"],
    ]),
  )("leaves its line only for the tree (%#)", (robot, curve) => {
    const found = soundPlan({
      robot,
      curve,
      obstacles: [post("tree", 50, 0.1, 2)],
      waypoints: [[0, 0], follow(100, 0)],
    });
    expect(offAxis(found)).toBeLessThan(16);
  });

  it("passes a fenced part of its line by, and closes a lap", () => {
    const pen = {
      polyline: [
        [10, -2],
        [25, -2],
        [25, 2],
        [10, 2],
        [10, -2],
      ],
    };
    const lap = soundPlan({
      robot: car,
      closed: true,
      obstacles: [pen],
      waypoints: [follow(0, 0), follow(40, 0), follow(40, 20)],
    });
    expect(lap.length).toBeLessThan(120);
  });

  it("takes work in proportion to the number of rows", () => {
    const workFor = (count) => {
      const waypoints = Array.from({ length: count }, (_, i) => [
        [(i % 2) * 20, i],
        follow((1 - (i % 2)) * 20, i),
      ]).flat();
      let work = 0;
      const budget = (more) => {
        work += more;
        return true;
      };
      const outcome = planPath({ ...requestFor({ robot: disc, waypoints }), budget });
      expect(outcome.plan.length).toBeLessThan(21.7 * count);
      return work;
    };
    expect(workFor(200)).toBeLessThan(4.2 * workFor(50));
  });

  it("is rejoined after an obstacle that appears, and kept to once that has gone", () => {
    const planner = createPlanner({ robot: disc, waypoints: [[0, 0], follow(60, 0)] });
    for (const at of [pose(0, 0), pose(5, 0, 0, 1.5)]) planner.send(at);
    expect(offAxis(planner.send(set(post("tree", 30, 0.1, 1))).plan)).toBeLessThan(9);
    expect(offAxis(planner.send(remove("tree")).plan)).toBe(0);
    const back = planner.send(pose(10, 1, 0, 1.5)).plan;
    expect(offAxis(back)).toBeGreaterThan(1);
    expect(offAxis(back)).toBeLessThan(6);
  });
});

describe("depart", () => {
  it("backs out in reverse, or after a turn on the spot", () => {
    const leaving = (robot) => {
      const { spans, waypoints } = resultOf({ robot, waypoints: [[0, 0], pallet, [14, 8]] });
      return spans.slice(waypoints[1].span);
    };
    expect(leaving(forklift)[0]).toMatchObject({
      reverse: true,
      points: [
        [8, 0],
        [expect.closeTo(6), expect.closeTo(0)],
      ],
    });
    expect(leaving(disc).slice(0, 2)).toMatchObject([
      { turn: Math.PI },
      {
        points: [
          [8, 0],
          [expect.closeTo(6), expect.closeTo(0)],
        ],
      },
    ]);
    expect(resultOf({ robot: car, waypoints: [[0, 0], pallet, [14, 8]] }).error.message).toMatch(
      /depart.*cannot reverse/,
    );
  });

  it("leads out of a dock in which the robot has come to rest within its margin", () => {
    const wall = {
      polyline: [
        [10.11, -3],
        [10.11, 3],
      ],
    };
    const planner = createPlanner({ robot: forklift, obstacles: [wall], waypoints: [pallet] });
    for (const at of [pose(0, 0), pose(8.04, 0.01, 0.01)]) planner.send(at);
    const { spans, warnings, stitched } = planner.send({ type: "waypoints.set", waypoints: [[0, 9]] }).plan;
    expect([spans[0].reverse, warnings[0].code, stitched]).toEqual([true, "start-too-close", undefined]);
  });

  it("holds for a robot that gets its next errand at the pallet, along its own axis", () => {
    const planner = createPlanner({ robot: forklift, waypoints: [pallet] });
    for (const at of [pose(0, 0), pose(8.01, 0.02, 0.03)]) planner.send(at);
    const { spans } = planner.send({ type: "waypoints.set", waypoints: [[20, 0]] }).plan;
    const out = spans.find(({ reverse }) => reverse);
    expect(out.points[1]).toEqual([expect.closeTo(6, 1), expect.closeTo(-0.04, 2)]);
  });
});

describe("speeds and waits", () => {
  it("limits one leg, and the reverse gear", () => {
    const { trajectory } = plan(
      { robot: disc, waypoints: [[0, 0], [10, 0], { x: 14, y: 0, maxSpeed: 0.5 }, [24, 0]] },
      { dt: 0.05 },
    );
    const fastest = (rows) => Math.max(...rows.map(({ speed }) => Math.abs(speed)));
    expect(fastest(trajectory.filter(({ x }) => x >= 10 && x <= 14))).toBeCloseTo(0.5);
    expect(fastest(trajectory)).toBeCloseTo(1.5);
    const backTo = (x) =>
      plan(
        { robot: { ...forklift, maxReverseSpeed: 0.3 }, waypoints: [x, 0].map((at) => ({ x: at, y: 0, heading: 0 })) },
        { dt: 0.05 },
      );
    expect(fastest(backTo(1).trajectory)).toBeCloseTo(0.3);
    expect(backTo(20).duration).toBeLessThan(35);
  });

  it("waits at the start, on the way and at the end", () => {
    const waypoints = [0, 4, 8].map((x) => ({ x, y: 0, wait: 2 }));
    const found = plan({ waypoints }, { dt: 0.5 });
    expect(found.waypoints.map(({ time }) => time)).toEqual([0, 7, 14]);
    expect(found.duration).toBe(16);
    expect(found.trajectory.filter(({ x }) => Math.abs(x - 4) < 1e-9)).toHaveLength(5);
  });

  it("waits though it has nowhere to drive", () => {
    const found = plan({ waypoints: [2, 1].map((wait) => ({ x: 4, y: 1, wait })) }, { dt: 1 });
    expect(found).toMatchObject({ spans: [], duration: 3, waypoints: [{ time: 0 }, { time: 2 }] });
    expect(found.trajectory).toMatchObject([0, 1, 2, 3].map((time) => ({ time, x: 4, y: 1, speed: 0 })));
  });

  it("keeps what is left of a wait through a replan", () => {
    const waypoints = [[0, 0], { x: 4, y: 0, wait: 10 }, [12, 0]];
    const events = [{ time: 9, ...set(post("box", 8, 0, 0.3)) }];
    const [robot] = replay(scenarioOf({ robot: { radius: 0.3 }, waypoints, events }), { noise: 0.01, lag: 0.1 }).robots;
    expect(robot).toMatchObject({ arrived: true, replans: 1 });
    expect(robot.time).toBeGreaterThan(24);
    expect(robot.time).toBeLessThan(26);
  });
});

describe("certify", () => {
  it.each([
    [{ leg: "straight" }, {}],
    [{ leg: "follow" }, {}],
    [{}, { depart: 1 }],
  ])("refuses a path that ignores %o %o", (last, first) => {
    const ends = [
      { x: 0, y: 0, heading: 1 },
      { x: 100, y: 0 },
    ];
    const { path } = planPath(requestFor({ robot: car, waypoints: ends }));
    const ruled = requestFor({
      robot: car,
      waypoints: [
        { ...ends[0], ...first },
        { ...ends[1], ...last },
      ],
    });
    expect(certify(path, ruled).cause).toBe("legs");
  });
});
