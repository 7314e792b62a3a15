import { expect, test } from "vitest";
import { resolveRobot } from "../../src/model/robot.ts";
import { costMapOf } from "../../src/search/zones/cost-map.ts";
import { rectangle } from "../support/scenes.ts";

test("a line through many overlapping zones is charged for each metre once, either way", () => {
  const zones = Array.from({ length: 300 }, (_, i) => ({
    id: `z${i}`,
    polygon: rectangle(2 * (i >> 1) + 0.5 * (i % 2), -1, 1, 2),
    maxSpeed: 100,
    cost: 2,
  }));
  const costs = costMapOf({ zones, robot: resolveRobot({}) });
  expect(costs.alongLine([-1, 0], [301, 0])).toBeCloseTo(150 * 1.5, 6);
  expect(costs.alongLine([301, 0], [-1, 0])).toBeCloseTo(150 * 1.5, 6);
});
