import { expect, onTestFinished, test, vi } from "vitest";
import { RobotClock } from "../../src/bridges/ros/clock.ts";
import { Locator } from "../../src/bridges/ros/locator.ts";
import { FrameTree } from "../../src/bridges/ros/transforms.ts";
import { placementOf, readGoal, readLinks, scanFrom } from "../../src/bridges/ros/translate.ts";

const turned = (heading) => ({ x: 0, y: 0, z: Math.sin(heading / 2), w: Math.cos(heading / 2) });
const near = (x, y, heading) => ({ x: expect.closeTo(x), y: expect.closeTo(y), heading: expect.closeTo(heading) });

const stampOf = (time) => ({ sec: Math.floor(time), nanosec: Math.round((time % 1) * 1e9) });

function add(tree, parent, child, [x, y, rotation], sec) {
  const header = { frame_id: parent, stamp: stampOf(sec ?? 0) };
  const [link] = readLinks({
    transforms: [{ header, child_frame_id: child, transform: { translation: { x, y, z: 0 }, rotation } }],
  });
  tree.add(link, sec === undefined);
}

test("tf is interpolated at a stamp, in either direction, whichever sign a quaternion has", () => {
  const tree = new FrameTree();
  add(tree, "/map", "odom", [10, 0, turned(Math.PI / 2)]);
  add(tree, "odom", "base", [1, 0, turned(0)], 5);
  add(tree, "odom", "base", [3, 0, turned(0.2 + 2 * Math.PI)], 7);
  expect(placementOf(tree.lookUp("map", "base", 6))).toEqual(near(10, 2, Math.PI / 2 + 0.1));
  expect(placementOf(tree.lookUp("base", "map", 5))).toEqual(near(-1, 10, -Math.PI / 2));
  expect(tree.lookUp("map", "base", 11).error.message).toContain('"odom" to "base"');
  expect([tree.gapAt("base", 6.5), tree.gapAt("odom", 6.5)]).toEqual([0.5, 0]);
  expect(tree.lookUp("map", "camera").error.message).toContain("does not join");
  const goal = (orientation) => ({ header: { frame_id: "odom" }, pose: { position: { x: 2, y: 1 }, orientation } });
  expect(readGoal(goal(turned(1)), "map", tree).waypoints).toMatchObject([near(9, 2, 1 + Math.PI / 2)]);
  expect(readGoal(goal({ x: 0, y: 0, z: 0, w: 0 }), "map", tree).waypoints[0].heading).toBeUndefined();
});

test("a localiser that stops is a fault, though odometry goes on, and frames may have the namespace's prefix", () => {
  const locator = new Locator({ frame: "map", namespace: "tb1" });
  add(locator.tree, "map", "tb1/odom", [1, 1, turned(0)], 6);
  add(locator.tree, "tb1/odom", "tb1/base_link", [1, 0, turned(0)], 5);
  expect(locator.fromTf()).toMatchObject({ x: 2, y: 1, time: 5 });
  add(locator.tree, "tb1/odom", "tb1/base_link", [2, 0, turned(0)], 10);
  expect(locator.fromTf().error.message).toContain("Has its publisher stopped?");
});

const poseAt = (x, frame_id = "map", orientation = turned(0)) => ({
  header: { frame_id },
  pose: { pose: { position: { x, y: 0 }, orientation } },
});

test.each([false, true])(
  "the pose topic takes over from a tf that stops, unless the robot is driven (%s)",
  (drives) => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const locator = new Locator({ frame: "map", drives });
    add(locator.tree, "odom", "base_link", [1, 0, turned(0)], 5);
    expect([locator.fromTf(), locator.fromPose(poseAt(7)).x]).toEqual([undefined, 7]);
    vi.advanceTimersByTime(100);
    add(locator.tree, "map", "odom", [1, 0, turned(0)], 5);
    expect([locator.fromTf().x, locator.fromPose(poseAt(7))]).toEqual([2, undefined]);
    vi.advanceTimersByTime(1100);
    expect(locator.fromPose(poseAt(8))?.x).toBe(drives ? undefined : 8);
    add(locator.tree, "odom", "base_link", [1, 0, turned(0)], 6);
    locator.fromTf();
    add(locator.tree, "odom", "base_link", [1, 0, turned(0)], 10);
    expect([locator.fromTf()?.error !== undefined, locator.usesTf]).toEqual([drives, drives]);
  },
);

const odometryAt = (time, x, heading = 0, speed = 0) => ({
  ...poseAt(x, "odom", turned(heading)),
  header: { frame_id: "odom", stamp: stampOf(time) },
  twist: { twist: { linear: { x: speed } } },
});

test.each([
  { hertz: 10, prefersTopic: false, after: 0.5 },
  { hertz: 5, prefersTopic: false, after: 0.6, repeats: true },
  { hertz: 10, prefersTopic: true, after: 0.5 },
  { hertz: 2, prefersTopic: false, after: 1.5 },
])("a driven robot is stopped soon after its localiser's last word on tf, until the next (%o)", (given) => {
  const locator = new Locator({ frame: "map", drives: true, ...given });
  locator.fromPose(poseAt(0));
  const faults = [];
  // It dates its stamps a second ahead, and is dead from 102 s to 106 s.
  for (let step = 0, scanned = 0; step < 200; step++) {
    const time = 100 + step / 30;
    const speaks = step % (30 / given.hertz) === 0 && (step <= 60 || step >= 180);
    if (speaks) scanned = time;
    if (speaks || given.repeats) add(locator.tree, "map", "odom", [0, 0, turned(0)], scanned + 1);
    add(locator.tree, "odom", "base_link", [0, 0, turned(0)], time);
    if ((locator.fromTf() ?? locator.fromOdometry(odometryAt(time, 0)))?.error) faults.push(time);
  }
  expect([faults[0], faults.at(-1)]).toEqual([expect.closeTo(102 + given.after, 1), expect.closeTo(106, 1)]);
});

test.each([false, true])(
  "odometry carries a driven robot only a little past its localiser's last pose (%s)",
  (drives) => {
    const locator = new Locator({ frame: "map", drives });
    const isRefused = (...odometry) => locator.fromOdometry(odometryAt(...odometry))?.error !== undefined;
    isRefused(1, 3);
    locator.fromPose(poseAt(7));
    expect([isRefused(600, 3), isRefused(601, 3.6, 1.1), isRefused(602, 4, 0, 1)]).toEqual([false, false, false]);
    expect([isRefused(603, 3, 2.1), isRefused(604, 4.1, 0, 1), isRefused(605, 4.1)]).toEqual([drives, drives, drives]);
    locator.fromPose(poseAt(8));
    expect(isRefused(606, 4.2)).toBe(false);
  },
);

test.each([false, true])("a new speed alone is a pose, unless the robot is driven (%s)", (drives) => {
  const locator = new Locator({ frame: "map", drives });
  locator.fromPose(poseAt(7));
  const odometry = { ...poseAt(0, "odom", { x: 0, y: 0, z: 0, w: 0 }), twist: { twist: { linear: { x: 0.3 } } } };
  expect(locator.fromOdometry(odometry)?.speed).toBe(drives ? undefined : 0.3);
});

test("a simulated pose that is repeated grows old", () => {
  const clock = Object.assign(new RobotClock(), { isSimulated: true });
  clock.hear(100, 0);
  clock.hear(100, 0.8);
  expect(clock.now(0.8)).toBeCloseTo(100.8);
});

test("a null range clears nothing unless asked to, and a laser may hang upside down but not look at the floor", () => {
  const scan = { angle_min: 0.5, angle_increment: 0.1, range_min: 0, range_max: 4, ranges: [1, null, 0, 4] };
  const mounted = (orientation) => ({ position: { x: 0, y: 0, z: 0 }, orientation });
  expect(scanFrom(scan, mounted(turned(0)), false).ranges).toEqual([1, 8, 8, 8]);
  expect(scanFrom(scan, mounted(turned(0)), true).ranges).toEqual([1, null, 8, null]);
  expect(scanFrom(scan, mounted({ x: 1, y: 0, z: 0, w: 0 }), false)).toMatchObject({
    angleMin: -0.5,
    angleIncrement: -0.1,
  });
  expect(scanFrom(scan, mounted({ x: 0, y: 0.6, z: 0, w: 0.8 }), false).error.message).toContain("tilted");
});

test("a pose that was held up is seen to be old, unless time is simulated or was set back", () => {
  const ageOf = (stamp, isSimulated) => {
    const clock = Object.assign(new RobotClock(), { isSimulated });
    clock.hear(100, 0);
    clock.hear(stamp, 2);
    return clock.now(2) - stamp;
  };
  expect([ageOf(100.5, false), ageOf(100.5, true), ageOf(7, false)]).toEqual([expect.closeTo(1.5), 0, 0]);
});
