// The one model of how fast a robot may go.
import type { Robot } from "../model/robot.ts";

/** A robot slower than this, in m/s, is at rest. */
export const REST_SPEED = 0.01;

/** The speed that a bend allows by grip and by rate of turn. Nothing excuses exceeding it. */
export function bendLimit(robot: Robot, curvature: number): number {
  const bend = Math.abs(curvature);
  const grip = Math.sqrt(robot.maxLateralAcceleration / bend);
  return robot.maxAngularSpeed ? Math.min(grip, robot.maxAngularSpeed / bend) : grip;
}

/** The highest speed at this curvature. The outer wheel of a differential drive runs 1 + κ·track/2 times as fast as the body. */
export function speedLimit(robot: Robot, curvature: number): number {
  const outerWheel = robot.trackWidth ? 1 + (Math.abs(curvature) * robot.trackWidth) / 2 : 1;
  return Math.min(robot.maxSpeed / outerWheel, bendLimit(robot, curvature));
}

/** The rate of a turn on the spot, in rad/s. */
export const pivotRate = (robot: Robot): number =>
  Math.min(robot.maxAngularSpeed ?? 1, robot.trackWidth ? (2 * robot.maxSpeed) / robot.trackWidth : Infinity);

export const pivotTime = (robot: Robot, turn: number): number => Math.abs(turn) / pivotRate(robot);

/** The speed after a length at a constant acceleration, or 0 if the robot has come to rest by then. */
export const speedAfter = (speed: number, acceleration: number, length: number): number =>
  Math.sqrt(Math.max(0, speed * speed + 2 * acceleration * length));

export const brakingDistance = (robot: Robot, speed: number): number => (speed * speed) / (2 * robot.maxDeceleration);
