import { add, distance, norm, type Point, scale, subtract, unit } from "../../../geometry/point.ts";
import type { Span } from "../../../geometry/span.ts";
import { spansOfNurbs } from "../../nurbs.ts";
import { type Entity, hasFlag, numberIn, numbersIn, pointsIn, textIn } from "./drawing.ts";

const CLOSED = 1;
/** Each sweep at least halves the error in the slopes. */
const SWEEPS = 50;

/** A spline and a hatch's edge keep their degree and weights under different codes. */
export function controlledSpans(entity: Entity, degreeCode: number, weightCode: number): Span[] {
  const [points, weights] = [pointsIn(entity, 10), numbersIn(entity, weightCode)];
  const nurbs = {
    degree: numberIn(entity, degreeCode),
    knots: numbersIn(entity, 40),
    points,
    weights: weights.length > 0 ? weights : points.map(() => 1),
  };
  return spansOfNurbs(nurbs, `This ${entity.type}`, entity.line);
}

/** The C2 cubic through the points, with chord lengths for knots. An end with no tangent has no curvature. */
function interpolate(points: readonly Point[], closed: boolean, tangents: readonly (Point | undefined)[]): Span[] {
  const next = (i: number) => (i + 1) % points.length;
  const chords = points.slice(0, closed ? undefined : -1).map((point, i) => subtract(points[next(i)], point));
  const slopes = points.map((): Point => [0, 0]);
  /** The slope that would leave this chord's cubic straight at one end, given the slope at its other end. */
  const relaxed = (chord: Point, far: number) => scale(subtract(scale(unit(chord), 3), slopes[far]), 0.5);
  const slopeAt = (i: number): Point => {
    if (!closed && i === 0) return tangents[0] ?? relaxed(chords[0], 1);
    if (i === chords.length) return tangents[1] ?? relaxed(chords[i - 1], i - 1);
    const last = (i || points.length) - 1;
    const share = norm(chords[i]) / (norm(chords[last]) + norm(chords[i]));
    return add(scale(relaxed(chords[last], last), share), scale(relaxed(chords[i], next(i)), 1 - share));
  };
  for (let sweep = 0; sweep < SWEEPS; sweep++) for (let i = 0; i < points.length; i++) slopes[i] = slopeAt(i);
  return chords.map((chord, i) => {
    const [from, to, reach] = [points[i], points[next(i)], norm(chord) / 3];
    const handles = [add(from, scale(slopes[i], reach)), subtract(to, scale(slopes[next(i)], reach))];
    return { points: [from, ...handles, to], weights: [1, 1, 1, 1] };
  });
}

/** Fit points alone leave the curve between them to the program that opens the file. */
export const hasOnlyFitPoints = (entity: Entity): boolean =>
  entity.type === "SPLINE" && textIn(entity, 10) === undefined && textIn(entity, 11) !== undefined;

export function splineSpans(entity: Entity): Span[] {
  if (textIn(entity, 10) !== undefined) return controlledSpans(entity, 71, 41);
  const given = pointsIn(entity, 11);
  const closed = hasFlag(entity, CLOSED);
  const points = given.filter((point, i) => {
    const following = given[closed ? (i + 1) % given.length : i + 1];
    return !following || distance(point, following) > 0;
  });
  const tangents = [12, 13].map((code) => pointsIn(entity, code).filter(norm).map(unit).at(0));
  return points.length < 2 ? [] : interpolate(points, closed, tangents);
}
