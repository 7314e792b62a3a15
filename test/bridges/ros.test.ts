import { Ros, Topic } from "roslib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { RosBridge } from "../../src/bridges/ros/bridge.ts";
import { Fragments } from "../../src/bridges/ros/fragments.ts";
import { pathAhead } from "../../src/bridges/ros/path-ahead.ts";
import { RestWatch, statusOf } from "../../src/bridges/ros/status.ts";
import { ROLES, topicNames } from "../../src/bridges/ros/topics.ts";
import { readMap, readObstacle, readPose } from "../../src/bridges/ros/translate.ts";
import { pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { gapsAlong, solidsOf } from "../support/oracle-world.ts";
import { RosbridgeStandIn } from "../support/rosbridge.ts";
import { startServer } from "../support/server.ts";
import { until } from "../support/until.ts";

const ROBOT = { radius: 0.2, margin: 0.1 };
const header = { frame_id: "map" };
const poseAt = (x, y, heading = 0) => ({
  position: { x, y },
  orientation: { x: 0, y: 0, z: Math.sin(heading / 2), w: Math.cos(heading / 2) },
});
const square = (x, y) =>
  [
    [0, 0],
    [0.4, 0],
    [0.4, 0.4],
    [0, 0.4],
  ].map(([u, v]) => ({ x: x + u, y: y + v }));

/** 6 by 4 m, with a wall of unknown cells from (3, 0) up to (3.1, 2.5). */
const MAP = {
  header,
  info: { resolution: Math.fround(0.1), width: 60, height: 40, origin: poseAt(0, 0) },
  data: Array.from({ length: 2400 }, (_, cell) => (cell % 60 === 30 && cell < 1500 ? -1 : 0)),
};

async function setUp(dialect, { topics = {}, quietSeconds = 3600 } = {}) {
  const standIn = new RosbridgeStandIn(dialect);
  const url = await standIn.listen();
  const client = (await startServer({ robot: ROBOT })).connect();
  await client.ready();
  const ros = new Ros({ url });
  const publishers = {};
  const topicFor = (role) => new Topic({ ros, name: ROLES[role].names[0], messageType: ROLES[role].type, latch: true });
  const heard = { paths: [], statuses: [], log: [] };
  topicFor("path").subscribe((path) => heard.paths.push(path));
  topicFor("status").subscribe(({ data }) => heard.statuses.push(JSON.parse(data)));
  const log = (line) => heard.log.push(line);
  const bridge = new RosBridge(client, {
    url: new URL(url),
    topics: topicNames(topics),
    frame: "/map",
    quietSeconds,
    log,
    retryMs: 10,
  });
  onTestFinished(async () => {
    await bridge.close();
    await standIn.close();
    expect(standIn.faults).toEqual([]);
  });
  await until(() => heard.statuses.length > 0);
  return {
    ...heard,
    standIn,
    client,
    bridge,
    publish(role, message) {
      publishers[role] ??= topicFor(role);
      publishers[role].publish(message);
    },
    status: (state, words = "") =>
      until(
        () =>
          heard.statuses.at(-1).state === state &&
          JSON.stringify(heard.statuses.at(-1)).includes(words) &&
          heard.statuses.at(-1),
      ),
    points: () => heard.paths.at(-1).poses.map(({ pose: { position } }) => [position.x, position.y]),
  };
}

async function underWay(dialect) {
  const ros = await setUp(dialect, { quietSeconds: 0.1 });
  ros.publish("map", MAP);
  ros.publish("pose", { header, pose: { pose: poseAt(1, 1) } });
  ros.publish("goal", { header, pose: poseAt(5, 1, -1) });
  await ros.status("planned");
  return ros;
}

/** The least gap on the straight lines between the poses. */
function leastGap(points, scenario) {
  const between = (a, b) =>
    [0, 0.25, 0.5, 0.75].map((t) => ({ at: [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])], heading: 0 }));
  const samples = points.slice(1).flatMap((point, i) => between(points[i], point));
  return Math.min(...gapsAlong(ROBOT, samples, solidsOf(scenario)));
}

describe.each(["ros1", "ros2jazzy"])("through a stand-in for the rosbridge of %s", (dialect) => {
  test("a map, a pose and a goal give a path that keeps the margin, and an obstacle bends it", async () => {
    const ros = await underWay(dialect);
    const first = ros.points();
    expect([first[0], first.at(-1)]).toEqual([
      [1, 1],
      [5, 1],
    ]);
    expect(ros.paths.at(-1).poses.at(-1).pose.orientation.z).toBeCloseTo(Math.sin(-0.5));
    expect(ros.paths.at(-1).poses.every((pose) => pose.header.frame_id === "map")).toBe(true);
    expect(Math.max(...first.map(([, y]) => y))).toBeGreaterThan(2.8);
    expect(leastGap(first, ros.client.state.scenario)).toBeGreaterThanOrEqual(0.1);

    const count = ros.paths.length;
    const [x, y] = first[first.length >> 2];
    ros.publish("obstacle", { header, polygon: { points: square(x - 0.2, y - 0.2) } });
    await until(() => ros.paths.length > count);
    expect(leastGap(first, ros.client.state.scenario)).toBeLessThan(0.1);
    expect(leastGap(ros.points(), ros.client.state.scenario)).toBeGreaterThanOrEqual(0.1);
    expect(ros.points().at(-1)).toEqual([5, 1]);

    ros.publish("pose", { header, pose: { pose: poseAt(5, 1, -1) } });
    await ros.status("arrived");
    expect(ros.points()).toEqual([]);
  });

  test("a failure publishes the empty path, and so does shutting down", async () => {
    const ros = await underWay(dialect);
    ros.publish("obstacle", { header, polygon: { points: square(4.8, 0.8) } });
    expect((await ros.status("failed")).error.code).toBe("waypoint-blocked");
    expect(ros.points()).toEqual([]);
    ros.publish("obstacle", { header, polygon: { points: [] } });
    await ros.status("planned");
    expect(ros.points()).not.toEqual([]);
    await ros.bridge.close();
    await ros.status("stopped");
    expect(ros.points()).toEqual([]);
  });

  test("a goal in another frame is refused, and an obstacle in one holds the robot", async () => {
    const ros = await underWay(dialect);
    ros.publish("goal", { header: { frame_id: "odom" }, pose: poseAt(2, 2) });
    await ros.status("planned", "Refused a message on /goal_pose");
    expect(ros.points().at(-1)).toEqual([5, 1]);
    ros.publish("obstacle", { header: { frame_id: "base_link" }, polygon: { points: square(0, 0) } });
    await ros.status("waiting", "base_link");
    expect(ros.points()).toEqual([]);
    ros.publish("obstacle", { header: { frame_id: "/map" }, polygon: { points: [] } });
    await ros.status("planned");
  });

  test("a quiet map is reported and asked for again, arrives in fragments, and no path goes out before it", async () => {
    const ros = await setUp(dialect, { quietSeconds: 0.1 });
    ros.standIn.fragmentSize = 4000;
    ros.publish("pose", { header, pose: { pose: poseAt(1, 1) } });
    ros.publish("waypoints", { header, poses: [{ pose: poseAt(2, 3) }, { pose: poseAt(5, 1) }] });
    await ros.status("waiting", "Nothing has come on /map");
    await until(() => ros.client.state.robots.get("default").plan?.spans?.length > 0);
    expect(ros.paths.flatMap(({ poses }) => poses)).toEqual([]);
    ros.publish("map", MAP);
    expect((await ros.status("planned")).problems.join()).not.toContain("/map");
    expect(ros.points()).toContainEqual([2, 3]);
    expect(leastGap(ros.points(), ros.client.state.scenario)).toBeGreaterThanOrEqual(0.1);
  });

  test("odometry in its own frame gives only the speed, and in the map's the pose too", async () => {
    const ros = await setUp(dialect, { topics: { map: [] } });
    const odometry = (frame_id, x) => ({
      header: { frame_id },
      pose: { pose: poseAt(x, 0) },
      twist: { twist: { linear: { x: 0.5 } } },
    });
    const pose = () => ros.client.state.robots.get("default").pose;
    ros.publish("odom", odometry("odom", 99));
    await ros.status("waiting", "Odometry gives only the speed");
    ros.publish("pose", { header, pose: { pose: poseAt(1, 2, 3) } });
    expect(await until(pose)).toEqual({ x: 1, y: 2, heading: expect.closeTo(3), speed: 0.5 });
    ros.publish("odom", odometry("map", 7));
    await until(() => pose().x === 7);
  });

  test("after a reconnect the path is published again, and the latched goal does not start over", async () => {
    const ros = await underWay(dialect);
    const [count, { waypoints }] = [ros.paths.length, ros.client.state.scenario];
    ros.standIn.dropPublishersOf("/plan");
    await until(() => ros.paths.length > count && ros.points().length > 0);
    ros.publish("obstacle", { header, polygon: { points: square(0.1, 3.5) } });
    await until(() => ros.client.state.scenario.obstacles.length === 1);
    expect(ros.client.state.scenario.waypoints).toBe(waypoints);
    expect(ros.log.join()).toContain("No connection to rosbridge");
  });
});

test("a path that is published again starts where the robot has got to", async () => {
  const ros = await underWay("ros1");
  const { pose } = ros.paths.at(-1).poses.find((stamped) => stamped.pose.position.x > 4);
  const { plan } = ros.client.state.robots.get("default");
  ros.publish("pose", { header, pose: { pose } });
  await until(() => ros.client.state.robots.get("default").progress?.distance > 1);
  const count = ros.paths.length;
  ros.standIn.dropPublishersOf("/plan");
  await until(() => ros.paths.length > count && ros.points().length > 0);
  expect(ros.client.state.robots.get("default").plan).toBe(plan);
  expect(ros.points()[0]).toEqual([expect.closeTo(pose.position.x), expect.closeTo(pose.position.y)]);
  expect(ros.points().at(-1)).toEqual([5, 1]);
});

test("a path ends at a stop, and the rest follows when the robot has rested there", async () => {
  const ros = await underWay("ros1");
  await ros.client.send({ type: "waypoints.set", waypoints: [{ x: 2, y: 1, heading: 0, stop: true }, [2, 3]] });
  await until(() => ros.points().at(-1)?.[0] === 2);
  expect(ros.points().at(-1)).toEqual([2, 1]);
  ros.publish("pose", { header, pose: { pose: poseAt(2, 1) } });
  await until(() => ros.points().at(-1)?.[1] === 3);
  expect(ros.points()[0]).toEqual([expect.closeTo(2), expect.closeTo(1)]);
});

test("a new scenario from the dashboard keeps the map and the pose that ROS gave", async () => {
  const ros = await underWay("ros1");
  await ros.client.send({ type: "scenario.set", scenario: { robot: ROBOT, waypoints: [[5, 2]] } });
  await until(() => ros.points().at(-1)?.[1] === 2);
  expect(ros.points()[0]).toEqual([1, 1]);
  expect(Math.max(...ros.points().map(([, y]) => y))).toBeGreaterThan(2.8);
});

test("a goal from idle is never called arrived, and its path has the robot's own time and is latched", async () => {
  const ros = await setUp("ros2jazzy", { topics: { map: [] } });
  const stamp = { sec: 12, nanosec: 5 };
  ros.publish("pose", { header: { ...header, stamp }, pose: { pose: poseAt(1, 1) } });
  await ros.status("idle");
  // A search that fails takes long enough for the status to be sent meanwhile.
  const cage = { polyline: [...square(6, 6), square(6, 6)[0]].map(({ x, y }) => [5 * x - 24, 5 * y - 24]) };
  await ros.client.send({ type: "obstacle.set", obstacle: { id: "cage", ...cage } });
  ros.publish("goal", { header, pose: poseAt(7, 7) });
  await ros.status("failed");
  ros.publish("goal", { header, pose: poseAt(7, 1) });
  await ros.status("planned");
  expect(ros.statuses.map(({ state }) => state)).not.toContain("arrived");
  expect([ros.paths.at(-1).header.stamp, ros.paths.at(-1).poses[1].header.stamp]).toEqual([stamp, stamp]);
  const published = ros.standIn.operations.filter(({ op, topic }) => op === "publish" && topic === "/plan");
  expect(new Set(published.map(({ latch }) => latch))).toEqual(new Set([true]));
});

test("the status does not call the last goal's plan the answer to a new one", () => {
  const [plan, mission] = [{ status: "ok", spans: [] }, { waypoints: [{}] }];
  const states = [true, false].map((pending) => statusOf(plan, {}, mission, { pending, isEmpty: true }).state);
  expect(states).toEqual(["waiting", "arrived"]);
  const held = statusOf({ ...plan, waitingFor: ["door"] }, { waitingFor: ["b"] }, mission, { isEmpty: true });
  expect(held).toEqual({ state: "waiting", message: 'Waiting for "b", "door".', waitingFor: ["b", "door"] });
});

test("a robot arrives within Nav2's tolerances, by odometry since its localiser last spoke", async () => {
  const ros = await setUp("ros2jazzy", { topics: { map: [] } });
  const odometry = (x, speed) => ({
    header: { frame_id: "odom" },
    pose: { pose: poseAt(9, x, Math.PI / 2) },
    twist: { twist: { linear: { x: speed } } },
  });
  ros.publish("goal", { header, pose: poseAt(5, 1) });
  ros.publish("odom", odometry(0, 0.2));
  ros.publish("pose", { header, pose: { pose: poseAt(4.55, 1, 0.05) } });
  await ros.status("planned");
  ros.publish("odom", odometry(0.21, 0));
  await ros.status("arrived");
  expect(ros.client.state.robots.get("default").pose.x).toBeCloseTo(4.76);
});

test("a robot at rest just short of its waypoint is reported", () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const [watch, mission] = [new RestWatch(), { robot: {}, waypoints: [{ id: "dock", x: 5, y: 0 }] }];
  const plan = { status: "ok", spans: [], waypoints: [{ id: "dock" }] };
  const after = (seconds, x) => {
    now.mockReturnValue(1000 * seconds);
    return watch.watch({ plan, pose: { x, y: 0, heading: 0 } }, mission);
  };
  expect([after(0, 1), after(9, 1), after(10, 4.8), after(12, 4.8)]).toEqual(Array(4).fill(undefined));
  expect(after(14, 4.8)).toContain('0.200 m from waypoint "dock", and its arriveDistance allows 0.100 m');
});

test("a turned map and what cannot be read are listed as problems, and a bare NaN in a covariance is none", async () => {
  const ros = await setUp("ros1");
  ros.publish("map", { ...MAP, info: { ...MAP.info, origin: poseAt(0, 0, 0.5) } });
  await ros.status("waiting", "which Nav2 and AMCL ignore");
  const pose = { op: "publish", topic: "/amcl_pose", msg: { header, pose: { pose: poseAt(1, 2), covariance: [7] } } };
  ros.standIn.broadcast(JSON.stringify(pose).replace("[7]", "[NaN, -Infinity]"), "/amcl_pose");
  await ros.status("idle");
  ros.standIn.broadcast('{"op": "fragment", "num": "one"}', "/amcl_pose");
  await ros.status("idle", "Dropped a message from rosbridge");
  await until(() => ros.client.state.bridges.get("ROS").problems.length === 2);
});

test("what is left of a path keeps the turns on the spot that are still to come, and is never nothing", () => {
  const spans = [
    straightSpan([0, 0], [1, 0]),
    pivotSpan([1, 0], 0, 1),
    pivotSpan([1, 0], 1, 0.57),
    straightSpan([1, 0], [1, 1]),
  ];
  const plan = {
    spans,
    waypoints: [
      { id: "stop", span: 2 },
      { id: "goal", span: 4 },
    ],
  };
  expect(pathAhead(plan, undefined, 2)).toEqual(spans.slice(0, 2));
  expect(pathAhead(plan, { next: "goal", distance: 1 }, 4)).toEqual(spans.slice(2));
  expect(pathAhead(plan, undefined, 4, 1)).toEqual(spans.slice(0, 1));
  expect(pathAhead(plan, undefined, 4, 0.5).map(({ points }) => points[1])).toEqual([[0.5, 0]]);
  expect(pathAhead(plan, { next: "goal", distance: 1 }, 4, 1)).toEqual([]);
  expect(pathAhead(plan, { next: "goal", distance: 2 }, 4)).toMatchObject([
    {
      points: [
        [1, expect.closeTo(0.95)],
        [1, 1],
      ],
    },
  ]);
});

test("a grid's rows run from the bottom, and only cells from 0 to 25 are free", () => {
  const info = { resolution: Math.fround(0.05), width: 3, height: 2, origin: poseAt(1, 2, 0.5) };
  expect(readMap({ header, info, data: [0, 100, -1, 25, 26, null] }, "map").map).toEqual({
    resolution: 0.05,
    origin: [1, 2, expect.closeTo(0.5)],
    width: 3,
    height: 2,
    runs: [1, 2, 1, 2],
  });
  expect(readMap({ header, info, data: [0] }, "map").error.message).toContain("3 × 2");
});

test("a pose with NaN, no frame or no orientation is refused by name", () => {
  const refusal = (pose, frame_id = "map") => readPose({ header: { frame_id }, pose: { pose } }, "map").error.message;
  expect(refusal(poseAt(null, 0))).toContain("pose.pose.position.x is null");
  expect(refusal(poseAt(0, 0), "")).toContain("no frame");
  expect(refusal({ ...poseAt(0, 0), orientation: { x: 0, y: 0, z: 0, w: 0 } })).toContain("orientation");
});

test("a polygon of one or two points is still an obstacle", () => {
  const shape = (count) =>
    readObstacle("/o")({ header, polygon: { points: square(0, 0).slice(0, count) } }, "map").obstacles[0];
  expect([1, 2, 3].map((count) => Object.keys(shape(count))[1])).toEqual(["circle", "polyline", "polygon"]);
});

test("fragments of two messages may be mixed, and those that never finish are given up", () => {
  const fragments = new Fragments();
  const add = (id, num, data) => fragments.add({ id, num, data, total: 2 });
  expect([add("a", 1, "B"), add("b", 0, "c"), add("a", 0, "A"), add("b", 1, "d")]).toEqual([
    undefined,
    undefined,
    "AB",
    "cd",
  ]);
  expect([add(0, 0, "lost"), add(0, 0, "e"), add(0, 1, "f")]).toEqual([undefined, null, "ef"]);
  expect(Array.from({ length: 20 }, (_, id) => add(id, 0, "x"))).toContain(null);
});
