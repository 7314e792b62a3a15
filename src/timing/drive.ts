// The quickest drive over cells with one limit each: a pass backwards for braking, and one forwards for speeding up.
import { isPivot } from "../geometry/span.ts";
import type { Robot } from "../model/robot.ts";
import type { Cell } from "./cells.ts";
import { bendLimit, pivotTime, speedAfter } from "./limits.ts";

/** A pose this little above what the path allows is taken to be at that speed: it is within any odometer's error. */
export const SPEED_TOLERANCE = 1.005;

/** A time of constant acceleration. Speeds here are sizes, whatever the gear. */
export interface Phase {
  readonly cell: Cell;
  readonly time: number;
  readonly duration: number;
  /** From the path's start to the cell's, and from there to the phase's. */
  readonly cellDistance: number;
  readonly offset: number;
  readonly speed: number;
  readonly acceleration: number;
}

/** The start's speed, or "lap" for a flying lap. */
export type Entry = number | "lap";

export class Drive {
  readonly cells: readonly Cell[];
  /** At each cell's start, and at the path's end. */
  readonly times: number[] = [0];
  readonly distances: number[] = [0];
  /** The highest start from which every limit can be kept, and the highest from which the bends and stops can. */
  readonly lawfulEntry: number;
  readonly safeEntry: number;
  readonly tooFast: boolean;
  private readonly robot: Robot;
  private readonly limits: readonly number[];
  private readonly speeds: number[];

  /** Each cell is taken to bend all along as it does at its sharpest, which is safe, or at its gentlest, which nothing can beat. */
  constructor(cells: readonly Cell[], robot: Robot, entry: Entry, bend: "sharpest" | "gentlest") {
    const limits = cells.map(bend === "sharpest" ? (cell) => cell.safeLimit : (cell) => cell.idealLimit);
    const speeds = brakingCaps(cells, limits, robot, entry === "lap");
    this.cells = cells;
    this.robot = robot;
    this.limits = limits;
    this.speeds = speeds;
    this.lawfulEntry = speeds[0];
    this.tooFast = entry !== "lap" && entry > Math.min(robot.maxSpeed + 1e-9, speeds[0] * SPEED_TOLERANCE);
    const bendLimits = this.tooFast && cells.map((cell) => bendLimit(robot, cell[bend]));
    this.safeEntry = bendLimits ? brakingCaps(cells, bendLimits, robot, false)[0] : speeds[0];
    if (entry === "lap") speedUp(cells, speeds, robot);
    speeds[0] = entry === "lap" ? speeds[cells.length] : Math.min(entry, this.safeEntry);
    speedUp(cells, speeds, robot);
    for (let i = 0; i < cells.length; i++) {
      this.times.push(this.times[i] + this.timeIn(i));
      this.distances.push(this.distances[i] + cells[i].length);
    }
  }

  get duration(): number {
    return this.times[this.cells.length];
  }

  /** In each cell the robot changes to this speed, holds it, and brakes. */
  levelIn(i: number): number {
    const { maxAcceleration: up, maxDeceleration: down } = this.robot;
    const from = this.speeds[i];
    const to = this.speeds[i + 1];
    const ramps = (2 * up * down * this.cells[i].length + down * from * from + up * to * to) / (up + down);
    return Math.max(to, Math.min(this.limits[i], Math.sqrt(ramps)));
  }

  phases(): Phase[] {
    const { maxAcceleration: up, maxDeceleration: down } = this.robot;
    return this.cells.flatMap((cell, i) => {
      const [from, level, to] = [this.speeds[i], this.levelIn(i), this.speeds[i + 1]];
      const change = level > from ? up : -down;
      const [first, last] = [(level - from) / change, (level - to) / down];
      const whole = this.timeIn(i);
      const held = whole - first - last;
      const offset = ((from + level) / 2) * first;
      const [time, cellDistance] = [this.times[i], this.distances[i]];
      const all = [
        { cell, cellDistance, time, duration: first, offset: 0, speed: from, acceleration: change },
        { cell, cellDistance, time: time + first, duration: held, offset, speed: level, acceleration: 0 },
        {
          cell,
          cellDistance,
          time: time + first + held,
          duration: last,
          offset: offset + level * held,
          speed: level,
          acceleration: -down,
        },
      ];
      return all.filter(({ duration }) => duration >= 1e-13 * whole);
    });
  }

  private timeIn(i: number): number {
    const { robot } = this;
    const { length, stretch } = this.cells[i];
    if (length === 0) return isPivot(stretch.span) ? pivotTime(robot, stretch.span.turn) : 0;
    const from = this.speeds[i];
    const level = this.levelIn(i);
    const to = this.speeds[i + 1];
    const first = level > from ? (level - from) / robot.maxAcceleration : (from - level) / robot.maxDeceleration;
    const last = (level - to) / robot.maxDeceleration;
    return first + last + Math.max(0, length - ((from + level) * first + (level + to) * last) / 2) / level;
  }
}

/** The highest speed at each cell's start, and at the path's end, from which all that follows can be braked for. */
function brakingCaps(cells: readonly Cell[], limits: readonly number[], robot: Robot, lap: boolean): number[] {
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
function speedUp(cells: readonly Cell[], speeds: number[], robot: Robot): void {
  for (let i = 0; i < cells.length; i++) {
    const { length, rests } = cells[i];
    const reached = Math.min(speeds[i + 1], speedAfter(speeds[i], robot.maxAcceleration, length));
    speeds[i + 1] = rests ? 0 : Math.max(reached, speedAfter(speeds[i], -robot.maxDeceleration, length));
  }
}
