import { Subject, VirtualTimeScheduler } from "rxjs";
import { expect, test } from "vitest";
import { createFollower, createSampler, followPlans } from "../../src/control/index.ts";
import { plan } from "../../src/index.ts";
import { driveWithFollower } from "../support/follower-drive.ts";

const ROUGH = { jitter: 0.02, lag: 0.1 };
const line = {
  waypoints: [
    [0, 0],
    [10, 0],
  ],
};
const origin = { x: 0, y: 0, heading: 0, speed: 0 };
const tour = (robot) => ({
  robot: { radius: 0.3, margin: 0.1, ...robot },
  waypoints: [
    { x: 0, y: 0, heading: 3 },
    { x: 3, y: 1, heading: 1.5, wait: 1 },
    { x: 0, y: 3, heading: 0, approach: 0.5 },
  ],
});

test.each([
  ["a differential robot", { maxAngularSpeed: 1.5 }, ROUGH],
  ["a car", { minTurnRadius: 1, canReverse: true }, ROUGH],
  ["a holonomic robot", { drive: "holonomic", maxAngularSpeed: 1.5 }, { ...ROUGH, delay: 0.1, motor: 0.05 }],
  ["a robot with smooth limits", { maxJerk: 2, maxAngularAcceleration: 2 }, ROUGH],
  ["a robot whose drive is slow", {}, { ...ROUGH, delay: 0.2 }],
  ["one whose motors are slower than it was told", {}, { ...ROUGH, motor: 0.1, told: 0 }],
])("%s drives a tour with a wait on one plan, from late and noisy poses", (_, robot, conditions) => {
  const { plans, arrivedAt, miss, errors, steps } = driveWithFollower(tour(robot), conditions);
  expect(plans).toHaveLength(1);
  expect(arrivedAt / plans[0].duration).toSatisfy((ratio) => ratio > 1 && ratio < 1.2);
  expect(Math.max(miss, ...errors())).toBeLessThan(0.05);
  const atStop = steps.filter(({ x, y, command }) => command.state === "waiting" && Math.hypot(x - 3, y - 1) < 0.05);
  expect(atStop.length).toBeGreaterThanOrEqual(20);
});

test.each([
  ["pose", 0.3],
  ["reply", 0.55],
])("it brakes when no %s comes, and drives on when one does", (lost, patience) => {
  const { steps, arrivedAt } = driveWithFollower(line, { loses: (time) => (time > 3 && time < 6 ? lost : undefined) });
  const [last, stopped] = [steps[60], steps[118]];
  expect(stopped).toMatchObject({ speed: 0, command: { state: `no-${lost}` } });
  expect(stopped.x - last.x).toSatisfy((way) => way > 0.5 && way <= 0.5 + patience + 0.05);
  expect(arrivedAt).toBeGreaterThan(13);
});

test("it brakes on a failure, and takes up the plan that follows", () => {
  const post = { id: "post", circle: { center: [10, 0], radius: 0.5 } };
  const edits = { 60: { type: "obstacle.set", obstacle: post }, 120: { type: "obstacle.remove", id: "post" } };
  const { steps, miss } = driveWithFollower(line, { edit: (time) => edits[Math.round(time * 20)] });
  expect(steps[110]).toMatchObject({ speed: 0, x: expect.closeTo(steps[59].x + 0.5, 1), command: { state: "failed" } });
  expect(miss).toBeLessThan(0.01);
});

/** An exact robot on a straight, which is given this reply at each step. */
function driveOn(follower, reply, from, until, start = origin) {
  let [pose, command] = [start, undefined];
  for (let now = from; now < until; now += 0.05) {
    follower.locate(pose, now);
    follower.receive(reply, now);
    command = follower.command(now);
    pose = { ...pose, x: pose.x + 0.05 * command.speed, speed: command.speed };
  }
  return { ...pose, state: command.state };
}

const planned = (extra = {}) => ({ type: "plan", robotId: "default", planId: 4, plan: plan(line), ...extra });

test("it keeps to its release, also where that comes with another robot's reply, and a plan sent again is no new one", () => {
  const follower = createFollower();
  const held = driveOn(follower, { type: "kept", robotId: "other", others: [planned({ released: 2 })] }, 0, 5);
  expect(held).toMatchObject({ x: expect.closeTo(1.99, 1), state: "waiting" });
  expect(held.x).toBeLessThanOrEqual(2);
  expect(follower.locate(origin, 0)).toMatchObject({ type: "pose", following: 4 });
  const reply = { type: "kept", robotId: "default", planId: 5, released: null };
  expect(driveOn(follower, reply, 5, 7, held)).toMatchObject({ x: held.x, state: "no-reply" });
  expect(driveOn(follower, planned(), 7, 20, held)).toMatchObject({ x: expect.closeTo(10), state: "finished" });
});

test("a snapshot's release holds before any reply about its plan has come", () => {
  const follower = createFollower();
  follower.receive(planned({ released: 0 }), 0);
  const snapshot = { type: "snapshot", robots: [{ robotId: "default", planId: 5, plan: plan(line), released: 0 }] };
  expect(driveOn(follower, snapshot, 0, 0.3)).toMatchObject({ x: 0, state: "waiting" });
});

test("it does not drive to a path that it is far from, nor on a pose that is not a number", () => {
  expect(driveOn(createFollower(), planned(), 0, 1, { ...origin, y: 1 })).toMatchObject({ x: 0, state: "off-path" });
  expect(driveOn(createFollower(), planned(), 0, 1, { ...origin, y: NaN })).toMatchObject({ x: 0, state: "no-pose" });
});

test("it joins a plan after a stop, where the planner finds the robot", () => {
  const follower = createFollower();
  follower.receive(planned({ plan: plan({ waypoints: [[0, 0], { x: 3, y: 0, stop: true }, [10, 0]] }) }), 0);
  const progress = { type: "progress", robotId: "default", planId: 4, distance: 6 };
  expect(driveOn(follower, progress, 0, 8, { ...origin, x: 6 }).x).toBeCloseTo(10);
});

test("the command to a robot that is held fast does not run away", () => {
  const follower = createFollower();
  const speeds = Array.from({ length: 60 }, (_, i) => {
    follower.locate(origin, i / 20);
    follower.receive(planned(), i / 20);
    return follower.command(i / 20).speed;
  });
  expect(Math.max(...speeds)).toSatisfy((most) => most > 0.3 && most < 0.7);
});

test("the operator commands at its period, hands poses on, and brakes before it completes", () => {
  const [scheduler, inputs, outputs] = [new VirtualTimeScheduler(), new Subject(), []];
  inputs.pipe(followPlans({}, { period: 0.1 }, scheduler)).subscribe({
    next: (output) => outputs.push(output),
    complete: () => outputs.push("complete"),
  });
  inputs.next(planned());
  inputs.next({ ...origin, speed: 0.5 });
  scheduler.schedule(() => inputs.complete(), 250);
  scheduler.flush();
  expect(outputs[0]).toEqual({ type: "pose", robotId: "default", following: 4, ...origin, speed: 0.5 });
  const speeds = outputs.slice(1, -1).map(({ speed }) => Math.round(10 * speed));
  expect(speeds.join(" ")).toMatch(/^6 7 6 5 4 3 2 1( 0)+$/);
  expect(outputs.at(-1)).toBe("complete");
});

test("bad settings are refused by name", () => {
  expect(createFollower({}, { dealy: 1 }).error.message).toContain('"delay"');
  expect(createFollower({ robot: { maxAngularSpeed: "90deg" } }).error.message).toContain("maxAngularSpeed");
  expect(createFollower({}, { robotId: "b" }).error.message).toContain('no robot "b"');
});

test("the sampler gives the planner's own trajectory, at any time or distance", () => {
  const scenario = tour({ maxSpeed: 0.7 });
  const whole = plan(scenario, { dt: 0.7 });
  const sampler = createSampler(plan(scenario), scenario);
  expect(sampler.duration).toBe(whole.duration);
  for (const row of whole.trajectory)
    expect(sampler.atTime(row.time)).toMatchObject({ ...row, time: expect.closeTo(row.time) });
  expect(sampler.atDistance(whole.waypoints[1].distance)).toMatchObject({ x: expect.closeTo(3), y: expect.closeTo(1) });
  expect(createSampler(plan({ waypoints: [[0, 0]] })).error.code).toBe("invalid-input");
});
