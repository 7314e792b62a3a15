// The speeds that a path comes with, against the robot's limits and the zones. These hold at its points only.
import type { CappedSpan, DrivePoint } from "../formats/foreign-path.ts";
import { pointAt } from "../geometry/bezier.ts";
import { distance, type Point } from "../geometry/point.ts";
import { zoneBorders, zoneLimit, zonesNear } from "../motion/zones.ts";
import { formatPoint } from "../planner/failures.ts";
import type { Robot } from "../scenario/robot.ts";
import type { Zone } from "../scenario/scenario.ts";
import type { Bend } from "./bends.ts";
import { figure, type Violation } from "./violation.ts";

/** Speeds in files are rounded, and what follows from them is a difference of such numbers. */
const LEEWAY = 1.02;

const DEMANDS = {
  maxSpeed: ["The speed", "m/s"],
  zone: ["The speed in a zone", "m/s"],
  trackWidth: ["The outer wheel's speed", "m/s"],
  maxAcceleration: ["The acceleration", "m/s²"],
  maxDeceleration: ["The braking", "m/s²"],
  maxLateralAcceleration: ["The sideways acceleration", "m/s²"],
  maxAngularSpeed: ["The rate of turn", "rad/s"],
} as const;

type Demand = readonly [limit: keyof typeof DEMANDS, at: Point, value: number, allowed: number];

function* demandsAt(
  { at }: DrivePoint,
  speed: number,
  curvature: number,
  robot: Robot,
  zones: readonly Zone[],
): Generator<Demand> {
  yield ["maxSpeed", at, speed, robot.maxSpeed];
  yield ["zone", at, speed, zoneLimit(zones, at)];
  yield ["maxLateralAcceleration", at, speed * speed * curvature, robot.maxLateralAcceleration];
  yield ["maxAngularSpeed", at, speed * curvature, robot.maxAngularSpeed ?? Infinity];
  if (robot.trackWidth) yield ["trackWidth", at, speed * (1 + (curvature * robot.trackWidth) / 2), robot.maxSpeed];
}

function accelerationBetween(from: DrivePoint, to: DrivePoint): number {
  if (from.speed === undefined || to.speed === undefined) return 0;
  const [before, after] = [Math.abs(from.speed), Math.abs(to.speed)];
  if (from.time !== undefined && to.time !== undefined)
    return to.time - from.time > 1e-6 ? (after - before) / (to.time - from.time) : 0;
  const length = distance(from.at, to.at);
  return length > 1e-6 ? (after * after - before * before) / (2 * length) : 0;
}

function* demandsOfPoints(
  points: readonly DrivePoint[],
  bends: readonly Bend[],
  robot: Robot,
  zones: readonly Zone[],
): Generator<Demand> {
  const estimates = new Map(bends.map(({ at, curvature }) => [String(at), curvature]));
  for (const [index, point] of points.entries()) {
    if (point.speed)
      yield* demandsAt(
        point,
        Math.abs(point.speed),
        Math.min(1e9, Math.abs(point.curvature ?? estimates.get(String(point.at)) ?? 0)),
        robot,
        zones,
      );
    const acceleration = index > 0 ? accelerationBetween(points[index - 1], point) : 0;
    yield ["maxAcceleration", point.at, acceleration, robot.maxAcceleration];
    yield ["maxDeceleration", point.at, -acceleration, robot.maxDeceleration];
  }
}

/** A vehicle keeps to its own limits, but only its order can tell it of a zone. */
function* demandsOfCaps(spans: readonly CappedSpan[], robot: Robot, zones: readonly Zone[]): Generator<Demand> {
  for (const span of spans) {
    if (span.maxSpeed === undefined) continue;
    const near = zonesNear(zones, span);
    const borders = zoneBorders(near, span);
    for (let i = 1; i < borders.length; i++) {
      const at = pointAt(span, (borders[i - 1] + borders[i]) / 2);
      if (distance(at, pointAt(span, borders[i])) > 1e-6)
        yield ["zone", at, Math.min(span.maxSpeed, robot.maxSpeed), zoneLimit(near, at)];
    }
  }
}

export interface Timed {
  readonly points: readonly DrivePoint[];
  readonly spans: readonly CappedSpan[];
  readonly bends: readonly Bend[];
}

export function speedViolations({ points, spans, bends }: Timed, robot: Robot, zones: readonly Zone[]): Violation[] {
  const worst = new Map<string, Violation>();
  for (const demands of [demandsOfPoints(points, bends, robot, zones), demandsOfCaps(spans, robot, zones)]) {
    for (const [limit, at, value, allowed] of demands) {
      const known = worst.get(limit);
      if (!(value / allowed > (known ? known.value / known.allowed : LEEWAY))) continue;
      const [what, unit] = DEMANDS[limit];
      const message = `${what} is ${figure(value)} ${unit} at ${formatPoint(at)}, and the limit is ${allowed}.`;
      worst.set(limit, { limit, at, value, allowed, message });
    }
  }
  return [...worst.values()];
}
