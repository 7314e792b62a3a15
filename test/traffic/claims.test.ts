import { expect, test } from "vitest";
import { resolveRobot } from "../../src/model/robot.ts";
import { planScenario } from "../../src/stream/plan-once.ts";
import { standingClaim, withPlan } from "../../src/traffic/claim.ts";
import { gapTo } from "../../src/traffic/region.ts";
import { memberOf } from "../../src/traffic/roster.ts";
import { slicesOf, sweptPath } from "../../src/traffic/slices.ts";
import { CART, DISC, driveFleet, randomFleet, TRUCK } from "../support/fleet.ts";
import { bodyAt } from "../support/fleet-oracle.ts";
import { pose, scenarioOf, started } from "../support/live.ts";
import { samplesOf } from "../support/oracle-path.ts";

const pair = (more = {}) => started({ traffic: true, robots: ["a", "b"].map((id) => ({ id, robot: DISC })), ...more });
const at = (robotId, x, y, more = {}) => ({ ...pose(x, y), robotId, ...more });
const sendTo = (robotId, ...waypoints) => ({ type: "waypoints.set", robotId, waypoints });
const codesOf = ({ plan }) => plan.warnings.map(({ code }) => code);

test.each([
  ["a disc", DISC],
  ["a cart that turns on the spot", CART],
  ["a truck that reverses", TRUCK],
])("the slices of %s hold its body all along the path", (_, robot) => {
  const waypoints = [
    { x: 0, y: 0, heading: 2 },
    { x: 0, y: 0, heading: 0 },
    { x: -1.5, y: 0.3, heading: 0 },
  ];
  const { spans } = planScenario(scenarioOf(JSON.parse(JSON.stringify({ robot, waypoints }))));
  expect(spans.some((span) => span.reverse || span.points.length === 1)).toBe(true);
  const slices = slicesOf(sweptPath(spans, resolveRobot(robot), 0.33));
  for (const sample of samplesOf(spans, 0.04)) {
    const near = slices.filter(
      ({ distance }, i) => distance > sample.distance - 1e-4 && !(slices[i - 1]?.distance > sample.distance + 1e-4),
    );
    const { corners, radius } = bodyAt(robot, sample);
    for (const corner of corners)
      expect(Math.min(...near.map((slice) => gapTo(corner, slice)))).toBeLessThan(1e-9 - radius);
  }
});

test.each([4, 23])("random fleet %i keeps its claims apart through lag, stalls, silence and a restart", (seed) => {
  const { robots } = driveFleet(randomFleet(seed), {
    seed,
    seconds: 40,
    lag: 0.2,
    stalls: 0.02,
    noise: seed % 2 ? 0 : 0.005,
  });
  expect(Object.values(robots).flatMap(({ arrivals }) => arrivals).length).toBeGreaterThanOrEqual(4);
});

test("the oracle finds the claims too near when there is no traffic", () => {
  const robots = [
    { id: "a", start: [0, 0], goals: [[4, 0]] },
    { id: "b", start: [2, -2, Math.PI / 2], goals: [[2, 2]] },
  ];
  expect(() => driveFleet({ floor: { traffic: false }, robots })).toThrow(/claims of b and a/);
});

test("a robot that appears in another's claim stops it at once, and one beside the claim does not", () => {
  const planner = pair();
  planner.send(at("a", 0, 0));
  const { planId } = planner.send(sendTo("a", [10, 0]));
  planner.send(at("a", 0.5, 0, { speed: 1, following: planId }));
  expect(planner.send(at("b", 2, 0.68)).others).toEqual([]);
  const { others } = planner.send(at("b", 1.6, 0.3));
  expect(others).toMatchObject([{ robotId: "a", released: 0, plan: { error: { code: "cannot-stop" } } }]);
});

test("an earlier plan stays claimed until the robot says that it follows a later one", () => {
  const planner = pair({
    boundary: [
      [-9, -0.5],
      [9, -0.5],
      [9, 0.5],
      [2.5, 0.5],
      [2.5, 3],
      [1.5, 3],
      [1.5, 0.5],
      [-9, 0.5],
    ],
  });
  planner.send(at("a", 0, 0));
  planner.send(at("b", 2, 2.5, { heading: -Math.PI / 2 }));
  const first = planner.send(sendTo("a", [8, 0])).planId;
  const second = planner.send(sendTo("a", [-8, 0])).planId;
  const { planId, released } = planner.send(sendTo("b", [2, 0]));
  const poseOfB = at("b", 2, 2.5, { heading: -Math.PI / 2, following: planId });
  expect(released).toBeLessThanOrEqual(1.8);
  planner.send(at("a", 0, 0, { following: first }));
  expect(planner.send(poseOfB)).toMatchObject({ released, waitingFor: ["a"] });
  planner.send(at("a", 0, 0, { following: second }));
  expect(planner.send(poseOfB).released).toBeNull();
});

test("after a restart, a robot's surroundings are claimed until it follows a new plan", () => {
  const planner = pair();
  const recorded = [at("a", 0, 0), { ...sendTo("a"), waypoints: [{ id: "goal", x: -10, y: 0 }] }, at("b", 2, 2)];
  for (const message of recorded) planner.edit(message, { resumed: true });
  const { released, others } = planner.send(sendTo("b", [2, 5]));
  expect(released).toBe(0);
  planner.send(at("a", 0, 0, { following: 1 }));
  expect(planner.send(at("b", 2, 2, { heading: 0 })).released).toBe(0);
  expect(others[0].robotId).toBe("a");
  planner.send(at("a", 0, 0, { following: planner.state.robots[1].adopted.planId }));
  expect(planner.send(at("b", 2, 2)).released).not.toBe(0);
});

test("after a restart, a robot whose plan fails claims only what it may have left to drive, and nothing once it names the failure", () => {
  const planner = pair({ obstacles: [{ circle: { center: [20, 0], radius: 2 } }] });
  const recorded = [at("a", 0, 0), { ...sendTo("a"), waypoints: [{ id: "goal", x: 20, y: 0 }] }];
  for (const message of recorded) planner.edit(message, { resumed: true });
  const reachOfA = () => memberOf(planner.state.traffic.members, "a").claim.box[2];
  const furthest = reachOfA();
  const backOfA = (x, following) => {
    const reply = planner.send(at("a", x, 0, { following }));
    expect(reply.plan.error.code).toBe("waypoint-blocked");
    return [memberOf(planner.state.traffic.members, "a").claim.box[0], reply.planId];
  };
  expect(backOfA(0, 1)[0]).toBeCloseTo(-furthest);
  const [back, planId] = backOfA(3.5, 1);
  expect(back).toBeGreaterThan(1.5);
  expect(reachOfA()).toBeGreaterThanOrEqual(furthest);
  expect(backOfA(3.5, planId)[0]).toBeCloseTo(3.2);
});

test("a robot that has sent no pose keeps what it was released when it is planned again", () => {
  const planner = pair();
  for (let i = 0; i < 40; i++) planner.send(sendTo("a", [0, 0], i === 0 ? [9, 0] : [-9, i]));
  const standing = at("b", 2.5, 3, { heading: -Math.PI / 2 });
  planner.send(standing);
  expect(planner.send(sendTo("b", [2.5, 0]))).toMatchObject({ released: expect.any(Number), waitingFor: ["a"] });
  planner.send(at("a", 0, 0, { following: planner.state.robots[1].adopted.planId }));
  planner.send({ ...standing, time: 0 });
  expect(planner.send({ ...standing, time: 2 }).released).toBeNull();
});

test("a margin that grows stops a robot that was released to pass nearer", () => {
  const planner = pair();
  planner.send(at("b", 2, 0.8));
  planner.send(at("a", 0, 0));
  const { planId } = planner.send(sendTo("a", [10, 0]));
  planner.send(at("a", 0.6, 0, { speed: 1.2, following: planId }));
  const widen = (margin) => planner.send({ type: "robot.set", robotId: "b", robot: { margin } }).others;
  expect(widen(0.1)).toEqual([]);
  expect(widen(0.45)).toMatchObject([{ robotId: "a", plan: { error: { code: "cannot-stop" } } }]);
});

test("a robot that is too near another's claim may lead away from it, and may not drive alongside", () => {
  const robot = resolveRobot(DISC);
  const along = (id, from, to) => {
    const own = { id, robot, claim: standingClaim(robot, { x: from[0], y: from[1] }) };
    return (fleet) => {
      const path = sweptPath([{ points: [from, to], weights: [1, 1] }], robot, 0);
      return { ...own, claim: withPlan(own, { planId: 1, path, sentAt: 0 }, 2, () => fleet) };
    };
  };
  const mover = along("mover", [0, 0], [5, 0])([]);
  expect(along("b", [1, 0.66], [6, 0.66])([mover]).claim).toEqual({ refusedBy: "mover" });
  expect(along("b", [1, 0.66], [6, 2.5])([mover]).claim.grants).toHaveLength(1);
});

test("plans warn of a set-up under which robots could touch", () => {
  const unguarded = pair({ traffic: undefined });
  expect(codesOf(unguarded.send(sendTo("a", [0, 0], [5, 0])))).toEqual([]);
  expect(codesOf(unguarded.send(sendTo("b", [0, 3], [5, 3])))).toEqual(["no-traffic"]);
  const planner = pair();
  expect(codesOf(planner.send(sendTo("default", [0, 3], [5, 3])))).toContain("no-margin");
  planner.send(at("a", 0, 0));
  expect(codesOf(planner.send(sendTo("a", [9, 0])))).toEqual([]);
  expect(codesOf(planner.send(at("a", 0.5, 0, { speed: 1 })))).toEqual(["not-following"]);
  expect(planner.send(at("a", 0.6, 0, { speed: 1 })).type).toBe("progress");
});
