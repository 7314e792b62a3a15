import { type Command, Follower } from "../control/follower.ts";
import { wrapAngle } from "../geometry/angle.ts";
import { advance } from "../geometry/point.ts";
import { isFailure, type PlanResult } from "../model/plan.ts";
import type { Robot } from "../model/robot.ts";
import { type Pose, positionOf, type Zone } from "../model/scenario.ts";
import { Drift, seededRandom } from "./noise.ts";

export interface NoiseOptions {
  /** The standard deviation, in metres, of the error in the position that the robot senses. */
  readonly noise?: number;
  readonly seed?: number;
}

/** The controller runs at least this often, in seconds. */
const CONTROL_PERIOD = 0.01;

/** The error in the sensed heading, in radians, for each metre of error in the position. */
const HEADING_NOISE = 0.5;

/** A vehicle that follows plans within its limits. It goes where it is steered, which is not exactly along the path. */
export class SimulatedRobot {
  /** Its limits. They may change as it drives. */
  robot: Robot;
  /** How many metres it has driven. */
  odometer = 0;
  #pose: Pose;
  #follower?: Follower;
  #halting = true;
  readonly #drifts: readonly Drift[];

  constructor(robot: Robot, start: Pose, { noise = 0, seed = 1 }: NoiseOptions = {}) {
    const random = seededRandom(seed);
    this.robot = robot;
    this.#pose = start;
    this.#drifts = [noise, noise, HEADING_NOISE * noise].map((deviation) => new Drift(deviation, random));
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
    const [dx, dy, turn] = this.#drifts;
    return { x: x + dx.value, y: y + dy.value, heading: wrapAngle(heading + turn.value), speed };
  }

  /** Takes a plan. After a failure, or with nowhere to go, it brakes along the path that it had. */
  follow(plan: PlanResult, zones: readonly Zone[] = []): void {
    this.#halting = isFailure(plan) || plan.spans.length === 0;
    if (!isFailure(plan) && !this.#halting) this.#follower = new Follower(plan.spans, this.robot, zones);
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
    this.odometer += Math.abs(driven);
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

const sharpestBend = ({ minTurnRadius, maxLateralAcceleration, maxAngularSpeed = Infinity }: Robot, speed: number) =>
  Math.min(1 / minTurnRadius, maxLateralAcceleration / speed ** 2, maxAngularSpeed / speed);
