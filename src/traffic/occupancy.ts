// When a disc at a point would be in somebody's way.

import { cross, type Point, subtract } from "../geometry/point.ts";
import { regionsOf } from "./claim.ts";
import type { Occupant } from "./forecast.ts";
import { gapTo, type Region } from "./region.ts";
import { type Slice, slicesOf } from "./slices.ts";
import type { Period } from "./timetable.ts";

interface Visit extends Period {
  readonly region: Region | Slice;
  readonly reach: number;
}

/** In metres: the width of a bucket of the index. */
const BUCKET = 1.2;

/** In metres. A moving robot is given this much more room on its right, so that oncoming robots keep to their right. */
const KEEP_RIGHT = 0.1;

const keyOf = (column: number, row: number): number => ((column & 0x7fff) << 15) | (row & 0x7fff);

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
    const slices = slicesOf(path);
    for (let k = from; k <= hold; k++) {
      const end = k < hold ? enters[k + 1] : leaves ? enters[k] : Infinity;
      this.add([slices[k]], robot.margin, k <= to ? -Infinity : enters[k], end);
    }
  }

  add(regions: readonly Region[], margin: number, start = -Infinity, end = Infinity): void {
    const reach = this.#inflation + margin;
    const padding = reach + this.#spare + KEEP_RIGHT;
    for (const region of regions) {
      const visit = { region, reach, start, end };
      const { box } = region;
      for (let x = Math.floor((box[0] - padding) / BUCKET); x * BUCKET <= box[2] + padding; x++) {
        for (let y = Math.floor((box[1] - padding) / BUCKET); y * BUCKET <= box[3] + padding; y++) {
          const bucket = this.#buckets.get(keyOf(x, y));
          if (bucket) bucket.push(visit);
          else this.#buckets.set(keyOf(x, y), [visit]);
        }
      }
    }
  }

  /** The periods in which the point is taken, in order of their start. They may overlap. */
  periodsAt(at: Point, spare: number): Period[] {
    const visits = this.#bucketAt(at).filter((visit) => covers(visit, at, spare));
    return visits.sort((a, b) => a.start - b.start || 0);
  }

  isTaken(at: Point, spare: number, from = 0, until = Infinity): boolean {
    return this.#bucketAt(at).some((visit) => visit.start <= until && from <= visit.end && covers(visit, at, spare));
  }

  #bucketAt([x, y]: Point): readonly Visit[] {
    return this.#buckets.get(keyOf(Math.floor(x / BUCKET), Math.floor(y / BUCKET))) ?? [];
  }
}

function covers({ region, reach, end }: Visit, at: Point, spare: number): boolean {
  const { box } = region;
  const most = reach + spare + KEEP_RIGHT;
  if (box[0] - at[0] > most || at[0] - box[2] > most || box[1] - at[1] > most || at[1] - box[3] > most) return false;
  const gap = gapTo(at, region);
  if (gap < reach + spare) return true;
  if (gap >= most || end === Infinity || !("start" in region)) return false;
  return cross(subtract(region.end, region.start), subtract(at, region.start)) < 0;
}
