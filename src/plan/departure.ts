// What a robot must do before it is free to choose its way: get away from a wall that it is too near, and brake.
import type { Point } from "../geometry/point.ts";
import type { Primitive } from "../geometry/sweep.ts";
import type { Robot } from "../model/robot.ts";
import type { Vehicle } from "../search/connect.ts";
import { poseAfter, primitiveFrom } from "../search/primitives.ts";
import type { Space } from "../search/space.ts";
import { isFree } from "../search/space.ts";
import { speedAfter } from "../timing/kinematics.ts";
import { escapes } from "./escapes.ts";

export interface Departure {
  readonly lead: readonly Primitive[];
  /** How many of those are still too near a wall. */
  readonly escaping: number;
  readonly at: Point;
  readonly heading?: number;
  /** The least that the robot can have slowed to by the end. Negative in reverse. */
  readonly speed: number;
}

export interface Setting extends Space, Vehicle {
  readonly robot: Robot;
}

export const tightest = (speed: number, { model }: Setting) =>
  1 / Math.max(model.radiusFor(speed), 1.002 * model.leastRadius);

/** The departure, and then an arc of this curvature and length in the gear that the robot is rolling in. */
export function extended(from: Departure, curvature: number, length: number, { robot }: Setting): Departure {
  const gear = from.speed < 0 ? -1 : 1;
  const arc = primitiveFrom({ at: from.at, heading: from.heading ?? 0 }, gear * length, curvature * length);
  const speed = gear * speedAfter(Math.abs(from.speed), -robot.maxDeceleration, length) || 0;
  return { ...from, ...poseAfter(arc), lead: [...from.lead, arc], speed };
}

/** Ways to leave, from the least constrained. */
export function* departuresFrom(
  at: Point,
  heading: number | undefined,
  speed: number,
  setting: Setting,
): Generator<Departure> {
  const start: Departure = { lead: [], escaping: 0, at, heading, speed };
  const starts = isFree(setting.world, at, setting.inflation) ? [start] : escapes(start, setting);
  for (const from of starts) {
    if (from.speed >= 0 && from.speed <= setting.robot.maxSpeed * 1.005) yield from;
    if (from.speed !== 0) yield* brakings(from, setting);
  }
}

/** The shares of its speed that the robot may brake to before it steers. */
const SPEED_SHARES = [0.9, 0.6, 0];

const SWERVES = [0.25, -0.25, 0.6, -0.6, 1, -1];

/** Braking straight on, or else on a swerve. A robot that rolls backwards must come to rest. */
function* brakings(from: Departure, setting: Setting): Generator<Departure> {
  const { robot, world, inflation } = setting;
  const speed = Math.abs(from.speed);
  const lengthTo = (slower: number) =>
    Math.max(1e-4, (1.001 * (speed ** 2 - slower ** 2)) / (2 * robot.maxDeceleration));
  const isSafe = ({ lead, at }: Departure) => isFree(world, at, inflation) && setting.checker.isClear(lead.slice(-1));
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
