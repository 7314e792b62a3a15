import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { blendCubics, hybridCubics, hybridSpan } from "../../src/curves/hybrid/span.ts";
import { hybridKnots, knotsAlong } from "../../src/curves/hybrid/spline.ts";
import { hybridLeg, hybridSpline } from "../../src/curves/index.ts";
import { pairsOf } from "../../src/curves/knot.ts";
import { turnBetween } from "../../src/geometry/angle.ts";
import { pointAt, spanLength } from "../../src/geometry/bezier.ts";
import { lerp } from "../../src/geometry/point.ts";
import {
  anyWalk,
  expectClose,
  expectSmooth,
  expectThrough,
  knotOf,
  referenceValues,
  samplesOf,
  stationsIn,
} from "../support/curves.ts";
import { between, SEEDED, steps } from "../support/spans.ts";

const reference = referenceValues("hybrid");
const [a, b1, c1, b2, c2, d] = reference.bezier["A,B1,C1,B2,C2,D"];
const cubics = [
  [a, b1, c1, d],
  [a, b2, c2, d],
];

test("each blend is one Bézier span", () => {
  expectClose(blendCubics(...cubics, "polynomial").points, reference.bezier.polynomial);
  expectClose(blendCubics(...cubics, "trigonometric").points, reference.bezier.trigonometricDegree10);
});

test("the trigonometric span follows the paper's blending function", () => {
  const { PI, sin, cos } = Math;
  for (const t of steps(20)) {
    const share = ((1 - 2 * t) * PI * sin(PI * t) - 4 * (1 + cos(PI * t)) + PI ** 2 * (1 - t)) / (PI ** 2 - 8);
    const [first, second] = cubics.map((points) => pointAt({ points, weights: [1, 1, 1, 1] }, t));
    expectClose(pointAt(blendCubics(...cubics, "trigonometric"), t), lerp(second, first, share), 3.1e-5);
  }
});

test.each(reference.cases)("$name", (given) => {
  const legs = pairsOf(hybridKnots(stationsIn(given), given), given.closed).flatMap(([from, to], i) =>
    pairsOf(knotsAlong(from, to, given.shoulders?.[i])),
  );
  expect(legs).toHaveLength(given.rules.length);
  for (const [i, [from, to]] of legs.entries()) {
    for (const [knot, [x, y, heading, curvature]] of [
      [from, given.knots[i]],
      [to, given.knots[i + 1]],
    ]) {
      expectClose([...knot.at, turnBetween(heading, knot.heading), knot.curvature], [x, y, 0, curvature]);
    }
    const { rule, first, second } = hybridCubics(from, to);
    expect(hybridSpan(from, to).points.length === 2 ? "straight" : rule).toBe(given.rules[i]);
    if (given.inner?.[i]) expectClose([first[1], first[2], second[1], second[2]], given.inner[i]);
  }
});

describe.each(["polynomial", "trigonometric"])("with the %s blend", (blend) => {
  test("the spline passes through its points and is G2", () => {
    fc.assert(
      fc.property(anyWalk, fc.boolean(), (points, closed) => {
        const spans = hybridSpline(points, { closed, blend });
        expectThrough(spans, points);
        expectSmooth(spans, "G2", closed);
      }),
      SEEDED,
    );
  });

  test("the paper's tables and the awkward cases are G2", () => {
    for (const given of reference.cases) {
      expectSmooth(hybridSpline(stationsIn(given), { closed: given.closed, blend }), "G2", given.closed);
    }
  });
});

test("moving a point leaves all but three legs on each side of it alone", () => {
  const heights = fc.array(between(-2, 2), { minLength: 15, maxLength: 15 });
  fc.assert(
    fc.property(heights, between(0.1, 2), (ys, shift) => {
      const points = ys.map((y, x) => [x, y]);
      const [before, after] = [hybridSpline(points), hybridSpline(points.with(7, [7.2, ys[7] + shift]))];
      expect([...after.slice(0, 4), ...after.slice(10)]).toEqual([...before.slice(0, 4), ...before.slice(10)]);
      expect(after[6]).not.toEqual(before[6]);
    }),
    SEEDED,
  );
});

test.each([
  [1 / 3, 0.1276],
  [1 / 12, 0.0319],
  [1 / 48, 0.008],
])("shoulders at %f hold a square's leg within %f of its chord", (share, offset) => {
  const [from, to] = hybridKnots(
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    { closed: true },
  );
  const spans = pairsOf(knotsAlong(from, to, share)).map(([start, end]) => hybridSpan(start, end));
  expectSmooth(spans, "G2");
  expectClose(Math.max(...samplesOf(spans).map(([, y]) => -y)), offset, 1e-4);
});

test("any two knots are joined with G2, by a curve of bounded length", () => {
  const end = fc.record({ heading: fc.oneof(between(-3.1, 3.1), fc.constant(Math.PI)), curvature: between(-3, 3) });
  fc.assert(
    fc.property(end, end, (from, to) => {
      const spans = hybridLeg({ ...from, at: [0, 0] }, { ...to, at: [1, 0] });
      expectSmooth(spans, "G2");
      expectClose([knotOf(spans[0], 0).curvature, knotOf(spans.at(-1), 1).curvature], [from.curvature, to.curvature]);
      expect(spans.reduce((sum, span) => sum + spanLength(span), 0)).toBeLessThan(5);
    }),
    SEEDED,
  );
});

test("an unknown blend is refused", () => {
  expect(() =>
    hybridSpline(
      [
        [0, 0],
        [1, 1],
        [2, 0],
      ],
      { blend: "linear" },
    ),
  ).toThrow(/polynomial or trigonometric/);
});
