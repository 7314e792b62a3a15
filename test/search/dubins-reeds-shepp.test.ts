import fc from "fast-check";
import { expect, test } from "vitest";
import { analyticPaths, primitivesOf } from "../../src/search/dubins-reeds-shepp.ts";
import { poseAfter } from "../../src/search/primitives.ts";
import { angleApart, apart } from "../support/oracle-world.ts";
import { anyPoint, between, SEEDED } from "../support/spans.ts";

const anyEnd = fc.record({ at: anyPoint, heading: fc.option(between(-4, 4), { nil: undefined }) });

const shortest = (from, to, reverses) =>
  Math.min(
    ...analyticPaths(from, to, 1, reverses).map(({ moves }) =>
      moves.reduce((sum, { length }) => sum + Math.abs(length), 0),
    ),
  );

test("every Dubins or Reeds-Shepp path arrives, within the radius and the gears", () => {
  fc.assert(
    fc.property(anyEnd, anyEnd, fc.constantFrom(0, 0.5, 3), fc.boolean(), (from, to, radius, reverses) => {
      for (const path of analyticPaths(from, to, radius, reverses)) {
        const end = poseAfter(primitivesOf(path, from.at).at(-1));
        expect(apart(end.at, to.at) + angleApart(end.heading, to.heading ?? end.heading)).toBeLessThan(1e-9);
        expect(path.moves.every(({ length }) => reverses || length >= 0)).toBe(true);
        expect(path.moves.every(({ length, turn }) => Math.abs(turn) * radius <= Math.abs(length) + 1e-12)).toBe(true);
      }
    }),
    SEEDED,
  );
});

test("turning round on one place takes 7π/3 radii forwards, and π with a reverse gear", () => {
  const [from, to] = [0, Math.PI].map((heading) => ({ at: [0, 0], heading }));
  expect(shortest(from, to, false)).toBeCloseTo((7 * Math.PI) / 3, 9);
  expect(shortest(from, to, true)).toBeCloseTo(Math.PI, 9);
});
