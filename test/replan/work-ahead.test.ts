import { expect, test } from "vitest";
import { unlimited } from "../../src/model/budget.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { rehearsal } from "../../src/replan/rehearsal.ts";
import { inflationsOf, withRehearsal } from "../../src/replan/work-ahead.ts";

test("given time, every plan of the rehearsal finds a path, or it would warm up the wrong code", () => {
  const outcomes = [...rehearsal(() => unlimited)];
  expect(outcomes.length).toBeGreaterThan(0);
  expect(outcomes).not.toContain(false);
});

test("work with a rehearsal ends, and not before its own slices do", () => {
  let left = 500;
  const step = withRehearsal(() => left > 0 && --left > 0);
  while (step());
  expect(left).toBe(0);
});

test("routes are prepared once for each size of robot, and not where none is sought", () => {
  const footprint = [
    [3, 4],
    [-3, 4],
    [0, -1],
  ];
  const robots = [{ radius: 0.5, margin: 0.25 }, { radius: 0.75 }, { footprint }].map((robot) => ({ robot }));
  expect(inflationsOf(parseScenario({ robots }))).toEqual([0.75, 5]);
  expect(inflationsOf(parseScenario({ robots, route: false }))).toEqual([]);
});
