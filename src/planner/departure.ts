// What a robot must do before it is free to choose its way: get away from a wall that it is too near, and brake.
import { circularSpans, poseAlong } from "../curves/conic/circular-spans.ts";
import type { Space } from "../fairing/lay.ts";
import { FULL_TURN, turnBetween } from "../geometry/angle.ts";
import { bearing, type Point } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import { pivotSpan, type Span } from "../geometry/span.ts";
import { speedAfter } from "../motion/limits.ts";
import { isClear } from "../proof/clearance.ts";
import { bodyWidth, type Robot } from "../scenario/robot.ts";
import { SLACK } from "../world/slack.ts";
import { isFree } from "./stations.ts";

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

/** Ways to leave, from the least constrained. */
export function* departuresFrom(
  at: Point,
  heading: number | undefined,
  speed: number,
  setting: Setting,
): Generator<Departure> {
  const start: Departure = { spans: [], escape: 0, at, heading, speed };
  const starts = isFree(setting, at, setting.reach) ? [start] : escapes(start, setting);
  for (const from of starts) {
    if (from.speed >= 0 && from.speed <= setting.robot.maxSpeed * 1.005) yield from;
    if (from.speed !== 0) yield* brakings(from, setting);
  }
}

/** The tightest curvature that can be driven at a speed. */
function tightest(speed: number, { robot, sharpening }: Setting): number {
  const byGrip = robot.maxLateralAcceleration / speed ** 2;
  const byRate = (robot.maxAngularSpeed ?? Infinity) / Math.abs(speed);
  return Math.min(byGrip, byRate, 1 / robot.minTurnRadius) / (1.002 * sharpening);
}

/** The departure, and then an arc of this curvature and length in the gear that the robot is rolling in. */
function extended(from: Departure, curvature: number, length: number, { robot }: Setting): Departure {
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

/** The shares of its speed that the robot may brake to before it steers. */
const SPEED_SHARES = [0.9, 0.6, 0];

const SWERVES = [0.25, -0.25, 0.6, -0.6, 1, -1];

/** Braking straight on, or else on a swerve. A robot that rolls backwards must come to rest. */
function* brakings(from: Departure, setting: Setting): Generator<Departure> {
  const { robot, world, reach } = setting;
  const speed = Math.abs(from.speed);
  const lengthTo = (slower: number) =>
    Math.max(1e-4, (1.001 * (speed ** 2 - slower ** 2)) / (2 * robot.maxDeceleration));
  const isSafe = ({ spans, at }: Departure) =>
    isFree(setting, at, reach) &&
    spans.slice(from.spans.length).every((span) => isClear(world, { radius: reach }, 0, span));
  const targets = from.speed < 0 ? [0] : SPEED_SHARES.map((share) => share * Math.min(speed, robot.maxSpeed / 0.9));
  let stopped = false;
  for (const slower of targets) {
    const straight = extended(from, 0, lengthTo(slower), setting);
    stopped = isSafe(straight);
    if (stopped) yield straight;
  }
  if (stopped && robot.minTurnRadius === 0) return;
  for (const share of SWERVES) {
    const swerve = extended(from, share * tightest(speed, setting), lengthTo(0), setting);
    if (isSafe(swerve)) yield swerve;
  }
}

const DIRECTIONS = 32;
const MOST_ESCAPES = 4;

/** Arcs and straights that reach free floor without coming nearer to anything on the way, the shortest first. */
function escapes(start: Departure, setting: Setting): Departure[] {
  const { world, robot, reach } = setting;
  const near = world.nearest(start.at, start.at);
  if (!near) return [];
  const ranked = (ways: readonly (readonly [Departure, number])[]) =>
    ways
      .map(([from, curvature]) => ({ from, curvature, length: escapeLength(from, curvature, near.distance, setting) }))
      .filter(({ length }) => length < Infinity)
      .sort((p, q) => p.length * (1 + reach * Math.abs(p.curvature)) - q.length * (1 + reach * Math.abs(q.curvature)))
      .slice(0, MOST_ESCAPES)
      .map(({ from, curvature, length }) => extended(from, curvature, length, setting))
      .map((way) => ({ ...way, escape: way.spans.length }));

  const { heading } = start;
  const most = Math.min(tightest(start.speed, setting), 2 / Math.max(reach, bodyWidth(robot) / 5));
  const curvatures = [0, 1, -1, 0.3, -0.3, 0.1, -0.1].map((share) => share * most);
  const ahead = heading === undefined ? [] : ranked(curvatures.map((curvature) => [start, curvature]));
  if (heading !== undefined && (start.speed !== 0 || robot.minTurnRadius > 0)) return ahead;

  const { a, b } = world.capsule(near.id);
  const away = bearing(nearestOnSegment(start.at, a, b), start.at);
  const facing = (along: number): Departure => {
    const turn = heading === undefined ? 0 : turnBetween(heading, along);
    return { ...start, heading: along, spans: turn === 0 ? [] : [pivotSpan(start.at, heading ?? 0, turn)] };
  };
  const all = Array.from({ length: DIRECTIONS }, (_, i) => facing(away + (i * FULL_TURN) / DIRECTIONS));
  return [...ahead, ...ranked(all.map((from) => [from, 0]))];
}

const MOST_STEPS = 120;

/** How far the arc runs until it has room again; Infinity if it comes nearer first. The proof checks between the steps. */
function escapeLength(
  from: Departure,
  curvature: number,
  startDistance: number,
  { world, reach, preferred }: Setting,
): number {
  const travel = (from.heading ?? 0) + (from.speed < 0 ? Math.PI : 0);
  const enough = reach + Math.max(2 * SLACK.waypoint, Math.min(preferred - reach, reach / 10) / 4);
  let last = from.at;
  let length = 0;
  for (let step = 1; step <= MOST_STEPS && length * Math.abs(curvature) < Math.PI; step++) {
    length += (reach * Math.min(step, 40)) / 100;
    const { at } = poseAlong(from.at, travel, curvature, length);
    if ((world.nearest(last, at, reach)?.distance ?? reach) < startDistance - SLACK.weight) break;
    if (world.blocker(at, at, enough) === undefined) return world.solidAt(at) === undefined ? length : Infinity;
    last = at;
  }
  return Infinity;
}
