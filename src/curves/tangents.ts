import { add, bearing, dot, type Point, scale, subtract } from "../geometry/point.ts";
import { type Directed, neighbour, pairsOf, type SplinePoint, snappedTurn } from "./knot.ts";

const inverted = (v: Point): Point => scale(v, 1 / dot(v, v));

/**
 * The ends of each leg. A point without a heading gets that of the circle through it and its two neighbours, so points
 * in order on a circle get its tangents however they are spaced. An open end mirrors its neighbour in the chord.
 */
export function circleLegs(points: readonly SplinePoint[], closed: boolean): [Directed, Directed][] {
  const turns = turnsAt(points, closed);
  const inner = points.map(({ at, heading }, i) => {
    const [before, after] = [neighbour(points, i, -1, closed), neighbour(points, i, 1, closed)];
    if (heading !== undefined || !before || !after) return heading;
    // The end of a straight run keeps the run's direction, or the run's last leg would bulge.
    const [endsRun, startsRun] = [neighbour(turns, i, -1, closed) === 0, neighbour(turns, i, 1, closed) === 0];
    if (endsRun !== startsRun) return endsRun ? bearing(before.at, at) : bearing(at, after.at);
    if (turns[i] === Math.PI) return bearing(before.at, at) + Math.PI / 2;
    return bearing([0, 0], add(inverted(subtract(at, before.at)), inverted(subtract(after.at, at))));
  });
  const ends = points.map(({ at }, i) => ({ at, heading: inner[i] ?? endTangent(points, inner, i, Math.PI) }));
  return pairsOf(ends, closed);
}

/** The signed turn from the leg in to the leg out at each point. An open end has none. */
export const turnsAt = (points: readonly SplinePoint[], closed: boolean): (number | undefined)[] =>
  points.map(({ at }, i) => {
    const [before, after] = [neighbour(points, i, -1, closed), neighbour(points, i, 1, closed)];
    return before && after && snappedTurn(bearing(before.at, at), bearing(at, after.at));
  });

/** The heading at the open end `i` that mirrors its neighbour's in their chord, but is at most `widest` off it. */
export function endTangent(
  points: readonly SplinePoint[],
  headings: readonly (number | undefined)[],
  i: number,
  widest: number,
): number {
  if (points.length < 2) return 0;
  const other = i === 0 ? 1 : i - 1;
  const chord = bearing(points[Math.min(i, other)].at, points[Math.max(i, other)].at);
  const turn = snappedTurn(chord, headings[other] ?? chord);
  return chord - Math.max(-widest, Math.min(widest, turn));
}
