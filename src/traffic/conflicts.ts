// Where and when the others are in the way of one path.
import type { Robot } from "../model/robot.ts";
import { intrudes, regionsOf } from "./claim.ts";
import type { Occupant, Trip } from "./forecast.ts";
import { boxesWithin, type Region } from "./region.ts";
import { RUN, runsNear, type Slice, type SlicedSweep, type SweptPath, sweepOf } from "./slices.ts";

/** The slices of a path that a robot wants to drive. Those up to `to` are released already. */
export interface WantedSlices {
  readonly path: SweptPath;
  readonly from: number;
  readonly to: number;
  readonly target: number;
}

/** Another robot's slices `first` to `last` are in the way of one of ours, between two times from now. */
export interface Conflict {
  readonly other: Occupant;
  readonly first: number;
  readonly last: number;
  /** −Infinity if it has been released there. */
  readonly start: number;
  /** Infinity if it stays there. */
  readonly end: number;
}

/** For each slice of the path, in order of time. */
export function conflictsAlong(stretch: WantedSlices, robot: Robot, others: readonly Occupant[]): Conflict[][] {
  const sweep = sweepOf(stretch.path);
  const { slices } = sweep;
  const { from, to, target } = stretch;
  const conflicts = slices.map((): Conflict[] => []);
  for (const other of others) {
    const gap = robot.margin + other.robot.margin + 1e-3;
    const { trip, claim } = other;
    const theirs = trip && sweepOf(trip.path);
    const standing = trip ? [] : regionsOf(claim);
    const runs = theirs ? runsMeeting(sweep, stretch, theirs, gap) : runsNear(sweep, from, target, claim.box, gap);
    for (const run of runs) {
      const near = trip && theirs ? runsNear(theirs, trip.from, trip.hold, sweep.boxes[run], gap) : [];
      if (trip && near.length === 0) continue;
      for (let i = Math.max(from, run * RUN); i < (run + 1) * RUN && i <= target; i++) {
        // What both hold already is past ordering.
        const meets = (region: Region, isClaimed: boolean) =>
          !(isClaimed && i <= to) && intrudes(slices[i], robot, region, other, isClaimed ? slices[from] : undefined);
        if (trip && theirs) {
          const nearer = near.filter((k) => boxesWithin(slices[i].box, theirs.boxes[k], gap));
          addPassings(conflicts[i], other, trip, theirs.slices, nearer, meets);
        } else if (standing.some((region) => meets(region, true)))
          conflicts[i].push({ other, first: 0, last: 0, start: -Infinity, end: Infinity });
      }
    }
  }
  for (const list of conflicts) if (list.length > 1) list.sort((a, b) => a.start - b.start || 0);
  return conflicts;
}

/** The wanted runs that come near a section of another sweep. */
function runsMeeting(sweep: SlicedSweep, { from, target }: WantedSlices, other: SlicedSweep, gap: number) {
  if (!boxesWithin(sweep.box, other.box, gap)) return [];
  return new Set(other.sections.flatMap((section) => runsNear(sweep, from, target, section, gap)));
}

/** One conflict for each unbroken series of the other's slices that `meets`. */
function addPassings(
  into: Conflict[],
  other: Occupant,
  { from, to, hold, enters }: Trip,
  slices: readonly Slice[],
  runs: readonly number[],
  meets: (region: Region, isClaimed: boolean) => boolean,
): void {
  if (runs.length === 0) return;
  let [first, last] = [-1, -1];
  const close = () => {
    if (first < 0) return;
    const start = first <= to ? -Infinity : enters[first];
    into.push({ other, first, last, start, end: last < hold ? enters[last + 1] : Infinity });
  };
  for (const run of runs) {
    for (let k = Math.max(from, run * RUN); k < (run + 1) * RUN && k <= hold; k++) {
      if (!meets(slices[k], k <= to)) continue;
      if (first < 0 || k > last + 1) {
        close();
        first = k;
      }
      last = k;
    }
  }
  close();
}
