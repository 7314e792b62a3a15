import { bulgeOf, splitSpan } from "./bezier.ts";
import type { Span } from "./span.ts";

const DEEPEST = 30;

/** Halves a span until every piece will do. `end` is the parameter at which a piece ends. */
export function subdivide(span: Span, willDo: (piece: Span) => boolean): { piece: Span; end: number }[] {
  const pieces: { piece: Span; end: number }[] = [];
  const visit = (piece: Span, end: number, depth: number): void => {
    if (depth === DEEPEST || willDo(piece)) {
      pieces.push({ piece, end });
      return;
    }
    const [first, second] = splitSpan(piece, 0.5);
    visit(first, end - 0.5 ** (depth + 1), depth + 1);
    visit(second, end, depth + 1);
  };
  visit(span, 1, 0);
  return pieces;
}

/** Pieces that each stay within `tolerance` of their chord. */
export const flatten = (span: Span, tolerance: number): Span[] =>
  subdivide(span, (piece) => !(bulgeOf(piece) > tolerance)).map(({ piece }) => piece);
