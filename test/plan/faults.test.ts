import fc from "fast-check";
import { expect, test } from "vitest";
import { straightSpan } from "../../src/geometry/span.ts";
import { finish } from "../../src/plan/finish.ts";
import { manoeuvreFrom } from "../support/manoeuvres.ts";
import { resultOf } from "../support/planning.ts";
import { requestFor } from "../support/request.ts";
import { between, SEEDED } from "../support/spans.ts";

const [START, CORNER, GOAL] = [
  [0, 0],
  [2, 2],
  [4, 0],
];

test("a kink is noted as the planner's own fault, and a collision is not", () => {
  const request = requestFor({
    waypoints: [START, GOAL],
    obstacles: [{ id: "bin", circle: { center: [2, 0], radius: 0.5 } }],
  });
  expect(finish({ spans: [straightSpan(START, GOAL)], marks: [0, 1] }, request).status).toBe("failed");
  expect(request.faults).toEqual([]);
  finish({ spans: [straightSpan(START, CORNER), straightSpan(CORNER, GOAL)], marks: [0, 2] }, request);
  expect(request.faults).toEqual([{ cause: "shape", message: expect.stringContaining("kink at (2, 2)") }]);
});

// `resultOf` fails on any such fault, whether or not a later candidate hides it.
test("no robot's plan has one, in any family, from any pose", () => {
  const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const mission = fc.record({
    seed: fc.nat(1000),
    curve: fc.constantFrom("conic", "circular", "hybrid", "tension", "osculating"),
    speed: sometimes(between(-0.3, 0.6)),
    isDisc: fc.boolean(),
  });
  fc.assert(
    fc.property(mission, ({ seed, curve, speed, isDisc }) => {
      const { waypoints, robot, ...world } = manoeuvreFrom(seed);
      const pose = speed === undefined ? undefined : { ...waypoints[0], speed };
      const scenario = { ...world, curve, robot: isDisc ? { radius: 0.2 } : robot, timeLimit: 0.05 };
      const result = resultOf({ ...scenario, waypoints: waypoints.slice(pose ? 1 : 0) }, { pose });
      expect(result.error?.code).not.toBe("invalid-input");
    }),
    { ...SEEDED, numRuns: 10 },
  );
});
