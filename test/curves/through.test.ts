import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAMILIES } from "../../src/curves/families.ts";
import { circularSpline, hybridSpline, osculatingSpline, tensionSpline } from "../../src/curves/index.ts";
import { pairsOf } from "../../src/curves/knot.ts";
import { startHeading } from "../../src/geometry/bezier.ts";
import { advance, bearing, lerp } from "../../src/geometry/point.ts";
import { isPivot, straightSpan } from "../../src/geometry/span.ts";
import { setting } from "../support/conic-paths.ts";
import { anyWalk, CUBIC_CURVES, expectSmooth } from "../support/curves.ts";
import { SEEDED } from "../support/spans.ts";

const SPLINES = {
  circular: circularSpline,
  osculating: osculatingSpline,
  hybrid: hybridSpline,
  tension: tensionSpline,
};
const ZIGZAG = [
  [0, 0],
  [4, 1],
  [5, 5],
  [9, 4],
];

/** The family's proven plan through the points. `extras` adds keys to a waypoint, by its index. */
function through(name, points, extras = {}, options = {}) {
  const waypoints = points.map(([x, y], i) => ({ id: `${i}`, x, y, ...extras[i] }));
  const guide = waypoints.map((waypoint, i) => ({
    at: points[i],
    tolerance: 0,
    heading: waypoint.heading,
    stop: waypoint.stop ?? false,
    straight: waypoint.approach !== undefined,
    waypoints: [waypoint],
  }));
  const { around, prove } = setting([straightSpan(points[0], points[0])], { waypoints, ...options });
  const path = FAMILIES[name].through(guide, around);
  const outcome = path && prove(path, name);
  expect(outcome?.error).toBeUndefined();
  return outcome?.plan;
}

describe.each(CUBIC_CURVES)("%s", (name) => {
  const { continuity } = FAMILIES[name];

  test("with nothing in the way it is the method's own spline", () => {
    for (const closed of [false, true]) {
      const points = [...ZIGZAG, [5, -4]];
      expect(through(name, points, {}, { closed }).spans).toEqual(SPLINES[name](points, { closed }));
    }
  });

  test("it tightens into a narrow lane along every leg", () => {
    const shapes = pairsOf(ZIGZAG).flatMap(([a, b]) =>
      [1, -1].map((side) => {
        const heading = bearing(a, b);
        const aside = (p, gap = 0.03) => advance(p, heading + (side * Math.PI) / 2, gap);
        // Each wall is the foot of a wedge, so that no curve gets by outside it.
        return {
          polygon: [aside(advance(a, heading, 0.5)), aside(advance(b, heading, -0.5)), aside(lerp(a, b, 0.5), 1.3)],
        };
      }),
    );
    const plan = through(name, ZIGZAG, {}, { shapes, robot: { radius: 0.01 } });
    expect(plan.spans).not.toEqual(SPLINES[name](ZIGZAG));
    expectSmooth(plan.spans, continuity);
    // A free end has no hook.
    expect(Math.abs(startHeading(plan.spans[0]) - bearing(ZIGZAG[0], ZIGZAG[1]))).toBeLessThan(0.1);
  });

  test("it gives up on a leg that is blocked", () => {
    expect(
      through(
        name,
        ZIGZAG,
        {},
        {
          shapes: [
            {
              polyline: [
                [2, -50],
                [2, 50],
              ],
            },
          ],
        },
      ),
    ).toBeUndefined();
  });

  test("it meets any headings, with no cusp", () => {
    const heading = fc.record({ heading: fc.constantFrom(undefined, 0, 1, Math.PI, -2) });
    fc.assert(
      fc.property(anyWalk, fc.tuple(heading, heading, heading), fc.boolean(), (points, headings, closed) => {
        expectSmooth(through(name, points, headings, { closed }).spans, continuity, closed);
      }),
      { ...SEEDED, numRuns: 12 },
    );
  });

  test("it turns smoothly where the way doubles back", () => {
    expect(
      through(name, [
        [0, 0],
        [4, 0],
        [0, 0],
      ]).length,
    ).toBeLessThan(14);
  });

  test("it turns on the spot at a stop, if the robot can", () => {
    const pivots = (options, stop) =>
      through(name, ZIGZAG, { [stop]: { stop: true } }, options).spans.filter(isPivot).length;
    expect([pivots({}, 1), pivots({ closed: true }, 0), pivots({ closed: true }, 2)]).toEqual([1, 1, 1]);
    expect(pivots({ robot: { minTurnRadius: 0.1 } }, 1)).toBe(0);
  });

  test("an approach stays straight", () => {
    const plan = through(name, ZIGZAG, { 2: { approach: 4 } });
    const approach = plan.spans.slice(plan.waypoints[1].span, plan.waypoints[2].span);
    expect(approach.map((span) => span.points.length)).toEqual(approach.map(() => 2));
  });

  test("one point gives no spans", () => expect(through(name, [[1, 1]]).spans).toEqual([]));
});

test("a waypoint's tensions and the blend reach the methods", () => {
  const extras = { 1: { tension: 3 }, 2: { legTension: 9 } };
  const stations = ZIGZAG.map((at, i) => ({ at, ...extras[i] }));
  expect(through("tension", ZIGZAG, extras).spans).toEqual(tensionSpline(stations));
  const blend = "trigonometric";
  expect(through("hybrid", ZIGZAG, {}, { blend }).spans).toEqual(hybridSpline(ZIGZAG, { blend }));
});
