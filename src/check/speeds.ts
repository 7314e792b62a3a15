// The speeds that a path comes with, against the robot's limits and the zones.
import type { CappedSpan, DrivePoint } from "../formats/foreign-path.ts";
import { turnBetween } from "../geometry/angle.ts";
import { pointAt } from "../geometry/bezier.ts";
import { distance, lerp, type Point } from "../geometry/point.ts";
import { type Span, straightSpan } from "../geometry/span.ts";
import { isHolonomic, type Robot } from "../model/robot.ts";
import type { Zone } from "../model/scenario.ts";
import { formatPoint } from "../plan/failures.ts";
import { CONSTRAINTS, type Motion, NO_RULES, type Rules } from "../timing/constraints.ts";
import { sectionsOf, zoneLimit } from "../timing/zones.ts";
import type { CurvatureAtPoint } from "./bends.ts";
import { observeSmoothness } from "./smoothness.ts";
import { figure, type Violation } from "./violation.ts";

/** Speeds in files are rounded, and accelerations are their differences, so a figure may be this many times its limit. */
const LEEWAY = 1.02;

/** What the robot does at a place. Whatever is not known there is 0, which breaks no limit. Some hold only against a zone. */
type Observation = readonly [at: Point, motion: Partial<Motion>, rules?: Rules, only?: "zone"];

/** In 1/m. Stands for a corner, so that the figures stay finite. */
const SHARPEST = 1e9;

const AT_REST: Motion = {
  speed: 0,
  acceleration: 0,
  curvature: 0,
  turnRate: 0,
  jerk: 0,
  angularAcceleration: 0,
  curvatureRate: 0,
};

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

function* observePoints({ points, bends }: Timed, robot: Robot, zones: readonly Zone[]): Generator<Observation> {
  const estimates = new Map(bends.map(({ at, curvature }) => [String(at), curvature]));
  for (const [index, point] of points.entries()) {
    const { at } = point;
    const speed = Math.abs(point.speed ?? 0);
    const curvature = Math.min(SHARPEST, Math.abs(point.curvature ?? estimates.get(String(at)) ?? 0));
    const [up, down] = index > 0 ? effortsBetween(points[index - 1], point, robot) : [0, 0];
    yield [
      at,
      { speed, curvature, turnRate: isHolonomic(robot) ? 0 : speed * curvature, acceleration: up },
      { zoneLimit: zoneLimit(zones, at), reverse: (point.speed ?? 0) < 0 },
    ];
    yield [at, { acceleration: -down }];
  }
}

/** Times are rounded too, perhaps to this many seconds. */
const TICK = 0.01;
/** Over this many seconds, a tick is within the leeway. */
const BASELINE = TICK / (LEEWAY - 1);

/** Whatever speeds a path states, its times show a speed and a rate of turn that the robot must reach. */
function* observeTimes(points: readonly DrivePoint[]): Generator<Observation> {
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
    yield [lerp(from.at, to.at, 0.5), { speed: length / duration, turnRate: Math.abs(turned) / duration }];
    [start, length, turned] = [to, 0, 0];
  }
}

/** Each part of a span that lies in a zone, by its parameters and its middle. */
function partsInZones(span: Span, zones: readonly Zone[]) {
  return sectionsOf(span, zones).flatMap(({ from, to, rules }) => {
    if (rules.zoneLimit === Infinity) return [];
    const at = pointAt(span, (from + to) / 2);
    return distance(at, pointAt(span, to)) > 1e-6 ? { from, to, at, rules } : [];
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
function* observeLines(points: readonly DrivePoint[], robot: Robot, zones: readonly Zone[]): Generator<Observation> {
  for (let i = 1; i < points.length; i++)
    for (const { from, to, at, rules } of partsInZones(straightSpan(points[i - 1].at, points[i].at), zones))
      yield [at, { speed: speedBetween(points[i - 1], points[i], [from, to], robot) }, rules, "zone"];
}

/** A vehicle keeps to its own limits, but only its order can tell it of a zone. */
function* observeCaps(spans: readonly CappedSpan[], robot: Robot, zones: readonly Zone[]): Generator<Observation> {
  for (const span of spans) {
    if (span.maxSpeed === undefined) continue;
    for (const { at, rules } of partsInZones(span, zones))
      yield [at, { speed: Math.min(span.maxSpeed, robot.maxSpeed) }, rules];
  }
}

interface Timed {
  readonly points: readonly DrivePoint[];
  /** The path is the lines between the points, not a curve that they sample. */
  readonly joined: boolean;
  readonly spans: readonly CappedSpan[];
  readonly bends: readonly CurvatureAtPoint[];
}

export function speedViolations(path: Timed, robot: Robot, zones: readonly Zone[]): Violation[] {
  const { points, joined, spans } = path;
  const worst = new Map<string, Violation>();
  const sources: Iterable<Observation>[] = [
    observePoints(path, robot, zones),
    observeTimes(points),
    observeSmoothness(points, robot),
    joined ? observeLines(points, robot, zones) : [],
    observeCaps(spans, robot, zones),
  ];
  for (const observations of sources) {
    for (const [at, seen, rules = NO_RULES, only] of observations) {
      const motion = { ...AT_REST, ...seen };
      for (const constraint of CONSTRAINTS) {
        const { name: limit, quantity, unit } = constraint;
        if (only && only !== limit) continue;
        const [value, allowed] = [constraint.demand(motion, robot), constraint.allowed(robot, rules)];
        const known = worst.get(limit);
        if (!(value / allowed > (known ? known.value / known.allowed : LEEWAY))) continue;
        const message = `The ${quantity} is ${figure(value)} ${unit} at ${formatPoint(at)}, and the limit is ${allowed}.`;
        worst.set(limit, { limit, at, value, allowed, message });
      }
    }
  }
  return [...worst.values()];
}
