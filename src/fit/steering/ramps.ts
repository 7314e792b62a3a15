// Where a path's curvature changes faster than a robot can steer at speed, and how far that change should be spread.
import { curvatureAt, pointAt, turnOf } from "../../geometry/bezier.ts";
import { distance } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import type { Robot } from "../../model/robot.ts";
import { slopeForSpeed, speedLimit } from "../../timing/constraints.ts";
import type { MeasuredPath } from "../../timing/progress.ts";

export interface Ramp {
  /** Along the path. A steep span has one at each end. */
  readonly along: number;
  /** The smoothing scale that it needs, and the most that its bend can take and keep its shape, in metres. */
  readonly scale: number;
  readonly widest: number;
}

/** The share of what the robot can steer that a ramp is made for. The rest is for changing speed, and for replans. */
const EFFORT = 0.8;

/** The steepest slope that smoothing at a scale h leaves: of a jump Δκ, in Δκ / h, and of a short turn θ, in θ / h². */
const SLOPE = { jump: 1 / 3, turn: 0.12 };

/** A bend that is smoothed over more than this share of its radius is no longer that bend. */
const WIDEST = 0.7;

/** A ramp at the very start has no way before it to spread into, so it needs this many times the scale. */
const AT_THE_START = 2;

/** Parameters on a span. A cubic that eases into an arc is steepest at its very end. */
const SAMPLES = [0, 0.01, 0.25, 0.5, 0.75, 0.99, 1];

function steepestSlope(span: Span, curvatures: readonly number[]): number {
  const points = SAMPLES.map((t) => pointAt(span, t));
  return Math.max(
    ...points.slice(1).map((p, i) => Math.abs(curvatures[i + 1] - curvatures[i]) / distance(points[i], p)),
  );
}

/** The ramps of a path from rest to rest, in order. `entry` is the curvature that a moving robot begins with. */
export function steepRamps(run: MeasuredPath, robot: Robot, entry?: number): Ramp[] {
  const { spans, starts } = run;
  const curvatures = spans.map((span) => SAMPLES.map((t) => curvatureAt(span, t)));
  const turns = spans.map((span) => Math.abs(turnOf(span)));
  const slopeAt = (curvature: number) => EFFORT * slopeForSpeed(robot, speedLimit(robot, curvature));
  const rampAt = (along: number, ends: readonly number[], factor: number): Ramp => {
    const peak = Math.max(...ends.map(Math.abs));
    const slope = slopeAt(peak);
    const reach = Math.min(peak / slope, 2 / peak);
    let [low, high, turn] = [Math.min(...ends), Math.max(...ends), 0];
    for (let i = run.spanAt(along - reach); i < spans.length && starts[i] < along + reach; i++) {
      [low, high] = [Math.min(low, ...curvatures[i]), Math.max(high, ...curvatures[i])];
      turn += turns[i];
    }
    turn = Math.max(turn, factor > 1 ? peak * reach : 0);
    const widest = WIDEST / (peak * Math.min(1, turn));
    const needed = Math.min((SLOPE.jump * (high - low)) / slope, Math.sqrt((SLOPE.turn * turn) / slope));
    return { along, scale: Math.min(factor * needed, widest), widest };
  };
  const ramps = curvatures.flatMap((own, i) => {
    const isSteep = EFFORT * steepestSlope(spans[i], own) > slopeAt(Math.max(...own.map(Math.abs)));
    return isSteep ? [starts[i], starts[i + 1]].map((along) => rampAt(along, own, 1)) : [];
  });
  const jumps = entry !== undefined && Math.abs(entry - curvatures[0][0]) > SAME_CURVATURE;
  return jumps ? [rampAt(0, [entry, curvatures[0][0]], AT_THE_START), ...ramps] : ramps;
}

/** In 1/m: no steering can tell two curvatures apart that are this near. */
export const SAME_CURVATURE = 1e-3;
