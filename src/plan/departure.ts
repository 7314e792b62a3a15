// What a robot must do before it is free to choose its way: get away from a wall that it is too near, and brake.
import type { Point } from "../geometry/point.ts";
import { isClear } from "../verify/clearance.ts";
import { escapes } from "./escapes.ts";
import { type Departure, extended, type Setting, tightest } from "./lead-in.ts";
import { isFree } from "./waypoints.ts";

/** Ways to leave, from the least constrained. */
export function* departuresFrom(
  at: Point,
  heading: number | undefined,
  speed: number,
  setting: Setting,
): Generator<Departure> {
  const start: Departure = { spans: [], escape: 0, at, heading, speed };
  const starts = isFree(setting, at, setting.inflation) ? [start] : escapes(start, setting);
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
  const isSafe = ({ spans, at }: Departure) =>
    isFree(setting, at, inflation) &&
    spans.slice(from.spans.length).every((span) => isClear(world, { radius: inflation }, 0, span));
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
