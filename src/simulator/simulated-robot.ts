import { PlanFollower } from "../control/follower.ts";
import { approach, clamp, drivenOn, isMoving, type Steering, steer } from "../control/velocity.ts";
import { turnBetween, wrapAngle } from "../geometry/angle.ts";
import { direction, scale } from "../geometry/point.ts";
import { seededRandom } from "../geometry/random.ts";
import type { PlanResult } from "../model/plan.ts";
import { isHolonomic, type Robot } from "../model/robot.ts";
import { groundSpeed, type Pose, type Zone } from "../model/scenario.ts";
import type { Imperfections } from "./imperfections.ts";
import { Drift, normal } from "./noise.ts";

/** By default the controller runs at least this often, in seconds. */
const CONTROL_PERIOD = 0.01;

/** The errors in x, y (metres) and heading (radians), for each metre of noise or jitter. */
const ERROR_SCALES = [1, 1, 0.5];

/** A vehicle that follows plans within its limits. It goes where it is steered, which is not exactly along the path. */
export class SimulatedRobot {
  /** Its limits. They may change as it drives. */
  robot: Robot;
  #pose: Pose;
  #time = 0;
  readonly #period: number;
  readonly #follower: PlanFollower;
  readonly #drifts: readonly Drift[];
  readonly #drawJitter: () => number[];
  #jitter = [0, 0, 0];

  constructor(robot: Robot, start: Pose, imperfections: Imperfections = {}, period = CONTROL_PERIOD) {
    const { noise = 0, jitter = 0, seed = 1 } = imperfections;
    this.#period = period;
    const [slow, white] = [seededRandom(seed), seededRandom(~seed)];
    this.robot = robot;
    this.#pose = start;
    // A replay passes over the time in which nothing happens, so silence means nothing here.
    const options = { period, poseTimeout: Infinity, replyTimeout: Infinity };
    this.#follower = new PlanFollower({ robot, zones: [] }, options);
    this.#drifts = ERROR_SCALES.map((scale) => new Drift(scale * noise, slow));
    this.#drawJitter = () => ERROR_SCALES.map((scale) => scale * jitter * normal(white));
  }

  /** Where it truly is. */
  get pose(): Pose {
    return this.#pose;
  }

  /** The id of the plan that it drives, or brakes along. */
  get following(): number | undefined {
    return this.#follower.following;
  }

  /** At rest, with nothing left to drive. */
  get idle(): boolean {
    return groundSpeed(this.#pose) === 0 && this.#follower.isDone;
  }

  /** How far it truly is to the side of its path. */
  get trackingError(): number {
    return this.#follower.offsetOf(this.#pose);
  }

  /** Where it believes that it is. */
  sense(): Pose {
    const { x, y, heading, ...speeds } = this.#pose;
    const [dx, dy, turn] = this.#drifts.map(({ value }, axis) => value + this.#jitter[axis]);
    return { x: x + dx, y: y + dy, heading: wrapAngle(heading + turn), ...speeds };
  }

  /** Locates itself afresh. It steers by this fix and its odometry until the next. */
  localise(): Pose {
    this.#jitter = this.#drawJitter();
    return this.sense();
  }

  /** Takes a plan. After a failure, or with nowhere to go, it brakes along the path that it had. */
  follow(plan: PlanResult, zones: readonly Zone[] = [], planId?: number): void {
    this.#follower.setting = { robot: this.robot, zones };
    this.#follower.follow({ plan, planId });
  }

  /** Takes the `released` of the latest reply about the plan that it follows. */
  keepTo(released?: number | null): void {
    this.#follower.keepTo(released);
  }

  /** Lets time pass. The follower is told the pose that the planner was last sent, and so waits for that at a stop. */
  step(dt: number): void {
    const count = Math.ceil(dt / this.#period - 1e-9);
    if (!this.idle) this.#follower.locate(this.sense(), this.#time);
    for (let i = 0; i < count && !this.idle; i++) {
      this.#obey(this.#follower.command(this.#time), dt / count);
      this.#time += dt / count;
    }
  }

  #obey(command: Steering, dt: number): void {
    const before = this.#pose;
    this.#pose = (isHolonomic(this.robot) ? slid : rolled)(before, command, this.robot, dt);
    for (const drift of this.#drifts) drift.advance(((groundSpeed(before) + groundSpeed(this.#pose)) / 2) * dt);
  }
}

function rolled(pose: Pose, command: Steering, robot: Robot, dt: number): Pose {
  const speed = approach(pose.speed, command.speed, robot, dt);
  const mean = (pose.speed + speed) / 2;
  const { curvature } = steer(robot, Math.max(Math.abs(pose.speed), Math.abs(speed)), command.curvature);
  const turnRate = mean === 0 ? command.turnRate : mean * curvature;
  return { ...drivenOn(pose, { speed: mean, sideSpeed: 0, turnRate }, dt), speed };
}

/** The travel of a holonomic body bends within its grip, however the body turns. */
function slid(pose: Pose, command: Steering, robot: Robot, dt: number): Pose {
  const [before, { turnRate }] = [groundSpeed(pose), command];
  const size = approach(before, groundSpeed(command), robot, dt);
  const [kept, wanted] = [
    Math.atan2(pose.sideSpeed ?? 0, pose.speed) - turnRate * dt,
    Math.atan2(command.sideSpeed, command.speed),
  ];
  const bend = isMoving(command) ? clamp(turnBetween(kept, wanted), (robot.maxLateralAcceleration * dt) / before) : 0;
  const [[speed, sideSpeed], mean] = [size, (before + size) / 2].map((length) => scale(direction(kept + bend), length));
  return {
    ...drivenOn(pose, { speed: mean[0], sideSpeed: mean[1], turnRate }, dt),
    speed: speed || 0,
    sideSpeed: sideSpeed || 0,
  };
}
