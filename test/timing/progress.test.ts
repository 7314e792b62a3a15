import { describe, expect, test } from "vitest";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";

const anywhere = { from: 0, to: Infinity, expected: 0, within: 0.25 };
const at = (x, y, heading = 0, speed = 0) => ({ x, y, heading, speed });
const quarter = (start, apex, end) => conicSpan([start, apex, end], Math.SQRT1_2);

describe("locating a robot on a path", () => {
  const bend = new MeasuredPath([straightSpan([0, 0], [4, 0]), quarter([4, 0], [6, 0], [6, 2])]);

  test("gives the distance along straights and arcs", () => {
    expect(bend.locate(at(3.98, 0.2), anywhere).distance).toBeCloseTo(3.98, 9);
    const halfway = at(4 + 2.1 * Math.SQRT1_2, 2 - 2.1 * Math.SQRT1_2, Math.PI / 4);
    expect(bend.locate(halfway, anywhere).distance).toBeCloseTo(4 + Math.PI / 2, 4);
  });

  test("finds none that is too far aside, turned too far, or beyond the stretch", () => {
    expect(bend.locate(at(2, 0.26), anywhere)).toBeUndefined();
    expect(bend.locate(at(2, 0, 0.78), anywhere)).toBeDefined();
    expect(bend.locate(at(2, 0, 0.79), anywhere)).toBeUndefined();
    expect(bend.locate(at(2, 0), { ...anywhere, to: 1.9 })).toBeUndefined();
  });

  test("tells the two ways of a path that doubles back by the heading", () => {
    const course = new MeasuredPath([
      straightSpan([0, 0], [5, 0]),
      pivotSpan([5, 0], 0, Math.PI),
      straightSpan([5, 0], [0, 0]),
    ]);
    expect(course.locate(at(2, 0), anywhere).distance).toBeCloseTo(2);
    expect(course.locate(at(2, 0, Math.PI), anywhere).distance).toBeCloseTo(8);
    expect(course.locate(at(5, 0.01, Math.PI / 2), anywhere)).toMatchObject({ span: 1, t: 0.5, distance: 5 });
    expect(course.locate(at(5, 0, -Math.PI / 2), anywhere)).toBeUndefined();
  });

  test("tells backing up from driving forwards by the gear", () => {
    const course = new MeasuredPath([
      { ...straightSpan([0, 0], [5, 0]), stop: true },
      { ...straightSpan([5, 0], [0, 0]), reverse: true },
    ]);
    expect(course.locate(at(4.5, 0, 0, 0.5), { ...anywhere, expected: 5 }).distance).toBeCloseTo(4.5);
    expect(course.locate(at(4.5, 0, 0, -0.5), { ...anywhere, expected: 5 }).distance).toBeCloseTo(5.5);
  });

  test("tells two passes in one direction by the way driven so far", () => {
    const circle = [
      quarter([2, 0], [3, 0], [3, 1]),
      quarter([3, 1], [3, 2], [2, 2]),
      quarter([2, 2], [1, 2], [1, 1]),
      quarter([1, 1], [1, 0], [2, 0]),
    ];
    const course = new MeasuredPath([straightSpan([0, 0], [2, 0]), ...circle, straightSpan([2, 0], [4, 0])]);
    expect(course.locate(at(2.1, 0.001), { ...anywhere, expected: 2.1 }).span).toBe(1);
    expect(course.locate(at(2.1, 0.005, 0.1), { ...anywhere, expected: 8.4 }).span).toBe(5);
  });
});
