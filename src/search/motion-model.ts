import { norm, type Point, polylineLength } from "../geometry/point.ts";
import { bodyWidth, outerRadius, type Robot } from "../model/robot.ts";
import { bendLimit, corneringRadius, corneringSpeed, pivotTime } from "../timing/constraints.ts";
import { speedAfter } from "../timing/kinematics.ts";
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
  /** The radii worth trying, from the one that needs no slowing down to the tightest. 0 is a turn on the spot. */
  readonly radii: readonly number[];
  readonly pivots: boolean;
  /** The spacing of floating-point numbers at the waypoints' coordinates. */
  readonly #grain: number;
  readonly #cruise: number;
  readonly #reverseCost: number;
  readonly #lastBend = { curvature: Infinity, speed: 0 };

  constructor(
    robot: Robot,
    sharpening: number,
    waypoints: readonly { readonly at: Point }[],
    easing = 1,
    deceleration = robot.maxDeceleration,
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
    this.#reverseCost = REVERSE_COST * Math.max(1, this.#cruise / (robot.maxReverseSpeed ?? Infinity));
    const widest = Math.max(2 * this.usual, this.radiusFor(this.#cruise));
    const middle = widest > 3 * this.usual ? [Math.sqrt(widest * this.usual)] : [];
    this.radii = [...new Set([widest, ...middle, this.usual, this.tightest, ...(this.pivots ? [0] : [])])];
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

  cost(primitive: Move): number {
    const turn = Math.abs(primitive.turn);
    if (spins(primitive)) return this.#cruise * pivotTime(this.robot, turn) + PIVOT_COST_PER_RADIAN * turn * this.size;
    const driven = Math.abs(primitive.length) * (primitive.length < 0 ? this.#reverseCost : 1);
    if (turn === 0) return driven;
    // On time alone a very sharp turn is nearly free.
    const spike = Math.max(0, Math.log(this.usual * Math.abs(curvatureOf(primitive))));
    return (driven * this.#cruise) / this.#speedOn(primitive) + turn * this.size * (0.1 + spike / 2);
  }

  /** What it costs to go from one primitive to the next. Either is missing where the vehicle rests anyway. */
  joinCost(before: Move | undefined, after: Move | undefined): number {
    const spinning = Number(before !== undefined && spins(before)) + Number(after !== undefined && spins(after));
    const pivot = spinning === 1 ? (PIVOT_COST * this.size) / 2 : 0;
    if (!before || !after || continues(before, after)) return pivot;
    const [from, to] = [this.#lostAt(this.#speedOn(before)), this.#lostAt(this.#speedOn(after))];
    if (before.length * after.length < 0) return GEAR_CHANGE_COST * this.size + 2 * this.#lostAt(0) - from - to;
    return pivot + STEERING_COST * this.size + Math.abs(from - to);
  }

  /** The cost of the primitives and all their joins, with what comes before and after them. */
  costOf(primitives: readonly Move[], before?: Move, after?: Move): number {
    let cost = 0;
    let last = before;
    for (const primitive of primitives) {
      cost += this.joinCost(last, primitive) + this.cost(primitive);
      last = primitive;
    }
    return cost + this.joinCost(last, after);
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

  #speedOn(primitive: Move): number {
    if (spins(primitive)) return 0;
    if (primitive.turn === 0) return this.#cruise;
    // A search asks about the same radius many times in a row.
    const curvature = Math.abs(curvatureOf(primitive));
    const last = this.#lastBend;
    if (Math.abs(curvature - last.curvature) > 1e-12 * curvature) {
      last.curvature = curvature;
      last.speed = Math.min(this.#cruise, corneringSpeed(this.robot, curvature));
    }
    return last.speed;
  }

  /** What one change between cruising and this speed loses. */
  #lostAt(speed: number): number {
    return (this.#cruise - speed) ** 2 * (0.25 / this.robot.maxAcceleration + 0.25 / this.robot.maxDeceleration);
  }
}
