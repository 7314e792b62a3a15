import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  forbiddenByCapsule,
  forbiddenBySegment,
  mergeIntervals,
  nearestFreeWeight,
} from "../../../src/curves/conic/forbidden.ts";
import { chooseWeight } from "../../../src/curves/conic/weight-rule.ts";
import { weightByCrossRatio, weightThrough, weightTouching } from "../../../src/curves/conic/weights.ts";
import { arcOfConic, distanceFromArc } from "../../../src/geometry/arc.ts";
import { pointAt } from "../../../src/geometry/bezier.ts";
import { distanceToSegment } from "../../../src/geometry/segment.ts";
import { conicSpan } from "../../../src/geometry/span.ts";
import { World } from "../../../src/world/world.ts";
import { expectClose, referenceValues } from "../../support/curves.ts";
import { between, SEEDED, steps } from "../../support/spans.ts";

const reference = referenceValues("conic-weights");
const ROOF = [
  [0, 0],
  [2, 2],
  [4, 0],
];

const sampledGap = (triangle, weight, a, b) =>
  Math.min(...steps(1500).map((t) => distanceToSegment(pointAt(conicSpan(triangle, weight), t), a, b)));

describe("reference values", () => {
  test.each(reference.through)("through $point", ({ triangle, point, weight }) => {
    expectClose(weightThrough(triangle, point), weight);
  });

  test.each(reference.touching)("touching $line, also by cross ratios", ({ triangle, line, weight, t }) => {
    const found = [weightTouching(triangle, ...line), weightByCrossRatio(triangle, ...line)];
    if (weight === null) expect(found).toEqual([undefined, undefined]);
    else expectClose(found, [{ weight, t }, weight]);
  });

  test.each(reference.forbidden)("the segment $segment forbids $interval", ({ triangle, segment, interval }) => {
    for (const ends of [segment, segment.toReversed()]) {
      const found = forbiddenBySegment(triangle, ...ends);
      if (interval === null) expect(found).toBeUndefined();
      else
        expectClose(
          found.map((end) => Math.min(end, 1e99)),
          interval.map((end) => (end === "inf" ? 1e99 : end)),
        );
    }
  });

  test.each(reference.choose)(
    "among $polylines the weight is $weight",
    ({ triangle, polylines, preferred, weight }) => {
      const world = new World({ obstacles: polylines.map((polyline, i) => ({ id: `${i}`, polyline })) });
      const found = chooseWeight(world, triangle, 0, preferred);
      if (weight === null) expect(found).toBeUndefined();
      else expect(found).toBeCloseTo(weight, 4);
    },
  );
});

test("a point on the outline or outside has no conic through it", () => {
  for (const p of [
    [2, 0],
    [1, 1],
    [2, 3],
    [2, -1],
  ])
    expect(weightThrough(ROOF, p)).toBeUndefined();
});

test("a wall that bends inside the triangle leaves no weight at its bend", () => {
  const intervals = [forbiddenBySegment(ROOF, [2, -1], [2, 1]), forbiddenBySegment(ROOF, [2, 1], [1, 2])];
  expect(mergeIntervals(intervals)).toEqual([[0, Infinity]]);
  expect(nearestFreeWeight(mergeIntervals(intervals), 1)).toBeUndefined();
});

test("overlapping obstacles are cleared together, not one by one", () => {
  const posts = [0.8, 1, 1.2].map((y) => ({ id: `${y}`, circle: { center: [2, y], radius: 0.15 } }));
  const stem = {
    id: "stem",
    polyline: [
      [2, -1],
      [2, 0.8],
    ],
  };
  expect(chooseWeight(new World({ obstacles: [...posts, stem] }), ROOF, 0, 1)).toBeCloseTo(1.35 / 0.65, 4);
});

const anyTriangle = fc.tuple(between(-1, 5), between(0.5, 3), fc.constantFrom(1, -1)).map(([x, y, side]) => [
  [0, 0],
  [x, side * y],
  [4, 0],
]);

test("a capsule's interval is safe just outside it, and no wider than it must be", () => {
  const share = between(-0.2, 1);
  const nearTriangle = ([, apex], u, v) => [4 * u * (1 - v) + apex[0] * v, apex[1] * v];
  let ends = 0;
  fc.assert(
    fc.property(
      anyTriangle,
      fc.tuple(share, share, share, share),
      between(0.01, 0.3),
      fc.boolean(),
      (triangle, s, inflationRadius, round) => {
        const a = nearTriangle(triangle, s[0], s[1]);
        const b = round ? a : nearTriangle(triangle, (s[0] + s[2]) / 2, (s[1] + s[3]) / 2);
        const interval = forbiddenByCapsule(triangle, { a, b, radius: 0 }, inflationRadius);
        for (const weight of [0.05, 0.5, 1, 3, 15]) {
          const forbidden = interval && interval[0] <= weight && weight <= interval[1];
          if (forbidden) expect(sampledGap(triangle, weight, a, b)).toBeLessThan(inflationRadius + 5e-3);
          else expect(sampledGap(triangle, weight, a, b)).toBeGreaterThan(inflationRadius - 1e-9);
        }
        for (const end of (interval ?? []).filter((weight) => weight > 0.05 && weight < 10)) {
          const gap = sampledGap(triangle, end, a, b);
          expect(gap).toBeGreaterThan(inflationRadius - 1e-9);
          expect(gap).toBeLessThan(inflationRadius + 2e-3);
          ends++;
        }
      },
    ),
    { ...SEEDED, numRuns: 150 },
  );
  expect(ends).toBeGreaterThan(30);
});

test("the distance from an arc agrees with its samples", () => {
  const place = fc.tuple(between(-2, 6), between(-4, 4));
  fc.assert(
    fc.property(between(0.05, 3), fc.constantFrom(1, -1), place, place, (height, side, a, b) => {
      const triangle = [
        [0, 0],
        [2, side * height],
        [4, 0],
      ];
      const weight = 2 / Math.hypot(2, height);
      const excess = sampledGap(triangle, weight, a, b) - distanceFromArc(arcOfConic(triangle, weight), a, b);
      expect(excess).toBeGreaterThan(-1e-9);
      expect(excess).toBeLessThan(3e-3);
    }),
    SEEDED,
  );
  expect(arcOfConic(ROOF, 1)).toBeUndefined();
});
