import { norm } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import type { LaneUse } from "./scenario.ts";

/** A robot with every default filled in. */
export interface Robot {
  /** It faces independently of its travel, as on mecanum wheels or swerve modules. */
  readonly drive?: "holonomic";
  readonly radius: number;
  /** The body is this polygon instead of the disc: x forward, origin on the path. */
  readonly footprint?: Ring;
  readonly margin: number;
  readonly preferredMargin: number;
  readonly minTurnRadius: number;
  readonly canReverse: boolean;
  readonly maxSpeed: number;
  /** Without it, `maxSpeed` holds in either gear. */
  readonly maxReverseSpeed?: number;
  readonly maxAcceleration: number;
  readonly maxDeceleration: number;
  readonly maxLateralAcceleration: number;
  readonly maxAngularSpeed?: number;
  readonly maxJerk?: number;
  readonly maxAngularAcceleration?: number;
  /** How fast it steers while it moves, in 1/m a second. */
  readonly maxCurvatureRate?: number;
  readonly trackWidth?: number;
  readonly reachDistance: number;
  readonly arriveDistance: number;
  readonly arriveAngle: number;
  readonly replanDistance: number;
  /** The seconds from measuring a pose to acting on the answer. */
  readonly latency: number;
  /** In place of the scenario's. */
  readonly useLanes?: LaneUse;
  /** The seconds that it waits before it takes a way round that costs more than that. */
  readonly patience: number;
  /** In traffic, a higher one goes first where there is a choice. */
  readonly priority: number;
  /** In traffic, it may be moved out of the way while it has no waypoints left. */
  readonly makesWay: boolean;
}

/** The keys that the user gave. Some defaults follow other keys, so they are filled in only on use. */
export type RobotSettings = Partial<Robot>;

export function resolveRobot(settings: RobotSettings): Robot {
  const { radius = 0, footprint, margin = 0, maxAcceleration = 1 } = settings;
  return {
    drive: settings.drive,
    radius,
    footprint,
    margin,
    preferredMargin: Math.max(margin, settings.preferredMargin ?? margin + bodyWidth({ radius, footprint }) / 10),
    minTurnRadius: settings.minTurnRadius ?? 0,
    canReverse: settings.canReverse ?? false,
    maxSpeed: settings.maxSpeed ?? 1,
    maxReverseSpeed: settings.maxReverseSpeed,
    maxAcceleration,
    maxDeceleration: settings.maxDeceleration ?? maxAcceleration,
    maxLateralAcceleration: settings.maxLateralAcceleration ?? 1,
    maxAngularSpeed: settings.maxAngularSpeed,
    maxJerk: settings.maxJerk,
    maxAngularAcceleration: settings.maxAngularAcceleration,
    maxCurvatureRate: settings.maxCurvatureRate,
    trackWidth: settings.trackWidth,
    reachDistance: settings.reachDistance ?? 0.25,
    arriveDistance: settings.arriveDistance ?? 0.1,
    arriveAngle: settings.arriveAngle ?? 0.1,
    replanDistance: settings.replanDistance ?? 0.25,
    latency: settings.latency ?? 0.3,
    useLanes: settings.useLanes,
    patience: settings.patience ?? 10,
    priority: settings.priority ?? 0,
    makesWay: settings.makesWay ?? false,
  };
}

export const isHolonomic = ({ drive }: RobotSettings): boolean => drive === "holonomic";

/** Whether it has a limit on how quickly the body's turning may change. */
export const limitsTurning = (robot: RobotSettings): boolean =>
  robot.maxAngularAcceleration !== undefined || robot.maxCurvatureRate !== undefined;

/** Whether it has a limit that a jump in the path's curvature would break. */
export const limitsSteering = (robot: RobotSettings): boolean => limitsTurning(robot) && !isHolonomic(robot);

export const hasSmoothLimits = (robot: RobotSettings): boolean => robot.maxJerk !== undefined || limitsTurning(robot);

export type Body = Pick<Robot, "radius" | "footprint">;

export function bodyWidth({ radius, footprint }: Body): number {
  if (!footprint) return 2 * radius;
  const sideways = footprint.map((corner) => corner[1]);
  return sideways.reduce((a, b) => Math.max(a, b)) - sideways.reduce((a, b) => Math.min(a, b));
}

/** The radius of the least disc about the robot's origin that holds its body. */
export const outerRadius = ({ radius, footprint }: Body): number =>
  footprint ? footprint.reduce((most, corner) => Math.max(most, norm(corner)), 0) : radius;
