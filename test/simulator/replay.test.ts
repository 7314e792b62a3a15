import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Replay, replay } from "../../src/simulator/replay.ts";
import { box, pose, post, remove, scenarioOf, set } from "../support/live.ts";
import { samplesOf } from "../support/oracle-path.ts";
import { apart, gapsAlong, solidsOf } from "../support/oracle-world.ts";
import { MARGIN, ROUGH, replayWithSuddenObstacles } from "../support/sudden-obstacles.ts";

const mission = {
  robot: { radius: 0.3, margin: 0.1 },
  waypoints: [
    [0, 0],
    [8, 0],
  ],
};
const at = (time, message) => ({ time, ...message });
const play = (changes, options = {}) => replay(scenarioOf({ ...mission, ...changes }), options);

describe("a replay", () => {
  test("reports the drive as it happened", () => {
    const report = play({ obstacles: [post("aside", 4, 1, 0.2)] });
    expect(report).toMatchObject({ status: "ok", arrived: true, replans: 0, leastGap: expect.closeTo(0.5, 4) });
    expect(report.time).toSatisfy((time) => time >= 9 && time < 9.3);
    expect(report.robots[0].distance).toBeCloseTo(8);
  });

  test("depends on the scenario and the seed alone", () => {
    const events = [at(2, set(post("person", 5, 0, 0.4)))];
    const [first, again, other] = [1, 1, 2].map((seed) => play({ events }, { ...ROUGH, seed }));
    expect(again).toEqual(first);
    expect(other.leastGap).not.toBe(first.leastGap);
  });

  test.each([
    ["a disc", mission.robot],
    ["a footprint", { footprint: box("body", 0, 0, 0.6, 0.4).polygon }],
  ])("sees %s hit what appears within its braking distance", (_, robot) => {
    const report = play({ robot, events: [at(4.5, set(box("shutter", 4.5, 0, 0.02, 6)))] });
    expect(report).toMatchObject({ status: "collided", robots: [{ collision: { obstacle: "shutter" } }] });
    expect(report.plans[1].error.code).toBe("cannot-stop");
  });

  test("has the robot wait at a closed way, however long, and go on", () => {
    const closed = [at(1, set(post("lid", 8, 0, 1)))];
    expect(play({ events: closed })).toMatchObject({
      status: "stranded",
      robots: [{ error: { obstacle: "lid" }, reason: expect.stringContaining("lid") }],
    });
    const events = [...closed, at(86_400, remove("lid"))];
    expect(play({ events }, ROUGH).status).toBe("ok");
    const report = play({ events });
    expect(report).toMatchObject({ status: "ok", replans: 2 });
    expect(report.time).toSatisfy((time) => time > 86_407 && time < 86_409);
  });

  test("shows every stop in a pose, and ends after one lap", () => {
    const waypoints = [[0, 0], { x: 4, y: 0, stop: true }, { x: 4, y: 3, stop: true, heading: "180deg" }];
    expect(play({ waypoints })).toMatchObject({ status: "ok", replans: 0 });
    const lap = play({ waypoints, closed: true });
    expect(lap.status).toBe("ok");
    expect(lap.robots[0].distance).toSatisfy((distance) => distance > 11.5 && distance < 17);
  });

  test("backs a long vehicle into a bay round something new, on arcs of its least radius", () => {
    const robot = { footprint: box("body", 0.3, 0, 1.2, 0.8).polygon, margin: 0.1, minTurnRadius: 1, canReverse: true };
    const waypoints = [
      { x: 0, y: 0, heading: 0 },
      { x: 8, y: -3, heading: "90deg" },
    ];
    const obstacles = [box("left", 6.8, -3, 1, 2.4), box("right", 9.2, -3, 1, 2.4), box("back", 8, -4.3, 3.4, 0.2)];
    const report = play(
      { robot, waypoints, obstacles, events: [at(1, set(post("cone", 4, 0, 0.3)))] },
      { noise: 0.005 },
    );
    expect(report).toMatchObject({ status: "ok", leastGap: expect.toSatisfy((gap) => gap > 0.05) });
    expect(report.trackingError).toBeLessThan(0.04);
  });

  test("takes new missions, more robots and poses from events", () => {
    const events = [
      at(0, pose(-2, 0)),
      at(1, { type: "robot.set", robotId: "late", robot: {} }),
      at(1, {
        type: "waypoints.set",
        robotId: "late",
        waypoints: [
          [0, 5],
          [3, 5],
        ],
      }),
      at(20, { type: "waypoints.set", waypoints: [[9, 0]] }),
    ];
    expect(play({ events }).robots).toMatchObject([
      { robotId: "default", arrived: true, distance: expect.closeTo(11, 1), time: expect.closeTo(22, 0) },
      { robotId: "late", arrived: true, distance: expect.closeTo(3, 1) },
    ]);
  });

  const carriage = { footprint: box("body", 0.2, 0, 1.2, 0.5).polygon };
  const oncoming = (robot, y) => [
    {
      id: "b",
      robot,
      waypoints: [
        [8, y],
        [0, y],
      ],
    },
  ];

  test.each([
    ["two discs", mission.robot, mission.robot, 0.6],
    ["a disc and a footprint", mission.robot, carriage, 0.55],
    ["two footprints", carriage, carriage, 0.5],
  ])("sees %s touch, and measures the gap where they pass", (_, robot, other, touching) => {
    expect(play({ robot, robots: oncoming(other, touching - 0.01) })).toMatchObject({
      status: "collided",
      robots: [{ collision: { robot: "b" } }, { collision: { robot: "default" } }],
    });
    const passed = play({ robot, robots: oncoming(other, touching + 0.01) });
    expect(passed).toMatchObject({ status: "ok", leastGap: expect.closeTo(0.01, 3) });
  });

  test("sees small robots touch between two poses, and not one that follows closely", () => {
    const robot = { radius: 0.02, maxSpeed: 5, maxAcceleration: 50 };
    expect(play({ robot, robots: oncoming(robot, 0) }).status).toBe("collided");
    const convoy = play({
      robot,
      robots: [
        {
          id: "b",
          robot,
          waypoints: [
            [0.05, 0],
            [8.05, 0],
          ],
        },
      ],
    });
    expect(convoy).toMatchObject({ status: "ok", leastGap: expect.closeTo(0.01, 3) });
  });

  test("does not see a robot that was removed", () => {
    const events = [at(1, { type: "robot.remove", robotId: "b" })];
    expect(play({ robots: oncoming(mission.robot, 0), events }, ROUGH).status).toBe("ok");
  });

  test("docks at a heading, though the robot's idea of its place drifts by 3 cm", () => {
    const robot = {
      radius: 0.25,
      margin: 0.1,
      maxAcceleration: 0.6,
      maxLateralAcceleration: 0.6,
      maxAngularSpeed: 1.2,
    };
    const waypoints = [
      { x: 0, y: 0, heading: 0 },
      { x: 6, y: 3, heading: 0, approach: 0.6 },
    ];
    const statuses = [1, 2, 3, 4, 5].flatMap((seed) =>
      [{}, ROUGH].map((rough) => play({ robot, waypoints }, { ...rough, noise: 0.03, seed }).status),
    );
    expect(statuses).toEqual(Array(10).fill("ok"));
  });

  test("is refused for an event that is refused, or without waypoints", () => {
    expect(play({ events: [at(2, remove("ghost"))] }).error.message).toMatch(/at 2 s.*ghost/);
    expect(play({ waypoints: [] }).error.code).toBe("invalid-input");
  });

  test.each([1, 2, 3, 4])(
    "with obstacles beyond braking distance touches nothing, and arrives if it can (seed %i)",
    (seed) => {
      const { report, scenario, wayRemains } = replayWithSuddenObstacles(seed);
      if (seed === 1) expect(replay(scenarioOf(scenario), { ...ROUGH, seed })).toEqual(report);
      expect(report.replans).toBeGreaterThan(0);
      expect(report.leastGap).toBeGreaterThan(MARGIN / 4);
      expect(report.arrived || !wayRemains()).toBe(true);
    },
  );
});

test("after each event of come-and-go, the path ahead of the robot is clear of all that is there", () => {
  const run = new Replay(scenarioOf(JSON.parse(readFileSync("scenarios/come-and-go.json", "utf8"))));
  const gaps = [];
  for (let before = run.planner.scenario; run.step(); before = run.planner.scenario) {
    const { scenario } = run.planner;
    const plan = run.planner.lastPlan();
    if (scenario === before || plan.status === "failed") continue;
    const { x, y } = run.simulation.robots.get("default").pose;
    const samples = samplesOf(plan.spans, 0.1);
    const ahead = samples.slice(samples.findIndex(({ at }) => apart(at, [x, y]) < 0.1));
    gaps.push(Math.min(...gapsAlong(scenario.robot, ahead, solidsOf(scenario))));
  }
  expect(gaps.length).toBeGreaterThan(25);
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0.1);
});
