// The quickest way bends only round obstacles and on the borders of regions. Points along those borders stand for
// all such bends (Lanthier, Maheshwari and Sack, 2001), and the few that a route uses then slide to their best places.
import { add, advance, bearing, distance, dot, lerp, type Point, scale, subtract, unit } from "../../geometry/point.ts";
import { ringArea } from "../../geometry/ring.ts";
import { distanceToSegment, nearestOnSegment } from "../../geometry/segment.ts";
import type { CostRegion } from "./regions.ts";

export interface SteinerPoint {
  readonly at: Point;
  /** The stretch of border along which it may slide. A corner has none. */
  readonly border?: readonly [Point, Point];
  /** To the next point on that border. */
  readonly spacing: number;
}

/** In metres outside the border, so that the drawn curve stays outside too, and is straight before a one-way zone. */
const OFFSET = { plain: 0.05, oneWay: 0.15 };

/** They lie this many metres apart, or further on a border that would take more than so many. */
const SPACING = 1.5;
const MOST_ON_EDGES = 20;

/** Of an outline with more corners, such as one traced from a grid, those that stand out least are passed over. */
const MOST_CORNERS = 48;

/** The region's outline, anticlockwise and moved out by the offset, with each edge's outward normal. */
function grownOutline({ polygon, oneWay }: CostRegion) {
  const corners = polygon.filter((corner, i) => distance(corner, polygon[(i + 1) % polygon.length]) > 1e-9);
  const ring = ringArea(corners) < 0 ? corners.reverse() : corners;
  const offset = oneWay ? OFFSET.oneWay : OFFSET.plain;
  const outwards = ring.map((corner, i) =>
    advance([0, 0], bearing(corner, ring[(i + 1) % ring.length]) - Math.PI / 2, 1),
  );
  const grown = ring.map((corner, i) => {
    const [before, after] = [outwards.at(i - 1) as Point, outwards[i]];
    return add(corner, scale(add(before, after), offset / Math.max(0.1, 1 + dot(before, after))));
  });
  return { ring, outwards, grown };
}

export function steinerPointsOf(region: CostRegion): SteinerPoint[] {
  const { ring, outwards, grown } = grownOutline(region);
  const lengths = grown.map((corner, i) => distance(corner, grown[(i + 1) % grown.length]));
  const spacing = Math.max(SPACING, lengths.reduce((sum, length) => sum + length, 0) / MOST_ON_EDGES);
  const onEdges = grown.flatMap((from, i) => {
    const border = [from, grown[(i + 1) % grown.length]] as const;
    const count = Math.round(lengths[i] / spacing) || 1;
    return Array.from({ length: count - 1 }, (_, k) => ({ at: lerp(...border, (k + 1) / count), border, spacing }));
  });
  const turnsOutwards = (i: number) =>
    dot(outwards.at(i - 1) as Point, subtract(ring[(i + 1) % ring.length], ring[i])) < 0;
  const sizeAt = (i: number) => Number(turnsOutwards(i)) * ((lengths.at(i - 1) as number) + lengths[i]);
  const kept = [...grown.keys()].sort((i, k) => sizeAt(k) - sizeAt(i)).slice(0, MOST_CORNERS);
  return [...kept.map((i) => ({ at: grown[i], spacing })), ...onEdges];
}

/** Metres along a one-way zone for each metre across it: a crossing that is exactly square leaves no room for an arc. */
const SLANT = 0.1;

const MOST_EXITS = 4;

/**
 * Where a way that starts (+1) or ends (-1) inside the region crosses its nearest edges soonest.
 * Evenly spaced points may all be far from there, or run against a one-way zone.
 */
export function exitsFrom(inside: Point, sense: 1 | -1, region: CostRegion): SteinerPoint[] {
  const { grown } = grownOutline(region);
  const exits = grown.map((from, i) => {
    const border = [from, grown[(i + 1) % grown.length]] as const;
    const slant = scale(region.oneWay ?? [0, 0], sense * SLANT * distanceToSegment(inside, ...border));
    return { at: nearestOnSegment(add(inside, slant), ...border), border, spacing: SPACING };
  });
  return exits.sort((a, b) => distance(inside, a.at) - distance(inside, b.at)).slice(0, MOST_EXITS);
}

/** A slide of less than this many metres, or one that saves less than a twentieth of that, is not worth trying for. */
const LEAST_SLIDE = 0.1;

/**
 * A pattern search on a polyline, in place. Neighbours also slide together, as the two sides of a crossing must.
 * `costOf` is infinite for a blocked line.
 */
export function slide(
  line: Point[],
  steiner: readonly (SteinerPoint | undefined)[],
  costOf: (a: Point, b: Point) => number,
): void {
  const costs: number[] = [];
  const attempt = (first: number, last: number, shift: Point): boolean => {
    const moved = line.slice(first - 1, last + 2);
    for (let i = first; i <= last; i++) {
      const [a, b] = steiner[i]?.border ?? [line[i], line[i]];
      const along = unit(subtract(b, a));
      const reach = dot(subtract(add(line[i], shift), a), along);
      moved[i - first + 1] = add(a, scale(along, Math.max(0, Math.min(distance(a, b), reach))));
    }
    const trial = moved.slice(1).map((to, k) => costOf(moved[k], to));
    let gain = 0;
    for (let k = 0, i = first - 1; k < trial.length; k++, i++) {
      costs[i] ??= costOf(line[i], line[i + 1]);
      gain += costs[i] - trial[k];
    }
    if (!(gain > LEAST_SLIDE / 20)) return false;
    for (const [k, cost] of trial.entries()) [costs[first - 1 + k], line[first + k]] = [cost, moved[k + 1]];
    return true;
  };
  for (let share = 1 / 2, goesOn = true; goesOn; share /= 2) {
    goesOn = false;
    for (const [i, point] of steiner.entries()) {
      if (!point?.border || share * point.spacing < LEAST_SLIDE) continue;
      goesOn = true;
      const shift = scale(unit(subtract(point.border[1], point.border[0])), share * point.spacing);
      for (const last of steiner[i + 1]?.border ? [i, i + 1] : [i]) {
        if (!attempt(i, last, shift)) attempt(i, last, scale(shift, -1));
      }
    }
  }
}
