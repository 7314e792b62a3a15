import fc from "fast-check";
import { expect, test } from "vitest";
import { classifyConic } from "../../../src/curves/index.ts";
import { curvatureAt } from "../../../src/geometry/bezier.ts";
import { conicSpan } from "../../../src/geometry/span.ts";
import { expectClose, referenceValues } from "../../support/curves.ts";
import { between, SEEDED, steps } from "../../support/spans.ts";

test.each(referenceValues("conic-curvature").curvature)(
  "$shape at weight $weight",
  ({ triangle, weight, ...expected }) => {
    const { shape, ends, peak } = classifyConic(triangle, weight);
    expect(shape).toBe(expected.shape);
    expectClose([ends, peak], [expected.ends, expected.peak]);
  },
);

test("the shape is what sampling the curvature finds", () => {
  const SHAPES = { "+": "rising", "-": "falling", "+-": "max", "-+": "min", "-+-": "min,max", "+-+": "max,min" };
  const parameters = [0, 1e-6, ...steps(400).slice(1, -1), 1 - 1e-6, 1];
  fc.assert(
    fc.property(between(-2, 6), between(0.3, 4), between(0.3, 2), (x, y, weight) => {
      const triangle = [
        [0, 0],
        [x, y],
        [4, 0],
      ];
      const sizes = parameters.map((t) => Math.abs(curvatureAt(conicSpan(triangle, weight), t)));
      const slopes = sizes.slice(1).map((size, i) => (size > sizes[i] ? "+" : "-"));
      expect(classifyConic(triangle, weight).shape).toBe(SHAPES[slopes.join("").replace(/(.)\1+/g, "$1")]);
    }),
    { ...SEEDED, numRuns: 200 },
  );
});

test("half a parabola from its vertex falls, and a flat triangle has no curvature", () => {
  expect(
    classifyConic(
      [
        [0, 0],
        [0.5, 0],
        [1, 1],
      ],
      1,
    ).shape,
  ).toBe("falling");
  expect(
    classifyConic(
      [
        [0, 0],
        [1, 0],
        [3, 0],
      ],
      2,
    ),
  ).toEqual({ shape: "constant", ends: [0, 0], peak: 0 });
});
