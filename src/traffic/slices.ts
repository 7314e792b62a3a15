// The floor that a body sweeps along a path, in slices. A release, and each order, is a matter of whole slices.

import {
  bulgeOf,
  changesCourse,
  endHeading,
  parameterAtLength,
  spanLength,
  splitSpan,
  startHeading,
} from "../geometry/bezier.ts";
import { type Box, boxAroundBoth } from "../geometry/box.ts";
import { memoized } from "../geometry/memo.ts";
import { bearing, distance, type Point } from "../geometry/point.ts";
import { changesGear, endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { type Body, outerRadius } from "../model/robot.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import { headingsOver } from "../verify/approximation.ts";
import { bodyOver, boxesWithin, type Hull, type Region, regionOf } from "./region.ts";

/** A path of at least one span, and the body that drives it. */
export interface SweptPath {
  readonly spans: readonly Span[];
  readonly body: Body;
  /** Distances along it at which a slice must end. */
  readonly cuts: readonly number[];
}

/** The first slice is the body at the start, and the last is the body at the end. */
export interface Slice extends Region {
  readonly start: Point;
  readonly end: Point;
  /** The way that the body faces at the end, and how far along the path that is. */
  readonly heading: number;
  readonly distance: number;
  /** It begins with a turn on the spot. A release is a distance, so the turn goes with the stretch that follows it. */
  readonly pivots: boolean;
}

export interface SlicedSweep {
  readonly slices: readonly Slice[];
  /** The box round each run of `RUN` slices, round each section of `RUN` runs, and round them all. */
  readonly boxes: readonly Box[];
  readonly sections: readonly Box[];
  readonly box: Box;
}

export const RUN = 8;

/** In metres. Robots follow each other up to twice this much further apart than their margins ask. */
export const SLICE_LENGTH = 0.2;

/** In metres. A robot that has made way is taken to be anywhere in its last slice, so that is short. */
export const REFUGE_SLICE = 0.06;

/** A longer path has longer slices. */
const MOST_SLICES = 20_000;

/** In metres: how far a hull may stand off a curve, and how far a footprint's corner may swing within one hull. */
export const MOST_BULGE = 1e-3;
const MOST_SWING = 0.1;

/** A piece that is halved this often is taken as it is, with a hull as loose as it needs. */
const MOST_HALVINGS = 8;

/** In metres. No span is cut nearer to its end. */
const SHORTEST_PIECE = 1e-4;

/** Lists are joined onto this, since `flatMap` leaves spare room in each, and a fleet has 100,000 of them. */
const NO_HULLS: readonly Hull[] = [];

/** A slice ends at `along`, just beyond the `least` that must be released, and at a `refuge`: none takes more floor. */
export function sweptPath(spans: readonly Span[], { radius, footprint }: Body, least: number, refuge = 0, along = 0) {
  const cuts = [along, least && least + 2 * SHORTEST_PIECE, refuge, refuge - REFUGE_SLICE].filter((cut) => cut > 0);
  return { spans, body: { radius, footprint }, cuts } satisfies SweptPath;
}

export const sweepOf = memoized((path: SweptPath): SlicedSweep => sweepThrough(slice(path)));

export const slicesOf = (path: SweptPath): readonly Slice[] => sweepOf(path).slices;

/** The way that the body travels in a slice, which for a holonomic robot need not be the way that it faces. */
export const courseOf = ({ start, end, heading }: Slice): number =>
  distance(start, end) > 0 ? bearing(start, end) : heading;

/** The seconds that a profile spends in each slice. */
export function durationsOf(slices: readonly Slice[], profile: SpeedProfile): Float64Array {
  const durations = new Float64Array(slices.length);
  for (let i = 1, start = 0; i < slices.length - 1; i++) {
    const end = i === slices.length - 2 ? profile.duration : profile.atDistance(slices[i].distance - 1e-9).time;
    durations[i] = Math.max(0, end - start);
    start = end;
  }
  return durations;
}

function sweepThrough(slices: readonly Slice[]): SlicedSweep {
  const boxes = aroundEachRun(slices.map(({ box }) => box));
  const sections = aroundEachRun(boxes);
  return { slices, boxes, sections, box: sections.reduce(boxAroundBoth) };
}

const aroundEachRun = (boxes: readonly Box[]): Box[] =>
  Array.from({ length: Math.ceil(boxes.length / RUN) }, (_, run) =>
    boxes.slice(run * RUN, (run + 1) * RUN).reduce(boxAroundBoth),
  );

/** Of the runs that hold the slices `first` to `last`, those that come within `gap` of a box. */
export function runsNear({ boxes, sections }: SlicedSweep, first: number, last: number, box: Box, gap: number) {
  const near: number[] = [];
  for (let run = Math.floor(first / RUN); run * RUN <= last; run++) {
    const section = Math.floor(run / RUN);
    if (!boxesWithin(box, sections[section], gap)) run = (section + 1) * RUN - 1;
    else if (boxesWithin(box, boxes[run], gap)) near.push(run);
  }
  return near;
}

function slice({ spans, body, cuts }: SweptPath): Slice[] {
  const lengths = spans.map(spanLength);
  const slices = [standing(body, startOf(spans[0]), startHeading(spans[0]), 0)];
  const ends = sliceEnds(spans, lengths, cuts);
  let pieces: Span[] = [];
  let [along, next] = [0, 0];
  const close = () => {
    const last = pieces[pieces.length - 1];
    const isFirst = slices.length === 1;
    const { hulls, box } = regionOf(
      NO_HULLS.concat(...pieces.map((piece) => hullsOver(piece, body, MOST_HALVINGS, isFirst))),
    );
    const [start, end] = [startOf(pieces[0]), endOf(last)];
    slices.push({ hulls, box, start, end, heading: endHeading(last), distance: along, pivots: isPivot(pieces[0]) });
    pieces = [];
  };
  for (const [index, span] of spans.entries()) {
    const spanEnd = along + lengths[index];
    let rest = span;
    for (; ends[next] < spanEnd - SHORTEST_PIECE; next++) {
      if (ends[next] <= along + SHORTEST_PIECE) continue;
      const [piece, after] = splitSpan(rest, parameterAtLength(rest, ends[next] - along));
      pieces.push(piece);
      [rest, along] = [after, ends[next]];
      close();
    }
    pieces.push(rest);
    along = spanEnd;
    if (index === spans.length - 1 || (!isPivot(span) && ends[next] <= spanEnd + SHORTEST_PIECE)) close();
    while (ends[next] <= spanEnd + SHORTEST_PIECE) next++;
  }
  const { end, heading } = slices[slices.length - 1];
  return [...slices, standing(body, end, heading, along)];
}

/** Slices end at each cut, turn on the spot and change of gear or course, and are even in between. */
function sliceEnds(spans: readonly Span[], lengths: readonly number[], cuts: readonly number[]): number[] {
  const breaks: number[] = [];
  let total = 0;
  for (const [i, span] of spans.entries()) {
    if (isPivot(span) || (i > 0 && (changesGear(spans[i - 1], span) || changesCourse(spans[i - 1], span))))
      breaks.push(total);
    total += lengths[i];
  }
  const step = Math.max(SLICE_LENGTH, total / MOST_SLICES);
  const ends: number[] = [];
  let from = 0;
  for (const to of [...breaks, ...cuts.filter((cut) => cut < total), total].sort((a, b) => a - b)) {
    const count = Math.ceil((to - from) / step);
    for (let i = 1; i <= count; i++) ends.push(from + ((to - from) * i) / count);
    from = to;
  }
  return ends;
}

function standing(body: Body, at: Point, heading: number, along: number): Slice {
  const { hulls, box } = regionOf([bodyOver(body, [at], [heading])]);
  return { hulls, box, start: at, end: at, heading, distance: along, pivots: false };
}

/**
 * The origin keeps within the piece's bulge of its chord, and the heading within its spread of the chord's. A path's first
 * slice takes the hull of the control points, which is exact at its start, or a robot at just the margins could not leave.
 */
function hullsOver(piece: Span, body: Body, halvings: number, isFirst: boolean): Hull[] {
  const bulge = isPivot(piece) ? 0 : bulgeOf(piece);
  const headings = body.footprint ? headingsOver(piece) : [];
  const swing = body.footprint ? outerRadius(body) * Math.abs(headings[1] - headings[0]) : 0;
  if (halvings > 0 && !(bulge <= MOST_BULGE && swing <= MOST_SWING)) {
    return splitSpan(piece, 0.5).flatMap((half) => hullsOver(half, body, halvings - 1, isFirst));
  }
  if (isFirst || isPivot(piece)) return [bodyOver(body, piece.points, headings)];
  return [bodyOver(body, [startOf(piece), endOf(piece)], headings, bulge)];
}
