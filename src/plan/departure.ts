// What a disc must do before it is free to choose its way: get away from a wall that it is too near, and brake.
import type { Primitive } from "../geometry/sweep.ts";
import type { Vehicle } from "../search/connect.ts";
import { escapesFrom } from "../search/escape.ts";
import { type OpenPose, poseAfter, primitiveFrom } from "../search/primitives.ts";
import { isFree, type Space } from "../search/space.ts";
import { speedAfter } from "../timing/kinematics.ts";

export interface Departure extends OpenPose {
  readonly lead: readonly Primitive[];
  /** How many of those are still too near a wall. */
  readonly escaping: number;
  /** The least that the robot can have slowed to by the end. Negative in reverse. */
  readonly speed: number;
}

export type Setting = Space & Vehicle;

/** Each costs a whole plan. */
const MOST_ESCAPES = 4;

/** The shares of its speed that the robot may brake to before it steers. */
const SPEED_SHARES = [0.9, 0.6, 0];

/** The shares of the sharpest curvature for its speed on which it may brake, positive to the left. */
const SWERVES = [0.25, -0.25, 0.6, -0.6, 1, -1];

/** Ways to leave, from the least constrained. */
export function* departuresFrom({ at, heading }: OpenPose, speed: number, setting: Setting): Generator<Departure> {
  const isTooNear = !isFree(setting.world, at, setting.inflation);
  let count = 0;
  for (const start of isTooNear ? escapesFrom(setting, { at, heading }, speed) : [{ at, heading, speed, lead: [] }]) {
    const from = { escaping: start.lead.length, ...start };
    if (from.speed >= 0 && from.speed <= setting.model.robot.maxSpeed * 1.005) yield from;
    if (from.speed !== 0) yield* brakings(from, setting);
    if (++count === MOST_ESCAPES) return;
  }
}

/** Braking straight on, or else on a swerve. A robot that rolls backwards must come to rest. */
function* brakings(from: Departure, { model, checker, world, inflation }: Setting): Generator<Departure> {
  const { robot } = model;
  const [gear, speed] = [Math.sign(from.speed), Math.abs(from.speed)];
  const braking = (slower: number, curvature: number): Departure | undefined => {
    const length = Math.max(1e-4, 1.001 * (model.brakingLength(speed) - model.brakingLength(slower)));
    const arc = primitiveFrom({ at: from.at, heading: from.heading ?? 0 }, gear * length, curvature * length);
    const end = poseAfter(arc);
    if (!isFree(world, end.at, inflation) || !checker.isClear([arc])) return undefined;
    return {
      ...from,
      ...end,
      lead: [...from.lead, arc],
      speed: gear * speedAfter(speed, -model.deceleration, length) || 0,
    };
  };
  let straight: Departure | undefined;
  for (const share of gear < 0 ? [0] : SPEED_SHARES) {
    straight = braking(share * Math.min(speed, robot.maxSpeed / SPEED_SHARES[0]), 0);
    if (straight) yield straight;
  }
  if (straight && model.pivots) return;
  for (const share of SWERVES) {
    const swerve = braking(0, share / Math.max(model.radiusFor(speed), 1.002 * model.leastRadius));
    if (swerve) yield swerve;
  }
}
