// A path-tracking controller. It sees only the plan and the pose that the robot senses.
import { turnBetween } from "../geometry/angle.ts";
import { cross, direction, dot, subtract } from "../geometry/point.ts";
import { isPivot, type Pivot, type Span } from "../geometry/span.ts";
import { hasSmoothLimits, type Robot } from "../model/robot.ts";
import { type Pose, positionOf, type Zone } from "../model/scenario.ts";
import { restsBetween } from "../timing/cells.ts";
import { pivotRate } from "../timing/constraints.ts";
import { speedAfter } from "../timing/kinematics.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import { MeasuredPath } from "../timing/progress.ts";
import { quickestProfile } from "../timing/quickest.ts";

/** What the controller asks of the drive: a signed speed and the curvature to steer, or a turn on the spot. */
export type Command = { readonly speed: number; readonly curvature: number } | { readonly turnRate: number };

/** The share of its grip and brakes that the robot plans to use. The rest is left for correcting errors. */
const EFFORT = 0.8;

/** An error dies away over about this many seconds of driving, and never over less than this many metres. */
const SETTLING = { seconds: 0.3, metres: 0.08 };

/** A robot at rest this near to the end of a section, in metres, has driven it. */
const CLOSE_ENOUGH = 1e-3;

/** A robot at rest this near to the end of its release, in metres, stays until that is extended. Noise must not move it. */
const HELD_WITHIN = 0.02;

/** In metres. Sums of the same lengths differ by less. */
const ROUNDING = 1e-9;

/** A part of the path from rest to rest, in one gear. */
interface Section {
  readonly course: MeasuredPath;
  /** The highest speed at each place from which all that follows can still be driven. */
  ceiling?: SpeedProfile;
  along: number;
}

export class Follower {
  /** The distance along the path by which the robot must be at rest. A turn on the spot there is not made. */
  released = Infinity;
  readonly #robot: Robot;
  readonly #zones: readonly Zone[];
  readonly #spans: readonly Span[];
  #next = 0;
  /** The seconds for which it has yet to stand still. */
  #waitLeft = 0;
  /** The length of the sections that are done. */
  #driven = 0;
  /** The release at which the robot last came to rest. */
  #heldAt = -Infinity;
  #phase?: Section | { readonly pivot: Pivot; left?: number };

  constructor(spans: readonly Span[], robot: Robot, zones: readonly Zone[]) {
    this.#spans = spans;
    this.#robot = robot;
    this.#zones = zones;
    this.#nextPhase();
  }

  get finished(): boolean {
    return this.#phase === undefined && this.#waitLeft <= 0;
  }

  /** It grows each time that the robot finishes a section or a turn on the spot. */
  get milestone(): number {
    return this.#next;
  }

  /** How far a pose is to the side of the path, where the robot last found itself on it. */
  offsetOf(pose: Pose): number {
    if (!this.#phase || !("course" in this.#phase)) return 0;
    const { course, along } = this.#phase;
    const foot = course.poseAlong(along);
    return Math.abs(cross(direction(foot.heading), subtract(positionOf(pose), positionOf(foot))));
  }

  /** The command for the next `dt` seconds. While `halting`, it brakes along the path. */
  command(pose: Pose, dt: number, halting: boolean): Command {
    const phase = this.#phase;
    if (this.#waitLeft > 0) {
      this.#waitLeft -= dt;
      return { speed: 0, curvature: 0 };
    }
    if (!phase || (halting && pose.speed === 0)) return { speed: 0, curvature: 0 };
    if ("course" in phase) return this.#drive(phase, pose, dt, halting);
    if (pose.speed !== 0 || this.released <= this.#driven + ROUNDING) return { speed: 0, curvature: 0 };
    const { heading, turn } = phase.pivot;
    const expected = phase.left ?? turn;
    const left = expected + turnBetween(pose.heading + expected, heading + turn);
    const most = dt * pivotRate(this.#robot);
    const step = Math.sign(left) * Math.min(most, Math.abs(left));
    phase.left = left - step;
    if (phase.left === 0) this.#nextPhase();
    return { turnRate: step / dt };
  }

  #drive(section: Section, pose: Pose, dt: number, halting: boolean): Command {
    section.ceiling ??= ceilingOf(section.course.spans, this.#robot, this.#zones, pose.speed);
    const { course, ceiling } = section;
    const gear = course.spans[0].reverse ? -1 : 1;
    const speed = Math.abs(pose.speed);
    // Sliding the foot along, rather than seeking the nearest point, keeps to the right pass of a path that crosses itself.
    const seen = course.poseAlong(section.along);
    const away = subtract(positionOf(pose), positionOf(seen));
    const along = Math.max(0, Math.min(course.length, section.along + gear * dot(away, direction(seen.heading))));
    const aside = gear * cross(direction(seen.heading), away);
    const [left, step] = [course.length - along, Math.max(speed * dt, 1e-5)];
    const [here, there] = [along, along + step].map((at) => course.poseAlong(at).heading);
    const turned = turnBetween(here, pose.heading);
    section.along = Math.min(course.length, along + speed * dt);
    if (speed === 0 && left < CLOSE_ENOUGH) {
      this.#driven += course.length;
      this.#nextPhase();
      return { speed: 0, curvature: 0 };
    }

    // The path's own bend, and a critically damped pull back to it.
    const settling = Math.max(SETTLING.metres, SETTLING.seconds * speed, this.#robot.minTurnRadius / 4);
    // Near the end there is no room left to straighten out, so the heading comes first.
    const pull = Math.max(0, Math.min(1, (left / settling - 1) / 3));
    const aim = -pull * Math.atan(aside / (2 * settling));
    const bend = turnBetween(here, there) / step + (2 * (aim - turned)) / settling;
    const reachable = along + (speed + this.#robot.maxAcceleration * dt) * dt;
    const allowed = Math.min(...[along + CLOSE_ENOUGH / 10, reachable].map((at) => speedOn(ceiling, at, course)));
    const creep = speed === 0 || allowed > 0 ? Math.min(left / dt, this.#robot.maxDeceleration * dt) : 0;
    const wanted = Math.max(creep / 4, allowed * Math.max(0.1, Math.cos(turned)));
    const permitted = halting ? 0 : this.#releasedSpeed(along, speed, dt);
    return { speed: gear * Math.min(wanted, permitted), curvature: gear * bend };
  }

  /** The highest speed from which the robot still comes to rest within its release. */
  #releasedSpeed(along: number, speed: number, dt: number): number {
    const room = this.released - this.#driven - along - speed * dt;
    if (speed === 0 && room < HELD_WITHIN) this.#heldAt = this.released;
    if (speed === 0 && this.released <= this.#heldAt) return 0;
    return speedAfter(0, EFFORT * this.#robot.maxDeceleration, room - HELD_WITHIN / 2);
  }

  #nextPhase(): void {
    const [spans, first] = [this.#spans, this.#next++];
    const span = spans[first];
    this.#waitLeft = (first === 0 ? span?.delay : spans[first - 1]?.wait) ?? 0;
    if (!span || isPivot(span)) {
      this.#phase = span && { pivot: span };
      return;
    }
    while (spans[this.#next] && !restsBetween(spans[this.#next - 1], spans[this.#next])) this.#next++;
    const course = new MeasuredPath(spans.slice(first, this.#next));
    this.#phase = { course, along: 0 };
  }
}

const speedOn = (ceiling: SpeedProfile, at: number, course: MeasuredPath): number =>
  at >= course.length ? 0 : Math.abs(ceiling.atDistance(at).speed);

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
