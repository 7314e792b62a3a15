// When a disc at a point would be in somebody's way.

import type { Box } from "../geometry/box.ts";
import { type Point, signedArea } from "../geometry/point.ts";
import { regionsOf } from "./claim.ts";
import type { Occupant } from "./forecast.ts";
import { gapTo, type Region } from "./region.ts";
import { RUN, type Slice, sweepOf } from "./slices.ts";
import type { Period } from "./timetable.ts";

/** The regions `first` to `last`, indexed as one. Each is taken from its time to the next, and up to `claimed` already. */
interface Visit {
  readonly regions: readonly (Region | Slice)[];
  readonly first: number;
  readonly last: number;
  readonly box: Box;
  readonly reach: number;
  readonly times: Float64Array;
  readonly claimed: number;
}

const FOR_GOOD = Float64Array.of(0, Infinity);

/** In metres: the width of a bucket of the index. */
const BUCKET = 1.6;

/** In metres. A moving robot is given this much more room on its right, so that oncoming robots keep to their right. */
const KEEP_RIGHT = 0.1;

export const bucketKey = (column: number, row: number): number => ((column & 0x7fff) << 15) | (row & 0x7fff);

export class Occupancy {
  readonly #buckets = new Map<number, Visit[]>();
  readonly #inflation: number;
  readonly #spare: number;

  /** `inflation` is the disc's radius and margin. No question may ask for more than `spare` beyond that. */
  constructor(inflation: number, spare: number) {
    this.#inflation = inflation;
    this.#spare = spare;
  }

  /** Adds where a robot will be, and unless it `leaves`, where it will stay. */
  addTrip({ trip, claim, robot }: Occupant, leaves: boolean): void {
    if (!trip && !leaves) this.add(regionsOf(claim), robot.margin);
    if (!trip) return;
    const { path, from, to, hold, enters } = trip;
    const { slices: regions, boxes } = sweepOf(path);
    const [times, reach] = [new Float64Array(hold + 2), this.#inflation + robot.margin];
    times.set(enters.subarray(0, hold + 1));
    times[hold + 1] = leaves ? enters[hold] : Infinity;
    for (let run = Math.floor(from / RUN); run * RUN <= hold; run++) {
      const [first, last] = [Math.max(from, run * RUN), Math.min(hold, (run + 1) * RUN - 1)];
      this.#index({ regions, first, last, box: boxes[run], reach, times, claimed: to });
    }
  }

  add(regions: readonly Region[], margin: number): void {
    const reach = this.#inflation + margin;
    for (const region of regions) {
      this.#index({ regions: [region], first: 0, last: 0, box: region.box, reach, times: FOR_GOOD, claimed: 0 });
    }
  }

  /** The periods in which the point is taken, in order of their start. They may overlap. */
  periodsAt(at: Point, spare: number): Period[] {
    const periods: Period[] = [];
    for (const visit of this.#bucketAt(at)) {
      if (!isNear(visit.box, at, visit.reach + spare + KEEP_RIGHT)) continue;
      let { first, last, times, claimed } = visit;
      while (first <= last && !covers(visit, first, at, spare)) first++;
      while (last > first && !covers(visit, last, at, spare)) last--;
      if (first <= last) periods.push({ start: first <= claimed ? -Infinity : times[first], end: times[last + 1] });
    }
    return periods.length > 1 ? periods.sort((a, b) => a.start - b.start || 0) : periods;
  }

  isTaken(at: Point, spare: number, from = 0, until = Infinity): boolean {
    return this.periodsAt(at, spare).some(({ start, end }) => start <= until && from <= end);
  }

  #index(visit: Visit): void {
    const { box } = visit;
    const padding = visit.reach + this.#spare + KEEP_RIGHT;
    for (let x = Math.floor((box[0] - padding) / BUCKET); x * BUCKET <= box[2] + padding; x++) {
      for (let y = Math.floor((box[1] - padding) / BUCKET); y * BUCKET <= box[3] + padding; y++) {
        const bucket = this.#buckets.get(bucketKey(x, y));
        if (bucket) bucket.push(visit);
        else this.#buckets.set(bucketKey(x, y), [visit]);
      }
    }
  }

  #bucketAt([x, y]: Point): readonly Visit[] {
    return this.#buckets.get(bucketKey(Math.floor(x / BUCKET), Math.floor(y / BUCKET))) ?? [];
  }
}

const isNear = (box: Box, at: Point, most: number): boolean =>
  box[0] - at[0] <= most && at[0] - box[2] <= most && box[1] - at[1] <= most && at[1] - box[3] <= most;

function covers({ regions, reach, times }: Visit, index: number, at: Point, spare: number): boolean {
  const [region, most] = [regions[index], reach + spare + KEEP_RIGHT];
  if (!isNear(region.box, at, most)) return false;
  const gap = gapTo(at, region);
  if (gap < reach + spare) return true;
  if (gap >= most || times[index + 1] === Infinity || !("start" in region)) return false;
  return signedArea(region.start, region.end, at) < 0;
}
