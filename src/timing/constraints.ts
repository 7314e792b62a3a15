// Each limit on a robot's motion, stated once, after WPILib's trajectory constraints. Timing plans within them, and
// `certify` and `check` test against them.
import type { Range } from "../geometry/conic-gauge.ts";
import { memoized } from "../geometry/memo.ts";
import { isHolonomic, limitsSteering, type Robot } from "../model/robot.ts";
import { durationOf, type Phase } from "./kinematics.ts";

/** Replaces a curvature, or its slope, that has no bound yet, so that every limit stays above 0 and every time finite. */
export const SHARPEST = 1e24;

/** The robot at one instant. All but the acceleration are sizes, whatever the gear and the side. */
export interface Motion {
  readonly speed: number;
  /** Negative in braking. */
  readonly acceleration: number;
  readonly curvature: number;
  readonly turnRate: number;
  readonly jerk: number;
  readonly angularAcceleration: number;
  readonly curvatureRate: number;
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

/** The highest speed at which the body turns so many radians a metre. Unless it is holonomic, that is the curvature. */
export const turningLimit = ({ maxAngularSpeed = Infinity }: Robot, turning: number): number =>
  maxAngularSpeed / turning || 0;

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
    maxSpeed: (robot, curvature) => (isHolonomic(robot) ? Infinity : turningLimit(robot, curvature)),
    minRadius: (robot, speed) => (isHolonomic(robot) ? 0 : speed / (robot.maxAngularSpeed ?? Infinity)),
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
  {
    name: "maxJerk",
    quantity: "jerk",
    unit: "m/s³",
    allowed: ({ maxJerk = Infinity }) => maxJerk,
    demand: ({ jerk }) => jerk,
  },
  {
    name: "maxAngularAcceleration",
    quantity: "angular acceleration",
    unit: "rad/s²",
    allowed: ({ maxAngularAcceleration = Infinity }) => maxAngularAcceleration,
    demand: ({ angularAcceleration }) => angularAcceleration,
  },
  {
    name: "maxCurvatureRate",
    quantity: "rate of steering",
    unit: "1/m a second",
    allowed: ({ maxCurvatureRate = Infinity }) => maxCurvatureRate,
    demand: ({ curvatureRate }) => curvatureRate,
  },
];

/** No constraint allows less under any other rules. */
const STRICTEST: Rules = { zoneLimit: 0, reverse: true };

/** Those that can hold a robot back. Most robots set few of the limits, and they are asked for very often. */
export const constraintsOn = memoized((robot: Robot) =>
  CONSTRAINTS.filter((constraint) => constraint.allowed(robot, STRICTEST) !== Infinity),
);

/** The highest speed at a curvature that some of the constraints allow. */
function leastSpeedOf(counts: (constraint: Constraint) => boolean) {
  let last: Robot | undefined;
  let limits: NonNullable<Constraint["maxSpeed"]>[] = [];
  return (robot: Robot, curvature: number, rules = NO_RULES): number => {
    if (robot !== last) limits = constraintsOn(robot).flatMap((each) => (counts(each) && each.maxSpeed) || []);
    last = robot;
    let least = Infinity;
    for (let i = 0; i < limits.length; i++) least = Math.min(least, limits[i](robot, Math.abs(curvature), rules));
    return least;
  };
}

export const speedLimit = leastSpeedOf(() => true);

/** The part of the speed limit that nothing excuses exceeding. */
export const bendLimit = leastSpeedOf(({ excusable }) => !excusable);

/** The least radius on which a speed can be held: the inverse of `bendLimit`. It leaves out `minTurnRadius`. */
export const radiusForSpeed = (robot: Robot, speed: number): number =>
  constraintsOn(robot).reduce((most, { minRadius }) => Math.max(most, minRadius?.(robot, Math.abs(speed)) ?? 0), 0);

/** The rate of a turn on the spot, in rad/s. */
export const pivotRate = (robot: Robot): number =>
  CONSTRAINTS.reduce((least, { maxPivotRate }) => Math.min(least, maxPivotRate?.(robot) ?? Infinity), Infinity);

/** A turn on the spot: at an even rate, which is reached and left within `maxAngularAcceleration`. */
export function pivotPhases(robot: Robot, turn: number): Phase[] {
  const { maxAngularAcceleration: effort = Infinity } = robot;
  const rate = Math.min(pivotRate(robot), Math.sqrt(effort * Math.abs(turn)) || Infinity);
  const ramp = rate / effort;
  const phase = (speed: number, acceleration: number, duration: number): Phase => ({
    speed: 0,
    acceleration: 0,
    duration,
    turning: { speed, acceleration },
  });
  const even = phase(rate, 0, Math.max(0, Math.abs(turn) / rate - ramp));
  return ramp > 0 ? [phase(0, effort, ramp), even, phase(rate, -effort, ramp)] : [even];
}

export const pivotTime = (robot: Robot, turn: number): number => durationOf(pivotPhases(robot, turn));

/**
 * Bounds over a part of a path: on how the body turns with each metre, which is the signed curvature unless it is
 * holonomic, and on the slope of that along the path, in 1/m².
 */
export interface CurvatureBounds {
  readonly curvature: Range;
  readonly slope: Range;
}

/** The highest steady speed where the curvature has this slope, using a `share` of `maxAngularAcceleration`. */
export function steeringLimit(robot: Robot, slope: number, share = 1): number {
  const { maxCurvatureRate = Infinity, maxAngularAcceleration = Infinity } = robot;
  const steepness = Math.min(SHARPEST, slope);
  return Math.min(maxCurvatureRate / steepness, Math.sqrt((share * maxAngularAcceleration) / steepness));
}

/** The steepest slope of curvature that can be steered at a steady speed: the inverse of `steeringLimit`. */
export const slopeForSpeed = (
  { maxCurvatureRate = Infinity, maxAngularAcceleration = Infinity }: Robot,
  speed: number,
) => Math.min(maxCurvatureRate / speed, maxAngularAcceleration / (speed * speed));

/** The slope that a bend's curvature κ needs, in κ², to rise and fall again within a turn of about a radian. */
const BEND_SLOPE = 1.5;

/** The speed at which a search may count on taking a bend: steering into it and out of it takes time too. */
export const corneringSpeed = (robot: Robot, curvature: number): number =>
  limitsSteering(robot)
    ? Math.min(speedLimit(robot, curvature), steeringLimit(robot, BEND_SLOPE * curvature * curvature))
    : speedLimit(robot, curvature);

/** The least radius of a bend that can be steered at a speed: 0 with no limit on steering. */
export const steeringRadius = (robot: Robot, speed: number): number =>
  Math.sqrt(BEND_SLOPE / slopeForSpeed(robot, Math.abs(speed)));

export const corneringRadius = (robot: Robot, speed: number): number =>
  Math.max(radiusForSpeed(robot, speed), steeringRadius(robot, speed));

/** The rate of turn is κv, so it changes at κa + κ′v². This bounds the size of that, for any values in these ranges. */
export function angularAccelerationOver(
  { curvature, slope }: CurvatureBounds,
  speed: Range,
  acceleration: Range,
): number {
  const driving = productOf(curvature, acceleration);
  const steering = productOf(slope, [Math.max(0, speed[0]) ** 2, speed[1] ** 2]);
  return Math.max(driving[1] + steering[1], -driving[0] - steering[0]);
}

function productOf(bounds: Range, [least, most]: Range): Range {
  const [low, high] = [Math.max(-SHARPEST, bounds[0]), Math.min(SHARPEST, bounds[1])];
  return [
    Math.min(low * least, low * most, high * least, high * most),
    Math.max(low * least, low * most, high * least, high * most),
  ];
}
