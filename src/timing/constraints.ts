// Each limit on a robot's motion, stated once, after WPILib's trajectory constraints. Timing plans within them, and
// `certify` and `check` test against them.
import type { Robot } from "../model/robot.ts";

/** The robot at one instant. All but the acceleration are sizes, whatever the gear and the side. */
export interface Motion {
  readonly speed: number;
  /** Negative in braking. */
  readonly acceleration: number;
  readonly curvature: number;
  readonly turnRate: number;
}

/** What the site asks of the robot where it is. */
export interface Rules {
  /** The lowest of the zones' limits and the span's own. */
  readonly zoneLimit: number;
  readonly reverse?: boolean;
}

export const NO_RULES: Rules = { zoneLimit: Infinity };

/** A motion is within a constraint if its `demand` is at most what is `allowed`. */
export interface Constraint {
  /** The robot's key, or "zone". */
  readonly name: string;
  readonly quantity: string;
  readonly unit: string;
  /** A robot that starts too fast may exceed it while it brakes as hard as it can. */
  readonly excusable?: boolean;
  allowed(robot: Robot, rules: Rules): number;
  /** Never falls as the speed, the curvature or the rate of turn rises. */
  demand(motion: Motion, robot: Robot): number;
  /** The same limit, solved for what a planner has to choose. */
  maxSpeed?(robot: Robot, curvature: number, rules: Rules): number;
  minRadius?(robot: Robot, speed: number): number;
  maxPivotRate?(robot: Robot): number;
}

const reverseLimit = ({ maxReverseSpeed = Infinity }: Robot, { reverse }: Rules): number =>
  reverse ? maxReverseSpeed : Infinity;

export const CONSTRAINTS: readonly Constraint[] = [
  {
    name: "maxSpeed",
    quantity: "speed",
    unit: "m/s",
    excusable: true,
    allowed: (robot) => robot.maxSpeed,
    demand: ({ speed }) => speed,
    maxSpeed: (robot) => robot.maxSpeed,
  },
  {
    name: "maxReverseSpeed",
    quantity: "speed in reverse",
    unit: "m/s",
    excusable: true,
    allowed: reverseLimit,
    demand: ({ speed }) => speed,
    maxSpeed: (robot, _, rules) => reverseLimit(robot, rules),
  },
  {
    name: "zone",
    quantity: "speed in a zone",
    unit: "m/s",
    excusable: true,
    allowed: (_, { zoneLimit }) => zoneLimit,
    demand: ({ speed }) => speed,
    maxSpeed: (_, __, { zoneLimit }) => zoneLimit,
  },
  {
    name: "maxLateralAcceleration",
    quantity: "sideways acceleration",
    unit: "m/s²",
    allowed: (robot) => robot.maxLateralAcceleration,
    demand: ({ speed, curvature }) => speed * speed * curvature,
    maxSpeed: (robot, curvature) => Math.sqrt(robot.maxLateralAcceleration / curvature),
    minRadius: (robot, speed) => (speed * speed) / robot.maxLateralAcceleration,
  },
  {
    name: "maxAngularSpeed",
    quantity: "rate of turn",
    unit: "rad/s",
    allowed: ({ maxAngularSpeed = Infinity }) => maxAngularSpeed,
    demand: ({ turnRate }) => turnRate,
    maxSpeed: ({ maxAngularSpeed = Infinity }, curvature) => maxAngularSpeed / curvature || 0,
    minRadius: ({ maxAngularSpeed = Infinity }, speed) => speed / maxAngularSpeed,
    maxPivotRate: ({ maxAngularSpeed = 1 }) => maxAngularSpeed,
  },
  {
    name: "trackWidth",
    quantity: "outer wheel's speed",
    unit: "m/s",
    excusable: true,
    allowed: ({ trackWidth, maxSpeed }) => (trackWidth ? maxSpeed : Infinity),
    demand: ({ speed, turnRate }, { trackWidth = 0 }) => speed + (turnRate * trackWidth) / 2,
    maxSpeed: ({ trackWidth, maxSpeed }, curvature) =>
      trackWidth ? maxSpeed / (1 + (curvature * trackWidth) / 2) : Infinity,
    maxPivotRate: ({ trackWidth = 0, maxSpeed }) => (2 * maxSpeed) / trackWidth,
  },
  {
    name: "maxAcceleration",
    quantity: "acceleration",
    unit: "m/s²",
    allowed: (robot) => robot.maxAcceleration,
    demand: ({ acceleration }) => acceleration,
  },
  {
    name: "maxDeceleration",
    quantity: "braking",
    unit: "m/s²",
    allowed: (robot) => robot.maxDeceleration,
    demand: ({ acceleration }) => -acceleration,
  },
];

/** The highest speed at a curvature that these constraints allow. */
function leastSpeedOf(constraints: readonly Constraint[]) {
  const limits = constraints.flatMap(({ maxSpeed }) => maxSpeed ?? []);
  return (robot: Robot, curvature: number, rules = NO_RULES): number => {
    let least = Infinity;
    for (let i = 0; i < limits.length; i++) least = Math.min(least, limits[i](robot, Math.abs(curvature), rules));
    return least;
  };
}

export const speedLimit = leastSpeedOf(CONSTRAINTS);

/** The part of the speed limit that nothing excuses exceeding. */
export const bendLimit = leastSpeedOf(CONSTRAINTS.filter(({ excusable }) => !excusable));

/** The least radius on which a speed can be held: the inverse of `bendLimit`. It leaves out `minTurnRadius`. */
export const radiusForSpeed = (robot: Robot, speed: number): number =>
  CONSTRAINTS.reduce((most, { minRadius }) => Math.max(most, minRadius?.(robot, Math.abs(speed)) ?? 0), 0);

/** The rate of a turn on the spot, in rad/s. */
export const pivotRate = (robot: Robot): number =>
  CONSTRAINTS.reduce((least, { maxPivotRate }) => Math.min(least, maxPivotRate?.(robot) ?? Infinity), Infinity);

export const pivotTime = (robot: Robot, turn: number): number => Math.abs(turn) / pivotRate(robot);
