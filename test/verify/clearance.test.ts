import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { isClear, proveClearance } from "../../src/verify/clearance.ts";
import { curvatureBound } from "../../src/verify/curvature.ts";
import { provePath } from "../../src/verify/path.ts";
import { gapAt } from "../../src/verify/pose.ts";
import { World } from "../../src/world/world.ts";
import { samplesOf } from "../support/oracle-path.ts";
import { gapsAlong, solidsOf } from "../support/oracle-world.ts";
import { anyPoint, anySpan, between, SEEDED } from "../support/spans.ts";

const worldOf = (...shapes) => new World({ obstacles: shapes.map((shape, i) => ({ id: `o${i}`, ...shape })) });
const post = (x, y, radius = 0) => ({ circle: { center: [x, y], radius } });
const box = (x0, y0, x1, y1) => ({
  polygon: [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ],
});
const polyline = (...points) => points.slice(1).map((p, i) => straightSpan(points[i], p));

const POINT = { radius: 0 };
const FORKS = {
  radius: 0,
  footprint: [
    [-0.3, -0.3],
    [1, -0.3],
    [1, -0.2],
    [0.2, -0.2],
    [0.2, 0.2],
    [1, 0.2],
    [1, 0.3],
    [-0.3, 0.3],
  ],
};

const anyArc = fc.tuple(between(0.2, 4), between(-1.4, 1.4)).map(([leg, half]) =>
  conicSpan(
    [
      [-leg, 0],
      [0, 0],
      [leg * Math.cos(2 * half), leg * Math.sin(2 * half)],
    ],
    Math.cos(half),
  ),
);
const anyPivot = fc.tuple(anyPoint, between(-3, 3), between(-7, 7)).map((args) => pivotSpan(...args));
const anyMove = fc
  .tuple(fc.oneof(anySpan, anyArc, anyPivot), fc.boolean())
  .map(([span, reverse]) => ({ ...span, reverse: reverse && span.points.length > 1 }));
const anyShape = fc.oneof(
  fc.tuple(anyPoint, anyPoint).map((ends) => ({ polyline: ends })),
  fc.tuple(anyPoint, between(0, 0.5)).map(([at, radius]) => post(...at, radius)),
);

test.each([
  ["a disc", { radius: 0.2 }],
  ["a concave footprint", FORKS],
])("the bound for %s is never above the gap, and close below it", (_, body) => {
  fc.assert(
    fc.property(anyMove, anyShape, (span, shape) => {
      const gap = Math.min(...gapsAlong(body, samplesOf([span], 0.01), solidsOf({ obstacles: [shape] })));
      const { clear, bound, contact } = proveClearance(worldOf(shape), body, 0.01, [span]);
      if (gap < 0.01) {
        expect(clear).toBe(false);
        return;
      }
      expect(bound).toBeLessThanOrEqual(gap + 1e-9);
      expect(bound).toBeGreaterThan(0.99 * gap - 0.02);
      if (bound < 0.01) return;
      const { from, to } = contact();
      expect(Math.hypot(from[0] - to[0], from[1] - to[1])).toBeLessThan(1.01 * bound + 1e-3);
      expect(isClear(worldOf(shape), body, bound - 1e-6, span)).toBe(true);
      expect(isClear(worldOf(shape), body, gap + 1e-6, span)).toBe(false);
    }),
    { ...SEEDED, numRuns: 80 },
  );
});

test.each([0, 5e6, 9e7])("a tenth of a micrometre decides an arc round a corner, %d m from the origin", (far) => {
  const arc = conicSpan(
    [
      [far + 1, far],
      [far + 1, far + 1],
      [far, far + 1],
    ],
    Math.SQRT1_2,
  );
  expect(proveClearance(worldOf(post(far, far)), { radius: 1 - 1e-7 }, 0, [arc]).clear).toBe(true);
  expect(proveClearance(worldOf(post(far, far)), { radius: 1 + 1e-7 }, 0, [arc]).clear).toBe(false);
});

test("a wall of no thickness is found on a kilometre of path, with its owner and place", () => {
  const proof = proveClearance(
    worldOf(post(5, 5), {
      polyline: [
        [700, -1],
        [700, 1],
      ],
    }),
    POINT,
    0,
    polyline([0, 0], [1000, 0]),
  );
  expect(proof.clear).toBe(false);
  expect(proof.contact()).toMatchObject({ owner: "o1", at: [expect.closeTo(700, 4), 0] });
});

test("a path wholly inside an obstacle is not clear", () => {
  expect(proveClearance(worldOf(box(-9, -9, 9, 9)), { radius: 0.1 }, 0, polyline([0, 0], [1, 0])).clear).toBe(false);
});

test("a path that jumps, in place or in heading, is checked afresh for what holds it or lies under it", () => {
  const leap = [...polyline([-20, 0], [-19, 0]), ...polyline([0, 0], [1, 0])];
  expect(proveClearance(worldOf(box(-9, -9, 9, 9)), { radius: 0.1 }, 0, leap).contact()).toMatchObject({ span: 1 });
  const corner = polyline([-1, 0], [0, 0], [0, 0.01]);
  expect(proveClearance(worldOf(post(0.25, 0.8)), FORKS, 0, corner).clear).toBe(false);
});

describe("a robot of no size", () => {
  const line = polyline([-1, 0], [5, 0]);
  test.each([
    ["along a wall", [box(0, 0, 1, 1)], line, true],
    ["along walls on alternate sides", [box(0, 0, 1, 1), box(2, -1, 3, 0)], line, true],
    ["past a circle", [post(2, 1, 1)], line, true],
    ["round a corner", [box(0, 0, 1, 1)], polyline([-1, 0], [1, 0], [1, 2]), true],
    ["up to a wall", [box(5, -1, 6, 1)], line, true],
    ["between boxes that share a side", [box(0, 0, 1, 1), box(0, -1, 1, 0)], line, false],
    ["between boxes that share a corner", [box(0, 0, 1, 1), box(1, -1, 2, 0)], line, false],
    [
      "through a fence at its bend",
      [
        {
          polyline: [
            [1, 1],
            [2, 0],
            [1, -1],
          ],
        },
      ],
      line,
      false,
    ],
    [
      "through a fence at a join of its own",
      [
        {
          polyline: [
            [2, 1],
            [2, -1],
          ],
        },
      ],
      polyline([0, 0], [2, 0], [4, 0]),
      false,
    ],
    ["from corner to corner of a box", [box(0, 0, 1, 1)], polyline([-1, -1], [2, 2]), false],
  ])("%s", (_, shapes, spans, clear) => {
    expect(proveClearance(worldOf(...shapes), POINT, 0, spans).clear).toBe(clear);
  });
});

describe("a footprint", () => {
  test("takes a post between its forks, but not under its body", () => {
    expect(proveClearance(worldOf(post(3.5, 0, 0.1)), FORKS, 0, polyline([0, 0], [3, 0])).bound).toBeCloseTo(0.1, 9);
    expect(proveClearance(worldOf(post(0, 0, 0.01)), FORKS, 0, polyline([0, 0], [0.01, 0])).clear).toBe(false);
    expect(gapAt(worldOf(post(0, 0, 0.01)), FORKS, { x: 0, y: 0, heading: 0 })).toBeLessThan(0);
  });

  test("sweeps the way that it turns", () => {
    const world = worldOf(post(0.6, 0.6));
    expect(isClear(world, FORKS, 0, pivotSpan([0, 0], 0, Math.PI / 2))).toBe(false);
    expect(isClear(world, FORKS, 0, pivotSpan([0, 0], 0, -1.5 * Math.PI))).toBe(true);
  });

  test("may slide along a wall, but not a hair inside it", () => {
    const slides = (y) => proveClearance(worldOf(box(2, y, 3, 1)), FORKS, 0, polyline([0, 0], [5, 0])).clear;
    expect([slides(0.3), slides(0.29999)]).toEqual([true, false]);
  });
});

test("from too near a wall a path must leave, come no nearer, and stay away", () => {
  const leaves = (count, ...points) =>
    provePath(worldOf(box(-9, -1, 9, 0)), { radius: 0.3, margin: 0.1 }, polyline(...points), count);
  expect(leaves(1, [0, 0.2], [1, 1], [2, 1])).toMatchObject({ clear: true, bound: expect.closeTo(-0.1, 9) });
  expect(leaves(2, [0, 0.2], [1, 0.19], [2, 1]).clear).toBe(false);
  expect(leaves(1, [0, 0.2], [1, 0.3]).clear).toBe(false);
  expect(leaves(3, [0, 0.2], [1, 1], [2, 0.3], [3, 1]).clear).toBe(false);
});

describe("the bound on curvature", () => {
  test("is never below a sample's, and within 1% of the highest", () => {
    fc.assert(
      fc.property(anySpan, (span) => {
        const highest = Math.max(...samplesOf([span], 0.01).map(({ curvature }) => Math.abs(curvature)));
        expect(curvatureBound(span)).toBeGreaterThanOrEqual(highest * (1 - 1e-9));
        expect(curvatureBound(span)).toBeLessThanOrEqual(highest * 1.01 + 1e-6);
      }),
      SEEDED,
    );
  });

  test("is infinite at a cusp", () => {
    expect(
      curvatureBound({
        points: [
          [0, 0],
          [1, 1],
          [0, 1],
          [1, 0],
        ],
        weights: [1, 1, 1, 1],
      }),
    ).toBe(Infinity);
    expect(
      curvatureBound(
        conicSpan(
          [
            [0, 0],
            [2, 0],
            [1, 0],
          ],
          1,
        ),
      ),
    ).toBe(Infinity);
  });
});
