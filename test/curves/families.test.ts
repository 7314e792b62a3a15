import { expect, test } from "vitest";
import { circularLeg, hybridLeg, osculatingCubic, tensionSpan, tensionSpline } from "../../src/curves/index.ts";
import { pointAt, tangentAt } from "../../src/geometry/bezier.ts";
import { add, cross, distance, scale, subtract } from "../../src/geometry/point.ts";
import { plan } from "../../src/index.ts";
import { CUBIC_CURVES, expectClose, expectSmooth, knotOf } from "../support/curves.ts";

const scenario = {
  robot: { radius: 0.3, maxSpeed: 1.5 },
  boundary: [
    [0, 0],
    [12, 0],
    [12, 8],
    [0, 8],
  ],
  obstacles: [
    {
      polygon: [
        [3, 0],
        [4, 0],
        [4, 5],
        [3, 5],
      ],
    },
    { circle: { center: [8, 4], radius: 1.5 } },
  ],
  waypoints: [{ x: 1, y: 1, heading: 0.5 }, [6, 2], { x: 11, y: 7, heading: 1.5 }],
};

/** A span again, from what can be read off it and its family's library function. */
const REBUILD = {
  circular: (span) => circularLeg(knotOf(span, 0), knotOf(span, 1))[0],
  hybrid: (span) => hybridLeg(knotOf(span, 0), knotOf(span, 1))[0],
  osculating(span) {
    const [from, to] = [knotOf(span, 0), knotOf(span, 1)];
    const [leaving, arriving] = [tangentAt(span, 0), tangentAt(span, 1)];
    const apex = add(from.at, scale(leaving, cross(subtract(to.at, from.at), arriving) / cross(leaving, arriving)));
    // Each is a piece of a circle, whose weight is the cosine of half its turn.
    const weight = distance(from.at, to.at) / (2 * distance(from.at, apex));
    const snapped = ({ curvature }) => (Math.abs(curvature) < 1e-9 ? 0 : curvature);
    return osculatingCubic({ triangle: [from.at, apex, to.at], weight }, snapped(from), snapped(to));
  },
  tension({ points: [a, b, c, d] }) {
    const moving = (at, from, to) => ({ at, derivative: scale(subtract(to, from), 3) });
    return tensionSpan(moving(a, a, b), moving(d, c, d), { step: 1 });
  },
};

const bentSpans = (curve) => plan({ ...scenario, curve }).spans.filter((span) => span.points.length > 2);

test.each(CUBIC_CURVES)("each span of a faired %s plan is its own method's", (curve) => {
  const spans = bentSpans(curve);
  expect(spans.length).toBeGreaterThan(3);
  for (const span of spans) expectClose(REBUILD[curve](span), span, 1e-6);
});

test("a faired tension plan is the C2 spline between its knots, three spans at a time", () => {
  const spans = bentSpans("tension");
  for (let i = 0; i < spans.length; i += 3) {
    const three = spans.slice(i, i + 3);
    // The derivative at a heading has length 1, so the first handle gives the first step, and C1 gives the second.
    const handle = (span, k) => distance(span.points[k], span.points[k + 1]);
    const short = 3 * handle(three[0], 0);
    const step = short * (2 + handle(three[1], 0) / handle(three[0], 2));
    const ends = [{ ...knotOf(three[0], 0), step }, knotOf(three[2], 1)];
    expectClose(tensionSpline(ends, { helperShare: short / step }), three, 1e-6);
  }
});

test.each(CUBIC_CURVES)("a routed %s plan is smooth, and faired it is about as quick as the conic", (curve) => {
  const [faired, plain] = [true, false].map((fairing) => plan({ ...scenario, curve, fairing }));
  for (const { spans, continuity } of [faired, plain]) expectSmooth(spans, continuity);
  expect(faired.duration).toBeLessThan(1.06 * plan(scenario).duration);
});

test("a scenario's leg tension pulls that leg straight, and its blend sets the hybrid's degree", () => {
  const sag = (legTension) => {
    const { spans } = plan({ curve: "tension", waypoints: [{ x: 0, y: 0, legTension }, [1, 0], [1, 1]] });
    return Math.abs(pointAt(spans[0], 0.5)[1]);
  };
  expect(sag(32)).toBeLessThan(sag(2) / 50);
  const sizes = (blend) =>
    new Set(plan({ ...scenario, curve: "hybrid", blend }).spans.map((span) => span.points.length));
  expect([sizes("polynomial"), sizes("trigonometric")]).toEqual([new Set([2, 9]), new Set([2, 11])]);
});

/** A corner that may be cut, with walls so near its outside that a curve through it must all but stop there. */
const pinched = (corner) => ({
  robot: { radius: 0.3, preferredMargin: 0 },
  fairing: false,
  obstacles: [
    {
      polyline: [
        [0, -0.305],
        [10.305, -0.305],
        [10.305, 10],
      ],
    },
  ],
  waypoints: [[0, 0], { x: 10, y: 0, tolerance: 1, ...corner }, [10, 10]],
});

test.each(CUBIC_CURVES)(
  "a plain %s plan is not tightened into a curvature spike that the conic does without",
  (curve) => {
    expect(plan({ ...pinched(), curve }).maxCurvature).toBeLessThan(1.3 * plan(pinched()).maxCurvature);
  },
);

test("a tension keeps the curve out in its corner, however sharp that is", () => {
  const { spans, waypoints } = plan({ ...pinched({ tension: 2 }), curve: "tension" });
  expect(distance(spans[waypoints[1].span].points[0], [10, 0])).toBeLessThan(0.1);
});
