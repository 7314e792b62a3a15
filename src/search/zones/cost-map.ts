// What the zones add to the cost of a way. Searches, smoothing and the choice between plans all ask here.
import Flatbush from "flatbush";
import { pointAt } from "../../geometry/bezier.ts";
import type { Box } from "../../geometry/box.ts";
import { advance, distance, lerp, type Point, signedArea } from "../../geometry/point.ts";
import { encloses } from "../../geometry/ring.ts";
import type { Span } from "../../geometry/span.ts";
import type { Primitive } from "../../geometry/sweep.ts";
import { isEqual } from "../../model/equal.ts";
import type { Robot } from "../../model/robot.ts";
import type { Zone } from "../../model/scenario.ts";
import { SQUARE_ROUNDING } from "../../verify/one-way.ts";
import { type CostRegion, regionsOf } from "./regions.ts";

/** What a metre the wrong way costs, and as much again for any at all. It is finite so that less is better than more. */
export const WRONG_WAY = 1e9;

/** In metres: how far an arc may be from the chords that stand for it. */
const SAGITTA = 0.01;
const MOST_CHORDS = 32;
const CHORDS_PER_SPAN = 8;

/** In radians. */
const NEARLY_SQUARE = 0.08;

/** Up to so many regions, looking at each box is quicker than asking an index. */
const FEW_REGIONS = 100;

/** Where more regions than this lie on top of each other, only the dearest guide the search. The proof sees them all. */
const MOST_ABREAST = 32;

/** A surcharge is in metres at full speed, beyond the way's own length. */
export class CostMap {
  readonly regions: readonly CostRegion[];
  readonly #boxes: Float64Array;
  readonly #index?: Flatbush;
  readonly #robot: Robot;

  constructor(regions: readonly CostRegion[], robot: Robot) {
    this.regions = regions;
    this.#robot = robot;
    this.#boxes = new Float64Array(regions.flatMap(({ box }) => box));
    if (regions.length <= FEW_REGIONS) return;
    this.#index = new Flatbush(regions.length);
    for (const { box } of regions) this.#index.add(...box);
    this.#index.finish();
  }

  near(box: Box): CostRegion[] {
    if (this.#index) return this.#index.search(...box).map((i) => this.regions[i]);
    const [left, bottom, right, top] = box;
    const boxes = this.#boxes;
    const near: CostRegion[] = [];
    for (let i = 0; i < boxes.length; i += 4) {
      if (boxes[i] <= right && boxes[i + 2] >= left && boxes[i + 1] <= top && boxes[i + 3] >= bottom)
        near.push(this.regions[i / 4]);
    }
    return near;
  }

  /** The surcharge on a straight. The regions that charge for it are added to `charging`. */
  alongLine(a: Point, b: Point, charging?: CostRegion[]): number {
    return this.#along(a, b, this.near(boxOf(a, b, 0)), 0, false, charging);
  }

  /** Whether a straight is within a few degrees of running against a one-way zone. */
  isSquareCrossing(a: Point, b: Point): boolean {
    return this.#along(a, b, this.near(boxOf(a, b, 0)), NEARLY_SQUARE, false) >= WRONG_WAY;
  }

  alongPrimitive({ from, heading, length, turn }: Primitive): number {
    if (length === 0) return 0;
    const pointAfter = (share: number) =>
      advance(from, heading + (share * turn) / 2, turn ? (2 * length * Math.sin((share * turn) / 2)) / turn : length);
    const end = pointAfter(1);
    const bulge = Math.abs(length * turn) / 8;
    const near = this.near(boxOf(from, end, bulge));
    if (near.length === 0) return 0;
    const count = Math.min(MOST_CHORDS, Math.ceil(Math.max(Math.sqrt(bulge / SAGITTA), Math.abs(turn) * 2, 1)));
    const spread = Math.sin(Math.abs(turn) / count / 2);
    let [sum, a] = [0, from];
    for (let i = 1; i <= count; i++) {
      const b = i === count ? end : pointAfter(i / count);
      sum += this.#along(a, b, near, spread, false);
      a = b;
    }
    return sum;
  }

  /** In seconds: what a proven path counts for beyond its duration, which has the speed limits in it already. */
  penaltyOf(spans: readonly Span[]): number {
    let sum = 0;
    for (const span of spans) {
      const count = span.points.length > 2 ? CHORDS_PER_SPAN : span.points.length - 1;
      for (let i = 0; i < count; i++) {
        const [a, b] = [pointAt(span, i / count), pointAt(span, (i + 1) / count)];
        sum += this.#along(a, b, this.near(boxOf(a, b, 0)), 0, true);
      }
    }
    return sum / this.#robot.maxSpeed;
  }

  /** `spread` is the sine of the angle by which the travel may differ from the chord's. */
  #along(
    a: Point,
    b: Point,
    near: readonly CostRegion[],
    spread: number,
    timed: boolean,
    charging?: CostRegion[],
  ): number {
    const length = near.length > 0 ? distance(a, b) : 0;
    if (length < 1e-9) return 0;
    const x = (b[0] - a[0]) / length;
    const y = (b[1] - a[1]) / length;
    const met: CostRegion[] = [];
    const cuts = [1];
    for (const region of near) {
      const count = cuts.length;
      addCrossings(a, b, region, cuts);
      if (cuts.length > count || encloses(region.polygon, lerp(a, b, 0.5))) met.push(region);
    }
    if (met.length === 0) return 0;
    if (cuts.length > 1) cuts.sort((s, t) => s - t);
    const around = met.length > FEW_REGIONS ? sweepOver(met, a, [x, y]) : undefined;
    const charged = charging && new Set<CostRegion>();
    let [sum, from, lostBefore] = [0, 0, Number.NaN];
    for (const to of cuts) {
      const part = (to - from) * length;
      const middle = lerp(a, b, (from + to) / 2);
      from = to;
      if (part < 1e-9) continue;
      let [slowness, cost] = [1, 1];
      for (const region of around?.(to * length - part / 2) ?? met) {
        if (!encloses(region.polygon, middle)) continue;
        const { oneWay, toll } = region;
        const isAgainst = oneWay && !timed && x * oneWay[0] + y * oneWay[1] < spread - SQUARE_ROUNDING / 2;
        const charge = isAgainst ? WRONG_WAY * (1 + part) : toll ? part * Math.max(0, x * toll[0] + y * toll[1]) : 0;
        sum += charge;
        slowness = Math.max(slowness, region.slowness);
        cost = Math.max(cost, region.cost);
        if (charge + region.slowness * region.cost > 1) charged?.add(region);
      }
      const lost = timed ? 0 : this.#lostAt(slowness);
      sum += part * (slowness * cost - (timed ? slowness : 1)) + (Math.abs(lost - lostBefore) || 0);
      lostBefore = lost;
    }
    for (const region of charged ?? []) charging?.push(region);
    return sum;
  }

  /** The metres that one change between full speed and a zone's loses outside the zone. */
  #lostAt(slowness: number): number {
    const { maxSpeed, maxAcceleration, maxDeceleration } = this.#robot;
    return (maxSpeed - maxSpeed / slowness) ** 2 * (0.25 / maxAcceleration + 0.25 / maxDeceleration);
  }
}

const boxOf = (a: Point, b: Point, padding: number): Box => [
  Math.min(a[0], b[0]) - padding,
  Math.min(a[1], b[1]) - padding,
  Math.max(a[0], b[0]) + padding,
  Math.max(a[1], b[1]) + padding,
];

/** For ever greater distances along a line, the regions that reach abreast of there. Asking them all would be quadratic. */
function sweepOver(regions: readonly CostRegion[], a: Point, [x, y]: Point): (along: number) => CostRegion[] {
  const ahead = regions
    .map((region) => {
      const alongs = region.polygon.map((p) => (p[0] - a[0]) * x + (p[1] - a[1]) * y);
      return { region, from: alongs.reduce((s, t) => Math.min(s, t)), to: alongs.reduce((s, t) => Math.max(s, t)) };
    })
    .sort((s, t) => t.from - s.from);
  const dearness = ({ oneWay, slowness, cost }: CostRegion) => (oneWay ? WRONG_WAY : slowness * cost);
  const cheapestFirst: typeof ahead = [];
  return (along) => {
    while (ahead.length > 0 && ahead[ahead.length - 1].from <= along) {
      const [next] = ahead.splice(-1);
      const index = cheapestFirst.findLastIndex(({ region }) => dearness(region) <= dearness(next.region));
      cheapestFirst.splice(index + 1, 0, next);
    }
    const abreast: CostRegion[] = [];
    for (let i = cheapestFirst.length - 1; i >= 0 && abreast.length < MOST_ABREAST; i--) {
      if (cheapestFirst[i].to < along) cheapestFirst.splice(i, 1);
      else abreast.push(cheapestFirst[i].region);
    }
    return abreast;
  };
}

/** Adds the fractions of the way from `a` to `b` at which it crosses the region's edges. */
function addCrossings(a: Point, b: Point, { polygon }: CostRegion, cuts: number[]): void {
  let p = polygon[polygon.length - 1];
  let wasLeft = signedArea(a, b, p) > 0;
  for (const q of polygon) {
    const isLeft = signedArea(a, b, q) > 0;
    if (isLeft !== wasLeft) {
      const before = signedArea(p, q, a);
      const t = before / (before - signedArea(p, q, b));
      if (t > 0 && t < 1) cuts.push(t);
    }
    p = q;
    wasLeft = isLeft;
  }
}

const MOST_ROBOT_KINDS = 16;

const maps = new WeakMap<readonly Zone[], Map<string, CostMap>>();

/** A worker is sent a new copy of the zones with each job, and would lose what it has worked out for them. */
let latest: readonly Zone[] = [];

/** Undefined if no zone makes any way dearer for this robot. */
export function costMapOf({ zones, robot }: { zones: readonly Zone[]; robot: Robot }): CostMap | undefined {
  if (zones.length === 0) return undefined;
  const known = maps.get(zones) ?? (isEqual(zones, latest) ? maps.get(latest) : undefined) ?? new Map();
  maps.set(zones, known);
  latest = zones;
  const key = String([
    robot.maxSpeed,
    robot.maxAcceleration,
    robot.maxDeceleration,
    robot.margin,
    robot.radius,
    robot.footprint,
  ]);
  let map = known.get(key);
  if (!map) {
    if (known.size === MOST_ROBOT_KINDS) known.clear();
    map = new CostMap(
      zones.flatMap((zone) => regionsOf(zone, robot)),
      robot,
    );
    known.set(key, map);
  }
  return map.regions.length > 0 ? map : undefined;
}
