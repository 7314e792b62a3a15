// The quickest speeds over cells with one limit each: a pass backwards for braking, and one forwards for speeding up.
import { mapped } from "../geometry/mapped.ts";
import type { Robot } from "../model/robot.ts";
import type { TimingCell } from "./cells.ts";
import { pivotPhases, pivotTime } from "./constraints.ts";
import { type Phase, speedAfter } from "./kinematics.ts";
import { SPEED_TOLERANCE, type TimedCell } from "./profile.ts";

/** Less than this share of a cell's time, or of a squared speed, is left over from rounding. */
const ROUNDING = 1e-13;

/** The start's speed, or "lap" for a flying lap. */
export type EntrySpeed = number | "lap";

export class ForwardBackwardPass {
  readonly cells: readonly TimingCell[];
  readonly duration: number = 0;
  /** The highest start from which every limit can be kept, and the highest from which the bends and stops can. */
  readonly lawfulEntry: number;
  readonly safeEntry: number;
  readonly #robot: Robot;
  readonly #limits: readonly number[];
  readonly #speeds: number[];

  /** Each cell is taken to bend all along as it does at its sharpest, which is safe, or at its gentlest, which nothing can beat. */
  constructor(cells: readonly TimingCell[], robot: Robot, entry: EntrySpeed, bend: "sharpest" | "gentlest") {
    const limits = mapped(cells, bend === "sharpest" ? (cell) => cell.safeLimit : (cell) => cell.idealLimit);
    const speeds = brakingCaps(cells, limits, robot, entry === "lap");
    this.cells = cells;
    this.#robot = robot;
    this.#limits = limits;
    this.#speeds = speeds;
    this.lawfulEntry = speeds[0];
    const tooFast = entry !== "lap" && entry > Math.min(robot.maxSpeed + 1e-9, speeds[0] * SPEED_TOLERANCE);
    const bendLimits = tooFast && cells.map((cell) => cell.bendLimit(bend));
    this.safeEntry = bendLimits ? brakingCaps(cells, bendLimits, robot, false)[0] : speeds[0];
    if (entry === "lap") speedUp(cells, speeds, robot);
    speeds[0] = entry === "lap" ? speeds[cells.length] : Math.min(entry, this.safeEntry);
    speedUp(cells, speeds, robot);
    for (let i = 0; i < cells.length; i++) this.duration += this.#timeIn(i);
  }

  /** In each cell the robot changes to this speed, holds it, and brakes. */
  levelIn(i: number): number {
    const { maxAcceleration: up, maxDeceleration: down } = this.#robot;
    const from = this.#speeds[i];
    const to = this.#speeds[i + 1];
    const ramps = (2 * up * down * this.cells[i].length + down * from * from + up * to * to) / (up + down);
    return Math.max(to, Math.min(this.#limits[i], Math.sqrt(ramps)));
  }

  timedCells(): TimedCell[] {
    const { maxAcceleration: up, maxDeceleration: down } = this.#robot;
    return mapped(this.cells, ({ context, from, to, length }, i) => {
      const { turn } = context.gauge.span;
      if (turn !== undefined) return { span: context.span, from, to, length, phases: pivotPhases(this.#robot, turn) };
      const speed = this.#speeds[i];
      const level = this.levelIn(i);
      const whole = this.#timeIn(i);
      const change = level > speed ? up : -down;
      const first = (level - speed) / change;
      const last = (level - this.#speeds[i + 1]) / down;
      const phases: Phase[] = [];
      if (first > ROUNDING * whole) phases.push({ speed, acceleration: change, duration: first });
      if (whole - first - last >= ROUNDING * whole)
        phases.push({ speed: level, acceleration: 0, duration: whole - first - last });
      if (last > ROUNDING * whole) phases.push({ speed: level, acceleration: -down, duration: last });
      return { span: context.span, from, to, length, phases };
    });
  }

  #timeIn(i: number): number {
    const robot = this.#robot;
    const { length, context } = this.cells[i];
    if (length === 0) return pivotTime(robot, context.gauge.span.turn ?? 0);
    const from = this.#speeds[i];
    const level = this.levelIn(i);
    const to = this.#speeds[i + 1];
    const first = level > from ? (level - from) / robot.maxAcceleration : (from - level) / robot.maxDeceleration;
    const last = (level - to) / robot.maxDeceleration;
    return first + last + Math.max(0, length - ((from + level) * first + (level + to) * last) / 2) / level;
  }
}

/** The highest speed at each cell's start, and at the path's end, from which all that follows can be braked for. */
function brakingCaps(cells: readonly TimingCell[], limits: readonly number[], robot: Robot, lap: boolean): number[] {
  const caps = new Array<number>(cells.length + 1).fill(Infinity);
  for (let round = lap ? 2 : 1; round > 0; round--) {
    caps[cells.length] = caps[0];
    for (let i = cells.length - 1; i >= 0; i--) {
      caps[i + 1] = cells[i].rests ? 0 : Math.min(caps[i + 1], limits[i]);
      caps[i] = Math.min(limits[i], speedAfter(caps[i + 1], robot.maxDeceleration, cells[i].length));
    }
  }
  return caps;
}

/** Lowers the caps to what can be reached. After too fast a start it raises them, to what the brakes can do. */
function speedUp(cells: readonly TimingCell[], speeds: number[], robot: Robot): void {
  for (let i = 0; i < cells.length; i++) {
    const { length, rests } = cells[i];
    const reached = Math.min(speeds[i + 1], speedAfter(speeds[i], robot.maxAcceleration, length));
    const braked = speedAfter(speeds[i], -robot.maxDeceleration, length);
    const overruns = braked * braked - reached * reached > ROUNDING * speeds[i] * speeds[i];
    speeds[i + 1] = rests ? 0 : overruns ? braked : reached;
  }
}
