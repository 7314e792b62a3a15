// The quickest drive over cells with one limit each: a pass backwards for braking, and one forwards for speeding up.
import { isPivot } from "../geometry/span.ts";
import type { Robot } from "../scenario/robot.ts";
import type { Cell } from "./cells.ts";
import { bendLimit, pivotTime, speedAfter, speedLimit } from "./limits.ts";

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

export interface Drive {
  readonly phases: readonly Phase[];
  /** The highest speed in each cell. */
  readonly peaks: readonly number[];
  readonly duration: number;
  readonly length: number;
  /** The highest start from which every limit can be kept, and the highest from which the bends and stops can. */
  readonly lawfulEntry: number;
  readonly safeEntry: number;
  readonly tooFast: boolean;
}

/** The start's speed, or "lap" for a flying lap. */
export type Entry = number | "lap";

export const limitOf = (robot: Robot, cell: Cell, curvature: number): number =>
  Math.min(speedLimit(robot, curvature), cell.zoneLimit);

/** Drives as if each cell bent all along as it does at its sharpest, which is safe, or at its gentlest, which nothing can beat. */
export function drive(cells: readonly Cell[], robot: Robot, entry: Entry, bend: "sharpest" | "gentlest"): Drive {
  const limits = cells.map((cell) => limitOf(robot, cell, cell[bend]));
  const speeds = brakingCaps(cells, limits, robot, entry === "lap");
  const lawfulEntry = speeds[0];
  const tooFast = entry !== "lap" && entry > Math.min(robot.maxSpeed + 1e-9, lawfulEntry * SPEED_TOLERANCE);
  const bendLimits = tooFast && cells.map((cell) => bendLimit(robot, cell[bend]));
  const safeEntry = bendLimits ? brakingCaps(cells, bendLimits, robot, false)[0] : lawfulEntry;
  if (entry === "lap") {
    speedUp(cells, speeds, robot);
    speeds[0] = speeds[cells.length];
  } else speeds[0] = Math.min(entry, safeEntry);
  speedUp(cells, speeds, robot);
  const { phases, peaks, duration, length } = timed(cells, limits, speeds, robot);
  return { phases, peaks, duration, length, lawfulEntry, safeEntry, tooFast };
}

/** The highest speed at each cell's start, and at the path's end, from which all that follows can be braked for. */
function brakingCaps(cells: readonly Cell[], limits: readonly number[], robot: Robot, lap: boolean): Float64Array {
  const caps = new Float64Array(cells.length + 1);
  caps[0] = Infinity;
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
function speedUp(cells: readonly Cell[], speeds: Float64Array, robot: Robot): void {
  for (let i = 0; i < cells.length; i++) {
    const { length, rests } = cells[i];
    const reached = Math.min(speeds[i + 1], speedAfter(speeds[i], robot.maxAcceleration, length));
    speeds[i + 1] = rests ? 0 : Math.max(reached, speedAfter(speeds[i], -robot.maxDeceleration, length));
  }
}

function timed(cells: readonly Cell[], limits: readonly number[], speeds: Float64Array, robot: Robot) {
  const { maxAcceleration: up, maxDeceleration: down } = robot;
  const phases: Phase[] = [];
  let time = 0;
  let cellDistance = 0;
  const peaks = cells.map((cell, i) => {
    let offset = 0;
    const add = (speed: number, acceleration: number, duration: number, always = false) => {
      if (!(duration > 0 || always)) return;
      phases.push({ cell, time, duration, cellDistance, offset, speed, acceleration });
      time += duration;
      offset += (speed + (acceleration * duration) / 2) * duration;
    };
    const from = speeds[i];
    const to = speeds[i + 1];
    const ramps = (2 * up * down * cell.length + down * from * from + up * to * to) / (up + down);
    const peak = Math.max(to, Math.min(limits[i], Math.sqrt(ramps)));
    if (isPivot(cell.piece) || cell.length === 0) add(from, 0, pivotTime(robot, cell.piece.turn ?? 0), true);
    else {
      add(from, peak > from ? up : -down, peak > from ? (peak - from) / up : (from - peak) / down);
      const level = cell.length - offset - (peak * peak - to * to) / (2 * down);
      if (level > 1e-12 * cell.length) add(peak, 0, level / peak);
      add(peak, -down, (peak - to) / down, offset === 0);
    }
    cellDistance += cell.length;
    return Math.max(from, peak);
  });
  return { phases, peaks, duration: time, length: cellDistance };
}
