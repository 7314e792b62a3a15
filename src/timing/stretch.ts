// The cells from one rest to the next, as limits along a line that phases can be held against.
import type { Range } from "../geometry/conic-gauge.ts";
import { largestIn, smallestIn } from "../geometry/curvature.ts";
import { countWhile } from "../geometry/sorted.ts";
import { limitsTurning, type Robot } from "../model/robot.ts";
import type { TimingCell } from "./cells.ts";
import { angularAccelerationOver, type CurvatureBounds, SHARPEST, steeringLimit } from "./constraints.ts";
import { accelerationRange, lengthOver, type Phase, partOf, speedRange, timeOver } from "./kinematics.ts";

/** How closely the limits are approached. */
export interface Resolution {
  /** The ratio to which a cell's speed limit is resolved. */
  readonly grain: number;
  /** A cell that is not resolved after so many lies at a cusp or a steep end. Its bounds hold anyway. */
  readonly halvings: number;
  /** The share of `maxAngularAcceleration` that steering may take. The rest lets the speed change meanwhile. */
  readonly steering: number;
}

/** For a cell whose curvature has no bound yet. */
const MOST_HALVINGS = 24;

/** A phase may be over a limit by this share, which is rounding. */
const ROUNDING = 1e-9;

export interface CellLimit extends CurvatureBounds {
  readonly cell: TimingCell;
  readonly speed: number;
  /** The part of that which nothing excuses exceeding. */
  readonly bendSpeed: number;
}

/** A cell in which a drive breaks a limit, and the index of the phase that does. */
export interface Breach {
  readonly from: number;
  readonly to: number;
  readonly limit: number;
  readonly phase: number;
  /** Its speed is lawful, but it changes that too hard for `maxAngularAcceleration`. */
  readonly isEffort: boolean;
}

const NO_SLOPE: Range = [0, 0];

/** The cell's limits, in as many parts as their resolution takes. */
export function limitsOf(cell: TimingCell, robot: Robot, resolution: Resolution, depth = 0): CellLimit[] {
  const { gauge } = cell.context;
  const steers = limitsTurning(robot);
  const slope = steers ? gauge.slopeRange(cell.from, cell.to) : NO_SLOPE;
  const [steepest, flattest] = [largestIn(slope), smallestIn(slope)];
  const steering = steeringLimit(robot, steepest, resolution.steering);
  const speed = Math.min(cell.safeLimit, steering);
  const ideal = Math.min(cell.idealLimit, steeringLimit(robot, flattest, resolution.steering));
  const effort = Math.max(robot.maxAcceleration, robot.maxDeceleration);
  const angular = robot.maxAngularAcceleration ?? Infinity;
  const most = Math.min(SHARPEST, largestIn(cell.turning)) * effort + steepest * speed ** 2;
  const doubt = most - smallestIn(cell.turning) * effort - flattest * speed ** 2;
  const isCoarse = ideal > resolution.grain * speed || (most > angular && doubt > 5 * (resolution.grain - 1) * most);
  const isBounded = Math.max(cell.sharpest, steepest) < SHARPEST;
  if (isCoarse && depth < (isBounded ? resolution.halvings : MOST_HALVINGS))
    return cell.halves().flatMap((half) => limitsOf(half, robot, resolution, depth + 1));
  const bendSpeed = Math.min(steering, cell.bendLimit("sharpest"));
  return [{ cell, speed, bendSpeed, curvature: cell.turning, slope }];
}

export class Stretch {
  readonly limits: readonly CellLimit[];
  readonly length: number;
  /** The distance to each cell's start, and last to the end. */
  readonly #starts = [0];
  readonly #angular: number;

  constructor(limits: readonly CellLimit[], robot: Robot) {
    let length = 0;
    for (const { cell } of limits) {
      length += cell.length;
      this.#starts.push(length);
    }
    this.limits = limits;
    this.length = length;
    this.#angular = robot.maxAngularAcceleration ?? Infinity;
  }

  /** Of the cells in which phases that begin at `start` break a limit, that of the lowest speed limit. */
  lowestBreach(phases: readonly Phase[], start: number, ceiling: "speed" | "bendSpeed" = "speed"): Breach | undefined {
    let lowest: Breach[] = [];
    this.#visit(phases, start, (i, part, phase) => {
      const limit = this.limits[i][ceiling];
      if (limit > lowest[0]?.limit) return;
      const speeds = speedRange(part);
      const isEffort = speeds[1] <= limit * (1 + ROUNDING);
      if (isEffort && this.#turnsGently(this.limits[i], part)) return;
      if (limit < lowest[0]?.limit) lowest = [];
      lowest.push({ from: this.#starts[i], to: this.#starts[i + 1], limit, phase, isEffort });
    });
    // Of many that are alike, the middle one halves the work that is left.
    return lowest[lowest.length >> 1];
  }

  /** Whether phases from the start keep to the speeds that nothing excuses exceeding. */
  isSlowEnoughForBends(phases: readonly Phase[]): boolean {
    let isSlow = true;
    this.#visit(phases, 0, (i, part) => {
      isSlow &&= speedRange(part)[1] <= this.limits[i].bendSpeed * (1 + ROUNDING);
    });
    return isSlow;
  }

  /** The phases of a drive over the whole stretch, cell by cell. */
  divide(phases: readonly Phase[]): Phase[][] {
    const divided = this.limits.map((): Phase[] => []);
    this.#visit(phases, 0, (i, part) => divided[i].push(part));
    // A cell that is shorter than the rounding of the distances is passed in no time.
    for (const [i, parts] of divided.entries()) {
      const last = divided[i - 1]?.at(-1);
      if (parts.length === 0) parts.push(last ? partOf(last, last.duration, last.duration) : partOf(phases[0], 0, 0));
    }
    return divided;
  }

  #turnsGently(bend: CurvatureBounds, part: Phase): boolean {
    const most = this.#angular * (1 + ROUNDING);
    return most === Infinity || angularAccelerationOver(bend, speedRange(part), accelerationRange(part)) <= most;
  }

  /** Calls back with each part of a phase that lies in one cell. */
  #visit(phases: readonly Phase[], start: number, visit: (cell: number, part: Phase, phase: number) => void): void {
    const [starts, last] = [this.#starts, this.limits.length - 1];
    // A phase that ends on a cell's border but for rounding does not reach into the next.
    const slack = 1e-14 * this.length;
    let cell = Math.min(last, countWhile(starts, (border) => border <= start + slack) - 1);
    let along = start;
    for (const [index, phase] of phases.entries()) {
      const end = along + lengthOver(phase, phase.duration);
      for (let time = 0; time < phase.duration; ) {
        while (cell < last && time === 0 && starts[cell + 1] <= along + slack) cell++;
        const leaves = cell < last && starts[cell + 1] < end - slack;
        const until = leaves ? Math.max(time, timeOver(phase, starts[cell + 1] - along)) : phase.duration;
        visit(cell, partOf(phase, time, until), index);
        if (leaves) cell++;
        time = until;
      }
      along = end;
    }
  }
}
