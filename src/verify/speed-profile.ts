// Verifies a speed profile. It believes only the phases: lengths, curvatures and zones are measured again on the spans.
import { spanLength } from "../geometry/bezier.ts";
import { largestIn } from "../geometry/curvature.ts";
import type { Span } from "../geometry/span.ts";
import { SpanGauge } from "../geometry/span-gauge.ts";
import type { Robot } from "../model/robot.ts";
import { restsAfter, SHARPEST } from "../timing/cells.ts";
import { CONSTRAINTS, type Rules } from "../timing/constraints.ts";
import { type Conditions, lengthOver, type SpeedProfile, type TimedCell } from "../timing/profile.ts";
import { sectionsOf } from "../timing/zones.ts";
import type { Flaw } from "./flaw.ts";

/** Two ways to one figure differ by up to this share of it, and by up to so many m or m/s. */
const ROUNDING = { share: 1e-6, least: 1e-7 };

const exceeds = (value: number, limit: number): boolean => !(value <= limit * (1 + ROUNDING.share) + ROUNDING.least);

const differ = (a: number, b: number): boolean => exceeds(a, b) || exceeds(b, a);

/** The first flaw, or else whether the start is too fast for a speed limit, and the robot brakes to get under it. */
export function verifyProfile(
  spans: readonly Span[],
  profile: SpeedProfile,
  robot: Robot,
  { zones = [], startSpeed = 0, closed = false }: Conditions,
): Flaw | { readonly tooFast: boolean } {
  const { cells, entrySpeed } = profile;
  if (!closed && exceeds(entrySpeed, Math.abs(startSpeed))) return { what: "starts faster than the robot", span: 0 };
  const check = new PhaseCheck(robot, entrySpeed, closed);
  let next = 0;
  for (const [index, span] of spans.entries()) {
    const [first, borders] = [next, [0]];
    for (; cells[next]?.span === index && cells[next].from === borders.at(-1); next++) borders.push(cells[next].to);
    if (borders.at(-1) !== 1) return { what: "is not timed from end to end", span: index };
    const gauge = new SpanGauge(span);
    const lengths = gauge.lengthsBetween(borders, spanLength(span));
    const sections = sectionsOf(span, zones);
    for (let i = first, section = 0; i < next; i++) {
      const { from, to } = cells[i];
      while (section + 1 < sections.length && sections[section].to <= from) section++;
      if (!(from <= to && to <= sections[section].to)) return { what: "is timed across a zone's edge", span: index };
      const curvature = Math.min(SHARPEST, largestIn(gauge.curvatureRange(from, to)));
      const what = check.through(cells[i], lengths[i - first], curvature, span.turn ?? 0, sections[section].rules);
      if (what) return { what, span: index };
    }
    if (restsAfter(spans, index, closed) && exceeds(check.speed, 0)) return { what: "does not stop", span: index + 1 };
  }
  if (next < cells.length) return { what: "is timed beyond its end", span: spans.length };
  if (closed && differ(check.speed, entrySpeed)) return { what: "changes speed across its seam", span: 0 };
  return { tooFast: check.wasExcused || (!closed && next > 0 && Math.abs(startSpeed) > robot.maxSpeed + 1e-9) };
}

/** Follows the phases one after another, and holds each against every constraint. */
class PhaseCheck {
  speed: number;
  wasExcused = false;
  readonly #robot: Robot;
  /** The square of the speed that braking hard from the start would have left by here. Nothing above it is excused. */
  #unavoidable: number;

  constructor(robot: Robot, speed: number, closed: boolean) {
    this.speed = speed;
    this.#robot = robot;
    this.#unavoidable = closed ? -Infinity : (speed * (1 + ROUNDING.share)) ** 2;
  }

  /** Says what is wrong with a cell of this true length and greatest curvature, if anything is. */
  through(cell: TimedCell, length: number, curvature: number, turn: number, rules: Rules): string | undefined {
    const robot = this.#robot;
    if (cell.phases.length === 0 || (turn !== 0 && cell.phases.length > 1)) return "has malformed phases";
    let driven = 0;
    for (const phase of cell.phases) {
      const { speed, acceleration, duration } = phase;
      const end = speed + acceleration * duration;
      if (!(duration >= 0 && duration < Infinity)) return "takes for ever";
      if (differ(speed, this.speed) || exceeds(-end, 0)) return "has a jump in its speed";
      const step = lengthOver(phase, duration);
      this.#unavoidable -= 2 * robot.maxDeceleration * step;
      const peak = Math.max(speed, end);
      const turnRate = turn === 0 ? peak * curvature : Math.abs(turn) / duration;
      const motion = { speed: peak, acceleration, curvature, turnRate };
      for (const constraint of CONSTRAINTS) {
        const allowed = constraint.allowed(robot, rules);
        if (allowed === Infinity || !exceeds(constraint.demand(motion, robot), allowed)) continue;
        const excused = constraint.excusable && end * end <= this.#unavoidable;
        if (!excused) return `exceeds the limit on its ${constraint.quantity}`;
        this.wasExcused = true;
      }
      this.speed = end;
      driven += step;
    }
    return differ(driven, length) || differ(cell.length, length) ? "is timed over the wrong length" : undefined;
  }
}
