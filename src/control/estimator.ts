// Where the robot will be when the next command takes effect: its last pose, smoothed, and driven on by the commands
// that it has obeyed since. That is a Smith predictor, and makes up for late poses and a slow drive alike.
import { turnBetween, wrapAngle } from "../geometry/angle.ts";
import { distance, lerp } from "../geometry/point.ts";
import { type Pose, positionOf } from "../model/scenario.ts";
import type { Placement } from "../verify/pose.ts";
import { AT_REST, type BodyVelocity, drivenOn } from "./velocity.ts";

/** In seconds. Poses are averaged over about this long, which leaves a third of white noise at 20 a second. */
const SMOOTHING = { position: 0.25, heading: 0.12, speed: 0.25 };

/** In metres and radians. A pose further than this from the expected one is no noise, and is believed at once. */
const JUMP = { position: 0.15, heading: 0.2 };

/** In seconds. Commands older than this are forgotten, and so is a pose whose clock was set back by more. */
const HISTORY = 2;

interface Fix extends Placement {
  readonly time: number;
  /** By how much the measured speeds exceed the commanded ones, smoothed: fed back at once, it makes a slow drive swing. */
  readonly surplus: readonly [speed: number, sideSpeed: number];
}

export class PoseEstimator {
  #fix?: Fix;
  /** That of the newest pose alone. */
  #surplus: Fix["surplus"] = [0, 0];
  /** Oldest first, each with the time at which it takes effect. */
  #commands: { readonly from: number; readonly velocity: BodyVelocity }[] = [];

  /** The last command, or the velocity that the robot was found at. */
  get commanded(): BodyVelocity {
    return this.#commands.at(-1)?.velocity ?? AT_REST;
  }

  /** The speed over the ground that the robot is likely to have once it has obeyed that. */
  get likelySpeed(): number {
    const [forwards, sideways] = this.#surplus;
    return Math.hypot(this.commanded.speed + forwards, this.commanded.sideSpeed + sideways);
  }

  /** When the newest pose was measured. */
  get measuredAt(): number {
    return this.#fix?.time ?? -Infinity;
  }

  command(velocity: BodyVelocity, from: number): void {
    if (from < (this.#commands.at(-1)?.from ?? from)) this.#commands = [];
    this.#commands.push({ from, velocity });
    const needed = Math.max(this.measuredAt, from - HISTORY) - HISTORY / 4;
    while (this.#commands[1]?.from < needed) this.#commands.shift();
  }

  /** Returns false for a pose that a later one has overtaken. */
  measure({ x, y, heading, speed, sideSpeed = 0 }: Pose, time: number): boolean {
    const elapsed = time - this.measuredAt;
    if (elapsed < 0 && elapsed > -HISTORY) return false;
    const before = Math.abs(elapsed) < HISTORY ? this.#fix : undefined;
    if (!before) this.#commands = [{ from: -Infinity, velocity: { speed, sideSpeed, turnRate: 0 } }];
    const { velocity } = this.#commands.findLast(({ from }) => from < time) ?? this.#commands[0];
    const latest = [speed - velocity.speed, sideSpeed - velocity.sideSpeed] as const;
    const surplus = before ? lerp(before.surplus, latest, 1 - Math.exp(-elapsed / SMOOTHING.speed)) : latest;
    const expected = before && this.#driveOn({ ...before, surplus: latest }, time);
    this.#surplus = latest;
    this.#fix = { ...blend(expected, { x, y, heading }, elapsed), time, surplus };
    return true;
  }

  at(time: number): Placement | undefined {
    return this.#fix && this.#driveOn(this.#fix, time);
  }

  #driveOn(fix: Fix, until: number): Placement {
    return this.#commands.reduce((place: Placement, { from, velocity }, i) => {
      const seconds = Math.min(until, this.#commands[i + 1]?.from ?? until) - Math.max(from, fix.time);
      if (!(seconds > 0)) return place;
      // A robot that is told to stand does, whatever it was measured at.
      const [forwards, sideways] = velocity.speed || velocity.sideSpeed ? fix.surplus : [0, 0];
      const { speed, sideSpeed, turnRate } = velocity;
      return drivenOn(place, { speed: speed + forwards, sideSpeed: sideSpeed + sideways, turnRate }, seconds);
    }, fix);
  }
}

function blend(expected: Placement | undefined, measured: Placement, elapsed: number): Placement {
  if (!expected) return measured;
  const [from, to] = [positionOf(expected), positionOf(measured)];
  const turn = turnBetween(expected.heading, measured.heading);
  if (distance(from, to) > JUMP.position || Math.abs(turn) > JUMP.heading) return measured;
  const [x, y] = lerp(from, to, 1 - Math.exp(-elapsed / SMOOTHING.position));
  return { x, y, heading: wrapAngle(expected.heading + turn * (1 - Math.exp(-elapsed / SMOOTHING.heading))) };
}
