import { splitSpan } from "../geometry/bezier.ts";
import { distanceToSegment } from "../geometry/segment.ts";
import { endOf, type Span, startOf } from "../geometry/span.ts";

const DEEPEST = 30;

/** A bound on how far a span strays from its chord: it lies within the hull of its points. */
export const bowOf = (span: Span): number =>
  span.points.reduce((most, point) => Math.max(most, distanceToSegment(point, startOf(span), endOf(span))), 0);

/** Halves a span until every piece will do. */
export function subdivide(span: Span, willDo: (piece: Span) => boolean): Span[] {
  const pieces: Span[] = [];
  const visit = (piece: Span, depth: number): void => {
    if (depth === DEEPEST || willDo(piece)) pieces.push(piece);
    else for (const half of splitSpan(piece, 0.5)) visit(half, depth + 1);
  };
  visit(span, 0);
  return pieces;
}

/** Pieces that each stay within `tolerance` of their chord. */
export const flatten = (span: Span, tolerance: number): Span[] =>
  subdivide(span, (piece) => !(bowOf(piece) > tolerance));
