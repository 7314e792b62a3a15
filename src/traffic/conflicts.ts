// Where and when the others are in the way of one path.
import type { Box } from "../geometry/box.ts";
import type { Robot } from "../model/robot.ts";
import { intrudes, regionsOf } from "./claim.ts";
import type { Occupant, Trip } from "./forecast.ts";
import { boxesWithin, type Region } from "./region.ts";
import { RUN, type SweptPath, slicesOf, sweepOf } from "./slices.ts";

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
  const { slices, boxes, box } = sweepOf(stretch.path);
  const { from, to, target } = stretch;
  const conflicts = slices.map((): Conflict[] => []);
  for (const other of others) {
    const needed = robot.margin + other.robot.margin;
    const { trip, claim } = other;
    const [standing, theirs] = trip ? [[], sweepOf(trip.path).boxes] : [regionsOf(claim), []];
    if (!boxesWithin(box, trip ? sweepOf(trip.path).box : claim.box, needed + 1e-3)) continue;
    for (let run = Math.floor(from / RUN); run * RUN <= target; run++) {
      const near = trip ? runsNear(trip, theirs, boxes[run], needed) : [];
      if (trip ? near.length === 0 : !boxesWithin(boxes[run], claim.box, needed)) continue;
      for (let i = Math.max(from, run * RUN); i < (run + 1) * RUN && i <= target; i++) {
        // What both hold already is past ordering.
        const meets = (region: Region, isClaimed: boolean) =>
          !(isClaimed && i <= to) && intrudes(slices[i], robot, region, other, isClaimed ? slices[from] : undefined);
        if (trip)
          addPassings(
            conflicts[i],
            other,
            trip,
            near.filter((k) => boxesWithin(slices[i].box, theirs[k], needed + 1e-3)),
            meets,
          );
        else if (standing.some((region) => meets(region, true)))
          conflicts[i].push({ other, first: 0, last: 0, start: -Infinity, end: Infinity });
      }
    }
  }
  for (const list of conflicts) if (list.length > 1) list.sort((a, b) => a.start - b.start || 0);
  return conflicts;
}

function runsNear({ from, hold }: Trip, boxes: readonly Box[], box: Box, gap: number): number[] {
  const near: number[] = [];
  for (let run = Math.floor(from / RUN); run * RUN <= hold; run++) {
    if (boxesWithin(box, boxes[run], gap + 1e-3)) near.push(run);
  }
  return near;
}

/** One conflict for each unbroken series of the other's slices that `meets`. */
function addPassings(
  into: Conflict[],
  other: Occupant,
  { path, from, to, hold, enters }: Trip,
  runs: readonly number[],
  meets: (region: Region, isClaimed: boolean) => boolean,
): void {
  if (runs.length === 0) return;
  const slices = slicesOf(path);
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
