import { describe, expect, test } from "vitest";
import { CURVES } from "../../src/model/scenario.ts";
import { Planner } from "../../src/stream/planner.ts";
import { box, pose, post, remove, scenarioOf, set } from "../support/live.ts";
import { checkPlan } from "../support/oracle.ts";
import { samplesFrom, turningOf } from "../support/standing.ts";

const robot = { radius: 0.25, margin: 0.1, maxAcceleration: 0.6, maxDeceleration: 0.8, maxLateralAcceleration: 0.6 };
const dock = { id: "dock", x: 12, y: 0, heading: 0, approach: 0.6 };
const frame = { type: "obstacles.set", group: "laser", obstacles: [] };

/** A robot that has its first plan, from the origin to the dock. `at` says that it follows that plan. */
function underWay(scenario = {}) {
  const planner = new Planner(scenarioOf({ robot, waypoints: [dock], ...scenario }));
  const { planId } = planner.send(pose(0, 0));
  const send = (message) => planner.send(message);
  return { planner, planId, send, at: (...place) => send({ ...pose(...place), following: planId }) };
}

const asideWithin = (plan, length) =>
  Math.max(...samplesFrom(plan, 0).map(({ at, distance }) => (distance <= length ? Math.abs(at[1]) : 0)));

describe("planId", () => {
  test("names the plan that a reply is about, and rises with each new one", () => {
    const { planId, send, at } = underWay();
    expect([at(1, 0, 0, 1), send(frame)]).toMatchObject([
      { type: "progress", planId },
      { type: "kept", planId },
    ]);
    const again = { type: "scenario.set", scenario: { waypoints: [dock] } };
    const ids = [set(post("crate", 6, 0, 0.3)), set(post("lid", 12, 0, 1)), again].map((edit) => send(edit).planId);
    expect([planId, ...ids].map((id, i, all) => i === 0 || id > all[i - 1])).not.toContain(false);
  });
});

describe("a robot that says following", () => {
  test("keeps its path through edits that only repeat its mission, or lie beside it", () => {
    const { send, at } = underWay({ obstacles: [post("pillar", 5, 0.7, 0.2)] });
    at(1, 0.03, 0, 1);
    const edits = [
      { type: "waypoints.set", waypoints: [dock] },
      { type: "robot.set", robot: { radius: 0.25, arriveAngle: "10deg" } },
      set(post("near", 7, 0.56, 0.2)),
      remove("pillar"),
      { type: "zone.set", zone: { ...box("behind", 0.4, 0, 0.5, 2), maxSpeed: 0.1 } },
    ];
    expect(edits.map((edit) => send(edit).type)).toEqual(edits.map(() => "kept"));
    expect(send({ type: "zone.set", zone: { ...box("ahead", 6, 0, 1, 2), maxSpeed: 0.1 } }).type).toBe("plan");
  });

  test("takes a clearly better way", () => {
    const { planner, send, planId } = underWay({ obstacles: [box("wall", 6, 0, 0.2, 8)] });
    send({ ...pose(0, 0), following: planId });
    expect(send(remove("wall")).plan.length).toBeCloseTo(12);
    expect(planner.remedyOf()).toBe("shortcut");
  });

  test("does not dither at a gap that flickers, where each closing is met by a repair", () => {
    const crowd = box("crowd", 5, 0, 0.2, 3);
    const { planner, send, at } = underWay();
    at(0.5, 0, 0, 0.5);
    const remedyAfter = (edit) => (send(edit).type === "kept" ? "none" : planner.remedyOf());
    const remedies = [1, 2, 3, 4].flatMap(() => [set(crowd), remove("crowd")].map(remedyAfter));
    expect(remedies.slice(0, 3)).toEqual(["repair", "shortcut", "repair"]);
    expect(remedies.slice(5)).toEqual(["none", "none", "none"]);
  });

  test("is not kept when a hole's edge reaches out of its polygon and across the path", () => {
    const { send, at } = underWay();
    at(1, 0);
    const obstacle = { ...box("yard", 6, 6, 2, 2), holes: [box("slit", 6, 2.5, 0.5, 7).polygon] };
    expect(send(set(obstacle)).plan.length).toBeGreaterThan(11.2);
  });

  test("is not kept when something lands on its body, though its path is clear", () => {
    const { send, at } = underWay();
    at(3, 0.2);
    expect(send(set(post("dropped", 3, 0.55, 0.1))).type).toBe("plan");
  });

  describe.each(CURVES)("on a %s path", (curve) => {
    test.each([0.3, 1])("keeps to it for a latency of %s s", (latency) => {
      const edits = [set(post("crate", 5.8, 0.05, 0.3)), { type: "waypoints.set", waypoints: [[7, 4]] }];
      for (const edit of edits) {
        const { planner, send, at } = underWay({ curve, robot: { ...robot, latency } });
        at(3, 0, 0, 1);
        const { plan } = send(edit);
        expect(checkPlan(planner.scenario, plan, pose(3, 0, 0, 1))).toEqual([]);
        expect([plan.stitched, asideWithin(plan, latency) < 1e-9]).toEqual([undefined, true]);
      }
    });
  });

  test("swerves at once where the old path is not clear for that long, as one that does not say it always does", () => {
    for (const following of [true, false]) {
      const { send, at } = underWay({ robot: { ...robot, latency: following ? 3 : 1 } });
      following ? at(3, 0, 0, 1) : send(pose(3, 0, 0, 1));
      expect(asideWithin(send(set(post("crate", 5.5, 0.05, 0.3))).plan, 1)).toBeGreaterThan(0.05);
    }
  });

  test("is not led back to a new first waypoint where it already is", () => {
    const { send, at } = underWay();
    at(3, 0, 0, 1);
    expect(send({ type: "waypoints.set", waypoints: [{ x: 3, y: 0 }, dock] }).plan.length).toBeCloseTo(9);
  });

  test("and still drives an earlier plan is told of the latest, and gets a new one once it has left that", () => {
    const { send, at } = underWay();
    at(1, 0, 0, 1);
    const { planId } = send(set(post("crate", 7, 0, 2)));
    expect([at(1.1, 0, 0, 1), send(frame)]).toMatchObject([
      { type: "progress", planId },
      { type: "kept", planId },
    ]);
    const late = at(3.4, 0, 0, 0.5);
    expect(late.planId).toBeGreaterThan(planId);
    expect(asideWithin(late.plan, 0.15)).toBeLessThan(1e-9);
  });

  test("a plan from before a restart is sent the present one, once", () => {
    const { send } = underWay();
    expect([1, 1.1].map((x) => send({ ...pose(x, 0), following: 57 }).type)).toEqual(["plan", "progress"]);
  });
});

describe("another robot's new plan", () => {
  const robots = [
    {
      id: "other",
      robot,
      waypoints: [
        { x: 0, y: 5 },
        { x: 9, y: 5 },
      ],
    },
  ];
  const crate = set(post("crate", 5, 5, 0.3));
  const others = [{ robotId: "other", planId: expect.any(Number), plan: { status: "ok" } }];

  test("comes with kept, to a robot that says following", () => {
    const { send, at, planId } = underWay({ robots });
    at(11.5, 0.05, 0, 0.7);
    expect(send(crate)).toMatchObject({ type: "kept", planId, others });
  });

  test.each([
    [11.5, 0.7],
    [11.9, 0.9],
    [12.03, 0.1],
  ])("comes with a plan that is no loop, to one at x = %s that does not", (x, speed) => {
    const { send } = underWay({ robots });
    send(pose(x, 0.05, 0, speed));
    const reply = send(crate);
    expect(reply).toMatchObject({ type: "plan", plan: { stitched: true }, others });
    expect(reply.plan.length).toBeLessThan(0.51);
  });
});

describe("a robot that is a little off its path", () => {
  test("carries on to its dock through empty frames, moving or at rest", () => {
    const { send } = underWay();
    const messages = [pose(11.3, 0.06, 0, 0.7), frame, pose(11.6, 0.06), frame];
    expect(messages.map((message) => send(message).type)).toEqual(["progress", "kept", "progress", "kept"]);
  });

  test("is not stopped by an empty frame beside a post", () => {
    const { send } = underWay({ obstacles: [post("post", 5, -0.45, 0.05)] });
    expect([pose(4.8, -0.06, -0.03, 1), frame].map((message) => send(message).type)).toEqual(["progress", "kept"]);
  });

  test("gets a stitched plan where one from its pose would loop, and only there", () => {
    const onward = { type: "waypoint.set", waypoint: { x: 20, y: 0 } };
    const planFrom = (x) => {
      const { send } = underWay();
      send(pose(x, 0.06, 0, 0.7));
      return send(onward).plan;
    };
    const [early, late] = [planFrom(5), planFrom(11.3)];
    expect([early.stitched, early.spans[0].points[0]]).toEqual([undefined, [5, 0.06]]);
    expect([late.stitched, late.spans[0].points[0]]).toEqual([true, [expect.closeTo(11.3), expect.closeTo(0)]]);
    expect(turningOf(samplesFrom(late, 0))).toBeLessThan(0.01);
  });

  test("docks without a loop once what stopped it has gone", () => {
    const { send } = underWay();
    send(pose(11, 0.04, 0, 0.6));
    expect(send(set(post("foot", 12.1, 0, 0.05))).plan.status).toBe("failed");
    send(pose(11.45, 0.04));
    expect(send(remove("foot")).plan).toMatchObject({ stitched: true, length: expect.closeTo(0.55) });
  });

  test("is told to stop if it is about to hit what its path clears", () => {
    const { send } = underWay({ obstacles: [box("wall", 6, 0.5, 4, 0.2)] });
    expect(send(pose(5, 0.14, 0.6, 1)).plan.status).toBe("failed");
  });
});

test("a path is not kept over a post that appears wholly under the body", () => {
  for (const follows of [true, false]) {
    const { send, at } = underWay({ robot: { footprint: box("", 0.55, 0, 2.1, 0.9).polygon, margin: 0.05 } });
    follows ? at(11, 0, 0, 0.5) : send(pose(11, 0, 0, 0.5));
    expect(send(set(post("foot", 12.2, 0, 0.1))).plan.error).toMatchObject({ code: "waypoint-blocked" });
  }
});

describe("a robot at rest at the end of its path", () => {
  test("has arrived if it faces within its arriveAngle", () => {
    const arrives = (arriveAngle) => underWay({ robot: { ...robot, arriveAngle } }).send(pose(12, 0, 0.15)).arrived;
    expect([undefined, 0.2, "9deg", "8deg"].map(arrives)).toEqual([false, true, true, false]);
  });

  test("is led to its goal after two seconds, if it has not", () => {
    const { send } = underWay({ waypoints: [{ ...dock, approach: 0 }] });
    const replies = Array.from({ length: 21 }, (_, i) => send({ ...pose(12, 0, -0.15), time: i / 10 }));
    expect(replies.findIndex(({ type }) => type === "plan")).toBe(20);
    expect(replies[20].plan.spans).toMatchObject([{ turn: expect.closeTo(0.15) }]);
  });
});
