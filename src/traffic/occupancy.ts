// When a disc at a point would be in somebody's way.

import Flatbush from "flatbush";
import type { Box } from "../geometry/box.ts";
import { type Point, signedArea } from "../geometry/point.ts";
import { regionsOf } from "./claim.ts";
import type { Occupant } from "./forecast.ts";
import { boxesWithin, gapTo, type Region } from "./region.ts";
import { RUN, type Slice, sweepOf } from "./slices.ts";
import type { Period } from "./timetable.ts";

/** Each region is taken from its time to the next one's, those up to `claimed` already, and the `last` until `leaves`. */
interface Schedule {
  readonly regions: readonly (Region | Slice)[];
  /** Round each run of them. */
  readonly boxes: readonly Box[];
  readonly reach: number;
  readonly times: ArrayLike<number>;
  readonly claimed: number;
  readonly last: number;
  readonly leaves: number;
}

/** The regions `first` to `last` of a schedule, indexed as one. */
interface Visit {
  readonly schedule: Schedule;
  readonly first: number;
  readonly last: number;
  readonly box: Box;
}

/** In metres: the width of a bucket of the index. */
const BUCKET = 1.6;

/** In metres. A moving robot is given this much more room on its right, so that oncoming robots keep to their right. */
const KEEP_RIGHT = 0.1;

export const bucketKey = (column: number, row: number): number => ((column & 0x7fff) << 15) | (row & 0x7fff);

/** All must be added before the first question. A search sees little of the floor, so buckets are filled on use. */
export class Occupancy {
  readonly #sections: Visit[] = [];
  readonly #buckets = new Map<number, Visit[]>();
  readonly #inflation: number;
  readonly #spare: number;
  #index?: Flatbush;

  /** `inflation` is the disc's radius and margin. No question may ask for more than `spare` beyond that. */
  constructor(inflation: number, spare: number) {
    this.#inflation = inflation;
    this.#spare = spare;
  }

  /** Adds where a robot will be, and unless it `leaves`, where it will stay. */
  addTrip({ trip, claim, robot }: Occupant, leaves: boolean): void {
    if (!trip && !leaves) this.add(regionsOf(claim), robot.margin);
    if (!trip) return;
    const { path, from, to: claimed, hold, enters: times } = trip;
    const { slices: regions, boxes, sections } = sweepOf(path);
    const [reach, size] = [this.#inflation + robot.margin, RUN * RUN];
    const schedule = { regions, boxes, reach, times, claimed, last: hold, leaves: leaves ? times[hold] : Infinity };
    for (let i = Math.floor(from / size); i * size <= hold; i++) {
      const [first, last] = [Math.max(from, i * size), Math.min(hold, (i + 1) * size - 1)];
      this.#sections.push({ schedule, first, last, box: sections[i] });
    }
  }

  add(regions: readonly Region[], margin: number): void {
    const reach = this.#inflation + margin;
    for (const region of regions) {
      const { box } = region;
      const schedule = { regions: [region], boxes: [box], reach, times: [0], claimed: 0, last: 0, leaves: Infinity };
      this.#sections.push({ schedule, first: 0, last: 0, box });
    }
  }

  /** The periods in which the point is taken, in order of their start. They may overlap. */
  periodsAt(at: Point, spare: number): Period[] {
    const periods: Period[] = [];
    for (const visit of this.#bucketAt(at)) {
      let { schedule, first, last } = visit;
      if (!isNear(visit.box, at, schedule.reach + spare + KEEP_RIGHT)) continue;
      while (first <= last && !covers(schedule, first, at, spare)) first++;
      while (last > first && !covers(schedule, last, at, spare)) last--;
      if (first > last) continue;
      periods.push({
        start: first <= schedule.claimed ? -Infinity : schedule.times[first],
        end: endOf(schedule, last),
      });
    }
    return periods.length > 1 ? periods.sort((a, b) => a.start - b.start || 0) : periods;
  }

  isTaken(at: Point, spare: number, from = 0, until = Infinity): boolean {
    return this.periodsAt(at, spare).some(({ start, end }) => start <= until && from <= end);
  }

  #bucketAt([x, y]: Point): readonly Visit[] {
    const [column, row] = [Math.floor(x / BUCKET), Math.floor(y / BUCKET)];
    const known = this.#buckets.get(bucketKey(column, row));
    if (known) return known;
    const visits = this.#runsNear([column * BUCKET, row * BUCKET, (column + 1) * BUCKET, (row + 1) * BUCKET]);
    this.#buckets.set(bucketKey(column, row), visits);
    return visits;
  }

  #runsNear(bucket: Box): Visit[] {
    if (this.#sections.length === 0) return [];
    this.#index ??= this.#indexSections();
    const visits: Visit[] = [];
    for (const found of this.#index.search(...bucket)) {
      const { schedule, first, last } = this.#sections[found];
      for (let run = Math.floor(first / RUN); run * RUN <= last; run++) {
        const box = schedule.boxes[run];
        if (!boxesWithin(box, bucket, this.#paddingOf(schedule))) continue;
        visits.push({ schedule, first: Math.max(first, run * RUN), last: Math.min(last, (run + 1) * RUN - 1), box });
      }
    }
    return visits;
  }

  #indexSections(): Flatbush {
    const index = new Flatbush(this.#sections.length);
    for (const { schedule, box } of this.#sections) {
      const padding = this.#paddingOf(schedule);
      index.add(box[0] - padding, box[1] - padding, box[2] + padding, box[3] + padding);
    }
    index.finish();
    return index;
  }

  #paddingOf({ reach }: Schedule): number {
    return reach + this.#spare + KEEP_RIGHT;
  }
}

const endOf = ({ times, last, leaves }: Schedule, index: number): number => (index < last ? times[index + 1] : leaves);

const isNear = (box: Box, at: Point, most: number): boolean =>
  box[0] - at[0] <= most && at[0] - box[2] <= most && box[1] - at[1] <= most && at[1] - box[3] <= most;

function covers(schedule: Schedule, index: number, at: Point, spare: number): boolean {
  const { regions, reach } = schedule;
  const [region, most] = [regions[index], reach + spare + KEEP_RIGHT];
  if (!isNear(region.box, at, most)) return false;
  const gap = gapTo(at, region);
  if (gap < reach + spare) return true;
  if (gap >= most || endOf(schedule, index) === Infinity || !("start" in region)) return false;
  return signedArea(region.start, region.end, at) < 0;
}
