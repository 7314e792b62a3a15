// The best timing of one path through the intervals that the others leave free (Phillips and Likhachev, "SIPP", 2011).
//
// The robot may also take an interval that it is too late for, at the price of making the other wait. The orders have no
// cycle as long as an infinitely quick robot could keep to the same intervals, so each arrival has that time as well.
import type { Robot } from "../model/robot.ts";
import { type Conflict, conflictsAlong, type WantedSlices } from "./conflicts.ts";
import type { Occupant } from "./forecast.ts";
import { headwayOf } from "./member.ts";

export interface Traveller extends WantedSlices {
  readonly robot: Robot;
  readonly rank: number;
  /** In seconds: for each slice, and until it leaves the one that it is in. */
  readonly durations: Float64Array;
  readonly timeToLeave: number;
}

/** A time in which a place is taken, in seconds from now, and by whom. */
export interface Period {
  readonly start: number;
  readonly end: number;
  readonly other?: Occupant;
}

/** A time in which it is free, and who comes next. */
export interface Interval {
  readonly opens: number;
  readonly closes: number;
  readonly next?: Occupant;
}

export interface TimedArrival {
  readonly slice: number;
  readonly interval: Interval;
  readonly time: number;
  /** When an infinitely quick robot would be here. */
  readonly earliest: number;
  /** The seconds that it kept another waiting at the slice before, and the weighted sum of such waits so far. */
  readonly late: number;
  readonly penalty: number;
  readonly before?: TimedArrival;
}

export interface Timing {
  readonly conflicts: readonly (readonly Conflict[])[];
  /** For each slice at which the robot could stay for good, the best way to get there. */
  readonly stays: readonly (TimedArrival | undefined)[];
  /** Those who stay on the path, the nearest first. */
  readonly blockers: readonly Occupant[];
  /** The first slice that one of them is in the way of. */
  readonly blockedAt: number;
}

/** What a second of another's time is worth in the robot's own. An equal's counts for more, as its wait is passed on. */
const WORTH = { lower: 0.02, equal: 1.5, higher: 50 };

const ALWAYS: readonly Interval[] = [{ opens: -Infinity, closes: Infinity }];

export const costOf = ({ time, penalty }: TimedArrival): number => time + penalty;

export function timingOf(traveller: Traveller, others: readonly Occupant[]): Timing {
  const { from, to, target, robot, rank, durations } = traveller;
  const conflicts = conflictsAlong(traveller, robot, others);
  const headway = headwayOf(robot);
  const stays: (TimedArrival | undefined)[] = [];
  const [interval] = freeIntervals(conflicts[from]);
  let arrivals: TimedArrival[] = [{ slice: from, interval, time: 0, earliest: -1, late: 0, penalty: 0 }];
  for (let slice = from; arrivals.length > 0; slice++) {
    stays[slice] = arrivals.find(({ interval: { closes } }) => closes === Infinity);
    if (slice === target) break;
    const duration = slice === from ? traveller.timeToLeave : durations[slice];
    const intervals = freeIntervals(conflicts[slice + 1]).slice(0, slice < to ? 1 : undefined);
    const next: TimedArrival[] = [];
    for (const interval of intervals) {
      for (const before of arrivals) {
        const { closes, next: other } = before.interval;
        const earliest = Math.max(before.earliest, interval.opens);
        if (earliest >= Math.min(closes, interval.closes)) continue;
        const time = Math.max(before.time + duration, interval.opens + headway);
        const late = other ? Math.max(0, time + headwayOf(other.robot) - closes) : 0;
        const worth = !other || other.rank === rank ? WORTH.equal : other.rank < rank ? WORTH.lower : WORTH.higher;
        const penalty = before.penalty + worth * Math.max(0, late - before.late);
        next.push({ slice: slice + 1, interval, time, earliest, late, penalty, before });
      }
    }
    arrivals = unbeaten(next);
  }
  const staying = conflicts.map((list) => list.filter(({ end }) => end === Infinity).map(({ other }) => other));
  // A robot that is still on its way to a place can be forestalled there.
  const reached = stays.length - 1 === target ? target : stays.length;
  if (stays[target]) return { conflicts, stays, blockedAt: reached, blockers: [] };
  // Unless it then shuts the way on, as one does that comes head on.
  const isBeyond = staying.some((list, slice) => slice >= reached && list.length > 0);
  const blockedAt = isBeyond ? reached : stays.findLastIndex((stay) => stay !== undefined) + 1;
  return { conflicts, stays, blockedAt, blockers: [...new Set(staying.slice(blockedAt).flat())] };
}

/** The gaps between periods that are in order of their start, kept `headway` seconds from each. */
export function freeIntervals(taken: readonly Period[], headway = 0): readonly Interval[] {
  if (taken.length === 0) return ALWAYS;
  const intervals: Interval[] = [];
  let opens = -Infinity;
  for (const { start, end, other } of taken) {
    if (start - headway > opens) intervals.push({ opens, closes: start - headway, next: other });
    opens = Math.max(opens, end + headway);
  }
  return opens < Infinity ? [...intervals, { opens, closes: Infinity }] : intervals;
}

/** The cheapest first, and after it only those that leave more choice. */
function unbeaten(arrivals: TimedArrival[]): TimedArrival[] {
  if (arrivals.length < 2) return arrivals;
  const kept: TimedArrival[] = [];
  for (const arrival of arrivals.sort((a, b) => costOf(a) - costOf(b))) {
    const isBeaten = kept.some(
      ({ interval, earliest }) => interval === arrival.interval && earliest <= arrival.earliest,
    );
    if (!isBeaten) kept.push(arrival);
  }
  return kept;
}
