import { expect, test } from "vitest";
import { FAMILIES } from "../../src/curves/families.ts";
import { createPlanner, parseScenario, plan } from "../../src/index.ts";
import { G2_CURVES } from "../../src/model/curve-choice.ts";
import { checkPlan } from "../support/oracle.ts";
import { resultOf } from "../support/planning.ts";
import { replanAhead, smoothScenario, withoutSmoothLimits } from "../support/smooth-drives.ts";
import { brokenLimits } from "../support/smoothness.ts";

test("a steering limit picks a G2 curve, and refuses the others by name", () => {
  const robot = { maxCurvatureRate: 1 };
  expect(G2_CURVES).toEqual(Object.keys(FAMILIES).filter((name) => FAMILIES[name].continuity === "G2"));
  expect(parseScenario({ robot: { maxJerk: 1 } }).curve).toBe("conic");
  expect(parseScenario({ robots: [{ robot }] }).curve).toBe("osculating");
  expect(parseScenario({ robot, curve: "conic" }).error.message).toMatch(
    /maxCurvatureRate.*osculating, hybrid or tension/,
  );
  const planner = createPlanner();
  planner.send({ type: "robot.set", robot });
  expect(planner.send({ type: "settings.set", settings: { curve: "circular" } }).type).toBe("error");
  planner.send({ type: "settings.set", settings: { curve: null } });
  expect(planner.scenario.curve).toBe("osculating");
});

test.each(G2_CURVES)("%s is shaped for slow steering, and so loses little time", (curve) => {
  const scenario = {
    curve,
    robot: { radius: 0.3, maxSpeed: 1.5, maxCurvatureRate: 0.5 },
    waypoints: [
      [0, 0],
      [10, 0],
      [16, 8],
      [26, 6],
    ],
  };
  for (const closed of [false, true])
    expect(plan({ ...scenario, closed }).duration).toBeLessThan(
      1.05 * plan(withoutSmoothLimits({ ...scenario, closed })).duration,
    );
});

test.each([0, 2, 3, 5, 6, 18])("on random floor %i the plan is sound and keeps every limit", (seed) => {
  const scenario = smoothScenario(seed);
  const { trajectory, ...found } = resultOf(scenario, { dt: 0.02 });
  expect(checkPlan(scenario, found)).toEqual([]);
  expect(brokenLimits(trajectory, scenario.robot)).toEqual([]);
});

test("the limits hold across a replan", () => {
  const replans = Array.from({ length: 10 }, (_, seed) => replanAhead(smoothScenario(seed), seed)).filter(Boolean);
  expect(replans.length).toBeGreaterThan(1);
  for (const { here, next, broken } of replans) {
    expect(next.trajectory[0].speed).toBeCloseTo(here.speed, 3);
    expect(broken).toEqual([]);
  }
});
