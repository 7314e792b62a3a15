import { centred, pointAt, spanLength, splitSpan } from "../geometry/bezier.ts";
import { ConicGauge, gaugeOf } from "../geometry/conic-gauge.ts";
import { curvatureRange, largestIn, smallestIn } from "../geometry/curvature.ts";
import { lengthBetween, type Pace, paceOf, roughLength } from "../geometry/length.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import type { Robot } from "../model/robot.ts";
import type { Zone } from "../model/scenario.ts";
import { speedLimit } from "./limits.ts";
import { zoneBorders, zoneLimit, zonesNear } from "./zones.ts";

/** What the cells of one span within one zone share. */
interface Stretch {
  readonly index: number;
  readonly span: Span;
  readonly robot: Robot;
  readonly zoneLimit: number;
  /** A conic's gauge. For other spans it is made when a cell is first halved. */
  pace?: Pace;
}

/** Stands in for a curvature that has no bound yet, so that every limit stays above 0 and every time finite. */
const SHARPEST = 1e24;

/** A part of one span that is driven under one speed limit. */
export class Cell {
  readonly stretch: Stretch;
  /** Parameters on the span. */
  readonly from: number;
  readonly to: number;
  readonly length: number;
  /** The robot is at rest at its end. */
  readonly rests: boolean;
  /** Bounds on the size of its curvature, and the speed limits that go with them. */
  readonly sharpest: number;
  readonly gentlest: number;
  readonly safeLimit: number;
  readonly idealLimit: number;

  constructor(stretch: Stretch, from: number, to: number, length: number, rests: boolean) {
    const { span, pace, robot, zoneLimit } = stretch;
    const range = pace instanceof ConicGauge ? pace.curvatureRange(from, to) : curvatureRange(pieceOf(span, from, to));
    this.stretch = stretch;
    this.from = from;
    this.to = to;
    this.length = length;
    this.rests = rests;
    this.sharpest = Math.min(SHARPEST, largestIn(range));
    this.gentlest = smallestIn(range);
    this.safeLimit = Math.min(zoneLimit, speedLimit(robot, this.sharpest));
    this.idealLimit = Math.min(zoneLimit, speedLimit(robot, this.gentlest));
  }

  halves(): [Cell, Cell] {
    const { stretch, from, to, length } = this;
    stretch.pace ??= paceOf(stretch.span);
    const middle = (from + to) / 2;
    let first = roughLength(stretch.pace, from, middle);
    let second = roughLength(stretch.pace, middle, to);
    if (!(Math.abs(first + second - length) < 1e-8 * length)) {
      first = lengthBetween(stretch.span, from, middle, stretch.pace);
      second = lengthBetween(stretch.span, middle, to, stretch.pace);
    }
    return [new Cell(stretch, from, middle, first, false), new Cell(stretch, middle, to, second, this.rests)];
  }
}

function pieceOf(span: Span, from: number, to: number): Span {
  if (span.points.length < 3 || to - from === 1) return span;
  const head = to < 1 ? splitSpan(centred(span), to)[0] : centred(span);
  return from > 0 ? splitSpan(head, from / to)[1] : head;
}

/** Whether the robot is at rest between two spans. */
export const restsBetween = (before: Span, after: Span): boolean =>
  before.stop === true || isPivot(before) || isPivot(after) || !before.reverse !== !after.reverse;

/** A cell for each span, or more where it crosses a zone's edge. */
export function cellsOf(spans: readonly Span[], robot: Robot, zones: readonly Zone[], closed: boolean): Cell[] {
  const cells: Cell[] = [];
  for (let index = 0; index < spans.length; index++) {
    const span = spans[index];
    const rests = (!closed && index === spans.length - 1) || restsBetween(span, spans[(index + 1) % spans.length]);
    const near = isPivot(span) ? [] : zonesNear(zones, span);
    const pace = gaugeOf(span);
    if (near.length === 0) {
      cells.push(new Cell({ index, span, robot, zoneLimit: Infinity, pace }, 0, 1, spanLength(span), rests));
      continue;
    }
    const borders = zoneBorders(near, span);
    for (let k = 1; k < borders.length; k++) {
      const [from, to] = [borders[k - 1], borders[k]];
      const stretch = { index, span, robot, zoneLimit: zoneLimit(near, pointAt(span, (from + to) / 2)), pace };
      cells.push(new Cell(stretch, from, to, lengthBetween(span, from, to), rests && to === 1));
    }
  }
  return cells;
}
