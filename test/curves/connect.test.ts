import { expect, test } from "vitest";
import { FAMILIES } from "../../src/curves/families.ts";
import { knotAt } from "../../src/curves/knot.ts";
import { plan } from "../../src/index.ts";
import { expectClose, expectSmooth } from "../support/curves.ts";

const from = { at: [1, 2], heading: 0.1, curvature: 0.2 };
const to = { at: [3, 2.3], heading: -0.1, curvature: -0.1 };

test.each([
  ["conic", 3],
  ["circular", 4],
  ["osculating", 4],
  ["hybrid", 9],
  ["tension", 4],
])("%s connects two states with spans of %i points", (name, count) => {
  const { connect, continuity } = FAMILIES[name];
  const spans = connect(from, to, {});
  expect(spans.map(({ points }) => points.length)).toEqual(spans.map(() => count));
  expectSmooth(spans, continuity);
  const ends = [knotAt(spans[0], 0), knotAt(spans.at(-1), 1)];
  const kept = ({ curvature, ...rest }) => (continuity === "G2" ? { ...rest, curvature } : rest);
  expectClose(ends.map(kept), [from, to].map(kept));
  expect(connect(from, { ...to, heading: 3 }, {})).toEqual([]);
});

test("osculating finds the one cubic that has both states", () => {
  const cubic = {
    points: [
      [0, 0],
      [1, 0],
      [2, 0.03],
      [3, 0.12],
    ],
    weights: [1, 1, 1, 1],
  };
  expectClose(FAMILIES.osculating.connect(knotAt(cubic, 0), knotAt(cubic, 1), {}), [cubic], 1e-6);
});

/** Round a post, inside a wall that leaves a fraction of a millimetre. */
function tightBends(curve) {
  return [0.1, 0.3, 1, 2].flatMap((radius) =>
    [0.5, 1, 1.5].flatMap((turn) => {
      const [path, wall] = [radius + 0.3, (radius + 0.6003) / Math.cos(turn / 48)];
      const polyline = Array.from({ length: 25 }, (_, i) => [
        wall * Math.sin((i * turn) / 24),
        -wall * Math.cos((i * turn) / 24),
      ]);
      const goal = [path * Math.sin(turn) + 3 * Math.cos(turn), 3 * Math.sin(turn) - path * Math.cos(turn)];
      const obstacles = [{ circle: { center: [0, 0], radius } }, { polyline }];
      return plan({ curve, robot: { radius: 0.3, preferredMargin: 0 }, obstacles, waypoints: [[-3, -path], goal] })
        .spans;
    }),
  );
}

test("a faired curve uses its paper's own freedom to keep off a wall", () => {
  const cubics = (curve) => tightBends(curve).filter(({ points }) => points.length === 4);
  expect(cubics("tension").some(({ weights }) => Math.abs(1 / weights[0] - 2.05) < 1e-9)).toBe(true);
  expect(cubics("osculating").some(({ weights }) => weights.every((weight) => weight === 1))).toBe(true);
});
