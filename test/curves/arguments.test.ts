import { expect, test } from "vitest";
import * as curves from "../../src/curves/index.ts";

const knot = { at: [0, 0], heading: 0.5, curvature: -0.2 };
const other = { at: [2, 0], heading: -0.5, curvature: -0.2 };
const moving = { at: [2, 0], derivative: [1, 0] };
const triangle = [knot.at, [1, 1], other.at];
const NOT_NUMBERS = [undefined, null, Number.NaN, Infinity, "1"];

const named = (...names: string[]) => Object.entries(curves).filter(([name]) => names.includes(name));

function expectRefusal(call: () => unknown, words: RegExp) {
  expect(call).toThrow(RangeError);
  expect(call).toThrow(words);
}

test.each(named("hybridLeg", "osculatingLeg", "osculatingSpans", "countOsculatingSpans"))(
  "%s refuses a knot that lacks a number",
  (_, method) => {
    for (const bad of NOT_NUMBERS) {
      expectRefusal(() => method({ ...knot, curvature: bad }, other), /curvature must be/);
      expectRefusal(() => method(knot, { ...other, at: [2, bad] }), /`at` must be/);
    }
  },
);

test.each(named("circularSpline", "osculatingSpline", "hybridSpline", "tensionSpline", "tensionBSpline"))(
  "%s names the point that it cannot read",
  (_, method) => {
    for (const bad of [{ x: 1, y: 1 }, [1, null], [1], null, { at: [1, 1], heading: null }]) {
      expectRefusal(() => method([[0, 0], bad]), /Point 1 must be/);
    }
  },
);

test("a root search is never started on numbers that are not finite", () => {
  const points = [...triangle, [3, 1]];
  expectRefusal(() => curves.inflectionsOf({ points, weights: [1, 1, 1] }), /weight/);
  expectRefusal(
    () => curves.inflectionsOf({ points: points.with(1, [Number.NaN, 0]), weights: [1, 1, 1, 1] }),
    /point/,
  );
  expectRefusal(() => curves.osculatingSpans(knot, other, [1]), /weight/);
  expectRefusal(() => curves.osculatingSpans(knot, other, [1e200, 1e200]), /too large/);
});

test("a span's own arguments are checked", () => {
  expectRefusal(() => curves.osculatingCubic({ triangle, weight: -1 }, 0, 0), /weight/);
  expectRefusal(() => curves.osculatingCubic({ triangle: triangle.with(1, [1, 0]), weight: 1 }, 0, 0), /not bend/);
  expectRefusal(() => curves.tensionSpan(knot, moving), /derivative/);
  expectRefusal(() => curves.circularLeg({ x: 0, y: 0, heading: 0 }, moving), /`at`/);
  expectRefusal(() => curves.hybridSpline([knot.at, other.at], { blend: "linear" }), /blend/);
});

test("the tension spline drops nothing that a point asks for", () => {
  const through = (point) => () => curves.tensionSpline([[-1, 1], point, [1, 1]]);
  expectRefusal(through({ at: [0, 0], curvature: 3 }), /needs a heading/);
  expectRefusal(through({ ...knot, derivative: [1, 0] }), /both/);
  expectRefusal(through({ ...knot, curvature: Number.NaN }), /curvature must be/);
  expectRefusal(through({ at: [0, 0], derivative: [1] }), /derivative must be/);
});
