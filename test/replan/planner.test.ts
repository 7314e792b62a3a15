import { describe, expect, test } from "vitest";
import { Planner } from "../../src/stream/planner.ts";
import { accept, box, isPending, pose, post, remove, scenarioOf, set, started } from "../support/live.ts";

const line = (y) => ["a", "b", "c"].map((id, i) => ({ id, x: 10 * i, y }));
const corridor = { robot: { radius: 0.3, margin: 0.1 }, waypoints: line(0) };
const idsOf = (plan) => plan.waypoints.map(({ id }) => id).join("");
const robotsOf = (plans) => [...plans].map(({ robotId }) => robotId);

describe("poses", () => {
  test("on the path are answered with progress, up to arrival", () => {
    const planner = started(corridor);
    const poses = [pose(0, 0.1), pose(9, 0.2, 0.7, 1), pose(11, 0, 0, 1), pose(20, 0, 0, 0.1), pose(19.95, 0)];
    expect(poses.map((message) => planner.send(message))).toMatchObject([
      { type: "progress", next: "b", distance: 0, arrived: false, revision: 1, robotId: "default" },
      { next: "b", distance: expect.closeTo(9) },
      { next: "c", distance: expect.closeTo(11) },
      { next: "c", arrived: false },
      { next: null, arrived: true },
    ]);
    expect(planner.send(set(post("late", 5, 0, 1))).plan).toMatchObject({ status: "ok", spans: [] });
    expect(planner.send(pose(25, 3))).toMatchObject({ type: "progress", arrived: true });
  });

  test.each([
    ["too far aside", pose(5, -0.26, 0, 0.5)],
    ["facing too far off", pose(5, 0, -0.8, 0.2)],
    ["with under half the margin", pose(5, 0.2, 0, 0.2)],
  ])("%s get a plan from there", (_, message) => {
    const planner = started({ ...corridor, obstacles: [post("post", 5, 1.04, 0.5)] });
    planner.send(pose(0, 0));
    const { plan } = planner.send(message);
    expect(plan.spans[0].points[0]).toEqual([message.x, message.y]);
    expect(idsOf(plan)).toBe("bc");
  });

  test("past a waypoint that was missed get a plan that leads back to it", () => {
    const planner = started({ ...corridor, robot: { reachDistance: 0.05 } });
    for (const message of [pose(0, 0), pose(9, 0.2, 0, 1)]) planner.send(message);
    expect(idsOf(planner.send(pose(11, 0.2, 0, 1)).plan)).toBe("bc");
  });

  test("of a robot that waits are answered with its failure until the world changes", () => {
    const planner = started({ ...corridor, obstacles: [post("on b", 10, 0, 1)] });
    const codes = [pose(0, 0), pose(0, 0), remove("on b")].map((message) => planner.send(message).plan.error?.code);
    expect(codes).toEqual(["waypoint-blocked", "waypoint-blocked", undefined]);
  });

  test("renew a lap at each waypoint", () => {
    const waypoints = [...line(0).slice(0, 2), { id: "c", x: 5, y: 8 }];
    const planner = started({ waypoints, closed: true });
    const laps = [pose(0, 0), pose(10, 0, 1), pose(5, 8, 3)].map((message) => idsOf(planner.send(message).plan));
    expect(laps).toEqual(["bca", "cab", "abc"]);
  });

  test("and progress outlast settings, but not new waypoints or a new scenario", () => {
    const planner = started(corridor);
    for (const message of [pose(0, 0), pose(3, 0)]) planner.send(message);
    const startAfter = (message) => {
      const { plan } = planner.send(message);
      return [idsOf(plan), plan.spans[0].points[0][0]];
    };
    expect(startAfter({ type: "settings.set", settings: { fairing: false } })).toEqual(["bc", 3]);
    expect(startAfter({ type: "waypoints.set", waypoints: line(0) })).toEqual(["abc", 3]);
    expect(startAfter({ type: "scenario.set", scenario: corridor })).toEqual(["abc", 0]);
  });

  test("get no progress on a path whose trajectory was too long to send", () => {
    const planner = started(corridor);
    const tooFine = { dt: 1e-6 };
    expect(planner.send(set(post("far", 50, 50, 1)), tooFine).plan.error.code).toBe("limit-exceeded");
    expect(planner.send(pose(0, 0), tooFine).plan.error.code).toBe("limit-exceeded");
    expect(planner.send(pose(0, 0), { dt: 1 }).plan.status).toBe("ok");
  });
});

describe("several robots", () => {
  const robots = [
    { id: "small", robot: { radius: 0.1 }, waypoints: line(5) },
    { id: "large", robot: { radius: 0.9 }, waypoints: line(5) },
  ];
  const fleet = { ...corridor, robots };

  test("all get a plan with the first reply", () => {
    const { others } = new Planner(scenarioOf(fleet)).send(set(post("far", 50, 50, 1)));
    expect(robotsOf(others)).toEqual(["small", "large"]);
  });

  test("are replanned only where a change affects them", () => {
    const planner = started(fleet);
    expect(planner.send(set(post("far", 50, 50, 1))).others).toEqual([]);
    expect(robotsOf(planner.send(set(post("near", 5, 5.8, 0.2))).others)).toEqual(["large"]);
    expect(planner.send(remove("far")).others).toEqual([]);
    expect(planner.send(remove("near")).others).toMatchObject([
      { robotId: "large", plan: { length: expect.closeTo(20) } },
    ]);
  });

  test("hear of a speed zone on their path", () => {
    const planner = started(fleet);
    const { others } = planner.send({ type: "zone.set", zone: { ...box("slow", 5, 5, 2, 200), maxSpeed: 0.2 } });
    expect(robotsOf(others)).toEqual(["small", "large"]);
    expect(others[0].plan.duration).toBeGreaterThan(28);
  });

  test("lose a path that an obstacle swallows whole, and try again when the world changes", () => {
    const planner = started(fleet);
    const statuses = (message) => planner.send(message).others.map(({ plan }) => plan.status);
    expect(statuses(set(box("flood", 10, 6, 40, 8)))).toEqual(["failed", "failed"]);
    expect(statuses(set(post("far", 50, 50, 1)))).toEqual([]);
    expect(statuses(remove("flood"))).toEqual(["ok", "ok"]);
  });

  test("come and go", () => {
    const planner = started(corridor);
    expect(planner.send({ ...pose(0, 0), robotId: "new" }).type).toBe("error");
    planner.send({ type: "robot.set", robotId: "new", robot: { radius: 0.2 } });
    const reply = planner.send({ type: "waypoints.set", robotId: "new", waypoints: line(3) });
    expect(reply).toMatchObject({ robotId: "new", plan: { length: expect.closeTo(20) }, others: [] });
    expect(planner.send({ type: "robot.remove", robotId: "new" }).plan.spans).toEqual([]);
    expect(planner.state.robots.map(({ id }) => id)).toEqual(["default"]);
  });

  test("in a burst have every pose judged, and are planned once", () => {
    const planner = started(fleet);
    const burst = [
      pose(0, 0),
      set(post("p", 15, 0, 0.3)),
      pose(11, 0, 0, 1),
      set(post("p", 16, 0, 0.3)),
      pose(12, 0, 0, 1),
    ];
    expect(burst.map((message) => accept(planner, message)[0]?.next)).toEqual(["b", ...Array(4).fill(undefined)]);
    expect(isPending(planner)).toBe(true);
    expect([...planner.replan()]).toMatchObject([{ robotId: "default", plan: { waypoints: [{ id: "c" }] } }]);
    expect(isPending(planner)).toBe(false);
  });
});
