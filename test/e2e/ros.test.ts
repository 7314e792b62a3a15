import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { RosbridgeStandIn } from "../support/rosbridge.ts";
import { scratchFolder } from "../support/server.ts";
import { ControllerStandIn, gapToBox, ToyRobot, wrap } from "../support/toy-robot.ts";
import { until } from "../support/until.ts";
import { launch, launchBridge } from "./programs.ts";

test.each(["ros1", "ros2humble"])(
  "fairway ros takes the example robot to its goal, in the dialect %s",
  async (dialect) => {
    const standIn = new RosbridgeStandIn(dialect);
    const url = await standIn.listen();
    onTestFinished(() => standIn.close());
    const bridge = await launchBridge(["ros", "--url", url, "--radius", "0.25", "--quiet-after", "1"]);
    const robot = launch(process.execPath, ["--import", "tsx", "examples/ros-robot.ts", url]);
    await robot.says("The robot has arrived.");
    await expect.poll(() => bridge.robot().pose).toMatchObject({ x: 5, y: 1, speed: 0 });
    expect((await fetch(bridge.url)).headers.get("content-type")).toContain("text/html");
    expect(await bridge.stop()).toBe(0);
    await robot.says("Fairway has stopped.");
    expect(standIn.faults).toEqual([]);
  },
);

const ROBOT = { radius: 0.2, margin: 0.1, maxSpeed: 0.5, maxAcceleration: 1, maxAngularSpeed: 1.2 };

async function setUp(flags, toys = [{}], dialect = "ros2jazzy") {
  const standIn = new RosbridgeStandIn(dialect);
  const url = await standIn.listen();
  const robots = toys.map((options) => new ToyRobot(url, { dialect, ...options }));
  const file = join(scratchFolder(), "robot.json");
  writeFileSync(file, JSON.stringify({ robot: ROBOT }));
  onTestFinished(async () => {
    for (const robot of robots) robot.close();
    await standIn.close();
    expect(standIn.faults).toEqual([]);
  });
  const bridge = await launchBridge(["ros", file, "--url", url, ...flags]);
  await until(() => robots.every(({ status }) => status?.state === "idle"));
  return { standIn, bridge, robots };
}

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** Cuts the robot's poses off at speed, or only its localiser. It is told to stop within `patience` seconds, and then brakes. */
async function expectToStop(robot, patience, source = "/tf") {
  await until(() => robot.speed > 0.38);
  robot.muted.add(source);
  const [from, speed] = [{ ...robot.pose }, ROBOT.maxSpeed];
  await until(
    () => !robot.command.speed && !robot.command.turnRate && robot.speed < 1e-3 && robot.status.state === "waiting",
  );
  expect(apart(from, robot.pose)).toBeLessThan(speed * patience + speed ** 2 / (2 * ROBOT.maxAcceleration));
  expect(robot.status.message).toMatch(/poses have stopped|\/scan|\/tf was refused/);
  robot.muted.clear();
}

/** Scans that are placed by a stale pose would add things that are not there. */
function expectOnlyTheBox({ client }) {
  const ends = client.state.scenario.obstacles.flatMap(({ polyline }) => polyline);
  expect(ends.length).toBeGreaterThan(0);
  expect(Math.max(...ends.map(([x, y]) => gapToBox({ x, y })))).toBeLessThan(0.1);
}

async function expectToArrive(robot, goal, within) {
  await expect.poll(() => robot.status).toMatchObject({ state: "arrived" });
  expect(apart(robot.pose, goal)).toBeLessThan(within);
  expect(Math.abs(wrap(robot.pose.heading - goal.heading))).toBeLessThan(Math.max(0.1, within));
  expect(Math.min(...robot.trail.map(gapToBox))).toBeGreaterThan(ROBOT.radius);
}

test.each([
  ["ros1", "--cmd-vel"],
  ["ros2jazzy", "--cmd-vel-stamped"],
])("in %s, %s drives a robot round an unmapped box, and stops it when its poses stop", async (dialect, flag) => {
  const { robots, bridge } = await setUp([flag, "/cmd_vel"], [{ stamped: flag !== "--cmd-vel" }], dialect);
  const [robot] = robots;
  robot.goTo(5, 2, 1.5);
  await expectToStop(robot, 0.35);
  await expectToStop(robot, 0.6, "localiser");
  await expectToArrive(robot, { x: 5, y: 2, heading: 1.5 }, 0.05);
  expect(robot.status.problems).toEqual([]);
  expectOnlyTheBox(bridge);
  await expect.poll(() => bridge.client.state.bridges.get("ROS robot").state).toBe("arrived");

  await bridge.client.send({ type: "waypoints.set", waypoints: [[5, 3.3]] });
  await until(() => robot.speed > 0.2);
  expect(await bridge.stop()).toBe(0);
  await expect.poll(() => robot.command).toEqual({ speed: 0, sideSpeed: 0, turnRate: 0 });
});

test("a holonomic robot steps sideways, by linear.y", async () => {
  const { robots, bridge } = await setUp(["--cmd-vel", "/cmd_vel"], [{ start: { x: 1, y: 1, heading: 0 } }]);
  await bridge.client.send({ type: "robot.set", robot: { drive: "holonomic" } });
  robots[0].goTo(1, 3, 0);
  await until(() => bridge.robot().pose.sideSpeed > 0.3);
  await expectToArrive(robots[0], { x: 1, y: 3, heading: 0 }, 0.05);
  expect(Math.max(...robots[0].trail.map(({ heading }) => Math.abs(heading)))).toBeLessThan(0.05);
});

test.each([false, true])(
  "FollowPath is sent, retried and stopped, with a rosbridge that blocks: %s",
  async (blocks) => {
    const { robots, standIn, bridge } = await setUp(["--follow-path", "/follow_path"]);
    const [robot] = robots;
    const controller = new ControllerStandIn(robot);
    standIn.blocksOnGoals = blocks;
    robot.goTo(5, 3, 0);
    await bridge.says("No action server available");
    controller.failures = 1;
    standIn.actions.set("/follow_path", controller);
    await bridge.says("105");
    await until(() => robot.speed > 0.1);

    const count = controller.requests.length;
    const waypoints = [
      { x: 3, y: 0.9, heading: 0, wait: 1 },
      { x: 5, y: 2, heading: 1.5 },
    ];
    await bridge.client.send({ type: "waypoints.set", waypoints });
    await until(() => controller.requests.length > count);
    expect(controller.requests[count]).toBeGreaterThan(1);
    await expectToStop(robot, blocks ? 0.9 : 0.6);
    expect(controller.requests).toContain(blocks ? 0 : "cancel");
    await until(() => robot.status.message === "Waiting to drive on.");
    await expectToArrive(robot, waypoints[1], 0.3);
    expect(apart(robot.pose, waypoints[1])).toBeGreaterThan(0.1);
    expectOnlyTheBox(bridge);
  },
);

test("two robots in namespaces swap places without touching", async () => {
  const starts = [
    { x: 1, y: 1, heading: 0 },
    { x: 5, y: 1, heading: 3 },
  ];
  const toys = starts.map((start, i) => ({ namespace: `tb${i + 1}`, start }));
  const { robots } = await setUp(["--cmd-vel", "/cmd_vel", "--namespaces", "tb1,tb2"], toys);
  let least = Infinity;
  robots[0].controller = () => {
    least = Math.min(least, apart(robots[0].pose, robots[1].pose));
  };
  for (const [i, robot] of robots.entries()) robot.goTo(starts[1 - i].x, 1, starts[i].heading);
  for (const [i, robot] of robots.entries())
    await expectToArrive(robot, { ...starts[1 - i], heading: starts[i].heading }, 0.05);
  expect(least).toBeGreaterThan(2 * ROBOT.radius);
});
