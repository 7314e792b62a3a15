import type { Robot } from "../scenario/robot.ts";
import { type Cell, halve } from "./cells.ts";
import { type Drive, drive, type Entry, limitOf } from "./drive.ts";
import { bendLimit, brakingDistance } from "./limits.ts";

/** How much longer than the quickest possible the drive may take. */
const SLOWEST = 1.015;

/** How closely a cell's limit is resolved where it costs time, and where it decides whether a moving start is possible. */
const TIME_GRAIN = 1.01;
const ENTRY_GRAIN = 1.001;

const MOST_ROUNDS = 60;
const MOST_CELLS_PER_SPAN = 4000;

/**
 * A drive that keeps every limit. The quickest possible lies between the drives at the cells' sharpest and gentlest
 * curvatures, so the cells that hold the robot back are halved until those two agree. Straights and arcs need no halving.
 */
export function quickestDrive(coarse: readonly Cell[], robot: Robot, entry: Entry): Drive {
  const looseness = (cell: Cell) => limitOf(robot, cell, cell.gentlest) / limitOf(robot, cell, cell.sharpest);
  const speed = entry === "lap" ? 0 : entry;
  const decidesEntry = (cell: Cell) =>
    looseness(cell) > ENTRY_GRAIN ||
    Math.min(speed, bendLimit(robot, cell.gentlest)) > ENTRY_GRAIN * bendLimit(robot, cell.sharpest);
  let cells = coarse;
  for (let round = 0; ; round++) {
    const safe = drive(cells, robot, entry, "sharpest");
    const spent = round === MOST_ROUNDS || cells.length > MOST_CELLS_PER_SPAN * coarse.length;
    if (spent || !cells.some(decidesEntry)) return safe;
    const ideal = drive(cells, robot, entry, "gentlest");
    const slow = !(safe.duration <= SLOWEST * ideal.duration);
    const entryInDoubt =
      safe.lawfulEntry * ENTRY_GRAIN ** 2 < Math.min(speed, ideal.lawfulEntry) ||
      safe.safeEntry * ENTRY_GRAIN ** 2 < Math.min(speed, ideal.safeEntry);
    if (!slow && !entryInDoubt) return safe;
    let brakingLeft = entryInDoubt ? brakingDistance(robot, speed) : 0;
    const finer = cells.flatMap((cell, i) => {
      const binds = ideal.peaks[i] > TIME_GRAIN * limitOf(robot, cell, cell.sharpest);
      const loose = (slow && binds && looseness(cell) > TIME_GRAIN) || (brakingLeft > 0 && decidesEntry(cell));
      brakingLeft -= cell.length;
      return loose ? halve(cell) : cell;
    });
    if (finer.length === cells.length) return safe;
    cells = finer;
  }
}
