import { headingAt, pointAt } from "../../src/geometry/bezier.ts";
import { advance } from "../../src/geometry/point.ts";
import { conicSpan, endOf, pivotSpan, startOf, straightSpan } from "../../src/geometry/span.ts";
import { unlimited } from "../../src/model/budget.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { certify } from "../../src/plan/certify.ts";
import { isClear } from "../../src/verify/clearance.ts";
import { World } from "../../src/world/world.ts";

export const UTM = [500_000, 5_400_000];

/**
 * Spans end to end. A move is `{line}`, an arc `{radius, turn}`, which `skew` and `weighting` make another conic,
 * or `{pivot}`. Any may have `reverse` and `stop`. The travel turns about where the gear changes.
 */
export function drive(moves, start = [0, 0], heading = 0.3) {
  let [at, facing] = [start, heading];
  return moves.map(({ line, radius, turn = 0, pivot, skew = 1, weighting = 1, ...flags }) => {
    const travel = facing + (flags.reverse ? Math.PI : 0);
    const leg = radius * Math.tan(Math.abs(turn) / 2);
    const apex = advance(at, travel, leg);
    const bend = () => conicSpan([at, apex, advance(apex, travel + turn, leg * skew)], weighting * Math.cos(turn / 2));
    const span = pivot ? pivotSpan(at, facing, pivot) : line ? straightSpan(at, advance(at, travel, line)) : bend();
    [at, facing] = [endOf(span), facing + (pivot ?? turn)];
    return { ...span, ...flags };
  });
}

/** A post of no size that the span passes `gap` from at `t`: on its left, or on its right if the gap is negative. */
export const postBeside = (span, t: number, gap: number) => ({
  circle: { center: advance(pointAt(span, t), headingAt(span, t) + Math.PI / 2, gap), radius: 0 },
});

/** What a family needs to follow these spans, and the proof of a path that stands in for them. */
export function setting(
  spans,
  { shapes = [], robot: settings = {}, marks = [0, spans.length], closed = false, ...rest } = {},
) {
  const world = new World({ obstacles: shapes.map((shape, i) => ({ id: `post-${i}`, ...shape })) });
  const robot = resolveRobot(settings);
  const waypoints =
    rest.waypoints ??
    marks.map((mark, i) => {
      const [x, y] = spans[mark] ? startOf(spans[mark]) : endOf(spans[mark - 1]);
      return { id: `${i}`, x, y, stop: spans[mark - 1]?.stop, approach: i > 0 ? rest.approach : undefined };
    });
  const around = {
    world,
    closed,
    reach: robot.radius + robot.margin,
    isClear: (span) => isClear(world, robot, robot.margin, span),
    maxCurvature: 1 / robot.minTurnRadius,
    budget: unlimited,
    ...rest,
  };
  const request = { world, robot, waypoints, closed, zones: [], numberOf: (w) => waypoints.indexOf(w), route: true };
  return { path: { spans, marks }, around, prove: (path, curve) => certify(path, { ...request, curve }) };
}
