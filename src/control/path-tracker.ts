// Steers along one plan, a section or a turn on the spot at a time. It is given the robot's true state as far as that is known.
import { turnBetween } from "../geometry/angle.ts";
import { cross, direction, distance, dot, subtract } from "../geometry/point.ts";
import { isPivot, type Pivot, type Span, startOf } from "../geometry/span.ts";
import type { Plan } from "../model/plan.ts";
import { hasSmoothLimits, type Robot } from "../model/robot.ts";
import { positionOf, type Zone } from "../model/scenario.ts";
import { restsBetween } from "../timing/cells.ts";
import { pivotRate } from "../timing/constraints.ts";
import { speedAfter } from "../timing/kinematics.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import { MeasuredPath } from "../timing/progress.ts";
import { quickestProfile } from "../timing/quickest.ts";
import type { Placement } from "../verify/pose.ts";
import { AT_REST, approach, type BodyVelocity, braked, clamp, isMoving, type Steering, steer } from "./velocity.ts";

/** The share of its grip and brakes that the robot plans to use. The rest is left for correcting errors. */
const EFFORT = 0.85;

/** An error dies away over about this many seconds of driving, and never over less than this many metres. */
const SETTLING = { seconds: 0.3, metres: 0.08 };

/** A robot at rest this near to the end of a section, in metres, has driven it. */
const CLOSE_ENOUGH = 2e-3;

/** In m/s. The last millimetres are driven at this, since real motors do not turn for less. */
const CREEP = 0.02;

/** In rad/s², for a robot with no limit of its own. A real one would overshoot a turn that ends at once. */
const PIVOT_BRAKING = 6;

/** A robot at rest this near to the end of its release, in metres, stays until that is extended. Noise must not move it. */
const HELD_WITHIN = 0.02;

/** In metres, or twice `replanDistance` if that is more. A robot so far from its path does not drive back to it unproven. */
const LOST = 0.5;

/** In metres. Sums of the same lengths differ by less. */
const ROUNDING = 1e-9;

/** A part of the path from rest to rest, in one gear. */
interface Section {
  readonly path: MeasuredPath;
  /** The highest speed at each place from which all that follows can still be driven. */
  ceiling?: SpeedProfile;
  along: number;
}

interface Turn {
  readonly pivot: Pivot;
  left: number;
}

export interface ControlStep {
  readonly pose: Placement;
  readonly velocity: BodyVelocity;
  /** The seconds since the last command, and until the next. */
  readonly elapsed: number;
  readonly period: number;
  /** It is to brake along the path. */
  readonly halting: boolean;
}

export class PathTracker {
  /** The distance along the path by which the robot must be at rest. A turn on the spot there is not made. */
  released = Infinity;
  /** The robot has stopped at a waypoint, and stays until this is cleared: a stop counts only once a pose shows it. */
  owesRestingPose = false;
  isLost = false;
  readonly #plan: Plan;
  readonly #robot: Robot;
  readonly #zones: readonly Zone[];
  #next = 0;
  /** The seconds for which it has yet to stand still. */
  #waitLeft = 0;
  /** The length of the sections that are done. */
  #driven = 0;
  /** The release at which the robot last came to rest. */
  #heldAt = -Infinity;
  #phase?: Section | Turn;

  constructor(plan: Plan, robot: Robot, zones: readonly Zone[]) {
    this.#plan = plan;
    this.#robot = robot;
    this.#zones = zones;
    this.#nextPhase();
  }

  get finished(): boolean {
    return this.#phase === undefined && this.#waitLeft <= 0;
  }

  /** Takes up the path at a distance along it. */
  seek(along: number): void {
    [this.#next, this.#driven, this.#phase] = [0, 0, undefined];
    const lengthOf = (phase?: Section | Turn) => (!phase ? Infinity : "path" in phase ? phase.path.length : 0);
    let phase = this.#nextPhase();
    while (this.#driven + lengthOf(phase) < along - ROUNDING) phase = this.#nextPhase();
    if (phase && "path" in phase) phase.along = Math.max(0, along - this.#driven);
    [this.#waitLeft, this.owesRestingPose] = [0, false];
  }

  /** How far a pose is to the side of the path. */
  offsetOf(pose: Placement): number {
    const section = this.#phase;
    return section && "path" in section ? Math.abs(footOf(section.path, section.along, pose).aside) : 0;
  }

  command(step: ControlStep): Steering {
    const [phase, { velocity, elapsed, halting }] = [this.#phase, step];
    const waits = this.#waitLeft > 0 || this.owesRestingPose;
    this.#waitLeft -= elapsed;
    const stands = !phase || waits || (halting && !isMoving(velocity));
    const steering = stands ? undefined : "path" in phase ? this.#drive(phase, step) : this.#turn(phase, step);
    return steering ?? braked(velocity, this.#robot, elapsed);
  }

  #turn(phase: Turn, { pose, velocity, elapsed, period }: ControlStep): Steering | undefined {
    const { pivot } = phase;
    if (this.#strays(distance(positionOf(pose), startOf(pivot))) || isMoving(velocity)) return undefined;
    if (this.released <= this.#driven + ROUNDING) return undefined;
    phase.left += turnBetween(pose.heading + phase.left, pivot.heading + pivot.turn);
    const [way, left] = [Math.sign(phase.left), Math.abs(phase.left)];
    const { maxAngularAcceleration: most } = this.#robot;
    const braking = EFFORT * (most ?? PIVOT_BRAKING);
    const rate = Math.min(
      pivotRate(this.#robot),
      Math.max(0, way * velocity.turnRate) + (most ?? Infinity) * elapsed,
      speedAfter(braking * period, braking, left) - (braking * period) / 2,
    );
    if (rate * period >= left) this.#nextPhase();
    return { ...AT_REST, turnRate: way * Math.min(rate, left / period) };
  }

  #drive(section: Section, { pose, velocity, elapsed, period, halting }: ControlStep): Steering | undefined {
    const [robot, { path }] = [this.#robot, section];
    const gear = path.spans[0].reverse ? -1 : 1;
    const speed = Math.hypot(velocity.speed, velocity.sideSpeed);
    section.ceiling ??= ceilingOf(path.spans, robot, this.#zones, speed);
    const { along, aside, away, foot } = footOf(path, section.along, pose);
    if (this.#strays(away)) return undefined;
    section.along = Math.min(path.length, along + speed * period);
    const left = path.length - along;
    if (speed === 0 && left < CLOSE_ENOUGH) {
      this.#nextPhase();
      return AT_REST;
    }

    const { ceiling } = section;
    const ceilingAt = (at: number) => (at >= path.length ? 0 : Math.abs(ceiling.atDistance(at).speed));
    const reachable = along + (speed + robot.maxAcceleration * period) * period;
    const allowed = Math.min(ceilingAt(along + CLOSE_ENOUGH / 20), ceilingAt(reachable));
    const creep = left < CLOSE_ENOUGH / 2 ? 0 : Math.min(CREEP, robot.maxSpeed / 10, left / period);
    const turned = turnBetween(foot.heading, pose.heading);
    const wanted = Math.max(creep, allowed * Math.max(0.1, Math.cos(turned)));
    const permitted = halting ? 0 : this.#releasedSpeed(along, speed, period);

    // The path's own bend, and a critically damped pull back to it.
    const stride = Math.max(speed * period, 1e-5);
    const settling = Math.max(SETTLING.metres, SETTLING.seconds * speed, robot.minTurnRadius / 4);
    const ahead = path.poseAlong(along + stride);
    const bend = turnBetween(foot.heading, ahead.heading) / stride;
    if (foot.course !== undefined) {
      // A holonomic body heads back to the path directly, and turns on its own.
      const next = approach(speed, Math.min(wanted, permitted), robot, elapsed);
      const slip =
        foot.course + turnBetween(foot.course, ahead.course ?? 0) / 2 - Math.atan(aside / settling) - pose.heading;
      const turnRate = next && clamp(next * bend - turned / SETTLING.seconds, robot.maxAngularSpeed ?? Infinity);
      const mean = slip - (turnRate * period) / 2;
      return next
        ? { speed: next * Math.cos(mean), sideSpeed: next * Math.sin(mean), turnRate, curvature: 0 }
        : AT_REST;
    }
    // Near the end there is no room left to straighten out, so the heading comes first.
    const pull = Math.max(0, Math.min(1, (left / settling - 1) / 3));
    const aim = -pull * Math.atan(aside / (2 * settling));
    const next = approach(velocity.speed, gear * Math.min(wanted, permitted), robot, elapsed);
    return steer(robot, next, gear * (bend + (2 * (aim - turned)) / settling));
  }

  #strays(metres: number): boolean {
    this.isLost = metres > Math.max(LOST, 2 * this.#robot.replanDistance);
    return this.isLost;
  }

  /** The highest speed from which the robot still comes to rest within its release. */
  #releasedSpeed(along: number, speed: number, period: number): number {
    const room = this.released - this.#driven - along - speed * period;
    if (speed === 0 && room < HELD_WITHIN) this.#heldAt = this.released;
    if (speed === 0 && this.released <= this.#heldAt) return 0;
    return speedAfter(0, EFFORT * this.#robot.maxDeceleration, room - HELD_WITHIN / 2);
  }

  #nextPhase(): Section | Turn | undefined {
    const [{ spans, waypoints }, first] = [this.#plan, this.#next++];
    const span = spans[first];
    if (this.#phase && "path" in this.#phase) this.#driven += this.#phase.path.length;
    this.#waitLeft = (first === 0 ? span?.delay : spans[first - 1]?.wait) ?? 0;
    this.owesRestingPose = first > 0 && waypoints.some((mark) => mark.span === first);
    while (span && spans[this.#next] && !restsBetween(spans[this.#next - 1], spans[this.#next])) this.#next++;
    if (!span || isPivot(span)) this.#phase = span && { pivot: span, left: span.turn };
    else this.#phase = { path: new MeasuredPath(spans.slice(first, this.#next)), along: 0 };
    return this.#phase;
  }
}

/** Sliding the foot along, rather than seeking the nearest point, keeps to the right pass of a path that crosses itself. */
function footOf(path: MeasuredPath, from: number, pose: Placement) {
  const gear = path.spans[0].reverse ? -1 : 1;
  for (let along = from, slides = 0; ; slides++) {
    const foot = path.poseAlong(along);
    const [offset, forwards] = [subtract(positionOf(pose), positionOf(foot)), direction(foot.course ?? foot.heading)];
    const nearer = Math.max(0, Math.min(path.length, along + gear * dot(offset, forwards)));
    if (Math.abs(nearer - along) < CLOSE_ENOUGH || slides === 3)
      return {
        along: nearer,
        foot: path.poseAlong(nearer),
        aside: gear * cross(forwards, offset),
        away: Math.hypot(...offset),
      };
    along = nearer;
  }
}

/** The profile of a robot that gathers speed at once is bounded only by what lies ahead. With smooth limits none can. */
function ceilingOf(spans: readonly Span[], robot: Robot, zones: readonly Zone[], startSpeed: number): SpeedProfile {
  const careful = {
    ...robot,
    maxDeceleration: EFFORT * robot.maxDeceleration,
    maxLateralAcceleration: EFFORT * robot.maxLateralAcceleration,
    maxAngularSpeed: robot.maxAngularSpeed && Math.sqrt(EFFORT) * robot.maxAngularSpeed,
  };
  if (hasSmoothLimits(robot)) return quickestProfile(spans, careful, { zones, startSpeed });
  return quickestProfile(spans, { ...careful, maxAcceleration: 1e6 * robot.maxSpeed ** 2 }, { zones });
}
