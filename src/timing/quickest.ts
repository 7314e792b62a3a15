// The timing stage. It proposes a speed profile, which `certify` then verifies.
import type { Span } from "../geometry/span.ts";
import { hasSmoothLimits, type Robot } from "../model/robot.ts";
import { cellsOf, type TimingCell } from "./cells.ts";
import { brakingDistance } from "./kinematics.ts";
import { type EntrySpeed, ForwardBackwardPass } from "./passes.ts";
import { type Conditions, SpeedProfile } from "./profile.ts";
import { smoothCells } from "./smooth.ts";

/** The drive may take this many times the quickest possible, which is within the contract's 3%. */
const SLOWEST = 1.025;

/** The ratio to which a cell's limit is resolved where it costs time: coarsely at first, as that often suffices. */
const FIRST_GRAIN = 1.2;
const TIME_GRAIN = 1.02;

/** The same where it decides whether a moving start is possible. */
const ENTRY_GRAIN = 1.001;

/** These end the work on a cusp, where no halving bounds the curvature. The profile is then safe, but slow. */
const HALVINGS_PER_ROUND = 3;
const MOST_ROUNDS = 40;
const MOST_CELLS_PER_SPAN = 4000;

/** As quick as the constraints allow. After a start that is too fast for a bend or a stop, it begins more slowly. */
export function quickestProfile(spans: readonly Span[], robot: Robot, conditions: Conditions = {}): SpeedProfile {
  const { zones = [], startSpeed = 0, closed = false } = conditions;
  const cells = cellsOf(spans, robot, zones, closed);
  if (hasSmoothLimits(robot)) return new SpeedProfile(spans, smoothCells(cells, robot, conditions));
  const pass = refined(cells, robot, closed ? "lap" : Math.abs(startSpeed));
  return new SpeedProfile(spans, pass.timedCells());
}

/**
 * The quickest possible drive lies between the passes at the cells' sharpest and gentlest
 * curvatures, so the cells that hold the robot back are halved until those two agree. Straights and arcs need no halving.
 */
function refined(coarse: readonly TimingCell[], robot: Robot, entry: EntrySpeed): ForwardBackwardPass {
  const speed = entry === "lap" ? 0 : entry;
  const decidesEntry = (cell: TimingCell) =>
    cell.idealLimit > ENTRY_GRAIN * cell.safeLimit ||
    (speed > cell.safeLimit && Math.min(speed, cell.bendLimit("gentlest")) > ENTRY_GRAIN * cell.bendLimit("sharpest"));
  let cells = coarse;
  for (let round = 0, grain = FIRST_GRAIN; ; round++, grain = Math.max(TIME_GRAIN, grain ** 0.6)) {
    const safe = new ForwardBackwardPass(cells, robot, entry, "sharpest");
    const spent = round === MOST_ROUNDS || cells.length > MOST_CELLS_PER_SPAN * coarse.length;
    if (spent || !cells.some(decidesEntry)) return safe;
    const ideal = new ForwardBackwardPass(cells, robot, entry, "gentlest");
    const slow = !(safe.duration <= SLOWEST * ideal.duration);
    const entryInDoubt =
      safe.lawfulEntry * ENTRY_GRAIN ** 2 < Math.min(speed, ideal.lawfulEntry) ||
      safe.safeEntry * ENTRY_GRAIN ** 2 < Math.min(speed, ideal.safeEntry);
    if (!slow && !entryInDoubt) return safe;
    const braking = entryInDoubt ? brakingDistance(robot, speed) : 0;
    const finer: TimingCell[] = [];
    for (let i = 0, along = 0; i < cells.length; along += cells[i++].length) {
      if (along < braking && decidesEntry(cells[i])) finer.push(...cells[i].halves());
      else divide(cells[i], slow ? ideal.levelIn(i) : 0, grain, HALVINGS_PER_ROUND, finer);
    }
    if (finer.length === cells.length && grain === TIME_GRAIN) return safe;
    cells = finer;
  }
}

/** Halves a cell where its limit may be needlessly low, for a robot that could be going at `reachable`. */
function divide(cell: TimingCell, reachable: number, grain: number, halvings: number, into: TimingCell[]): void {
  if (halvings > 0 && Math.min(reachable, cell.idealLimit) > grain * cell.safeLimit) {
    for (const half of cell.halves()) divide(half, reachable, grain, halvings - 1, into);
  } else into.push(cell);
}
