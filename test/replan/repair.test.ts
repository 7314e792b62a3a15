import { describe, expect, test } from "vitest";
import { nearestParameter, pointAt } from "../../src/geometry/bezier.ts";
import { distance } from "../../src/geometry/point.ts";
import { CURVES } from "../../src/model/scenario.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { accept, box, isPending, pose, post, remove, set, started } from "../support/live.ts";
import { checkPlan } from "../support/oracle.ts";

const robot = { radius: 0.3, margin: 0.1 };
const slalom = {
  robot,
  obstacles: [box("left", 8, -3, 1, 8), box("right", 16, 3, 1, 8), box("last", 32, -3, 1, 8)],
  waypoints: [
    [0, 0],
    [24, 0],
    [40, 0],
  ],
};

const poseOn = (plan, along, speed = 0) => {
  const course = new MeasuredPath(plan.spans);
  return course.poseAt(course.placeAt(along), speed);
};

/** A robot that has set off, and is a little beside its first plan. */
function driving(scenario, along = 2, aside = 0.02) {
  const planner = started(scenario);
  const first = planner.lastPlan();
  const at = poseOn(first, along, 0.8);
  const here = { ...at, y: at.y + aside, heading: at.heading + aside };
  planner.send({ type: "pose", ...poseOn(first, 0) });
  expect(planner.send({ type: "pose", ...here }).type).toBe("progress");
  const send = (message) => {
    const { plan } = planner.send(message);
    const waypoints = planner.scenario.waypoints.slice(1);
    expect(plan.status).toBe("ok");
    expect(checkPlan({ ...planner.scenario, waypoints }, plan, here)).toEqual([]);
    return plan;
  };
  return { planner, first, send };
}

/** The distances along the old path, by half metres from `from` on, at which the new one is not on it. */
function moved(old, plan, from) {
  const isOn = (p) => plan.spans.some((span) => distance(pointAt(span, nearestParameter(span, p)), p) < 1e-4);
  const marks = Array.from({ length: Math.floor(2 * (old.length - from)) }, (_, i) => from + i / 2);
  return marks.filter((along) => !isOn([poseOn(old, along).x, poseOn(old, along).y]));
}

describe.each(CURVES)("a driving robot's %s path", (curve) => {
  test("stays where it is when a change does not touch it", () => {
    const { planner, first, send } = driving({ ...slalom, curve });
    const plan = send(set(post("aside", 12, 6, 0.5)));
    expect(planner.remedyOf()).toBe("kept");
    expect(moved(first, plan, 3.5)).toEqual([]);
  });

  test("moves only round what blocks it, and stays there when that has gone", () => {
    const { planner, first, send } = driving({ ...slalom, curve });
    const { x, y } = poseOn(first, 21);
    const repaired = send(set(post("person", x, y + 0.1, 0.3)));
    expect(planner.remedyOf()).toBe("repair");
    expect(moved(first, repaired, 3.5)).toContain(21);
    expect(moved(first, repaired, 3.5).filter((along) => Math.abs(along - 21) > 5.5)).toEqual([]);
    expect(moved(repaired, send(remove("person")), 2)).toEqual([]);
  });

  test("stands up to its last waypoint but one when another is added", () => {
    const { first, send } = driving({ ...slalom, curve });
    const plan = send({ type: "waypoint.set", waypoint: { id: "more", x: 48, y: 3 } });
    expect(moved(first, plan, 3.5).filter((along) => along < first.waypoints[1].distance)).toEqual([]);
  });
});

describe("a driving robot", () => {
  test("meets an obstacle in a control triangle with that one weight", () => {
    const corner = { robot, fairing: false, waypoints: [[0, 0], { x: 10, y: 10, tolerance: 8 }, [20, 0]] };
    const { planner, first, send } = driving(corner, 0, 0);
    const { x, y } = poseOn(first, 0.4 * first.length);
    const plan = send(set(post("spike", x, y - 0.45, 0.1)));
    expect(planner.remedyOf()).toBe("weight");
    expect(plan.spans.map(({ points }) => points)).toEqual(first.spans.map(({ points }) => points));
    expect(plan.spans.filter(({ weights }, i) => weights[1] !== first.spans[i].weights[1])).toHaveLength(1);
  });

  test("keeps its side of an obstacle that sways, until the other is clearly better", () => {
    const { send } = driving(
      {
        robot,
        obstacles: [post("crowd", 4, 0.1, 0.6)],
        waypoints: [
          [0, 0],
          [8, 0],
        ],
      },
      0,
      0,
    );
    const sideOf = (crowd) => Math.sign(poseOn(send(set(crowd)), 4).y);
    expect([-0.1, 0.1, -0.2, 0.2].map((y) => sideOf(post("crowd", 4, y, 0.6)))).toEqual([-1, -1, -1, -1]);
    expect(sideOf(post("crowd", 4, -0.8, 1.2))).toBe(1);
  });

  test("takes a clear shortcut, but not again and again through a door that flickers", () => {
    const door = box("door", 10, 0, 0.2, 2);
    const walls = [box("north", 10, 4, 0.2, 6), box("south", 10, -5, 0.2, 8)];
    const { send } = driving(
      {
        robot,
        obstacles: [door, ...walls],
        waypoints: [
          [0, 0],
          [20, 0],
        ],
      },
      0.5,
    );
    const taken = [1, 2, 3, 4].map(() => {
      const { length } = send(remove("door"));
      expect(send(set(door)).length).toBeGreaterThan(24);
      return length < 21;
    });
    expect([taken[0], taken[2], taken[3]]).toEqual([true, false, false]);
  });

  test("is left to dock, where a plan from a centimetre beside the approach would be a loop", () => {
    const planner = started({ robot, waypoints: [[0, 0], { id: "dock", x: 9, y: 0, heading: 0, approach: 2 }] });
    for (const message of [pose(0, 0), pose(8, 0.01, 0, 0.8)]) planner.send(message);
    expect(planner.send({ ...set(post("far", 0, 9, 1)), ref: 5 })).toEqual({
      type: "kept",
      ref: 5,
      robotId: "default",
      revision: 3,
      planId: 1,
    });
    expect(planner.send(pose(8.2, 0.01, 0, 0.8))).toMatchObject({ type: "progress", distance: expect.closeTo(8.2) });
    expect(planner.send(set(post("in the dock", 9, 0, 0.1))).plan.status).toBe("failed");
  });

  test("gets a plan for an edit right up to its stop, if it is exactly on its path", () => {
    const planner = started({ robot, waypoints: [[0, 0], { x: 9, y: 0, heading: 0, approach: 2 }] });
    for (const message of [pose(0, 0), pose(8.95, 0, 0, 0.2)]) planner.send(message);
    expect(planner.send(set(post("far", 0, 9, 1))).plan).toMatchObject({ status: "ok", length: expect.closeTo(0.05) });
  });

  test.each([
    ["an obstacle", set(post("pallet", 3, 0, 0.5))],
    ["a slow zone", { type: "zone.set", zone: { ...box("wet", 3, 0, 1, 2), maxSpeed: 0.1 } }],
  ])("gets a new plan if it is found to be back in front of %s that came behind it", (_, change) => {
    const planner = started({ robot, waypoints: [[0, 0], { id: "dock", x: 20, y: 0, heading: 0, approach: 12 }] });
    const { duration } = planner.lastPlan();
    for (const message of [pose(0, 0), pose(12, 0), change]) accept(planner, message);
    expect(isPending(planner)).toBe(false);
    expect(planner.send(pose(11.9, 0)).type).toBe("progress");
    const { plan } = planner.send(pose(0, 0));
    expect(checkPlan(planner.scenario, plan, pose(0, 0))).toEqual([]);
    expect(plan.duration).toBeGreaterThan(duration);
  });

  test("gets a new plan if it rolls back to before an obstacle on the span that it is on", () => {
    const planner = started({ robot, waypoints: [[0, 0], { x: 20, y: 0 }] });
    for (const message of [pose(0, 0), pose(8, 0), set(post("pallet", 5, 0, 0.5))]) accept(planner, message);
    expect([7.9, 6, 2].map((x) => planner.send(pose(x, 0)).type)).toEqual(["progress", "progress", "plan"]);
  });

  test("is told that it cannot stop, and gets a plan once it has", () => {
    const planner = started({
      robot: { ...robot, maxSpeed: 3 },
      waypoints: [
        [0, 0],
        [30, 0],
      ],
    });
    for (const message of [pose(0, 0), pose(8, 0, 0, 3)]) planner.send(message);
    expect(planner.send(set(box("shutter", 10, 0, 0.1, 16))).plan.error.code).toBe("cannot-stop");
    expect(planner.send(pose(8.5, 0)).plan.status).toBe("ok");
  });
});
