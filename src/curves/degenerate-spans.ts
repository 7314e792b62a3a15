// A family's control points stand closer together than a conic's. Far from the origin, rounding would bend the spans of a
// very short bend far more sharply than the bend, so such a degenerate span is first spread over the straights beside it.

import { peakCurvature } from "../geometry/curvature.ts";
import { advance, bearing, distance, type Point } from "../geometry/point.ts";
import { changesGear, endOf, type Span, startOf } from "../geometry/span.ts";
import { spanOf } from "./conic/conic.ts";
import type { Surroundings } from "./family.ts";
import type { Directed } from "./knot.ts";
import { arcsBetween } from "./osculating/spline.ts";
import type { Path } from "./path.ts";
import { gearOf, replaceSpans } from "./replace-spans.ts";

/** No robot notices a curvature this small, in 1/m. */
const GENTLE = 0.01;

/** The length of bend at this place below which rounding may add a twentieth to its curvature. */
export function degenerateLength([x, y]: Point, curvature: number): number {
  const grain = Number.EPSILON * Math.max(1, Math.abs(x), Math.abs(y));
  return 500 * Math.sqrt(grain / Math.max(GENTLE, curvature));
}

const chordOf = (span: Span): number => distance(startOf(span), endOf(span));

/** The path with its degenerate spans made longer, where that is clear. Marks, stops and turns on the spot stay where they are. */
export function widenDegenerateSpans(path: Path, around: Surroundings): Path {
  const { spans } = path;
  const marks = new Set(path.marks);
  const replacements: (readonly Span[])[] = spans.map((span) => [span]);
  /** How much of its own length a straight can give to the bend across the join before `spans[join]`. */
  const spare = (i: number, join: number): number => {
    const isOpen = spans[i]?.points.length === 2 && !marks.has(join) && !spans[join - 1].stop && join !== path.escape;
    return isOpen ? 0.45 * chordOf(spans[i]) : 0;
  };
  for (const [i, span] of spans.entries()) {
    if (span.points.length !== 3) continue;
    const wanted = degenerateLength(startOf(span), peakCurvature(span));
    if (chordOf(span) >= wanted) continue;
    const [before, after] = [
      spare(i - 1, i),
      Math.min(spare(i + 1, i + 1), beforeApproach(spans, marks, i + 1, around.approach)),
    ];
    for (let spread = 3 * wanted; spread > chordOf(span) && before + after > 0; spread /= 2) {
      const from = endInto(span, spans[i - 1], Math.min(before, spread), -1);
      const to = endInto(span, spans[i + 1], Math.min(after, spread), 1);
      const arcs = arcsFor(span, from, to);
      if (!(peakOf(arcs) <= Math.max(GENTLE, peakOf([span])) && arcs.every(around.isClear))) continue;
      replacements[i] = arcs;
      if (before > 0)
        replacements[i - 1] = replacements[i - 1].map((line) => ({ ...line, points: line.points.with(1, from.at) }));
      if (after > 0) replacements[i + 1] = [{ ...spans[i + 1], points: spans[i + 1].points.with(0, to.at) }];
      break;
    }
  }
  return replaceSpans(path, replacements);
}

const peakOf = (spans: readonly Span[]): number => Math.max(...spans.map(peakCurvature));

/** How far the straights run from the start of `spans[first]` before an approach to a mark may begin. */
function beforeApproach(spans: readonly Span[], marks: ReadonlySet<number>, first: number, approach = 0): number {
  let straight = 0;
  for (let i = first; spans[i]?.points.length === 2; i++) {
    straight += chordOf(spans[i]);
    if (marks.has(i + 1) || i === spans.length - 1) return Math.max(0, straight - approach);
  }
  return Infinity;
}

/** The bend's end, moved `length` forwards or back along the straight beside it. */
function endInto(bend: Span, beside: Span | undefined, length: number, way: 1 | -1): Directed {
  const fromJoin = (span: Span, side: number) => (side > 0 ? span.points : span.points.toReversed());
  const [end, apex] = fromJoin(bend, -way);
  const next = beside && !changesGear(beside, bend) ? fromJoin(beside, way)[1] : undefined;
  // Of the two legs that meet at the join, the longer knows its direction better.
  const isSurer = next && (length > 0 || distance(end, next) > distance(end, apex));
  const onwards = isSurer ? bearing(end, next) : bearing(apex, end);
  return { at: advance(end, onwards, length), heading: way > 0 ? onwards : onwards + Math.PI };
}

function arcsFor(bend: Span, from: Directed, to: Directed): Span[] {
  return arcsBetween(from, to).map((piece, i, all) => ({
    ...spanOf(piece),
    ...gearOf({ ...bend, stop: bend.stop && i === all.length - 1 }),
  }));
}
