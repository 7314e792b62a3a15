import { expect, test } from "vitest";
import { checkPath, plan } from "../../src/index.ts";

const limits = { maxJerk: 1, maxAngularAcceleration: 0.4, maxCurvatureRate: 0.3 };
const scenario = (robot, curve = "osculating") => ({
  curve,
  robot: { radius: 0.3, maxSpeed: 1.5, ...robot },
  waypoints: [{ x: 0, y: 0, heading: 0 }, [5, 2], { x: 8, y: 0, heading: 0, stop: true }, [10, 4]],
});
const broken = (robot, path) =>
  checkPath(scenario(robot), path)
    .violations.map(({ limit }) => limit)
    .sort();
const rounded = (rows, digits) =>
  rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, Number(value.toFixed(digits))])),
  );

test("a smooth plan passes, also with rounded rows, and fails limits that are lower", () => {
  const smooth = plan(scenario(limits), { dt: 1 / 30 });
  const halved = Object.fromEntries(Object.entries(limits).map(([key, value]) => [key, value / 2]));
  for (const trajectory of [smooth.trajectory, rounded(smooth.trajectory, 4)]) {
    expect(broken(limits, { ...smooth, trajectory })).toEqual([]);
    expect(broken(halved, { ...smooth, trajectory })).toEqual(Object.keys(limits).sort());
  }
});

test("a plan with no trajectory shows only its jumps in curvature, and says what is left unchecked", () => {
  const arcs = plan(scenario({}, "circular"));
  const { violations, warnings } = checkPath(scenario(limits), arcs);
  expect(violations).toMatchObject([{ limit: "maxCurvatureRate", message: expect.stringContaining("jumps") }]);
  expect(warnings).toMatchObject([{ code: "limit-not-checked", message: expect.stringContaining("maxJerk") }]);
});
