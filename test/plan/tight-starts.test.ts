import fc from "fast-check";
import { expect, test } from "vitest";
import { checkPlan } from "../support/oracle.ts";
import { resultOf } from "../support/planning.ts";
import { rectangle } from "../support/scenes.ts";
import { between, SEEDED } from "../support/spans.ts";

const near = (size) => fc.tuple(between(-size, size), between(-size, size));
const anyObstacle = fc.oneof(
  fc.record({ circle: fc.record({ center: near(1), radius: between(0.01, 0.2) }) }),
  fc.record({ polyline: fc.tuple(near(1.5), near(1.5)) }),
);
const anyPose = fc.record({
  x: fc.constant(0),
  y: fc.constant(0),
  heading: between(-3, 3),
  speed: fc.constantFrom(0, 0.3),
});

test.each([
  ["a disc", { radius: 0.4, margin: 0.1 }],
  ["a cart", { footprint: rectangle(-0.2, -0.15, 0.5, 0.3), margin: 0.25, canReverse: true }],
])("%s that starts amid clutter gets a sound plan or none, whether or not it has anywhere to go", (_, robot) => {
  let escapes = 0;
  fc.assert(
    fc.property(fc.array(anyObstacle, { minLength: 2, maxLength: 4 }), anyPose, (obstacles, pose) => {
      for (const goal of [
        [5, 0],
        [0, 0],
      ]) {
        const scenario = { robot, obstacles, waypoints: [goal], timeLimit: 0.05 };
        const plan = resultOf(scenario, { pose, dt: 0.1 });
        if (plan.status !== "ok") continue;
        expect(checkPlan(scenario, plan, pose)).toEqual([]);
        if (plan.spans.length > 0 && plan.clearance < robot.margin) escapes++;
      }
    }),
    { ...SEEDED, numRuns: 20 },
  );
  expect(escapes).toBeGreaterThan(2);
});
