import type { Range } from "../geometry/conic-gauge.ts";
import type { Robot } from "../model/robot.ts";
import { groundSpeed, type Pose } from "../model/scenario.ts";

/** A robot slower than this, in m/s, is at rest. */
export const REST_SPEED = 0.01;

/** A holonomic robot's pose as the planner takes it: with a `course`, and a `speed` along that which is 0 at rest. */
export function travelling({ sideSpeed = 0, ...pose }: Pose): Pose {
  const speed = groundSpeed({ speed: pose.speed, sideSpeed });
  const course = pose.course ?? pose.heading + Math.atan2(sideSpeed, pose.speed);
  return { ...pose, speed: speed < REST_SPEED ? 0 : speed, course };
}

/** The same pose as a message says it: with its speeds ahead and to the left. */
export function inBodyFrame({ course, ...pose }: Pose): Pose {
  if (course === undefined) return pose;
  const slip = course - pose.heading;
  return { ...pose, speed: pose.speed * Math.cos(slip), sideSpeed: pose.speed * Math.sin(slip) };
}

/** A time of constant jerk, from a speed that is a size whatever the gear. With no motion at all, it is a wait. */
export interface Phase {
  readonly speed: number;
  readonly acceleration: number;
  readonly jerk?: number;
  readonly duration: number;
  /** In a turn on the spot: the size of its rate at the start, in rad/s, and how quickly that changes. */
  readonly turning?: { readonly speed: number; readonly acceleration: number };
}

type Start = Pick<Phase, "speed" | "acceleration" | "jerk">;

export const lengthOver = ({ speed, acceleration, jerk = 0 }: Start, elapsed: number): number =>
  (speed + (acceleration / 2 + (jerk * elapsed) / 6) * elapsed) * elapsed;

export const speedAt = ({ speed, acceleration, jerk = 0 }: Start, elapsed: number): number =>
  speed + (acceleration + (jerk * elapsed) / 2) * elapsed;

export const accelerationAt = ({ acceleration, jerk = 0 }: Start, elapsed: number): number =>
  acceleration + jerk * elapsed;

export const lengthOf = (phases: readonly Phase[]): number =>
  phases.reduce((sum, phase) => sum + lengthOver(phase, phase.duration), 0);

export const durationOf = (phases: readonly Phase[]): number => phases.reduce((sum, phase) => sum + phase.duration, 0);

/** The part of a phase between two times into it. */
export const partOf = (phase: Phase, from: number, to: number): Phase => ({
  speed: speedAt(phase, from),
  acceleration: accelerationAt(phase, from),
  jerk: phase.jerk,
  duration: to - from,
});

export function speedRange(phase: Phase): Range {
  const { speed, acceleration, jerk, duration } = phase;
  const steady = jerk ? Math.max(0, Math.min(duration, -acceleration / jerk)) : 0;
  const end = speedAt(phase, duration);
  const extreme = speedAt(phase, steady);
  return [Math.min(speed, end, extreme), Math.max(speed, end, extreme)];
}

export function accelerationRange(phase: Phase): Range {
  const end = accelerationAt(phase, phase.duration);
  return [Math.min(phase.acceleration, end), Math.max(phase.acceleration, end)];
}

/** The speed after a length at a constant acceleration, or 0 if the robot has come to rest by then. */
export const speedAfter = (speed: number, acceleration: number, length: number): number =>
  Math.sqrt(Math.max(0, speed * speed + 2 * acceleration * length));

/** How long a phase takes over a length, and at most its duration. */
export function timeOver(phase: Phase, length: number): number {
  const { speed, acceleration, jerk, duration } = phase;
  if (length <= 0) return 0;
  const whole = lengthOver(phase, duration);
  if (length >= whole) return duration;
  if (!jerk) return (2 * length) / (speed + speedAfter(speed, acceleration, length));
  // Newton's method, kept within a bracket.
  let [low, high, time] = [0, duration, (duration * length) / whole];
  for (let step = 0; step < 60; step++) {
    const over = lengthOver(phase, time) - length;
    if (Math.abs(over) <= 1e-14 * length) break;
    if (over > 0) high = time;
    else low = time;
    const newton = time - over / speedAt(phase, time);
    time = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return time;
}

/** The speed that is left once the acceleration has been ramped to 0. */
export const settledSpeed = ({ speed, acceleration }: Start, jerk: number): number =>
  Math.max(0, speed + (acceleration * Math.abs(acceleration)) / (2 * jerk));

/** The length of a `speedChange` between two steady speeds. */
export function changeLength(from: number, to: number, effort: number, jerk: number): number {
  const gain = Math.abs(to - from);
  return (
    ((from + to) / 2) * (gain * jerk < effort * effort ? 2 * Math.sqrt(gain / jerk) : gain / effort + effort / jerk)
  );
}

/**
 * The quickest change to a steady speed: the acceleration ramps at `jerk` to at most `effort`, holds, and ramps to 0.
 * It is the double S of Biagiotti and Melchiorri, from any acceleration. With an infinite jerk it is one phase.
 */
export function speedChange({ speed, acceleration }: Start, target: number, effort: number, jerk: number): Phase[] {
  const way = target >= settledSpeed({ speed, acceleration }, jerk) ? 1 : -1;
  const [gain, first] = [way * (target - speed), way * acceleration];
  if (jerk === Infinity) return gain > 0 ? [{ speed, acceleration: way * effort, duration: gain / effort }] : [];
  const peak = Math.min(effort, Math.sqrt(Math.max(0, jerk * gain + (first * first) / 2)));
  const [rise, fall] = [Math.abs(peak - first) / jerk, peak / jerk];
  const early = ((first + peak) * rise) / 2;
  const late = (peak * fall) / 2;
  const hold = peak === effort ? (gain - early - late) / peak : 0;
  return [
    { speed, acceleration, jerk: way * Math.sign(peak - first) * jerk, duration: rise },
    { speed: speed + way * early, acceleration: way * peak, duration: hold },
    { speed: target - way * late, acceleration: way * peak, jerk: -way * jerk, duration: fall },
  ].filter(({ duration }) => duration > 0);
}

/**
 * A pose's signed acceleration as that of the size of its speed, and within what the robot can do: no harder than its
 * limits, and no braking that `maxJerk` could not ease off before the robot is at rest.
 */
export function entryAcceleration(robot: Robot, speed: number, acceleration: number): number {
  const { maxAcceleration, maxDeceleration, maxJerk } = robot;
  if (speed === 0 || maxJerk === undefined) return 0;
  const hardest = Math.min(maxDeceleration, Math.sqrt(2 * maxJerk * Math.abs(speed)));
  return Math.max(-hardest, Math.min(maxAcceleration, Math.sign(speed) * acceleration));
}

/** The least distance in which a robot comes to rest on a straight, from a pose's signed speed and acceleration. */
export function brakingDistance(robot: Robot, speed: number, acceleration = 0): number {
  const { maxDeceleration, maxJerk } = robot;
  if (maxJerk === undefined) return (speed * speed) / (2 * maxDeceleration);
  const start = { speed: Math.abs(speed), acceleration: entryAcceleration(robot, speed, acceleration) };
  return lengthOf(speedChange(start, 0, maxDeceleration, maxJerk));
}

/** Braking at one rate from a signed speed, which is how the searches think of it. */
export interface EvenBraking {
  readonly speed: number;
  readonly deceleration: number;
}

/** Under `maxJerk`: from the speed that the robot still rises to, at the rate that ends where its real braking does. */
export function evenBraking(robot: Robot, { speed = 0, acceleration = 0 } = {}): EvenBraking {
  const { maxJerk, maxSpeed, maxDeceleration } = robot;
  if (maxJerk === undefined || speed === 0) return { speed, deceleration: maxDeceleration };
  const start = { speed: Math.abs(speed), acceleration: entryAcceleration(robot, speed, acceleration) };
  const peak = Math.max(start.speed, Math.min(maxSpeed, settledSpeed(start, maxJerk)));
  const deceleration = (peak * peak) / (2 * brakingDistance(robot, speed, acceleration)) || maxDeceleration;
  return { speed: Math.sign(speed) * peak, deceleration };
}

/** How far a robot goes from a pose, if the answer to that pose tells it to stop. */
export function stoppingDistance(robot: Robot, speed: number, acceleration = 0): number {
  if (Math.abs(speed) < REST_SPEED) return 0;
  return Math.abs(speed) * robot.latency + brakingDistance(robot, speed, acceleration);
}
