import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAMILIES } from "../../src/curves/families.ts";
import { curvatureAt } from "../../src/geometry/bezier.ts";
import { isPivot, startOf } from "../../src/geometry/span.ts";
import { drive, postBeside, setting, UTM } from "../support/conic-paths.ts";
import { CUBIC_CURVES, expectClose, expectSmooth } from "../support/curves.ts";
import { between, SEEDED, steps } from "../support/spans.ts";

const RADIUS = 0.25;
const GRAZE = RADIUS + 4e-7;

const sided = (size) => fc.tuple(size, fc.constantFrom(1, -1)).map(([value, sign]) => value * sign);
const decades = (low, high) => between(low, high).map((power) => 10 ** power);
const anyLine = fc.record({ line: decades(-2, 1) });
const movesOf = (bend) => fc.array(fc.oneof(anyLine, bend, bend), { minLength: 1, maxLength: 5 });
const anyArc = fc.record({ radius: between(0.3, 3), turn: sided(between(0.05, 1.57)) });
const FEW = { ...SEEDED, numRuns: 12 };

describe.each(CUBIC_CURVES)("%s", (name) => {
  const family = FAMILIES[name];

  /** The conic path and the family's, both proven. */
  function follow(spans, options = {}) {
    const { path, around, prove } = setting(spans, { robot: { radius: RADIUS }, ...options });
    const conic = prove(path, "conic").plan;
    fc.pre(conic !== undefined);
    const outcome = prove(family.follow(path, around), name);
    expect(outcome.error).toBeUndefined();
    return { conic, plan: outcome.plan };
  }

  test("along arcs it is nearly as quick, and no sharper than it says", () => {
    fc.assert(
      fc.property(movesOf(anyArc), (moves) => {
        const { conic, plan } = follow(drive(moves));
        expectSmooth(plan.spans, family.continuity);
        expect(plan.maxCurvature).toBeLessThanOrEqual(1.006 * family.sharpening * conic.maxCurvature);
        expect(plan.duration).toBeLessThan(1.03 * conic.duration);
      }),
      FEW,
    );
  });

  test("it clears posts that the arcs graze, inside or outside", () => {
    fc.assert(
      fc.property(movesOf(anyArc), between(0, 1), sided(fc.constant(GRAZE)), (moves, t, gap) => {
        const spans = drive(moves);
        const { plan } = follow(spans, { shapes: spans.map((span) => postBeside(span, t, gap)) });
        expect(plan.clearance).toBeGreaterThanOrEqual(0);
      }),
      FEW,
    );
  });

  test("far from the origin it follows radii from a millimetre to 10 km", () => {
    const bend = fc.record({ radius: decades(-3, 4), turn: sided(decades(-3, 0.19)) });
    fc.assert(
      fc.property(movesOf(bend), (moves) => {
        const { conic, plan } = follow(drive(moves, UTM));
        expectClose(plan.length / conic.length, 1, 0.01);
      }),
      FEW,
    );
  });

  test("it keeps to the shape of ellipses and hyperbolas", () => {
    const bend = fc.record({
      radius: between(0.3, 3),
      turn: sided(between(0.1, 2.5)),
      skew: decades(-1, 1),
      weighting: decades(-0.7, 1.3),
    });
    fc.assert(
      fc.property(movesOf(bend), (moves) => {
        const { conic, plan } = follow(drive(moves));
        expectClose(plan.length / conic.length, 1, 0.02);
        expect(plan.maxCurvature).toBeLessThanOrEqual(1.03 * family.sharpening * conic.maxCurvature);
      }),
      FEW,
    );
  });

  test("a bend of a millimetre, far from the origin, keeps to a turning limit", () => {
    const robot = { radius: RADIUS, minTurnRadius: 0.7 };
    const { plan } = follow(drive([{ line: 2 }, { radius: 1, turn: 1e-3 }, { line: 2 }], UTM), { robot });
    expect(plan.maxCurvature).toBeLessThan(1);
  });

  test("spreading such a bend leaves an approach straight", () => {
    const spans = drive([{ line: 2 }, { radius: 1, turn: 1e-3 }, { line: 2 }], UTM);
    const { plan } = follow(spans, { approach: 2 });
    expect(plan.spans.at(-1).points).toEqual(spans[2].points);
  });

  test("marks, stops, gears and turns on the spot stay where they are", () => {
    const arc = { radius: 1, turn: 1 };
    const spans = drive([
      arc,
      { ...arc, stop: true },
      { ...arc, reverse: true },
      { line: 1, reverse: true, stop: true },
      { pivot: 2 },
      arc,
    ]);
    const { plan } = follow(spans, { marks: [0, 1, 2, 6], robot: { radius: RADIUS, canReverse: true } });
    expectSmooth(plan.spans, family.continuity);
    expect(plan.waypoints.slice(0, 3).map((mark) => startOf(plan.spans[mark.span]))).toEqual(
      spans.slice(0, 3).map(startOf),
    );
    expect([plan.spans.filter((span) => span.stop).length, plan.spans.filter(isPivot).length]).toEqual([2, 1]);
    expectClose(curvatureAt(plan.spans[0], 0), 1, 1e-6);
  });

  test("a lap is smooth across its seam", () => {
    const quarter = { radius: 1, turn: Math.PI / 2 };
    const open = drive([{ line: 3 }, quarter, quarter, { line: 3 }, quarter, quarter]);
    const spans = open.with(5, { ...open[5], points: open[5].points.with(2, [0, 0]) });
    expectSmooth(follow(spans, { closed: true, marks: [0, 3] }).plan.spans, family.continuity, true);
  });

  test("from a start that is too near a wall it comes no nearer", () => {
    const spans = drive([{ radius: 0.5, turn: 1.2 }, { line: 2 }], [0, 0], 0);
    const shapes = [
      {
        polyline: [
          [-1, -0.1],
          [3, -0.1],
        ],
      },
    ];
    const { path, around, prove } = setting(spans, { shapes, robot: { radius: RADIUS } });
    const { plan } = prove(family.follow({ ...path, escape: 1 }, around), name);
    expectClose(plan.clearance, 0.1 - RADIUS, 1e-3);
  });

  test("it gives away little of the room that fairing kept", () => {
    const spans = drive([{ line: 5 }, { radius: 100, turn: 0.5 }, { line: 5 }]);
    const shapes = [0.1, 0.2, 0.3, 0.5].map((t) => postBeside(spans[1], t, -2 * RADIUS));
    expect(follow(spans, { shapes }).plan.clearance).toBeGreaterThan(0.9 * RADIUS);
  });

  test("where the conic path itself is blocked it still ends, and the proof refuses", () => {
    const spans = drive([{ line: 1 }, { radius: 1, turn: 1.5 }]);
    const { path, around, prove } = setting(spans, {
      shapes: [postBeside(spans[1], 0.5, 0.1)],
      robot: { radius: RADIUS },
    });
    expect(prove(family.follow(path, around), name).error.obstacle).toBe("post-0");
  });
});

test.each(["osculating", "hybrid", "tension"])("%s steers from a straight into an arc without sawing", (name) => {
  for (const turn of [0.1, 0.7, 1.5]) {
    const { path, around } = setting(drive([{ line: 1 }, { radius: 1, turn }, { line: 1 }]), {});
    const curvatures = FAMILIES[name]
      .follow(path, around)
      .spans.flatMap((span) => steps(32).map((t) => curvatureAt(span, t)));
    const rise = curvatures.slice(
      0,
      curvatures.findIndex((curvature) => curvature >= 1),
    );
    const dips = rise.map((curvature, i) => Math.max(...rise.slice(0, i + 1)) - curvature);
    expect(rise.at(-1)).toBeGreaterThan(0.8);
    expect(Math.max(...dips)).toBeLessThan(0.12);
  }
});
