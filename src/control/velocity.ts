// Velocities in the body's frame, and how quickly a drive can change them.
import { wrapAngle } from "../geometry/angle.ts";
import type { Robot } from "../model/robot.ts";
import { radiusForSpeed } from "../timing/constraints.ts";
import type { Placement } from "../verify/pose.ts";

export interface BodyVelocity {
  /** In m/s, negative in reverse. */
  readonly speed: number;
  /** To the left. It is 0 unless the robot is holonomic. */
  readonly sideSpeed: number;
  /** In rad/s, positive to the left. */
  readonly turnRate: number;
}

export interface Steering extends BodyVelocity {
  /** In 1/m: `turnRate` / `speed`, or 0 for a holonomic robot. A car's steering angle is atan(wheelbase × this). */
  readonly curvature: number;
}

export const AT_REST: Steering = { speed: 0, sideSpeed: 0, turnRate: 0, curvature: 0 };

export const isMoving = ({ speed, sideSpeed }: BodyVelocity): boolean => speed !== 0 || sideSpeed !== 0;

export const clamp = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

/** Where a steady velocity leads in so many seconds. */
export function drivenOn({ x, y, heading }: Placement, velocity: BodyVelocity, seconds: number): Placement {
  const half = (velocity.turnRate * seconds) / 2;
  const chord = half === 0 ? seconds : (seconds * Math.sin(half)) / half;
  const [cos, sin] = [Math.cos(heading + half), Math.sin(heading + half)];
  return {
    x: x + chord * (velocity.speed * cos - velocity.sideSpeed * sin),
    y: y + chord * (velocity.speed * sin + velocity.sideSpeed * cos),
    heading: wrapAngle(heading + 2 * half),
  };
}

/** The speed after `dt`. A change of gear passes through rest. */
export function approach(speed: number, wanted: number, robot: Robot, dt: number): number {
  const gear = Math.sign(speed || wanted);
  const [now, aim] = [gear * speed, Math.max(0, gear * wanted)];
  const next = Math.max(now - robot.maxDeceleration * dt, Math.min(now + robot.maxAcceleration * dt, aim));
  return next === 0 ? 0 : gear * next;
}

/** Drives at a speed on a curvature, or on the nearest that the robot can hold. */
export function steer(robot: Robot, speed: number, wanted: number): Steering {
  if (speed === 0) return AT_REST;
  const curvature = clamp(wanted, 1 / Math.max(robot.minTurnRadius, radiusForSpeed(robot, speed)));
  return { speed, sideSpeed: 0, turnRate: speed * curvature, curvature };
}

/** Brakes for `dt`, straight on. */
export function braked({ speed, sideSpeed }: BodyVelocity, robot: Robot, dt: number): Steering {
  const size = Math.hypot(speed, sideSpeed);
  const share = size && approach(size, 0, robot, dt) / size;
  return share ? { ...AT_REST, speed: share * speed, sideSpeed: share * sideSpeed } : AT_REST;
}
