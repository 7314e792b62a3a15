import fc from "fast-check";
import { expect, test } from "vitest";
import { circularLeg, circularSpline } from "../../src/curves/index.ts";
import { circleLegs } from "../../src/curves/tangents.ts";
import { turnBetween } from "../../src/geometry/angle.ts";
import { curvatureAt, endHeading, pointAt, spanLength, startHeading } from "../../src/geometry/bezier.ts";
import { direction, scale, subtract } from "../../src/geometry/point.ts";
import {
  anyWalk,
  directedEnd,
  expectCircle,
  expectClose,
  expectSmooth,
  expectThrough,
  pointsOnCircle,
  referenceValues,
  stationsIn,
} from "../support/curves.ts";
import { between, SEEDED } from "../support/spans.ts";

const reference = referenceValues("circular");

test.each(reference.leg)("the leg from heading $start.heading to $end.heading", (leg) => {
  const spans = circularLeg(directedEnd(leg.start), directedEnd(leg.end));
  expectClose(spans, leg.spans);
  expectClose(pointAt(spans[0], 0.5), leg.firstSpanAtHalf);
  expectClose([curvatureAt(spans[0], 0), curvatureAt(spans.at(-1), 1)], leg.endCurvatures);
});

test.each(reference.tangents)("tangents: $name", (given) => {
  const legs = circleLegs(stationsIn(given), given.closed);
  const ends = [...legs.map(([from]) => from), ...(given.closed ? [] : [legs.at(-1)[1]])];
  const found = ends.map(({ heading }) => direction(heading));
  expectClose(found, given.tangents);
});

test("points in order on a circle give that circle, open or closed", () => {
  fc.assert(
    fc.property(pointsOnCircle, fc.boolean(), ({ radius, points }, closed) =>
      expectCircle(circularSpline(points, { closed }), radius),
    ),
    SEEDED,
  );
});

test("any two headings are joined smoothly by a curve of bounded length", () => {
  const angle = fc.oneof(between(-Math.PI, Math.PI), fc.constantFrom(0, Math.PI, -Math.PI, Math.PI / 2));
  fc.assert(
    fc.property(angle, angle, (first, second) => {
      const spans = circularLeg({ at: [0, 0], heading: first }, { at: [1, 0], heading: second });
      expectSmooth(spans, "G1");
      expectClose([turnBetween(first, startHeading(spans[0])), turnBetween(second, endHeading(spans.at(-1)))], [0, 0]);
      expect(spans.reduce((sum, span) => sum + spanLength(span), 0)).toBeLessThan(100);
    }),
    { ...SEEDED, numRuns: 200 },
  );
});

test("the spline passes through its points and is G1", () => {
  fc.assert(
    fc.property(anyWalk, fc.boolean(), (points, closed) => {
      const spans = circularSpline(points, { closed });
      expectThrough(spans, points);
      expectSmooth(spans, "G1", closed);
    }),
    SEEDED,
  );
});

test("given derivatives are met, and make a circle when they are as long as the chord", () => {
  const [span] = circularLeg({ at: [0, 0], derivative: [1, 2] }, { at: [3, 0], derivative: [4, -1] });
  const slope = (t) => scale(subtract(pointAt(span, t + 1e-7), pointAt(span, t)), 1e7);
  expectClose(
    [slope(0), slope(1 - 1e-7)],
    [
      [1, 2],
      [4, -1],
    ],
    1e-5,
  );
  expectCircle(circularLeg({ at: [-1, 0], derivative: [0, -2] }, { at: [1, 0], derivative: [0, 2] }), 1);
});

test("too few points give no spans, repeats are merged, and bad numbers are refused", () => {
  expect([
    circularSpline([]),
    circularSpline(
      [
        [1, 1],
        [1, 1],
      ],
      { closed: true },
    ),
  ]).toEqual([[], []]);
  expect(
    circularSpline([
      [0, 0],
      [0, 0],
      [3, 4],
    ]),
  ).toEqual([
    {
      points: [
        [0, 0],
        [3, 4],
      ],
      weights: [1, 1],
    },
  ]);
  expect(() =>
    circularSpline([
      [0, 0],
      [Number.NaN, 1],
    ]),
  ).toThrow(/Point 1/);
  expect(() => circularLeg({ at: [0, 0], heading: 0 }, { at: [0, 0], heading: 1 })).toThrow(/two different points/);
  expect(() => circularLeg({ at: [0, 0], derivative: [0, 0] }, { at: [1, 0], heading: 1 })).toThrow(/no direction/);
});
