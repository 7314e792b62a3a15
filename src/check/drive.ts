// A foreign path as the robot would drive it: spans that join end to end, with a turn on the spot at every corner.

import type { CappedSpan, DrivePoint } from "../formats/foreign-path.ts";
import { type PathPoint, slideBetween, spansBetween, turnOnSpot } from "../formats/poses.ts";
import { QUARTER_TURN, turnBetween, wrapAngle } from "../geometry/angle.ts";
import { endHeading, startHeading } from "../geometry/bezier.ts";
import { facingRange } from "../geometry/facing.ts";
import { bearing, distance, type Point } from "../geometry/point.ts";
import { endOf, isPivot, pivotSpan, type Span, startOf, straightSpan } from "../geometry/span.ts";

/** A pose faces along a line to within this angle, or its heading means something else. */
const ALIGNED = Math.PI / 4;

const goesNowhere = ({ points }: CappedSpan): boolean => points.every((point) => distance(point, points[0]) === 0);

/** Some planners fill every heading with 0. Such headings say nothing of the gear. */
export function headingsFollowPath(points: readonly DrivePoint[]): boolean {
  return points.slice(1).every((to, index) => {
    const from = points[index];
    if (distance(from.at, to.at) < 1e-6) return true;
    const offs = [from.heading, to.heading].flatMap((heading) =>
      heading === undefined ? [] : Math.abs(turnBetween(heading, bearing(from.at, to.at))),
    );
    return offs.length === 0 || offs.some((off) => off < ALIGNED || off > Math.PI - ALIGNED);
  });
}

/** In radians. A pose may be this far to the side of its travel by rounding, and this far where a curve changes hand. */
const ASIDE = { rounding: 1e-3, inflection: 0.05 };

/** The angle between two lines, whichever way each is driven. */
const slantOf = (heading: number, line: number): number => wrapAngle(2 * (heading - line)) / 2;

/**
 * On a curve, the headings at a chord's ends lie to either side of it. A robot that crabs has both to one side. So has
 * one in the middle of an S, but there the chords before and after it turn to that side too.
 */
function crabs({ points, facing = [] }: Span, before?: Point, after?: Point): boolean {
  const chord = bearing(points[0], points[1]);
  const [first, last] = facing.map((heading) => slantOf(heading, chord));
  const aside = first * last > 0 ? Math.min(Math.abs(first), Math.abs(last)) : 0;
  const neighbours = [before && bearing(before, points[0]), after && bearing(points[1], after)];
  const isInflection = neighbours.some((line) => line !== undefined && slantOf(line, chord) * Math.sign(first) > aside);
  return aside > (isInflection ? ASIDE.inflection : ASIDE.rounding);
}

/** The moves from pose to pose at the stated headings: all of them, or those that driving along the path would not show. */
export function slidesOf(points: readonly DrivePoint[], all: boolean): Span[] {
  return points.slice(1).flatMap((to, index): Span[] => {
    const from = points[index];
    const heading = from.heading ?? to.heading;
    if (heading === undefined) return [];
    const slide = slideBetween({ at: from.at, heading }, { at: to.at, heading: to.heading ?? heading });
    if (isPivot(slide)) return all ? [slide] : [];
    const isStated = from.heading !== undefined && to.heading !== undefined;
    return all || (isStated && crabs(slide, points[index - 1]?.at, points[index + 2]?.at)) ? [slide] : [];
  });
}

/** A holonomic robot keeps its heading until a pose gives another. Undefined if none gives any. */
export function slidesThrough(points: readonly DrivePoint[]): Span[] | undefined {
  const first = points.find(({ heading }) => heading !== undefined)?.heading;
  if (first === undefined) return undefined;
  const poses: Required<PathPoint>[] = [];
  for (const { at, heading } of points) poses.push({ at, heading: heading ?? poses.at(-1)?.heading ?? first });
  return poses.map((to, i) => slideBetween(poses[i - 1] ?? to, to));
}

/** Where the origin goes, as a robot that faced its travel would drive it. */
export const travelOf = (spans: readonly CappedSpan[]): CheckedDrive =>
  driveOf(
    spans.map((span) =>
      isPivot(span) ? straightSpan(startOf(span), startOf(span)) : { ...span, facing: undefined, reverse: false },
    ),
  );

function isBackwards(from: DrivePoint, to: DrivePoint): boolean {
  const speed = (from.speed ?? 0) + (to.speed ?? 0);
  const headings = [from.heading, to.heading].filter((heading) => heading !== undefined);
  if (headings.length === 0) return to.reverse ?? speed < 0;
  return headings.every((heading) => Math.abs(turnBetween(heading, bearing(from.at, to.at))) > QUARTER_TURN);
}

export function spansOfPoints(points: readonly DrivePoint[]): CappedSpan[] {
  const [first] = points;
  const start = first.heading === undefined ? straightSpan(first.at, first.at) : pivotSpan(first.at, first.heading, 0);
  return [
    start,
    ...points.slice(1).flatMap((to, index) => spansBetween(points[index], to, isBackwards(points[index], to))),
  ];
}

export interface CheckedDrive {
  readonly spans: readonly CappedSpan[];
  /** Where one span does not start at the end of the last. A straight line stands in for the missing part. */
  readonly breaks: readonly { readonly at: Point; readonly length: number }[];
}

/** Ends that are nearer than this many metres differ only by how a file rounds them. */
const SAME_PLACE = 0.001;

/** A span that goes nowhere may still turn the body. These turns on the spot pass through every heading that it can have. */
function turnsInPlace(span: Span, at: Point): Span[] {
  const { facing } = span;
  if (!facing) return [];
  const [first, last] = [facing[0], facing[facing.length - 1]];
  const [least, most] = facingRange(span);
  const headings = first <= last ? [first, least, most, last] : [first, most, least, last];
  return headings.slice(1).map((to, i) => pivotSpan(at, headings[i], to - headings[i]));
}

export function driveOf(given: readonly CappedSpan[]): CheckedDrive {
  const spans: CappedSpan[] = [];
  const breaks: { at: Point; length: number }[] = [];
  let at = startOf(given[0]);
  const append = (span: CappedSpan) => {
    const last = spans.at(-1);
    if (last) spans.push(...turnOnSpot(endOf(last), endHeading(last), startHeading(span)));
    spans.push(span);
  };
  for (const span of given) {
    const length = distance(at, startOf(span));
    if (length > SAME_PLACE) {
      breaks.push({ at, length });
      append(straightSpan(at, startOf(span)));
      at = startOf(span);
    }
    if (!isPivot(span) && goesNowhere(span)) {
      for (const turn of turnsInPlace(span, at)) append(turn);
      continue;
    }
    append({ ...span, points: span.points.with(0, at) });
    at = endOf(spans[spans.length - 1]);
  }
  return { spans: spans.length > 0 ? spans : [pivotSpan(at, 0, 0)], breaks };
}
