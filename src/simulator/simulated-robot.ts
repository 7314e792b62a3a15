import { type Command, Follower } from "../control/follower.ts";
import { wrapAngle } from "../geometry/angle.ts";
import { advance } from "../geometry/point.ts";
import { isFailure, type PlanResult } from "../model/plan.ts";
import type { Robot } from "../model/robot.ts";
import { type Pose, positionOf, type Zone } from "../model/scenario.ts";
import { radiusForSpeed } from "../timing/constraints.ts";
import type { Imperfections } from "./imperfections.ts";
import { Drift, normal, seededRandom } from "./noise.ts";

/** The controller runs at least this often, in seconds. */
const CONTROL_PERIOD = 0.01;

/** The errors in x, y (metres) and heading (radians), for each metre of noise or jitter. */
const ERROR_SCALES = [1, 1, 0.5];

/** A vehicle that follows plans within its limits. It goes where it is steered, which is not exactly along the path. */
export class SimulatedRobot {
  /** Its limits. They may change as it drives. */
  robot: Robot;
  /** The id of the plan that it drives, or brakes along. */
  following?: number;
  #pose: Pose;
  #follower?: Follower;
  #halting = true;
  readonly #drifts: readonly Drift[];
  readonly #drawJitter: () => number[];
  #jitter = [0, 0, 0];

  constructor(robot: Robot, start: Pose, { noise = 0, jitter = 0, seed = 1 }: Imperfections = {}) {
    const [slow, white] = [seededRandom(seed), seededRandom(~seed)];
    this.robot = robot;
    this.#pose = start;
    this.#drifts = ERROR_SCALES.map((scale) => new Drift(scale * noise, slow));
    this.#drawJitter = () => ERROR_SCALES.map((scale) => scale * jitter * normal(white));
  }

  /** Where it truly is. */
  get pose(): Pose {
    return this.#pose;
  }

  /** At rest, with nothing left to drive. */
  get idle(): boolean {
    return this.#pose.speed === 0 && (this.#halting || this.#follower?.finished !== false);
  }

  /** How far it truly is to the side of its path. */
  get trackingError(): number {
    return this.#follower?.offsetOf(this.#pose) ?? 0;
  }

  /** Where it believes that it is. */
  sense(): Pose {
    const { x, y, heading, speed } = this.#pose;
    const [dx, dy, turn] = this.#drifts.map(({ value }, axis) => value + this.#jitter[axis]);
    return { x: x + dx, y: y + dy, heading: wrapAngle(heading + turn), speed };
  }

  /** Locates itself afresh. It steers by this fix and its odometry until the next. */
  localise(): Pose {
    this.#jitter = this.#drawJitter();
    return this.sense();
  }

  /** Takes a plan. After a failure, or with nowhere to go, it brakes along the path that it had. */
  follow(plan: PlanResult, zones: readonly Zone[] = [], planId?: number): void {
    if (!isFailure(plan)) this.following = planId;
    this.#halting = isFailure(plan) || plan.spans.length === 0;
    if (!isFailure(plan) && !this.#halting) this.#follower = new Follower(plan.spans, this.robot, zones);
  }

  /** Takes the `released` of the latest reply about the plan that it follows. */
  keepTo(released?: number | null): void {
    if (this.#follower && !this.#halting) this.#follower.released = released ?? Infinity;
  }

  /** Lets time pass. A robot that comes to a stop waits out the step, since a stop counts only once a pose shows it. */
  step(dt: number): void {
    const count = Math.ceil(dt / CONTROL_PERIOD - 1e-9);
    const milestone = this.#follower?.milestone;
    for (let i = 0; i < count && !this.idle && this.#follower?.milestone === milestone; i++) {
      const command = this.#follower?.command(this.sense(), dt / count, this.#halting);
      this.#obey(command ?? { speed: 0, curvature: 0 }, dt / count);
    }
  }

  #obey(command: Command, dt: number): void {
    const { heading, speed: before } = this.#pose;
    if ("turnRate" in command) {
      this.#pose = { ...this.#pose, heading: wrapAngle(heading + command.turnRate * dt) };
      return;
    }
    const speed = approach(before, command.speed, this.robot, dt);
    const driven = ((before + speed) / 2) * dt;
    const most = sharpestBend(this.robot, Math.max(Math.abs(before), Math.abs(speed)));
    const turn = driven * Math.max(-most, Math.min(most, command.curvature));
    const chord = turn === 0 ? driven : (driven * Math.sin(turn / 2)) / (turn / 2);
    const [x, y] = advance(positionOf(this.#pose), heading + turn / 2, chord);
    this.#pose = { x, y, heading: wrapAngle(heading + turn), speed };
    for (const drift of this.#drifts) drift.advance(Math.abs(driven));
  }
}

/** The speed after `dt`. A change of gear passes through rest. */
function approach(speed: number, wanted: number, robot: Robot, dt: number): number {
  const gear = Math.sign(speed || wanted);
  const [now, aim] = [gear * speed, Math.max(0, gear * wanted)];
  const next = Math.max(now - robot.maxDeceleration * dt, Math.min(now + robot.maxAcceleration * dt, aim));
  return next === 0 ? 0 : gear * next;
}

const sharpestBend = (robot: Robot, speed: number) => 1 / Math.max(robot.minTurnRadius, radiusForSpeed(robot, speed));
