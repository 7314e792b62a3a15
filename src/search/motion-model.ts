import { QUARTER_TURN } from "../geometry/angle.ts";
import { norm, type Point, polylineLength } from "../geometry/point.ts";
import { bodyWidth, outerRadius, type Robot } from "../model/robot.ts";
import { bendLimit, corneringRadius, corneringSpeed, pivotTime } from "../timing/constraints.ts";
import { speedAfter } from "../timing/kinematics.ts";
import { DriveTime, LENGTH_PENALTY } from "./drive-time.ts";
import { continues, curvatureOf, type Move, spins } from "./primitives.ts";

/** What a metre backwards costs, against one forwards. */
export const REVERSE_COST = 1.4;

/** Penalties in body sizes, on top of the time that is lost: fewer stops and changes of steering are easier to follow. */
const GEAR_CHANGE_COST = 1;
const PIVOT_COST = 3;
const PIVOT_COST_PER_RADIAN = 1.3;
const STEERING_COST = 0.03;

/** Turns are this much wider than a speed needs, so that the timing's own rounding never makes the robot brake for them. */
const RADIUS_RESERVE = 1.002;

/** What a robot can do, and what each move costs it. A cost is a time, in metres driven at cruising speed. */
export class MotionModel {
  readonly robot: Robot;
  /** How much sharper than the planned arcs the curve that follows them may bend. */
  readonly sharpening: number;
  /** How much sharper easing makes them where the turning limit and the robot's speed allow it. It only costs time. */
  readonly easing: number;
  /** The even rate at which it brakes from a moving start, in m/s². */
  readonly deceleration: number;
  /** The scale of the robot's manoeuvres, in metres. */
  readonly size: number;
  /** The turning limit for planned arcs: 0 for a robot that can turn on the spot. */
  readonly leastRadius: number;
  /** The least radius worth steering, and the one that a manoeuvre takes where it is free to. */
  readonly tightest: number;
  readonly usual: number;
  /** No turn needs to be wider: it can be driven at full speed, and is not sharp beside the body. */
  readonly fullRadius: number;
  readonly pivots: boolean;
  /** The spacing of floating-point numbers at the waypoints' coordinates. */
  readonly #grain: number;
  readonly #cruise: number;
  readonly #width: number;
  /** No gentler bend slows the robot. */
  readonly #fullSpeedCurvature: number;
  readonly #time: DriveTime;
  readonly #lastBend = { curvature: Infinity, speed: 0 };
  #radii: readonly number[] | undefined;

  constructor(
    robot: Robot,
    sharpening: number,
    waypoints: readonly { readonly at: Point }[],
    easing: number,
    deceleration: number,
  ) {
    const places = waypoints.map(({ at }) => at);
    const legLength = polylineLength(places) / Math.max(1, places.length - 1);
    const width = bodyWidth(robot);
    this.robot = robot;
    this.sharpening = sharpening;
    this.easing = easing;
    this.deceleration = deceleration;
    this.#grain = Number.EPSILON * places.reduce((most, at) => Math.max(most, norm(at)), 10);
    this.pivots = robot.minTurnRadius === 0;
    this.size = Math.max(2 * outerRadius(robot), robot.minTurnRadius / 2) || legLength / 20 || 1;
    // Far from the origin, rounding bends a short arc by more than the proof forgives. Elsewhere it is a hair under
    // the limit, or a half circle of exactly that radius would leave no line between its two arcs.
    this.leastRadius = robot.minTurnRadius * sharpening * (this.#grain > 1e-11 ? 1.001 : 1 - 1e-9);
    this.fullRadius = Math.max(
      easing * this.radiusFor(robot.maxSpeed),
      this.leastRadius,
      4 * (robot.trackWidth ?? 0),
      width / 2,
    );
    this.tightest = this.leastRadius || (width || this.size) / 10;
    this.usual = this.tightest > this.size / 4 ? this.tightest : this.size / 2.5;
    this.#cruise = Math.min(robot.maxSpeed, Math.sqrt(robot.maxAcceleration * Math.max(legLength, this.size)));
    this.#width = width;
    const gentle = (easing * sharpening) / this.fullRadius;
    this.#fullSpeedCurvature = corneringSpeed(robot, gentle) === robot.maxSpeed ? gentle : 0;
    this.#time = new DriveTime(robot, this.#cruise);
  }

  /** The radii worth trying, from the one that needs no slowing down to the tightest. 0 is a turn on the spot. */
  get radii(): readonly number[] {
    if (this.#radii) return this.#radii;
    const widest = Math.max(2 * this.usual, this.radiusFor(this.#cruise));
    const middle = widest > 3 * this.usual ? [Math.sqrt(widest * this.usual)] : [];
    this.#radii = [...new Set([widest, ...middle, this.usual, this.tightest, ...(this.pivots ? [0] : [])])];
    return this.#radii;
  }

  /** The least radius that can be steered at this speed. */
  radiusFor(speed: number): number {
    return RADIUS_RESERVE * this.sharpening * corneringRadius(this.robot, speed);
  }

  /** The length in which it brakes from this speed to rest. */
  brakingLength(speed: number): number {
    return (speed * speed) / (2 * this.deceleration);
  }

  /** Whether a primitive is long enough to keep its direction, and to keep within the turning limit, once its points are rounded. */
  survivesRounding({ length, turn }: Move): boolean {
    if (length === 0) return true;
    const sharpest = Math.abs(turn / length) + (turn === 0 ? 0 : (16 * this.#grain) / (length * length));
    return Math.abs(length) > 1e4 * this.#grain + 1e-6 && sharpest * this.robot.minTurnRadius <= 1 + 5e-7;
  }

  /** The speed on an arc, once the curve that follows it has sharpened it. */
  speedOn(radius: number, easing = this.easing): number {
    const last = this.#lastBend;
    const curvature = (easing * this.sharpening) / radius;
    if (curvature <= this.#fullSpeedCurvature) return this.robot.maxSpeed;
    // A search asks about the same radius many times in a row.
    if (Math.abs(curvature - last.curvature) > 1e-12 * curvature) {
      last.curvature = curvature;
      last.speed = corneringSpeed(this.robot, curvature);
    }
    return last.speed;
  }

  /**
   * In seconds, for each quarter turn. The time that a turn takes goes to 0 with its radius, so time alone would make a
   * curvature spike of every bend.
   */
  spikePenalty(radius: number, legLength: number): number {
    const gentle = Math.min(this.fullRadius / (3 * this.easing), legLength / 4);
    if (radius >= gentle) return 0;
    const { maxLateralAcceleration, maxSpeed } = this.robot;
    const seconds = Math.max(Math.sqrt(gentle / maxLateralAcceleration), Math.min(this.#width, 6 * gentle) / maxSpeed);
    return seconds * Math.log(gentle / radius);
  }

  /** The cost of the moves and all their joins, with what comes just before and after them if the robot drives on. */
  costOf(moves: readonly Move[], before?: Move, after?: Move): number {
    const time = this.#time;
    let seconds = 0;
    let penalties = 0;
    let last = before;
    if (before) time.add(0, this.#limitOn(before));
    for (const move of moves) {
      const turn = Math.abs(move.turn);
      const length = Math.abs(move.length);
      penalties += this.#join(last, move);
      time.add(length, this.#limitOn(move));
      if (spins(move)) {
        seconds += pivotTime(this.robot, turn);
        penalties += PIVOT_COST_PER_RADIAN * turn * this.size;
      } else if (turn > 0) seconds += (turn / QUARTER_TURN) * this.spikePenalty(length / turn, 4 * this.usual);
      if (move.length < 0) penalties += (REVERSE_COST - 1) * length;
      last = move;
    }
    penalties += this.#join(last, after);
    if (after) time.add(0, this.#limitOn(after));
    return penalties + ((seconds + time.take()) * this.#cruise) / (1 + LENGTH_PENALTY);
  }

  /**
   * The signed speed that is left after the primitives, braking all the way from `speed`.
   * It is NaN if they bend too sharply for it, or change gear before it is gone, or reverse without need or leave.
   */
  speedLeft(speed: number, primitives: readonly Move[]): number {
    const { robot } = this;
    let left = speed;
    for (const primitive of primitives) {
      if (left === 0) {
        if (primitive.length < 0 && !robot.canReverse) return Number.NaN;
        continue;
      }
      const limit = bendLimit(robot, curvatureOf(primitive) * this.sharpening);
      if (!(primitive.length * left > 0 && Math.abs(left) <= limit)) return Number.NaN;
      left = Math.sign(left) * speedAfter(left, -this.deceleration, Math.abs(primitive.length));
    }
    return left;
  }

  canDrive(speed: number, moves: readonly Move[], mustRest: boolean): boolean {
    const left = this.speedLeft(speed, moves);
    return mustRest ? left === 0 : !Number.isNaN(left);
  }

  #limitOn({ length, turn }: Move): number {
    if (length === 0) return 0;
    const limit = Math.min(this.#cruise, length < 0 ? (this.robot.maxReverseSpeed ?? Infinity) : Infinity);
    return turn === 0 ? limit : Math.min(limit, this.speedOn(Math.abs(length / turn)));
  }

  /** Adds the stop that a change of gear takes, and returns the penalty for going from one move to the next. */
  #join(before: Move | undefined, after: Move | undefined): number {
    const spinning = Number(before !== undefined && spins(before)) + Number(after !== undefined && spins(after));
    const pivot = spinning === 1 ? (PIVOT_COST * this.size) / 2 : 0;
    if (!before || !after || continues(before, after)) return pivot;
    if (before.length * after.length >= 0) return pivot + STEERING_COST * this.size;
    this.#time.add(0, 0);
    return GEAR_CHANGE_COST * this.size;
  }
}
