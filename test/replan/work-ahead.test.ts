import { expect, test, vi } from "vitest";
import { unlimited } from "../../src/model/budget.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { planPath } from "../../src/plan/pipeline.ts";
import { rehearsal } from "../../src/replan/rehearsal.ts";
import { inflationsOf, withRehearsal } from "../../src/replan/work-ahead.ts";
import { requestFor } from "../support/request.ts";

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
  const robots = [{ radius: 0.5, margin: 0.25 }, { radius: 0.75 }, { radius: 5 }].map((robot) => ({ robot }));
  expect(inflationsOf(parseScenario({ robots }))).toEqual([0.75, 5]);
  expect(inflationsOf(parseScenario({ robots, route: false }))).toEqual([]);
});

test("a vehicle's routes are prepared for just the discs that its plan asks about", () => {
  const footprint = [
    [-0.2, -0.3],
    [1, -0.3],
    [1, 0.3],
    [-0.2, 0.3],
  ];
  const waypoints = [0, -2].map((x) => ({ x, y: 0, heading: 0 }));
  const scenario = { robot: { footprint, margin: 0.1, minTurnRadius: 1, canReverse: true }, waypoints };
  const request = requestFor(scenario);
  const route = vi.spyOn(request.router, "route");
  planPath(request);
  const asked = route.mock.calls.map(([, , inflation]) => inflation);
  expect(new Set(asked)).toEqual(new Set(inflationsOf(parseScenario(scenario))));
});
