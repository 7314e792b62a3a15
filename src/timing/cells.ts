import { spanLength } from "../geometry/bezier.ts";
import type { Range } from "../geometry/conic-gauge.ts";
import { largestIn, smallestIn } from "../geometry/curvature.ts";
import { lengthBetween } from "../geometry/length.ts";
import { changesGear, isPivot, type Span } from "../geometry/span.ts";
import { SpanGauge } from "../geometry/span-gauge.ts";
import type { Robot } from "../model/robot.ts";
import type { Zone } from "../model/scenario.ts";
import { bendLimit, type Rules, SHARPEST, speedLimit, turningLimit } from "./constraints.ts";
import { sectionsOf } from "./zones.ts";

/** What all the cells of one section of a span share. */
interface CellContext {
  readonly span: number;
  readonly gauge: SpanGauge;
  readonly robot: Robot;
  readonly rules: Rules;
}

/** A part of one span that is driven under one speed limit. */
export class TimingCell {
  readonly context: CellContext;
  /** Parameters on the span. */
  readonly from: number;
  readonly to: number;
  readonly length: number;
  /** The robot is at rest at its end. */
  readonly rests: boolean;
  /** Bounds on how the body turns with each metre. */
  readonly turning: Range;
  /** Bounds on the size of its curvature, and the speed limits that go with them. */
  readonly sharpest: number;
  readonly gentlest: number;
  readonly safeLimit: number;
  readonly idealLimit: number;

  constructor(context: CellContext, from: number, to: number, length: number, rests: boolean) {
    const { gauge, robot, rules } = context;
    const range = gauge.curvatureRange(from, to);
    this.context = context;
    this.from = from;
    this.to = to;
    this.length = length;
    this.rests = rests;
    this.turning = gauge.turningRange(from, to, range);
    this.sharpest = Math.min(SHARPEST, largestIn(range));
    this.gentlest = smallestIn(range);
    this.safeLimit = speedLimit(robot, this.sharpest, rules);
    this.idealLimit = this.gentlest === this.sharpest ? this.safeLimit : speedLimit(robot, this.gentlest, rules);
    if (!gauge.span.facing) return;
    this.safeLimit = Math.min(this.safeLimit, this.bendLimit("sharpest"));
    this.idealLimit = Math.min(this.idealLimit, this.bendLimit("gentlest"));
  }

  /** The part of the speed limit that nothing excuses exceeding, if the cell bends and turns all along as at this extreme. */
  bendLimit(extreme: "sharpest" | "gentlest"): number {
    const { robot, rules } = this.context;
    const turning = extreme === "sharpest" ? Math.min(SHARPEST, largestIn(this.turning)) : smallestIn(this.turning);
    return Math.min(bendLimit(robot, this[extreme], rules), turningLimit(robot, turning));
  }

  halves(): [TimingCell, TimingCell] {
    const { context, from, to } = this;
    const middle = (from + to) / 2;
    const [first, second] = context.gauge.lengthsBetween([from, middle, to], this.length);
    return [
      new TimingCell(context, from, middle, first, false),
      new TimingCell(context, middle, to, second, this.rests),
    ];
  }
}

/** Whether the robot is at rest between two spans. */
export const restsBetween = (before: Span, after: Span): boolean =>
  before.stop === true || isPivot(before) || isPivot(after) || changesGear(before, after);

export const restsAfter = (spans: readonly Span[], index: number, closed: boolean): boolean =>
  (!closed && index === spans.length - 1) || restsBetween(spans[index], spans[(index + 1) % spans.length]);

/** A cell for each span, or more where it crosses a zone's edge. */
export function cellsOf(spans: readonly Span[], robot: Robot, zones: readonly Zone[], closed: boolean): TimingCell[] {
  const cells: TimingCell[] = [];
  for (let index = 0; index < spans.length; index++) {
    const span = spans[index];
    const gauge = new SpanGauge(span);
    for (const { from, to, rules } of sectionsOf(span, zones)) {
      const length = to - from === 1 ? spanLength(span) : lengthBetween(span, from, to);
      const rests = to === 1 && restsAfter(spans, index, closed);
      cells.push(new TimingCell({ span: index, gauge, robot, rules }, from, to, length, rests));
    }
  }
  return cells;
}
