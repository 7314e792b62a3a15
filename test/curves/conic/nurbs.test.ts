import { expect, test } from "vitest";
import { conicNurbs } from "../../../src/curves/index.ts";
import { pointAt } from "../../../src/geometry/bezier.ts";
import { subtract } from "../../../src/geometry/point.ts";
import { pivotSpan, straightSpan } from "../../../src/geometry/span.ts";
import { expectClose, referenceValues } from "../../support/curves.ts";

const { knotRatio } = referenceValues("conic-curvature");

/** By the Cox–de Boor recursion. */
function evaluate({ degree, points, weights, knots }, u) {
  const ramp = (i, k) => (knots[i + k] > knots[i] ? (u - knots[i]) / (knots[i + k] - knots[i]) : 0);
  const basis = (i, k) =>
    k === 0
      ? Number(knots[i] <= u && u < knots[i + 1])
      : ramp(i, k) * basis(i, k - 1) + (1 - ramp(i + 1, k)) * basis(i + 1, k - 1);
  const sum = (value) => points.reduce((total, point, i) => total + basis(i, degree) * weights[i] * value(point), 0);
  return [0, 1].map((axis) => sum((point) => point[axis]) / sum(() => 1));
}

test.each(knotRatio)("knot intervals in the ratio $ratio", ({ spans, ratio }) => {
  const { knots } = conicNurbs(spans);
  expectClose((1 - knots[3]) / knots[3], ratio);
});

test("the NURBS is the same curve, with one derivative at each join", () => {
  const spans = [straightSpan([-3, -3], [0, 0]), ...knotRatio[2].spans, straightSpan([9, -1], [10, -1])];
  const nurbs = conicNurbs(spans);
  const breaks = [...new Set(nurbs.knots)];
  for (const [i, span] of spans.entries()) {
    expectClose(evaluate(nurbs, 0.7 * breaks[i] + 0.3 * breaks[i + 1]), pointAt(span, 0.3));
  }
  for (const knot of breaks.slice(1, -1)) {
    const [a, b, c] = [-1e-8, 0, 1e-8].map((step) => evaluate(nurbs, knot + step).map((value) => value * 1e8));
    expectClose(subtract(b, a), subtract(c, b), 1e-3);
  }
});

test("what is not a chain of straights and conics has no such NURBS", () => {
  const cubic = {
    points: [
      [0, 0],
      [1, 1],
      [2, 1],
      [3, 0],
    ],
    weights: [1, 1, 1, 1],
  };
  for (const spans of [[], [cubic], [pivotSpan([0, 0], 0, 1)]]) expect(conicNurbs(spans)).toBeUndefined();
});
