import type { Robot } from "../model/robot.ts";

/** A robot slower than this, in m/s, is at rest. */
export const REST_SPEED = 0.01;

/** The speed after a length at a constant acceleration, or 0 if the robot has come to rest by then. */
export const speedAfter = (speed: number, acceleration: number, length: number): number =>
  Math.sqrt(Math.max(0, speed * speed + 2 * acceleration * length));

export const brakingDistance = (robot: Robot, speed: number): number => (speed * speed) / (2 * robot.maxDeceleration);

/** How far a robot goes from a pose at this speed, if the answer to that pose tells it to stop. */
export const stoppingDistance = (robot: Robot, speed: number): number =>
  Math.abs(speed) < REST_SPEED ? 0 : Math.abs(speed) * robot.latency + brakingDistance(robot, Math.abs(speed));
