// What a list of poses means as a path: straight from each to the next, turning on the spot between.
// A holonomic robot turns evenly on the way instead.
import { turnBetween } from "../geometry/angle.ts";
import { startHeading } from "../geometry/bezier.ts";
import { distance, type Point } from "../geometry/point.ts";
import { pivotSpan, type Span, straightSpan } from "../geometry/span.ts";

export interface PathPoint {
  readonly at: Point;
  readonly heading?: number;
}

/** A turn on the spot the shorter way, unless there is nothing to turn. */
export function turnOnSpot(at: Point, from: number | undefined, to: number | undefined): Span[] {
  if (from === undefined || to === undefined || turnBetween(from, to) === 0) return [];
  return [pivotSpan(at, from, turnBetween(from, to))];
}

export function spansBetween(from: PathPoint, to: PathPoint, reverse = false): Span[] {
  if (distance(from.at, to.at) === 0) return turnOnSpot(from.at, from.heading, to.heading);
  const chord = { ...straightSpan(from.at, to.at), ...(reverse && { reverse }) };
  const along = startHeading(chord);
  return [...turnOnSpot(from.at, from.heading, along), chord, ...turnOnSpot(to.at, along, to.heading)];
}

export function slideBetween(from: Required<PathPoint>, to: Required<PathPoint>): Span {
  const turn = turnBetween(from.heading, to.heading);
  if (distance(from.at, to.at) === 0) return pivotSpan(from.at, from.heading, turn);
  return { ...straightSpan(from.at, to.at), facing: [from.heading, from.heading + turn] };
}
