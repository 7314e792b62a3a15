import { expect, test } from "vitest";
import { distance } from "../../src/geometry/point.ts";
import { vehicleFor } from "../../src/plan/vehicle.ts";
import { stateAt } from "../../src/search/hybrid-a-star/end-states.ts";
import { poseAfter, primitiveFrom } from "../../src/search/primitives.ts";
import { fairStretches } from "../../src/smooth/stretches.ts";
import { requestFor } from "../support/request.ts";

const footprint = [
  [-0.3, -0.3],
  [1, -0.3],
  [1, 0.3],
  [-0.3, 0.3],
];

/** Lengths and turns of a swerve that ends on the line that it left. */
const SWERVE = [2, 0, 0.5, 0.5, 1, 0, 1, -1, 1, 0, 0.5, 0.5, 2, 0];

function smoothed(obstacles) {
  const request = requestFor({ robot: { footprint, minTurnRadius: 1, canReverse: true }, obstacles });
  const start = stateAt({ at: [0, 0], heading: 0 });
  let pose = start.visit;
  const given = [1, -1].flatMap((gear) =>
    Array.from({ length: SWERVE.length / 2 }, (_, i) => {
      const primitive = primitiveFrom(pose, gear * SWERVE[2 * i], gear * SWERVE[2 * i + 1]);
      pose = poseAfter(primitive);
      return primitive;
    }),
  );
  const vehicle = vehicleFor(request, [start, { at: [8, 0] }]);
  const { primitives } = fairStretches(vehicle, { start, goal: stateAt(pose), primitives: given, cost: 0 }, true);
  expect(vehicle.checker.isClear(given)).toBe(true);
  expect(vehicle.checker.isClear(primitives)).toBe(true);
  for (const [i, primitive] of primitives.entries())
    expect(distance(poseAfter(primitive).at, primitives[i + 1]?.from ?? pose.at)).toBeLessThan(1e-6);
  expect(distance(primitives.find(({ length }) => length < 0).from, given[SWERVE.length / 2].from)).toBeLessThan(1e-9);
  return primitives;
}

test("a needless swerve is taken out in either gear, and the gear change stays where it is", () => {
  expect(smoothed([]).map(({ turn }) => Math.abs(turn))).toEqual([0, 0]);
});

test("a swerve round a post stays", () => {
  expect(smoothed([{ circle: { center: [3.9, 0], radius: 0.05 } }]).some(({ turn }) => turn !== 0)).toBe(true);
});
