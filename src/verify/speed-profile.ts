// Verifies a speed profile. It believes only the phases: lengths, curvatures and zones are measured again on the spans.
import { spanLength } from "../geometry/bezier.ts";
import { largestIn } from "../geometry/curvature.ts";
import type { Span } from "../geometry/span.ts";
import { SpanGauge } from "../geometry/span-gauge.ts";
import { hasSmoothLimits, limitsTurning, type Robot } from "../model/robot.ts";
import { restsAfter } from "../timing/cells.ts";
import {
  angularAccelerationOver,
  type Constraint,
  type CurvatureBounds,
  constraintsOn,
  type Motion,
  type Rules,
  SHARPEST,
} from "../timing/constraints.ts";
import {
  accelerationAt,
  accelerationRange,
  entryAcceleration,
  lengthOver,
  type Phase,
  speedAt,
  speedRange,
} from "../timing/kinematics.ts";
import { type Conditions, type SpeedProfile, type TimedCell, turnOver } from "../timing/profile.ts";
import { sectionsOf } from "../timing/zones.ts";
import type { Flaw } from "./flaw.ts";

/** Two ways to one figure differ by up to this share of it, and by up to so many m or m/s. */
const ROUNDING = { share: 1e-6, least: 1e-7 };

const NOT_TURNING = { speed: 0, acceleration: 0 };
const NO_SLOPE = [0, 0] as const;

const exceeds = (value: number, limit: number): boolean => !(value <= limit * (1 + ROUNDING.share) + ROUNDING.least);

const differ = (a: number, b: number): boolean => exceeds(a, b) || exceeds(b, a);

/** The first flaw, or else whether the start is too fast for a speed limit, and the robot brakes to get under it. */
export function verifyProfile(
  spans: readonly Span[],
  profile: SpeedProfile,
  robot: Robot,
  { zones = [], startSpeed = 0, startAcceleration, closed = false }: Conditions,
): Flaw | { readonly tooFast: boolean } {
  const { cells, entrySpeed } = profile;
  if (!closed && exceeds(entrySpeed, Math.abs(startSpeed))) return { what: "starts faster than the robot", span: 0 };
  const first = cells[0]?.phases[0] ?? NOT_TURNING;
  const check = new PhaseCheck(robot, first, closed);
  const given = entryAcceleration(robot, Math.sign(startSpeed) * entrySpeed, startAcceleration ?? 0);
  const isFree = closed || (startAcceleration === undefined && entrySpeed > 0);
  if (!isFree && check.jolts(given)) return { what: "does not start with the robot's acceleration", span: 0 };
  let next = 0;
  for (let index = 0; index < spans.length; index++) {
    const span = spans[index];
    const earliest = next;
    const borders = [0];
    for (; cells[next]?.span === index && cells[next].from === borders.at(-1); next++) borders.push(cells[next].to);
    if (borders.at(-1) !== 1) return { what: "is not timed from end to end", span: index };
    const gauge = new SpanGauge(span);
    const lengths = gauge.lengthsBetween(borders, spanLength(span));
    const sections = sectionsOf(span, zones);
    for (let i = earliest, section = 0; i < next; i++) {
      const { from, to } = cells[i];
      while (section + 1 < sections.length && sections[section].to <= from) section++;
      if (!(from <= to && to <= sections[section].to)) return { what: "is timed across a zone's edge", span: index };
      const slope = limitsTurning(robot) ? gauge.slopeRange(from, to) : NO_SLOPE;
      const curvatures = gauge.curvatureRange(from, to);
      const bend = { curvature: gauge.turningRange(from, to, curvatures), slope, sharpest: largestIn(curvatures) };
      const what = check.through(cells[i], lengths[i - earliest], bend, span.turn ?? 0, sections[section].rules);
      if (what) return { what, span: index };
    }
    if (restsAfter(spans, index, closed) && (exceeds(check.speed, 0) || check.jolts(0)))
      return { what: "does not stop", span: index + 1 };
  }
  if (next < cells.length) return { what: "is timed beyond its end", span: spans.length };
  if (closed && (differ(check.speed, entrySpeed) || check.jolts(first.acceleration)))
    return { what: "changes speed across its seam", span: 0 };
  return { tooFast: check.wasExcused || (!closed && next > 0 && Math.abs(startSpeed) > robot.maxSpeed + 1e-9) };
}

/** Follows the phases one after another, and holds each against every constraint. */
class PhaseCheck {
  speed: number;
  acceleration: number;
  wasExcused = false;
  readonly #robot: Robot;
  readonly #constraints: readonly Constraint[];
  /** The square of the speed that braking hard from the start would have left by here. Nothing above it is excused. */
  #unavoidable: number;
  /** With smooth limits, only the braking that the drive begins with is excused, until it has been eased off. */
  #braking: "hard" | "easing" | "over";

  constructor(robot: Robot, first: Pick<Phase, "speed" | "acceleration">, closed: boolean) {
    this.speed = first.speed;
    this.acceleration = first.acceleration;
    this.#robot = robot;
    this.#constraints = constraintsOn(robot);
    this.#unavoidable = closed ? -Infinity : (first.speed * (1 + ROUNDING.share)) ** 2;
    this.#braking = closed || !hasSmoothLimits(robot) ? "over" : "hard";
  }

  /** Whether a phase could not follow on from here without a jump that `maxJerk` forbids. */
  jolts(acceleration: number): boolean {
    return this.#robot.maxJerk !== undefined && exceeds(Math.abs(acceleration - this.acceleration), 0);
  }

  /** Says what is wrong with a cell of this true length, bend and turn on the spot, if anything is. */
  through(
    cell: TimedCell,
    length: number,
    bend: CurvatureBounds & { sharpest: number },
    turn: number,
    rules: Rules,
  ): string | undefined {
    const robot = this.#robot;
    if (cell.phases.length === 0) return "has malformed phases";
    const curvature = Math.min(SHARPEST, bend.sharpest);
    const turnPerMetre = Math.min(SHARPEST, largestIn(bend.curvature));
    const rampsTurns = robot.maxAngularAcceleration !== undefined;
    let driven = 0;
    let turned = 0;
    let rate = 0;
    for (const phase of cell.phases) {
      const { speed, duration, jerk = 0, turning = NOT_TURNING } = phase;
      if (!(duration >= 0 && duration < Infinity)) return "takes for ever";
      const speeds = speedRange(phase);
      const accelerations = accelerationRange(phase);
      if (differ(speed, this.speed) || exceeds(-speeds[0], 0)) return "has a jump in its speed";
      if (this.jolts(phase.acceleration)) return "has a jump in its acceleration";
      if (rampsTurns && differ(turning.speed, rate)) return "has a jump in its rate of turn";
      const step = lengthOver(phase, duration);
      const end = speedAt(phase, duration);
      this.#unavoidable -= 2 * robot.maxDeceleration * step;
      this.#followBraking(phase);
      rate = speedAt(turning, duration);
      if (exceeds(-Math.min(rate, turning.speed), 0)) return "has malformed phases";
      const motion = {
        speed: speeds[1],
        acceleration: 0,
        curvature,
        turnRate: speeds[1] * turnPerMetre + Math.max(turning.speed, rate),
        jerk: Math.abs(jerk),
        angularAcceleration: rampsTurns
          ? angularAccelerationOver(bend, speeds, accelerations) + Math.abs(turning.acceleration)
          : 0,
        curvatureRate: speeds[1] * Math.min(SHARPEST, largestIn(bend.slope)),
      };
      for (let side = jerk === 0 ? 1 : 0; side < 2; side++) {
        motion.acceleration = accelerations[side];
        const broken = this.#brokenBy(motion, rules, this.#braking !== "over" || end * end <= this.#unavoidable);
        if (broken) return `exceeds the limit on its ${broken.quantity}`;
      }
      this.speed = end;
      this.acceleration = accelerationAt(phase, duration);
      driven += step;
      turned += turnOver(phase, duration);
    }
    if (rampsTurns && exceeds(rate, 0)) return "has a jump in its rate of turn";
    if (differ(turned, Math.abs(turn))) return "is timed over the wrong turn";
    return differ(driven, length) || differ(cell.length, length) ? "is timed over the wrong length" : undefined;
  }

  #brokenBy(motion: Motion, rules: Rules, isExcused: boolean): Constraint | undefined {
    for (const constraint of this.#constraints) {
      const allowed = constraint.allowed(this.#robot, rules);
      if (allowed === Infinity || !exceeds(constraint.demand(motion, this.#robot), allowed)) continue;
      if (!(constraint.excusable && isExcused)) return constraint;
      this.wasExcused = true;
    }
    return undefined;
  }

  #followBraking({ acceleration, jerk = 0 }: Phase): void {
    if (this.#braking === "over") return;
    const { maxJerk = Infinity, maxDeceleration, maxAngularAcceleration } = this.#robot;
    // In a bend, `maxAngularAcceleration` may be what bounds the braking.
    const isHeld = maxAngularAcceleration === undefined ? !exceeds(maxDeceleration, -acceleration) : acceleration < 0;
    if (jerk > 0) this.#braking = acceleration < 0 && !exceeds(maxJerk, jerk) ? "easing" : "over";
    else if (this.#braking === "easing" || (jerk < 0 ? exceeds(maxJerk, -jerk) : !isHeld)) this.#braking = "over";
  }
}
