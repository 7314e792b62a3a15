import { describe, expect, test } from "vitest";
import { isSensed } from "../../src/model/scenario.ts";
import { Planner } from "../../src/stream/planner.ts";
import { scanOf, wallsOf } from "../support/laser.ts";
import { box, pose, post, remove, scenarioOf, set } from "../support/live.ts";
import { BODIES } from "../support/standing.ts";

const walker = (x, y, vx, vy) => ({ ...post("ann", x, y, 0.25), velocity: [vx, vy] });

/** A robot on a straight line, and a planner whose times of arrival are set by hand. */
function underWay() {
  const wall = { now: 0 };
  const planner = new Planner(scenarioOf({ robot: BODIES.disc, waypoints: [[12, 0]] }), { now: () => wall.now });
  const { planId } = planner.send(pose(0, 0));
  const at = (x, time) => planner.send({ ...pose(x, 0, 0, 1), time, following: planId });
  return { planner, at, wall };
}

describe("someone who is about to cross holds the robot back", () => {
  test.each([4, 200])("when another sender's clock is %s s ahead", (skew) => {
    const { planner, at } = underWay();
    at(1.9, 10);
    planner.send({ ...set(walker(4.5, -2, 0, 1)), time: 10 });
    planner.send({ ...set(post("far", 0, 50, 1)), time: 10 + skew });
    const { released, waitingFor } = at(2, 10.1);
    expect(waitingFor).toEqual(["ann"]);
    expect(released).toBeLessThan(4);
  });

  test("when only the report has a stamp, so that the clock stands still", () => {
    const { planner, at, wall } = underWay();
    planner.send({ ...set(walker(4.5, -22, 0, 1)), time: 1.7e9 });
    expect(at(2).waitingFor).toEqual([]);
    wall.now = 20;
    expect(at(2).waitingFor).toEqual(["ann"]);
    planner.send(remove("ann"));
    wall.now = 40;
    planner.send(set(walker(4.5, -2, 0, 1)));
    expect(at(2).waitingFor).toEqual(["ann"]);
  });
});

describe("a sender whose clock is behind", () => {
  test("has its obstacles kept for their whole ttl", () => {
    const { planner, at } = underWay();
    at(1, 100);
    planner.send({ ...set({ ...post("cart", 6, 0, 0.3), ttl: 2 }), time: 95 });
    const countAt = (time) => at(1, time) && planner.scenario.obstacles.length;
    expect([countAt(101.9), countAt(102.1)]).toEqual([1, 0]);
  });

  test("has what it sees remembered, and clears nothing that was seen later", () => {
    const { planner, at } = underWay();
    const crate = wallsOf(box("", 6, 0, 1, 1).polygon);
    const isThereAt = (time) => at(1, time) && planner.scenario.obstacles.some(isSensed);
    at(1, 100);
    planner.send(scanOf(crate, 1, 0, { time: 30 }));
    planner.send(scanOf([], 1, 0, { time: 29 }));
    expect([isThereAt(100.1), isThereAt(159), isThereAt(161)]).toEqual([true, true, false]);
  });
});
