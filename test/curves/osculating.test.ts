import fc from "fast-check";
import { expect, test } from "vitest";
import { endCurvatures } from "../../src/curves/conic/conic.ts";
import {
  countOsculatingSpans,
  inflectionsOf,
  osculatingCubic,
  osculatingLeg,
  osculatingSpans,
  osculatingSpline,
} from "../../src/curves/index.ts";
import { curvatureAt } from "../../src/geometry/bezier.ts";
import { distance, signedArea } from "../../src/geometry/point.ts";
import {
  anyWalk,
  directedEnd,
  expectCircle,
  expectClose,
  expectSmooth,
  expectThrough,
  pointsOnCircle,
  referenceValues,
  samplesOf,
} from "../support/curves.ts";
import { between, SEEDED } from "../support/spans.ts";

const reference = referenceValues("osculating");

const knotsOf = ({ theta, psi, k0, k1, chord = 2 }) => [
  { at: [0, 0], heading: -theta, curvature: k0 },
  { at: [chord, 0], heading: psi, curvature: k1 },
];

const joinCurvatures = (spans) => [curvatureAt(spans[0], 0), ...spans.map((span) => curvatureAt(span, 1))];

test("the paper's weights for end speeds of 1 give those speeds, or are refused where they are negative", () => {
  const [positive, negative] = reference.paperWeights.map(
    (example) => () => osculatingSpans(...knotsOf(example), [example.v, example.w]),
  );
  const { v, w } = reference.paperWeights[0];
  const speeds = positive().map(({ points: [a, b, c, d] }) => [
    (distance(a, b) * (v + 2)) / v,
    (distance(c, d) * (w + 2)) / w,
  ]);
  expect(speeds).toContainEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  expect(negative).toThrow(/positive/);
});

test.each(reference.paperTangents)("the paper's example with κ0 = $k0, from its weights", (example) => {
  const { v, w } = example;
  const spans = osculatingSpans(...knotsOf(example), [v, w]);
  expect(spans).toHaveLength(1);
  const [a, b, c, d] = spans[0].points;
  expectClose([(distance(a, b) * (v + 2)) / v, (distance(c, d) * (w + 2)) / w], [example.r0, example.r1]);
  expectClose(joinCurvatures(spans), [example.k0, example.k1]);
  expect(inflectionsOf(spans[0])).toHaveLength(example.psi > 0 ? 0 : 1);
});

test("the theorems give the number of spans, and a C has no inflection where an S has one", () => {
  const counts = new Set();
  const sign = fc.constantFrom(1, -1);
  const end = fc.tuple(between(0.1, 2), sign, between(-1.5, 1));
  fc.assert(
    fc.property(end, end, between(0.5, 2), between(0.5, 2), ([a, first, k0], [b, second, k1], v, w) => {
      const knots = knotsOf({
        theta: first * a,
        psi: second * b,
        k0: first * a * Math.exp(k0),
        k1: second * b * Math.exp(k1),
      });
      fc.pre(Math.abs(Math.sin(first * a + second * b)) > 0.05);
      const spans = osculatingSpans(...knots, [v, w]);
      counts.add(spans.length);
      expect(countOsculatingSpans(...knots, [v, w])).toBe(spans.length);
      for (const span of spans) {
        expectClose(
          joinCurvatures([span]),
          knots.map((knot) => knot.curvature),
          1e-5,
        );
        expect(inflectionsOf(span)).toHaveLength(first === second ? 0 : 1);
      }
    }),
    { ...SEEDED, numRuns: 1500 },
  );
  expect([...counts].sort()).toEqual([0, 1, 2, 3]);
});

test("parallel headings have a span, though the theorem does not count it", () => {
  const knots = knotsOf({ theta: 0.5, psi: -0.5, k0: 1, k1: -1 });
  expectClose(joinCurvatures(osculatingSpans(...knots)), [1, -1]);
  expect(countOsculatingSpans(...knots)).toBeUndefined();
});

test.each(reference.blend)("the cubic for weight $weight and curvatures $k0, $k1", (given) => {
  expectClose(osculatingCubic(given, given.k0, given.k1), given.span);
});

test.each(reference.leg)("a leg: $name", ({ start, end, k0, k1, ...expected }) => {
  const spans = osculatingLeg({ ...directedEnd(start), curvature: k0 }, { ...directedEnd(end), curvature: k1 });
  expectClose(spans, expected.spans);
  expectClose(joinCurvatures(spans), expected.joinCurvatures);
});

test.each(reference.sequence)("a sequence: $name", ({ points, spans }) => expectClose(osculatingSpline(points), spans));

test("any two knots are joined with G2", () => {
  const [angle, curvature] = [between(-Math.PI, Math.PI), fc.oneof(fc.constant(0), between(-20, 20))];
  fc.assert(
    fc.property(fc.record({ theta: angle, psi: angle, k0: curvature, k1: curvature }), (leg) => {
      const spans = osculatingLeg(...knotsOf(leg));
      expectSmooth(spans, "G2");
      expectClose([curvatureAt(spans[0], 0), curvatureAt(spans.at(-1), 1)], [leg.k0, leg.k1], 1e-7);
    }),
    { ...SEEDED, numRuns: 200 },
  );
});

test("the spline passes through its points with G2, and points on a circle give that circle", () => {
  fc.assert(
    fc.property(anyWalk, pointsOnCircle, fc.boolean(), (points, circle, closed) => {
      const spans = osculatingSpline(points, { closed });
      expectThrough(spans, points);
      expectSmooth(spans, "G2", closed);
      expectCircle(osculatingSpline(circle.points, { closed }), circle.radius);
    }),
    SEEDED,
  );
});

test("an arc that rounding flattens, far from the origin, becomes a straight", () => {
  const spans = osculatingSpline([{ at: [5e5, 5.4e6], heading: 1e-8 }, [5e5 + 0.01, 5.4e6]]);
  expect(spans.map((span) => span.points.length)).toEqual([2, 2]);
});

test("the cubic lies between its conic and the legs", () => {
  fc.assert(
    fc.property(between(-1, 3), between(0.2, 5), between(0, 1), between(0, 1), (x, weight, first, second) => {
      const [a, b, c] = [
        [0, 0],
        [x, 1],
        [2, 0],
      ];
      const conic = { triangle: [a, b, c], weight };
      const [start, end] = endCurvatures(conic);
      for (const p of samplesOf([osculatingCubic(conic, first * start, second * end)]).slice(1, -1)) {
        const through = Math.abs(signedArea(a, p, c)) / (2 * Math.sqrt(signedArea(p, b, c) * signedArea(a, b, p)));
        expect(through).toBeGreaterThan(weight * (1 - 1e-9));
      }
    }),
    SEEDED,
  );
});

test("a curvature that the triangle cannot give, and a weight that is not positive, are refused", () => {
  expect(() => osculatingCubic(reference.blend[0], -1, 0)).toThrow(/sign of the conic/);
  expect(() => osculatingSpans(...knotsOf(reference.paperWeights[0]), [1, 0])).toThrow(/positive/);
});
