import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/geometry/random.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { box, pose, post, remove, scenarioOf, set, started } from "../support/live.ts";
import { gapToMover } from "../support/oracle-moving.ts";
import { BODIES } from "../support/standing.ts";

const hall = (robot = BODIES.disc, width = 8) => ({
  robot,
  boundary: box("", 6, 0, 20, width).polygon,
  waypoints: [{ x: 12, y: 0 }],
});
const walker = (x, y, vx, vy, id = "ann") => ({ ...post(id, x, y, 0.25), velocity: [vx, vy] });
const STEP = 0.05;

/**
 * Drives exactly along the plans, acting on each reply 0.2 s late, and never faster than `pace` says. The walkers are
 * set once. Gives the least gaps to them, while it moved and at any time.
 */
function drive(scenario, walkers, pace = () => Infinity, seconds = 40) {
  const [planner, { robot }] = [started(scenario), scenario];
  const inbox = [];
  const run = { moving: Infinity, ever: Infinity, aside: 0, waitedFor: new Set(), time: 0, arrived: false };
  let [path, following, along, limit, speed, here] = [undefined, undefined, 0, 0, 0, { x: 0, y: 0, heading: 0 }];
  planner.send({ type: "obstacles.set", group: "people", obstacles: walkers, time: 0 });
  for (; run.time < seconds && !run.arrived; run.time += STEP) {
    inbox.push(planner.send({ ...pose(here.x, here.y, here.heading, speed), time: run.time, following }));
    const reply = inbox.length > 4 ? inbox.shift() : undefined;
    if (reply?.plan?.spans?.length) {
      [path, following] = [new MeasuredPath(reply.plan.spans), reply.planId];
      along = path.locate({ ...here, speed }, { from: 0, to: 1, expected: 0, within: 0.1 })?.distance ?? 0;
    }
    if (reply?.plan) expect(reply.plan.status).toBe("ok");
    if (reply && reply.planId === following) limit = Math.min(path.length, reply.released ?? Infinity);
    for (const id of reply?.waitingFor ?? []) run.waitedFor.add(id);
    run.arrived = reply?.arrived === true;
    const allowed = Math.min(
      1,
      pace(run.time, limit - along),
      Math.sqrt(1.5 * Math.max(0, limit - along - speed * STEP)),
    );
    speed = Math.max(speed - robot.maxDeceleration * STEP, Math.min(speed + robot.maxAcceleration * STEP, allowed));
    if (speed < 0.011) speed = 0;
    along += speed * STEP;
    if (path) here = path.poseAt(path.placeAt(Math.min(along, path.length)));
    const sample = { at: [here.x, here.y], heading: here.heading };
    const gap = Math.min(...walkers.map((each) => gapToMover(robot, sample, each, run.time + STEP)));
    run.ever = Math.min(run.ever, gap);
    run.aside = Math.max(run.aside, Math.abs(here.y));
    if (speed > 0) run.moving = Math.min(run.moving, gap);
  }
  return run;
}

describe("a robot among people", () => {
  test("waits on its line for someone who crosses, out of their way", () => {
    const run = drive(hall(), [walker(6, -8.4, 0, 1.2)]);
    expect(run).toMatchObject({ arrived: true, aside: 0, waitedFor: new Set(["ann"]) });
    expect(run.ever).toBeGreaterThan(0.2);
    expect(run.time).toBeLessThan(17);
  });

  test("drives on over a crossing that it will have left in good time", () => {
    const run = drive(hall(), [walker(4, -13, 0, 1.2)]);
    expect(run.time).toBeLessThan(14.2);
    expect(run.ever).toBeGreaterThan(2);
  });

  test.each([
    ["comes head on", walker(15, 0.1, -1, 0)],
    ["dawdles ahead", walker(3, 0, 0.3, 0)],
    ["stands in its way", walker(6, 0, 0, 0)],
  ])("passes someone who %s", (_, someone) => {
    const run = drive(hall(), [someone]);
    expect(run.ever).toBeGreaterThan(0.099);
    expect(run.aside).toBeGreaterThan(0.5);
    expect(run.time).toBeLessThan(15);
  });

  test("is at rest when someone who has no room to pass walks into it", () => {
    const run = drive(hall(BODIES.disc, 1.2), [walker(15, 0, -1, 0)]);
    expect(run.ever).toBeLessThan(0);
    expect(run.moving).toBeGreaterThan(0.1);
    expect(run.arrived).toBe(true);
  });

  test.each(["disc", "cart"])("as a %s is never touched while it moves, however slowly it drives", (name) => {
    let walkedInto = 0;
    for (let seed = 0; seed < 6; seed++) {
      const random = seededRandom(seed);
      const between = (low, high) => low + (high - low) * random();
      const walkers = ["a", "b", "c"].map((id) => {
        const [vx, vy, due] = [between(-1, 1), between(-1.4, 1.4), between(5, 12)];
        return walker(between(0.5, 4) - vx * due, -vy * due, vx, vy, id);
      });
      const crawl = between(0.05, 0.4);
      const paces = [() => crawl, (time) => (time % 3 < 1.5 ? 1 : 0.02), (_, left) => left / 2];
      const run = drive({ ...hall(BODIES[name], 1.4) }, walkers, paces[seed % 3], 13);
      expect(run.moving).toBeGreaterThan(0.09);
      walkedInto += Number(run.ever < 0);
    }
    expect(walkedInto).toBeGreaterThan(1);
  });
});

describe("released", () => {
  const underWay = () => {
    const planner = started(hall());
    const { planId } = planner.send({ ...pose(0, 0), time: 0 });
    const at = (x, time) => planner.send({ ...pose(x, 0, 0, 1), time, following: planId });
    return { planner, at };
  };

  test("is on replies only while something has a velocity, and runs a few seconds ahead", () => {
    const { planner, at } = underWay();
    expect(at(2, 3)).not.toHaveProperty("released");
    expect(planner.send(set(walker(0, 3, -1, 0)))).toMatchObject({ type: "kept", released: expect.closeTo(5.24, 1) });
    expect(at(10, 11)).toMatchObject({ type: "progress", released: null, waitingFor: [] });
    expect(planner.send(remove("ann"))).not.toHaveProperty("released");
  });

  test("is cut to no less than the stopping distance, and the claim stays", () => {
    const { planner, at } = underWay();
    at(2, 3);
    const before = planner.send(set(walker(0, 3, -1, 0))).released;
    const reply = planner.send(set(walker(2.8, -1, 0, 1)));
    expect(reply).toMatchObject({ type: "kept", released: expect.closeTo(2 + 0.3 + 1 / 1.6), waitingFor: ["ann"] });
    expect(planner.state.robots[0].release.claimed).toBe(before);
  });

  test("counts a forecast from its stamp, and from the last time that it was repeated", () => {
    const heldAfter = (...stamps) => {
      const { planner, at } = underWay();
      for (const time of stamps) planner.send({ ...set(walker(4.5, -2, 0, 1)), time });
      return at(2, 10).waitingFor;
    };
    expect([heldAfter(0), heldAfter(0, 10)]).toEqual([[], ["ann"]]);
  });

  test("a new plan on which the robot could not stop untouched is a failure", () => {
    const { planner, at } = underWay();
    at(2, 3);
    planner.send(set(walker(3.1, -1, 0, 1)));
    const reply = planner.send({ type: "waypoints.set", waypoints: [[12, 2]] });
    expect(reply).toMatchObject({ plan: { error: { code: "cannot-stop" } }, released: 0, waitingFor: ["ann"] });
    expect(planner.send({ ...pose(2.7, 0), time: 4.5 })).toMatchObject({ plan: { status: "ok" }, released: 0 });
  });

  test("a velocity is two numbers, of something temporary", () => {
    expect(() => scenarioOf({ obstacles: [{ ...walker(0, 0, 1, 0), temporary: false }] })).toThrow(/has a velocity/);
    expect(() => scenarioOf({ obstacles: [{ ...walker(0, 0, 1, 0), velocity: 1 }] })).toThrow(/two numbers/);
  });
});

describe("a turn on the spot that would sweep into someone is not released", () => {
  const long = { ...BODIES.disc, radius: undefined, footprint: box("", 0.6, 0, 1.8, 0.5).polygon };
  const turning = (robot, speed, someone) => {
    const planner = started({ robot, waypoints: [{ x: 0, y: 0, heading: 3 }] });
    const { planId, plan } = planner.send({ ...pose(0, 0), time: 0 });
    expect(plan.length).toBe(0);
    planner.send({ ...pose(0, 0, 0.05, speed), time: 0.1, following: planId });
    return planner.send({ ...set(someone), time: 0.1 });
  };

  test.each([0, 0.02, -0.02])("when its odometry reads %s m/s", (speed) => {
    const planner = started({ robot: long, waypoints: [{ x: 0, y: 0, heading: 3, stop: true }, [-3, 0.43]] });
    const { planId, plan } = planner.send({ ...pose(0, 0), time: 0 });
    expect(plan.spans[0].turn).toBeGreaterThan(2);
    planner.send({ ...pose(0, 0, 0.05, speed), time: 0.1, following: planId });
    expect(planner.send(set(walker(-3, 1.3, 1, 0)))).toMatchObject({ released: 0, waitingFor: ["ann"] });
  });

  test("for as long as the robot takes to stop turning", () => {
    const sluggish = { ...long, maxAngularAcceleration: 0.2 };
    const heldOf = (robot) => turning(robot, 0, walker(0, 8, 0, -1)).waitingFor;
    expect([heldOf(long), heldOf(sluggish)]).toEqual([[], ["ann"]]);
  });
});
