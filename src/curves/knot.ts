// What the interpolating methods are given: points, perhaps with a direction and a curvature, and the legs between them.
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { curvatureAt, pointAt, tangentAt } from "../geometry/bezier.ts";
import { advance, bearing, distance, type Point } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import { isPoint, requireCurvature, requirePoints } from "./arguments.ts";

/** A point that a curve passes through, and the direction of travel there if that is fixed. */
export interface SplinePoint {
  readonly at: Point;
  readonly heading?: number;
}

export interface Directed extends SplinePoint {
  readonly heading: number;
}

export interface Knot extends Directed {
  /** Positive to the left. */
  readonly curvature: number;
}

/** A point of a span, with the direction of travel and the curvature there. */
export const knotAt = (span: Span, t: number): Knot => ({
  at: pointAt(span, t),
  heading: bearing([0, 0], tangentAt(span, t)),
  curvature: curvatureAt(span, t),
});

export interface HermitePoint {
  readonly at: Point;
  readonly derivative: Point;
}

export interface SplineOptions {
  /** The last point is joined to the first. */
  readonly closed?: boolean;
}

/** A leg turns left by `leave + arrive`. Equal angles fit a circle, and opposite signs make an S. */
export interface LegGeometry {
  readonly length: number;
  /** The heading of the chord. */
  readonly chord: number;
  /** The turn from the heading at the start to the chord. */
  readonly leave: number;
  /** The turn from the chord to the heading at the end. */
  readonly arrive: number;
}

/** Angles that differ by less than this are the same angle. */
export const ANGLE_GRAIN = 1e-9;

/** The turn from one heading to another, where rounding cannot decide the side: next to none is 0, and a U-turn is left. */
export function snappedTurn(from: number, to: number): number {
  const turn = turnBetween(from, to);
  if (Math.abs(turn) <= ANGLE_GRAIN) return 0;
  return Math.abs(turn) >= Math.PI - ANGLE_GRAIN ? Math.PI : turn;
}

export function legBetween(from: Directed, to: Directed): LegGeometry {
  const length = distance(from.at, to.at);
  if (!(length > 0 && Number.isFinite(length + from.heading + to.heading))) {
    throw new RangeError(`A leg needs two different points with finite headings, not (${from.at}) and (${to.at}).`);
  }
  const chord = bearing(from.at, to.at);
  return { length, chord, leave: snappedTurn(from.heading, chord), arrive: snappedTurn(chord, to.heading) };
}

/** The leg between two knots that a caller of the library gave. */
export function legBetweenKnots(from: Knot, to: Knot): LegGeometry {
  requirePoints([from.at, to.at], "A knot's `at`");
  requireCurvature(from.curvature);
  requireCurvature(to.curvature);
  return legBetween(from, to);
}

export const isStraight = ({ leave, arrive }: LegGeometry): boolean => leave === 0 && arrive === 0;

/** Whether either end heads more than a right angle off the chord. */
export const isObtuse = ({ leave, arrive }: LegGeometry): boolean =>
  Math.max(Math.abs(leave), Math.abs(arrive)) > QUARTER_TURN + ANGLE_GRAIN;

/** How far out the first shoulders stand, as a share of the leg. */
export const WIDEST_SHOULDER = 1 / 3;

/**
 * The leg's ends with two knots between them that head along the chord, `share` of its length from each end.
 * A curve through all four does its turning at the ends, and nears the chord as the share falls.
 */
export function withShoulders<End extends Directed>(from: End, to: End, share: number): [End, Knot, Knot, End] {
  const { length, chord, leave, arrive } = legBetween(from, to);
  const shoulder = (at: Point): Knot => ({ at, heading: chord, curvature: 0 });
  return [
    from,
    shoulder(advance(from.at, chord - leave / 2, share * length)),
    shoulder(advance(to.at, chord + arrive / 2, -share * length)),
    to,
  ];
}

/** Each item with the next, and on a loop the last with the first. */
export function pairsOf<Item>(items: readonly Item[], closed = false): [Item, Item][] {
  const count = closed && items.length > 1 ? items.length : items.length - 1;
  return items.slice(0, count).map((item, i) => [item, items[(i + 1) % items.length]]);
}

/** The item `step` places on from item `i`: round the loop, or undefined past an open end. */
export const neighbour = <Item>(items: readonly Item[], i: number, step: 1 | -1, closed: boolean): Item | undefined =>
  items[closed ? (i + step + items.length) % items.length : i + step];

/** Bare points as spline points. A point that repeats the one before it, or closes a loop, is merged with it. */
export function splinePointsOf<Given extends SplinePoint>(
  points: readonly (Point | Given)[],
  closed: boolean,
): Given[] {
  const merged: Given[] = [];
  const mergeInto = (i: number, given: Given): boolean => {
    if (!merged[i] || distance(merged[i].at, given.at) > 0) return false;
    merged[i] = { ...merged[i], ...given };
    return true;
  };
  for (const [i, point] of points.entries()) {
    const given = (Array.isArray(point) ? { at: point } : point) as Given;
    if (!(isPoint(given?.at) && (given.heading === undefined || Number.isFinite(given.heading)))) {
      throw new RangeError(`Point ${i} must be [x, y] or { at: [x, y], heading }, with finite numbers.`);
    }
    if (!mergeInto(merged.length - 1, given)) merged.push(given);
  }
  if (closed && merged.length > 1 && mergeInto(0, merged[merged.length - 1])) merged.pop();
  return merged;
}

/** The one curvature for a join that has these on its two sides: the gentler, or 0 where they bend different ways. */
export function sharedCurvature(before: number, after: number): number {
  if (before * after <= 0) return 0;
  return Math.abs(before) < Math.abs(after) ? before : after;
}
