import { centred, pointAt, spanLength, splitSpan } from "../geometry/bezier.ts";
import { curvatureRange, largestIn, smallestIn } from "../geometry/curvature.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import type { Zone } from "../scenario/scenario.ts";
import { zoneBorders, zoneLimit, zonesNear } from "./zones.ts";

/** A part of one span that is driven under one speed limit. */
export interface Cell {
  /** The span's index, and the parameters on it. */
  readonly span: number;
  readonly from: number;
  readonly to: number;
  /** The part's shape, wherever it may have been moved to. */
  readonly piece: Span;
  readonly length: number;
  /** Bounds on the size of its curvature. */
  readonly sharpest: number;
  readonly gentlest: number;
  readonly zoneLimit: number;
  /** The robot is at rest at its end. */
  readonly rests: boolean;
}

/** Stands in for a curvature that has no bound yet, so that every limit stays above 0 and every time finite. */
const SHARPEST = 1e24;

function cellOf(span: number, from: number, to: number, piece: Span, zoneLimit: number, rests: boolean): Cell {
  const range = curvatureRange(piece);
  const length = spanLength(piece);
  const sharpest = Math.min(SHARPEST, largestIn(range));
  return { span, from, to, piece, length, sharpest, gentlest: smallestIn(range), zoneLimit, rests };
}

/** Whether the robot is at rest between two spans. */
export const restsBetween = (before: Span, after: Span): boolean =>
  before.stop === true || isPivot(before) || isPivot(after) || !before.reverse !== !after.reverse;

/** A cell for each span, or more where it crosses a zone's edge. */
export function cellsOf(spans: readonly Span[], zones: readonly Zone[], closed: boolean): Cell[] {
  const cells: Cell[] = [];
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    const rests = (!closed && i === spans.length - 1) || restsBetween(span, spans[(i + 1) % spans.length]);
    const near = isPivot(span) ? [] : zonesNear(zones, span);
    if (near.length === 0) {
      cells.push(cellOf(i, 0, 1, span, Infinity, rests));
      continue;
    }
    const borders = zoneBorders(near, span);
    for (let k = 1; k < borders.length; k++) {
      const [from, to] = [borders[k - 1], borders[k]];
      const limit = zoneLimit(near, pointAt(span, (from + to) / 2));
      cells.push(cellOf(i, from, to, pieceBetween(span, from, to), limit, rests && to === 1));
    }
  }
  return cells;
}

function pieceBetween(span: Span, from: number, to: number): Span {
  const head = to < 1 ? splitSpan(centred(span), to)[0] : centred(span);
  return from > 0 ? splitSpan(head, from / to)[1] : head;
}

export function halve({ span, from, to, piece, zoneLimit, rests }: Cell): [Cell, Cell] {
  const [first, second] = splitSpan(centred(piece), 0.5);
  const middle = (from + to) / 2;
  return [cellOf(span, from, middle, first, zoneLimit, false), cellOf(span, middle, to, second, zoneLimit, rests)];
}
