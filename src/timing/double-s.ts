// A drive over a stretch as a chain of double-S moves, each of which speeds up, cruises and slows down. One move is tried
// over the whole. Where it breaks a limit, the robot holds the lowest such limit through its cell, and each side of that is
// solved in the same way. So the acceleration changes seldom, and a slow place is never entered below its limit.
import type { Robot } from "../model/robot.ts";
import { changeLength, durationOf, lengthOf, type Phase, settledSpeed, speedChange } from "./kinematics.ts";
import type { Stretch } from "./stretch.ts";

/** A state on the stretch. Only a pose has an acceleration other than 0. */
export interface ProfilePoint {
  readonly along: number;
  readonly speed: number;
  readonly acceleration: number;
}

interface Bounds {
  readonly speed: number;
  readonly up: number;
  readonly down: number;
}

interface Move {
  readonly first: readonly Phase[];
  readonly last: readonly Phase[];
  /** Its speed between those, and where that begins and ends. */
  readonly cruise: number;
  readonly from: number;
  readonly to: number;
}

/** The share of its acceleration, or of its speed, that is left to a move after each breach. */
const EASING = 0.85;

/** After so many breaches an acceleration is halved instead: beside a very steep ramp only a hundredth may be lawful. */
const FINE_TRIALS = 28;

/** How often a move is eased: where it is only an alternative, and where there is no other, from speed and from rest. */
const TRIALS = { alternative: 6, moving: 38, resting: 400 };

const trialsFrom = ({ speed }: ProfilePoint): number => (speed > 0 ? TRIALS.moving : TRIALS.resting);

/** In metres. A move may be this much longer than its room, which is rounding. */
export const OVERRUN = 1e-9;

const steady = (speed: number, length: number): Phase[] =>
  length > 0 && speed > 0 ? [{ speed, acceleration: 0, duration: length / speed }] : [];

const phasesOf = ({ first, cruise, from, to, last }: Move): Phase[] => [
  ...first,
  ...steady(cruise, to - from),
  ...last,
];

/** The greatest value from `low` to `high` that passes a test, which `low` does. */
export function greatest(low: number, high: number, passes: (value: number) => boolean, halvings = 44): number {
  if (passes(high)) return high;
  let [good, bad] = [low, high];
  for (let i = 0; i < halvings; i++) {
    const middle = (good + bad) / 2;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

export class DoubleSChain {
  readonly #stretch: Stretch;
  readonly #jerk: number;
  readonly #full: Bounds;

  constructor(stretch: Stretch, robot: Robot) {
    this.#stretch = stretch;
    this.#jerk = robot.maxJerk ?? Infinity;
    this.#full = { speed: robot.maxSpeed, up: robot.maxAcceleration, down: robot.maxDeceleration };
  }

  /** Whether `between` has an answer. */
  connects(start: ProfilePoint, end: ProfilePoint): boolean {
    const free = this.#move(start, end, this.#full);
    const breach = free && this.#stretch.lowestBreach(phasesOf(free), start.along);
    if (!breach) return free !== undefined;
    const eases = (speed: number) => this.#eased(start, end, speed, trialsFrom(start)) !== undefined;
    return eases(breach.limit) || eases(this.#full.speed) || this.#evenBraking(start, end) !== undefined;
  }

  /** Lawful phases from one state to another, if it finds any. */
  between(start: ProfilePoint, end: ProfilePoint): Phase[] | undefined {
    const free = this.#move(start, end, this.#full);
    if (!free) return undefined;
    const breach = this.#stretch.lowestBreach(phasesOf(free), start.along);
    if (!breach) return quickest([phasesOf(free), this.#evenBraking(start, end)]);
    const level = this.#eased(start, end, breach.limit, trialsFrom(start));
    const gentler = this.#eased(start, end, this.#full.speed, level ? TRIALS.alternative : trialsFrom(start));
    const stepped = level && this.#through(level, breach.from, breach.to, start, end);
    return quickest([gentler && phasesOf(gentler), stepped, this.#evenBraking(start, end)]);
  }

  /** A lawful move's cruise is kept from one distance to another, as far as it reaches them, and the rest is bettered. */
  #through(move: Move, from: number, to: number, start: ProfilePoint, end: ProfilePoint): Phase[] {
    const { cruise } = move;
    const [reached, left] = [from, to].map((along) => Math.max(move.from, Math.min(move.to, along)));
    const at = (along: number): ProfilePoint => ({ along, speed: cruise, acceleration: 0 });
    const isPart = (length: number) => length > OVERRUN && length < end.along - start.along - OVERRUN;
    const before = isPart(reached - start.along) ? this.between(start, at(reached)) : undefined;
    const after = isPart(end.along - left) ? this.between(at(left), end) : undefined;
    return [
      ...(quickest([before, [...move.first, ...steady(cruise, reached - move.from)]]) ?? []),
      ...steady(cruise, left - reached),
      ...(quickest([after, [...steady(cruise, move.to - left), ...move.last]]) ?? []),
    ];
  }

  /** One lawful move, by easing whichever part of it breaks a limit. */
  #eased(start: ProfilePoint, end: ProfilePoint, speed: number, trials: number): Move | undefined {
    const bounds = { ...this.#full, speed };
    for (let trial = 0; trial < trials; trial++) {
      const move = this.#move(start, end, bounds);
      if (!move) return undefined;
      const phases = phasesOf(move);
      const breach = this.#stretch.lowestBreach(phases, start.along);
      if (!breach) return move;
      const isFirst = breach.phase < move.first.length;
      const isLast = breach.phase >= phases.length - move.last.length;
      const brakes = isLast || (isFirst && move.cruise < settledSpeed(start, this.#jerk));
      const effort = Math.abs((isFirst ? move.first : move.last).at(-1)?.acceleration ?? 0);
      const eased = trial < FINE_TRIALS ? EASING : 0.5;
      if (!isFirst && !isLast) bounds.speed = Math.min(breach.limit, move.cruise * (breach.isEffort ? EASING : 1));
      else if (isFirst && brakes && !breach.isEffort) {
        // A robot that is still too fast as it eases off its brakes must brake on. Before that, nothing helps.
        if (breach.phase < move.first.length - 1 || this.#jerk === Infinity) return undefined;
        bounds.speed = Math.min(breach.limit, EASING * move.cruise);
      } else if (brakes) {
        // The braking that a robot is already at is the likeliest to serve.
        const present = -start.acceleration < effort ? -start.acceleration : 0;
        bounds.down = Math.max(present, eased * Math.min(bounds.down, effort));
      } else bounds.up = eased * Math.min(bounds.up, effort);
      if (!(bounds.up > 0 && bounds.down > 0)) return undefined;
    }
    return undefined;
  }

  /** The quickest move within the bounds, whatever the cells allow. Undefined if there is too little room. */
  #move(start: ProfilePoint, end: ProfilePoint, { speed, up, down }: Bounds): Move | undefined {
    const jerk = this.#jerk;
    const coasting = settledSpeed(start, jerk);
    const firstTo = (cruise: number) => speedChange(start, cruise, cruise < coasting ? down : up, jerk);
    const fits = (cruise: number, overrun = 0) => {
      const isSteady = start.acceleration === 0 && cruise >= coasting;
      const first = isSteady ? changeLength(start.speed, cruise, up, jerk) : lengthOf(firstTo(cruise));
      return first + changeLength(cruise, end.speed, down, jerk) <= end.along - start.along + overrun;
    };
    // It brakes twice only if it must: a robot that starts at speed may have no room to cruise at that speed.
    const least = [Math.max(coasting, end.speed), end.speed].find((low) => low <= speed && fits(low, OVERRUN));
    if (least === undefined) return undefined;
    const cruise = greatest(least, speed, fits);
    const [first, last] = [firstTo(cruise), speedChange({ speed: cruise, acceleration: 0 }, end.speed, down, jerk)];
    const [from, to] = [start.along + lengthOf(first), end.along - lengthOf(last)];
    return cruise > 0 || to - from <= OVERRUN ? { first, last, cruise, from, to } : undefined;
  }

  /** A robot that is already braking, and has a little room to spare, does best to go on braking more gently. */
  #evenBraking(start: ProfilePoint, end: ProfilePoint): Phase[] | undefined {
    if (start.acceleration >= 0 || settledSpeed(start, this.#jerk) <= end.speed) return undefined;
    const room = end.along - start.along;
    const braking = (effort: number) => speedChange(start, end.speed, effort, this.#jerk);
    const phases = braking(greatest(0, this.#full.down, (effort) => lengthOf(braking(effort)) >= room));
    const lands = Math.abs(lengthOf(phases) - room) <= OVERRUN;
    return lands && !this.#stretch.lowestBreach(phases, start.along) ? phases : undefined;
  }
}

const quickest = (drives: readonly (Phase[] | undefined)[]): Phase[] | undefined =>
  drives.reduce((best, drive) => (drive && (!best || durationOf(drive) < durationOf(best)) ? drive : best));
