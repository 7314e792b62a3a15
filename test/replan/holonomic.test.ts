import { expect, test } from "vitest";
import { seededRandom } from "../../src/geometry/random.ts";
import { driveFleet, rectangle } from "../support/fleet.ts";
import { CARRIER, DOOR, poseOfRow } from "../support/holonomic.ts";
import { box, post, set, started } from "../support/live.ts";
import { checkPlan } from "../support/oracle.ts";

const NORTH = Math.PI / 2;
const CRAB = [
  { id: "home", x: 0, y: 0, heading: NORTH },
  { id: "dock", x: 14, y: 0, heading: 1 },
];

/** A robot that has driven its first plan for some seconds, with noise in every figure. */
function underWay(scenario, seconds, { follows = true, seed = 1 } = {}) {
  const [planner, random] = [started(scenario), seededRandom(seed)];
  const { trajectory } = planner.lastPlan(undefined, { dt: 0.5 });
  const following = follows ? planner.state.robots[0].adopted.planId : undefined;
  const noisy = (row) =>
    Object.fromEntries(Object.entries(poseOfRow(row)).map(([key, value]) => [key, value + 0.02 * (2 * random() - 1)]));
  const poses = trajectory.slice(0, 2 * seconds + 1).map(noisy);
  const replies = poses.map((pose) => planner.send({ type: "pose", ...pose, following }).type);
  return { planner, pose: poses.at(-1), replies };
}

test("a noisy robot on its way through a door keeps its path, whatever comes and goes beside it", () => {
  const waypoints = [
    { x: -5, y: 2, heading: NORTH },
    { x: 5, y: -2, heading: NORTH },
  ];
  for (const seconds of [3, 6, 9]) {
    const { planner, replies } = underWay({ robot: CARRIER, ...DOOR, waypoints }, seconds);
    expect(new Set(replies)).toEqual(new Set(["progress"]));
    expect(planner.send(set(post("far", 5, 3, 0.2))).type).toBe("kept");
  }
});

test.each([
  ["conic", {}],
  ["conic", { maxAngularAcceleration: 1.5 }],
  ["osculating", { maxJerk: 3 }],
])("with %s and %o, it swerves round what only its side would hit, without stopping", (curve, limits) => {
  for (const follows of [true, false]) {
    const { planner, pose } = underWay({ robot: { ...CARRIER, ...limits }, curve, waypoints: CRAB }, 3, { follows });
    const { plan } = planner.send(set(post("crate", 8, 0.8, 0.2)));
    const start = plan.stitched ? poseOfRow(planner.lastPlan(undefined, { dt: 0.1 }).trajectory[0]) : pose;
    expect(checkPlan(planner.scenario, planner.lastPlan(undefined, { dt: 0.1 }), start)).toEqual([]);
    expect([plan.spans.slice(0, -1).some(({ stop }) => stop), plan.duration < 14]).toEqual([false, true]);
  }
});

test("one that passes its goal sideways has not arrived, and a robot that cannot has no sideSpeed", () => {
  const pose = { type: "pose", x: 14, y: 0, heading: 1, sideSpeed: 0.5 };
  const { planner } = underWay({ robot: CARRIER, waypoints: CRAB }, 14);
  expect(planner.send(pose).arrived).not.toBe(true);
  expect(planner.send({ ...pose, sideSpeed: 0 })).toMatchObject({ arrived: true });
  expect(started({ waypoints: CRAB }).send(pose).error.message).toMatch(/sideSpeed.*holonomic/);
  expect(planner.send({ type: "robot.set", robot: { minTurnRadius: 1 } }).error.message).toMatch(/minTurnRadius/);
});

test("it drives up to a door that a scan shows to be shut, and waits", () => {
  const { planner, pose } = underWay(
    { robot: CARRIER, ...DOOR, waypoints: [{ x: -6, y: 0, heading: NORTH }, [5, 0]] },
    1,
  );
  const points = Array.from({ length: 21 }, (_, i) => [-0.3, i / 20 - 0.5]);
  const { plan } = planner.send({ type: "scan", from: { x: pose.x, y: pose.y }, points });
  expect([plan.waitingFor.length > 0, plan.spans.every((span) => span.facing)]).toEqual([true, true]);
});

test("something that moves past its side holds it back, but not past its end", () => {
  const releasedAt = (heading) => {
    const planner = started({ robot: CARRIER, waypoints: [0, 14].map((x) => ({ x, y: 0, heading })) });
    planner.send({ type: "pose", x: 0, y: 0, heading, time: 0, following: planner.state.robots[0].adopted.planId });
    const { released, waitingFor = [] } = planner.send({
      ...set({ ...box("tug", 2, 1.1, 1, 0.4), velocity: [0.05, 0] }),
      time: 0,
    });
    return { released, waitingFor, path: planner.lastPlan().length };
  };
  expect(releasedAt(0)).toMatchObject({ waitingFor: [], path: 14 });
  const broadside = releasedAt(NORTH);
  expect(broadside.path > 14 || broadside.released < 1.2).toBe(true);
});

test("in traffic, bodies that move broadside claim the floor that they truly sweep", () => {
  const robot = { ...CARRIER, footprint: rectangle(-0.7, -0.25, 0.7, 0.25), makesWay: true };
  const robots = [
    { id: "a", robot, start: [-4, 0.5, NORTH], goals: [[4, 0.5]] },
    { id: "b", robot, start: [4, -0.5, NORTH], goals: [[-4, -0.5]] },
    { id: "c", robot, start: [0, -3, 0], goals: [[0, 3]] },
  ];
  const run = driveFleet({ floor: { boundary: rectangle(-6, -4, 6, 4) }, robots }, { seconds: 40, noise: 0.003 });
  expect([Object.values(run.robots).flatMap(({ failures }) => failures), run.unfinished]).toEqual([[], []]);
});

test("a scan that is later than the pose finds the body where it has slid to, not ahead of it", () => {
  const sensedAt = (point) => {
    const planner = started({ robot: CARRIER, waypoints: [{ x: 0, y: 9, heading: 0 }] });
    planner.send({ type: "pose", x: 0, y: 0, heading: 0, sideSpeed: 1, time: 0 });
    planner.send({ type: "scan", from: { x: 0, y: 0.2 }, points: [point], time: 0.2 });
    return planner.scenario.obstacles.length;
  };
  expect({ ownSide: sensedAt([0, 0.49]), besideItsNose: sensedAt([1.09, -0.15]) }).toEqual({
    ownSide: 0,
    besideItsNose: 1,
  });
});
