import fc from "fast-check";
import { expect, test } from "vitest";
import { tensionBSpline, tensionSpan, tensionSpline } from "../../src/curves/index.ts";
import { pairsOf } from "../../src/curves/knot.ts";
import { curvatureAt, pointAt, startHeading } from "../../src/geometry/bezier.ts";
import { distance, scale, subtract } from "../../src/geometry/point.ts";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import {
  anyWalk,
  expectClose,
  expectSmooth,
  expectThrough,
  referenceValues,
  samplesOf,
  stationsIn,
} from "../support/curves.ts";
import { between, SEEDED, steps } from "../support/spans.ts";

const reference = referenceValues("tension");

/** The reference cases give each span's tensions p and q outright. That is biased tension on legs of tension 2. */
const stationsFor = ({ h = [], p = [], q = [], given = {}, ...rest }) =>
  stationsIn(rest).map((station, i) => ({
    ...station,
    step: h[i],
    derivative: given[i],
    tension: [(q.at(i - 1) ?? 2) / 2, (p[i] ?? 2) / 2],
  }));

test.each(reference.weights)("the weights for tensions $p and $q", ({ p, q, weights }) => {
  const span = tensionSpan(
    { at: [0, 0], derivative: [1, 1] },
    { at: [1, 0], derivative: [1, 0] },
    { start: p, end: q },
  );
  expectClose(span.weights, weights);
});

test.each(reference.cases)("$form: $name", (given) => {
  const stations = stationsFor(given);
  const spans = (given.form === "guided" ? tensionBSpline : tensionSpline)(stations, given);
  if (given.spans) {
    expectClose(
      spans.map((span) => span.points),
      given.spans,
    );
    return;
  }
  const derivatives = spans.map(({ points: [a, b, , d] }) => scale(subtract(b, a), 3 / distance(a, d)));
  expectClose(derivatives, given.D.slice(0, spans.length));
});

const anyTensions = fc.array(
  fc.record({ tension: fc.tuple(between(1, 5), between(1, 5)), legTension: between(2, 10) }),
  { minLength: 8, maxLength: 8 },
);

test("both forms are G2 whatever the tensions, and one passes through its points", () => {
  fc.assert(
    fc.property(anyWalk, anyTensions, fc.boolean(), (points, tensions, closed) => {
      const stations = points.map((at, i) => ({ at, ...tensions[i] }));
      const spans = tensionSpline(stations, { closed });
      expectThrough(spans, points);
      expectSmooth(spans, "G2", closed);
      expectSmooth(tensionBSpline(stations, { closed }), "G2", closed);
    }),
    SEEDED,
  );
});

test("second derivatives agree at a knot, not only curvatures", () => {
  const step = [1, 2.5];
  const [before, after] = tensionSpline([
    { at: [0, 0], step: step[0], legTension: 3 },
    { at: [2, 0], step: step[1], tension: [1.5, 2] },
    { at: [3, 2] },
  ]);
  const second = (span, t, h) => {
    const [a, b, c] = [0, 1, 2].map((i) => pointAt(span, t + i * 1e-5));
    return scale(subtract(subtract(c, b), subtract(b, a)), 1 / (1e-5 * h) ** 2);
  };
  expectClose(second(before, 1 - 2e-5, step[0]), second(after, 0, step[1]), 2e-3);
});

test("a heading and a curvature at a point are met, with G2 all round", () => {
  fc.assert(
    fc.property(anyWalk, anyTensions, between(-1, 1), fc.boolean(), (points, tensions, curvature, closed) => {
      const stations = points.map((at, i) => ({ at, ...tensions[i], ...(i === 1 && { heading: 0.3, curvature }) }));
      const spans = tensionSpline(stations, { closed });
      expectSmooth(spans, "G2", closed);
      expectClose(
        [spans[2].points[0], startHeading(spans[2]), curvatureAt(spans[2], 0)],
        [points[1], 0.3, curvature],
        1e-7,
      );
    }),
    SEEDED,
  );
});

test("interval tension r holds a span within 3/(r + 1) of its length from its chord", () => {
  fc.assert(
    fc.property(anyWalk, fc.constantFrom(8, 128, 1e4), (points, legTension) => {
      const spans = tensionSpline(points.map((at) => ({ at, legTension })));
      for (const [i, [a, b]] of pairsOf(points).entries()) {
        const offset = Math.max(...samplesOf([spans[i]]).map((p) => distanceToSegment(p, a, b)));
        expect(offset).toBeLessThan((3 * distance(a, b)) / (legTension + 1));
      }
    }),
    SEEDED,
  );
});

test.each([
  [1, 0.2357],
  [4, 0.0786],
  [64, 0.0055],
])("point tension %d brings the guided curve within %f of a corner", (tension, gap) => {
  const [span] = tensionBSpline([[0, 0], { at: [1, 0], tension }, [1, 1]]);
  expectClose(distance(pointAt(span, 1), [1, 0]), gap, 1e-4);
});

test("in the guided form, interval tension moves five spans and point tension six", () => {
  const corners = steps(14).map((t, i) => ({ at: [14 * t, Math.sin(i)] }));
  const plain = tensionBSpline(corners).map((span) => JSON.stringify(span));
  const moved = (change) =>
    tensionBSpline(corners.with(7, { ...corners[7], ...change })).filter(
      (span, i) => JSON.stringify(span) !== plain[i],
    );
  expect([moved({ legTension: 9 }).length, moved({ tension: 9 }).length]).toEqual([5, 6]);
});

test("points in line give straights, and too low a tension is refused", () => {
  expect(
    tensionSpline([
      [0, 0],
      [1, 1],
      [4, 4],
    ]).map((span) => span.points.length),
  ).toEqual([2, 2]);
  expect([tensionSpline([[1, 1]]), tensionBSpline([[1, 1]]), tensionBSpline([])]).toEqual([[], [], []]);
  expect(() => tensionSpline([{ at: [0, 0], legTension: 1 }, [1, 1]])).toThrow(/tensions above 1/);
});
