// The arcs that a robot drives before its path proper begins.
import { circularSpans } from "../curves/conic/circular-spans.ts";
import type { Point } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import type { Robot } from "../model/robot.ts";
import type { Space } from "../smooth/initial-chain.ts";
import { speedAfter } from "../timing/kinematics.ts";

export interface Departure {
  readonly spans: readonly Span[];
  /** How many of the spans are still too near. */
  readonly escape: number;
  readonly at: Point;
  readonly heading?: number;
  /** The least that the robot can have slowed to by the end. Negative in reverse. */
  readonly speed: number;
}

/** What the departures depend on. */
export interface Setting extends Space {
  readonly robot: Robot;
  readonly sharpening: number;
}

/** The tightest curvature that can be driven at a speed. */
export function tightest(speed: number, { robot, sharpening }: Setting): number {
  const byGrip = robot.maxLateralAcceleration / speed ** 2;
  const byRate = (robot.maxAngularSpeed ?? Infinity) / Math.abs(speed);
  return Math.min(byGrip, byRate, 1 / robot.minTurnRadius) / (1.002 * sharpening);
}

/** The departure, and then an arc of this curvature and length in the gear that the robot is rolling in. */
export function extended(from: Departure, curvature: number, length: number, { robot }: Setting): Departure {
  const gear = from.speed < 0 ? -1 : 1;
  const travel = (from.heading ?? 0) + (gear < 0 ? Math.PI : 0);
  const spans = circularSpans(from.at, travel, curvature, length);
  const speed = gear * speedAfter(Math.abs(from.speed), -robot.maxDeceleration, length) || 0;
  const geared =
    gear > 0
      ? spans
      : spans.map((span, i) => ({ ...span, reverse: true, stop: speed === 0 && i === spans.length - 1 }));
  const at = spans[spans.length - 1].points.at(-1) as Point;
  return { ...from, spans: [...from.spans, ...geared], at, heading: (from.heading ?? 0) + curvature * length, speed };
}
