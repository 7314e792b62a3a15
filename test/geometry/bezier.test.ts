import fc from "fast-check";
import { expect, test } from "vitest";
import {
  bulgeOf,
  curvatureAt,
  endHeading,
  lengthBetween,
  nearestParameter,
  parameterAtLength,
  pointAt,
  spanLength,
  splitSpan,
  startHeading,
} from "../../src/geometry/bezier.ts";
import { curvatureRange } from "../../src/geometry/curvature.ts";
import { distance } from "../../src/geometry/point.ts";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { anySpan, SEEDED, steps } from "../support/spans.ts";

const quarter = conicSpan(
  [
    [2, 0],
    [2, 2],
    [0, 2],
  ],
  Math.SQRT1_2,
);

test("a quarter circle has its radius, curvature and length", () => {
  for (const t of steps(8)) {
    expect(distance(pointAt(quarter, t), [0, 0])).toBeCloseTo(2, 12);
    expect(curvatureAt(quarter, t)).toBeCloseTo(0.5, 12);
  }
  expect(spanLength(quarter)).toBeCloseTo(Math.PI, 12);
  expect(lengthBetween(quarter, 0, 1)).toBeCloseTo(Math.PI, 8);
  expect(parameterAtLength(quarter, lengthBetween(quarter, 0.2, 0.9), 0.2)).toBeCloseTo(0.9, 8);
});

test("the robot faces against the travel in reverse, and round with a turn on the spot", () => {
  expect(startHeading({ ...straightSpan([0, 0], [0, 1]), reverse: true })).toBeCloseTo(-Math.PI / 2);
  expect(endHeading(pivotSpan([0, 0], 1, -0.25))).toBe(0.75);
});

test.each([1e4, 1e6, 1e9])("a conic of weight %d is nearly as long as its legs", (weight) => {
  const length = spanLength(
    conicSpan(
      [
        [0, 0],
        [3, 4],
        [6, 0],
      ],
      weight,
    ),
  );
  expect(length).toBeLessThanOrEqual(10 + 1e-7);
  expect(length).toBeGreaterThan(10 - 10 / weight - 1e-7);
});

test("the length is that of a fine polyline, and a length leads back to its parameter", () => {
  fc.assert(
    fc.property(anySpan, (span) => {
      const points = steps(4000).map((t) => pointAt(span, t));
      const polyline = points.slice(1).reduce((sum, p, i) => sum + distance(p, points[i]), 0);
      expect(spanLength(span) / polyline).toBeCloseTo(1, 5);
      expect(parameterAtLength(span, lengthBetween(span, 0, 0.3))).toBeCloseTo(0.3, 5);
    }),
    SEEDED,
  );
});

test("the parts of a split span lie on it, within their own bounds on bulge and curvature", () => {
  fc.assert(
    fc.property(anySpan, (span) => {
      const [part] = splitSpan(splitSpan(span, 0.5)[1], 0.1);
      const [low, high] = curvatureRange(part);
      for (const t of steps(10)) {
        const [at, curvature] = [pointAt(span, 0.5 + t / 20), curvatureAt(span, 0.5 + t / 20)];
        expect(distance(pointAt(part, t), at)).toBeLessThan(1e-12);
        expect(distanceToSegment(at, part.points[0], part.points.at(-1))).toBeLessThan(bulgeOf(part) + 1e-12);
        expect(Math.max(low - curvature, curvature - high)).toBeLessThan(1e-7 * (1 + Math.abs(curvature)));
      }
    }),
    SEEDED,
  );
});

test("no sample is nearer to a point than the nearest parameter", () => {
  fc.assert(
    fc.property(anySpan, (span) => {
      const away = (t) => distance(pointAt(span, t), [1, 2]);
      expect(away(nearestParameter(span, [1, 2]))).toBeLessThan(Math.min(...steps(200).map(away)) + 1e-9);
    }),
    SEEDED,
  );
});
