import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect } from "vitest";
import { pairsOf } from "../../src/curves/knot.ts";
import { turnBetween } from "../../src/geometry/angle.ts";
import { curvatureAt, endHeading, headingAt, pointAt, startHeading } from "../../src/geometry/bezier.ts";
import { advance, distance } from "../../src/geometry/point.ts";
import { endOf, isPivot, startOf } from "../../src/geometry/span.ts";
import { between, steps } from "./spans.ts";

export const CUBIC_CURVES = ["circular", "osculating", "hybrid", "tension"];

/** Reference values for one method, worked out apart from this code. */
export const referenceValues = (name: string) =>
  JSON.parse(readFileSync(new URL(`../fixtures/curves/${name}.json`, import.meta.url), "utf8"));

/** Deep equality, with numbers equal to within `tolerance` times their size or 1. */
export function expectClose(actual, expected, tolerance = 1e-9, where = "value") {
  if (typeof expected === "number") {
    expect(Math.abs(actual - expected), where).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(expected)));
    return;
  }
  expect(Object.keys(actual).sort(), where).toEqual(Object.keys(expected).sort());
  for (const key of Object.keys(expected)) expectClose(actual[key], expected[key], tolerance, `${where}.${key}`);
}

export const knotOf = (span, t: number) => ({
  at: pointAt(span, t),
  heading: headingAt(span, t),
  curvature: curvatureAt(span, t),
});

export const samplesOf = (spans, count = 16) => spans.flatMap((span) => steps(count).map((t) => pointAt(span, t)));

export function expectSmooth(spans, continuity: "G1" | "G2", closed = false) {
  expect(spans.flatMap((span) => span.weights).every((weight) => weight > 0)).toBe(true);
  for (const [before, after] of pairsOf<(typeof spans)[number]>(spans, closed)) {
    expect(distance(endOf(before), startOf(after))).toBe(0);
    expectClose(turnBetween(endHeading(before), startHeading(after)), 0, 1e-7, "heading");
    const mayJump = continuity === "G1" || before.stop || isPivot(before) || isPivot(after);
    if (!mayJump) expectClose(curvatureAt(after, 0), curvatureAt(before, 1), 1e-5, "curvature");
  }
}

export function expectThrough(spans, points) {
  const joins = [startOf(spans[0]), ...spans.map(endOf)];
  for (const point of points) expect(joins).toContainEqual(point);
}

/** Three to eight points, with legs of 0.2 to 5 and turns of up to 130°. */
export const anyWalk = fc
  .array(fc.tuple(between(-2.3, 2.3), between(0.2, 5)), { minLength: 2, maxLength: 7 })
  .map((legs) => {
    const points = [[0, 0] as const];
    let heading = 0;
    for (const [turn, length] of legs) {
      heading += turn;
      points.push(advance(points.at(-1), heading, length));
    }
    return points;
  });

/** Points in order, unevenly spaced, round a circle about the origin. */
export const pointsOnCircle = fc
  .tuple(between(0.01, 100), fc.array(between(0.2, 1), { minLength: 3, maxLength: 8 }))
  .map(([radius, gaps]) => {
    const sum = (count: number) => gaps.slice(0, count).reduce((a, b) => a + b, 0);
    return { radius, points: gaps.map((_, i) => advance([0, 0], (2 * Math.PI * sum(i)) / sum(gaps.length), radius)) };
  });

export function expectCircle(spans, radius: number) {
  const errors = samplesOf(spans).map((point) => Math.abs(distance(point, [0, 0]) / radius - 1));
  expect(Math.max(...errors)).toBeLessThan(1e-9);
}

/** A reference case's points as stations, with its headings. */
export const stationsIn = ({ points, headings = {} }) => points.map((at, i) => ({ at, heading: headings[i] }));

export const directedEnd = ({ point, heading }) => ({ at: point, heading });
