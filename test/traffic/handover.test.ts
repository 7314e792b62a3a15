// What stays claimed while a robot is between two plans, or between two parts of one.

import { expect, test } from "vitest";
import { createFollower } from "../../src/control/index.ts";
import { unlimited } from "../../src/model/budget.ts";
import { parseMessage } from "../../src/model/parse.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { jobFor, runJob } from "../../src/replan/job.ts";
import { admit, reduce } from "../../src/replan/reducer.ts";
import { Site } from "../../src/replan/site.ts";
import { robotOf } from "../../src/replan/state.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/server/checkpoint.ts";
import { planScenario } from "../../src/stream/plan-once.ts";
import { afterPose, regionsOf, standingClaim, withPlan } from "../../src/traffic/claim.ts";
import { gapTo } from "../../src/traffic/region.ts";
import { memberOf } from "../../src/traffic/roster.ts";
import { sweptPath } from "../../src/traffic/slices.ts";
import { CART, DISC, rectangle } from "../support/fleet.ts";
import { accept, pose, scenarioOf, started } from "../support/live.ts";

const floor = (robot = DISC) =>
  JSON.parse(JSON.stringify({ traffic: true, robots: ["a", "b"].map((id) => ({ id, robot })) }));
const at = (robotId, x, y, more = {}) => ({ ...pose(x, y), robotId, ...more });
const sendTo = (robotId, ...waypoints) => ({ type: "waypoints.set", robotId, waypoints });
const holds = (claim, point) => regionsOf(claim).some((region) => gapTo(point, region) <= 0);
const claimOf = ({ state }, id) => memberOf(state.traffic.members, id).claim;

/** A planner in which "a" drives along the x axis at full speed. */
function underWay(robot = DISC) {
  const planner = started(floor(robot));
  planner.send(at("a", 0, 0));
  const { planId } = planner.send(sendTo("a", [20, 0]));
  planner.send(at("a", 1, 0, { speed: 1.2, following: planId }));
  return { planner, planId };
}

test("a turn on the spot stays claimed until it is made, wherever noise puts the robot", () => {
  const robot = resolveRobot({ ...CART, footprint: rectangle(-0.3, -0.25, 1, 0.25) });
  const spans = [
    { points: [[0, 0]], weights: [1], heading: Math.PI, turn: -Math.PI },
    ...planScenario(
      scenarioOf({
        waypoints: [
          [0, 0],
          [3, 0],
        ],
      }),
    ).spans,
  ];
  const own = { id: "a", robot, claim: standingClaim(robot, { x: 0, y: 0, heading: Math.PI }) };
  const claim = withPlan(own, { planId: 1, path: sweptPath(spans, robot, 0.01), sentAt: 0 }, 1, () => []);
  expect(holds(afterPose(claim, robot, { x: 0.02, y: 0, heading: 3 }, 1), [0, 1])).toBe(true);
  expect(holds(afterPose(claim, robot, { x: 0.02, y: 0, heading: 0.01 }, 1), [0, 1])).toBe(false);
});

test("a robot that names a failure keeps the floor that it brakes on", () => {
  const { planner } = underWay();
  const { plan, planId } = planner.send(sendTo("a", [3, 6]), { dt: 1e-6 });
  expect(plan.error).toBeDefined();
  accept(planner, at("a", 1.1, 0, { speed: 1.2, following: planId }));
  expect(holds(claimOf(planner, "a"), [4, 0])).toBe(true);
});

test("a robot that hears of its plan too late to keep to it keeps the floor of the one before", () => {
  const { planner } = underWay();
  const { planId } = planner.send(sendTo("a", [-5, 3]));
  accept(planner, at("a", 3.4, 0, { speed: 1.2, following: planId }));
  expect(holds(claimOf(planner, "a"), [4.4, 0])).toBe(true);
  accept(planner, at("a", 4.1, 0, { following: planId }));
  expect(holds(claimOf(planner, "a"), [4.9, 0])).toBe(false);
});

test("giving a robot the footprint that it has takes no floor", () => {
  const { planner } = underWay(CART);
  planner.send({ type: "robot.set", robotId: "a", robot: { ...floor(CART).robots[0].robot, priority: 1 } });
  expect(holds(claimOf(planner, "a"), [1, 3])).toBe(false);
});

test("a robot that still drives a plan from before the scenario was set claims its surroundings", () => {
  const { planner, planId } = underWay();
  planner.send({ type: "scenario.set", scenario: floor() });
  planner.send(at("a", 1.1, 0, { speed: 1.2, following: planId }));
  expect(holds(claimOf(planner, "a"), [2, 0])).toBe(true);
  const latest = planner.send(at("a", 1.9, 0, { following: planId })).planId;
  planner.send(at("a", 1.9, 0, { following: latest }));
  expect(holds(claimOf(planner, "a"), [2.5, 0])).toBe(false);
});

test("a robot that has yet to hear of its first plan keeps that plan's floor, however noisy its speed", () => {
  const planner = started(floor());
  planner.send(at("a", 0, 0, { time: 0 }));
  planner.send(sendTo("a", [20, 0]));
  planner.send(sendTo("a", [0, 20]));
  planner.send(at("a", 0.02, 0, { speed: 0.02, time: 10 }));
  expect(holds(claimOf(planner, "a"), [3, 0])).toBe(true);
  planner.send(at("a", 0, 0, { time: 31 }));
  expect(holds(claimOf(planner, "a"), [3, 0])).toBe(false);
});

test("a robot that drives without saying which plan it follows is taken to have each soon", () => {
  const planner = started(floor());
  planner.send(at("a", 0, 0, { time: 0 }));
  planner.send(sendTo("a", [20, 0]));
  planner.send(at("a", 0.5, 0, { speed: 0.5, time: 1 }));
  planner.send(at("a", 1, 0, { time: 2 }));
  planner.send(sendTo("a", [1, 20]));
  expect(holds(claimOf(planner, "a"), [3.5, 0])).toBe(true);
  planner.send(at("a", 1, 0, { time: 4 }));
  expect(holds(claimOf(planner, "a"), [3.5, 0])).toBe(false);
});

test.each([
  ["is slowed", { type: "robot.set", robotId: "a", robot: { maxSpeed: 0.2 } }],
  ["is left no waypoints", sendTo("a")],
])("a silent robot that %s keeps what it was released across a restart, from messages or a checkpoint", (_, edit) => {
  const recording = [at("a", 0, 0), sendTo("a", [20, 0]), edit];
  const [live, resumed] = [started(floor()), started(floor())];
  for (const message of recording) {
    live.send(message);
    resumed.edit(parseMessage(message, resumed.scenario), { resumed: true });
  }
  for (const planner of [live, resumed, fromCheckpoint(live)])
    expect(holds(claimOf(planner, "a"), [3.8, 0])).toBe(true);
});

test("a robot that has parked a little short claims only its body after a restart from a checkpoint", () => {
  const planner = started(floor());
  planner.send(at("a", 0, 0));
  const { planId } = planner.send(sendTo("a", [2, 0]));
  expect(planner.send(at("a", 1.92, 0, { following: planId })).arrived).toBe(true);
  expect(holds(claimOf(fromCheckpoint(planner), "a"), [1.92, 0.4])).toBe(false);
});

test("after a restart, a follower whose plan fails frees its surroundings once it is at rest", () => {
  const planner = started({ ...floor(), obstacles: [{ circle: { center: [20, 0], radius: 2 } }] });
  for (const message of [at("a", 0, 0), sendTo("a", [20, 0])])
    planner.edit(parseMessage(message, planner.scenario), { resumed: true });
  const follower = createFollower(planner.scenario, { robotId: "a" });
  const holdsAfter = (speed, now) => {
    follower.receive(planner.send(follower.locate({ x: 0, y: 0, heading: 0, speed }, now)), now);
    return holds(claimOf(planner, "a"), [0, 3]);
  };
  expect([holdsAfter(0.5, 0), holdsAfter(0.2, 0.1), holdsAfter(0, 0.2)]).toEqual([true, true, false]);
});

function fromCheckpoint(planner) {
  const { state } = decodeCheckpoint(encodeCheckpoint({ state: planner.state }), 0);
  return reduce(state, { type: "start" }, 0, new Site(state.scenario));
}

/** The reducer by itself, so that a job's result can be held back. */
function outOfStep() {
  const { planner, planId } = underWay();
  const live = { state: planner.state, site: new Site(planner.scenario), planId };
  const dispatch = (event) => {
    const { state, replies } = reduce(live.state, event, live.state.now, live.site);
    live.state = state;
    return replies;
  };
  const send = (input) =>
    dispatch(admit(live.state, parseMessage(input, live.state.scenario), live.state.now, {}, live.site));
  const start = (id) => {
    const [job, { scenario }] = [jobFor(live.state, robotOf(live.state, id), "plan"), live.state];
    const result = runJob(job, live.site, unlimited);
    return () => dispatch({ type: "result", job, scenario, result });
  };
  return { live, send, start };
}

test("a plan that the robot has driven past while it was made is not sent as one to stop dead on", () => {
  const { live, send, start } = outOfStep();
  send(sendTo("a", [-5, 3]));
  const finish = start("a");
  send(at("a", 3.2, 0, { speed: 1.2, following: live.planId }));
  expect(finish()).toEqual([]);
  expect(start("a")()[0].released).toBeGreaterThan(1);
});

test("a robot with another close behind takes up a plan that began where that one now is", () => {
  const { live, send, start } = outOfStep();
  send(sendTo("a", [20, 1]));
  const finish = start("a");
  send(at("a", 1.5, 0, { speed: 1.2, following: live.planId }));
  send(at("b", 0.65, 0));
  const [reply] = finish();
  expect(reply.adopted.outcome.error).toBeUndefined();
  expect(reply.released).toBeGreaterThan(1.5);
});

test.each([0, 0.0005])("of two robots that face each other %f m beyond their margins, one leaves", (spare) => {
  const planner = started(floor({ radius: 0.2, margin: 0.1 }));
  const poses = [at("a", 6.2, 0), at("b", 6.8 + spare, 0, { heading: Math.PI })];
  for (const message of [...poses, sendTo("a", [8, 0]), sendTo("b", [0, 0])]) planner.send(message);
  const replies = poses.map((message) => planner.send(message));
  expect(replies.map(({ plan }) => plan?.error)).toEqual([undefined, undefined]);
  expect(replies.some(({ released }) => released === null || released > 0)).toBe(true);
});
