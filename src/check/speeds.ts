// The speeds that a path comes with, against the robot's limits and the zones.
import type { CappedSpan, DrivePoint } from "../formats/foreign-path.ts";
import { turnBetween } from "../geometry/angle.ts";
import { pointAt } from "../geometry/bezier.ts";
import { distance, lerp, type Point } from "../geometry/point.ts";
import { type Span, straightSpan } from "../geometry/span.ts";
import type { Robot } from "../model/robot.ts";
import type { Zone } from "../model/scenario.ts";
import { formatPoint } from "../plan/failures.ts";
import { zoneBorders, zoneLimit, zonesNear } from "../timing/zones.ts";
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

/** The least speeding up and braking that lead from one point's speed to the next's. */
function effortsBetween(from: DrivePoint, to: DrivePoint, robot: Robot): readonly [up: number, down: number] {
  if (from.speed === undefined || to.speed === undefined) return [0, 0];
  const timed = from.time !== undefined && to.time !== undefined;
  const extent = timed ? to.time - from.time : distance(from.at, to.at);
  if (extent <= 1e-6) return [0, 0];
  const [before, after] = [from.speed, to.speed].map((speed) => (timed ? Math.abs(speed) : speed ** 2 / 2) / extent);
  if (from.speed * to.speed >= 0 || !timed) return [after - before, before - after];
  // A change of gear brakes to rest and sets off again, both in this one step.
  const load = before / robot.maxDeceleration + after / robot.maxAcceleration;
  return [load * robot.maxAcceleration, load * robot.maxDeceleration];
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
    const [up, down] = index > 0 ? effortsBetween(points[index - 1], point, robot) : [0, 0];
    yield ["maxAcceleration", point.at, up, robot.maxAcceleration];
    yield ["maxDeceleration", point.at, down, robot.maxDeceleration];
  }
}

/** Times are rounded too, perhaps to this many seconds. */
const TICK = 0.01;
/** Over this many seconds, a tick is within the leeway. */
const BASELINE = TICK / (LEEWAY - 1);

/** Whatever speeds a path states, its times show a speed and a rate of turn that the robot must reach. */
function* demandsOfTimes(points: readonly DrivePoint[], robot: Robot): Generator<Demand> {
  const timed = points.flatMap(({ at, heading, time }) => (time === undefined ? [] : { at, heading, time }));
  // Some files give every point the same time, which says nothing of speed.
  if (timed.every(({ time }) => time === timed[0].time)) return;
  let [start, length, turned] = [timed[0], 0, 0];
  for (let i = 1; i < timed.length; i++) {
    const [from, to] = [timed[i - 1], timed[i]];
    length += distance(from.at, to.at);
    if (from.heading !== undefined && to.heading !== undefined) turned += turnBetween(from.heading, to.heading);
    const elapsed = to.time - start.time;
    if (elapsed < BASELINE && i < timed.length - 1) continue;
    const duration = elapsed < BASELINE ? elapsed + TICK : elapsed;
    const at = lerp(from.at, to.at, 0.5);
    yield ["maxSpeed", at, length / duration, robot.maxSpeed];
    yield ["maxAngularSpeed", at, Math.abs(turned) / duration, robot.maxAngularSpeed ?? Infinity];
    [start, length, turned] = [to, 0, 0];
  }
}

/** Each part of a span that lies in a zone, by its parameters and its middle. */
function partsInZones(span: Span, zones: readonly Zone[]) {
  const near = zonesNear(zones, span);
  const borders = near.length > 0 ? zoneBorders(near, span) : [];
  return borders.slice(1).flatMap((to, index) => {
    const at = pointAt(span, (borders[index] + to) / 2);
    const limit = zoneLimit(near, at);
    return limit < Infinity && distance(at, pointAt(span, to)) > 1e-6 ? { from: borders[index], to, at, limit } : [];
  });
}

/** The speed on a part of a line: the least that its times allow, else that of an even acceleration. */
function speedBetween(from: DrivePoint, to: DrivePoint, shares: readonly [number, number], robot: Robot): number {
  if (from.time !== undefined && to.time !== undefined) {
    const [whole, share] = [distance(from.at, to.at), shares[1] - shares[0]];
    const spare = to.time - from.time + TICK - ((1 - share) * whole) / robot.maxSpeed;
    return spare > 0 ? (share * whole) / spare : 0;
  }
  if (from.speed === undefined || to.speed === undefined) return 0;
  const [before, after] = [from.speed ** 2, to.speed ** 2];
  return Math.sqrt(Math.max(...shares.map((share) => before + share * (after - before))));
}

/** A zone may lie wholly between two points. */
function* demandsOfLines(points: readonly DrivePoint[], robot: Robot, zones: readonly Zone[]): Generator<Demand> {
  for (let i = 1; i < points.length; i++)
    for (const { from, to, at, limit } of partsInZones(straightSpan(points[i - 1].at, points[i].at), zones))
      yield ["zone", at, speedBetween(points[i - 1], points[i], [from, to], robot), limit];
}

/** A vehicle keeps to its own limits, but only its order can tell it of a zone. */
function* demandsOfCaps(spans: readonly CappedSpan[], robot: Robot, zones: readonly Zone[]): Generator<Demand> {
  for (const span of spans) {
    if (span.maxSpeed === undefined) continue;
    for (const { at, limit } of partsInZones(span, zones))
      yield ["zone", at, Math.min(span.maxSpeed, robot.maxSpeed), limit];
  }
}

export interface Timed {
  readonly points: readonly DrivePoint[];
  /** The path is the lines between the points, not a curve that they sample. */
  readonly joined: boolean;
  readonly spans: readonly CappedSpan[];
  readonly bends: readonly Bend[];
}

export function speedViolations(
  { points, joined, spans, bends }: Timed,
  robot: Robot,
  zones: readonly Zone[],
): Violation[] {
  const worst = new Map<string, Violation>();
  const sources = [
    demandsOfPoints(points, bends, robot, zones),
    demandsOfTimes(points, robot),
    joined ? demandsOfLines(points, robot, zones) : [],
    demandsOfCaps(spans, robot, zones),
  ];
  for (const demands of sources) {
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
