import { turnBetween, wrapAngle } from "../geometry/angle.ts";
import { bearing, distance, type Point } from "../geometry/point.ts";
import { conicSpan, isPivot, pivotSpan, straightSpan } from "../geometry/span.ts";
import type { Control, Path, PathSpan } from "./path.ts";

/** A straight shorter than this, in metres, is left out: rounding would decide its direction. */
const DEGENERATE_LENGTH = 1e-6;

/** A turn smaller than this, in radians, is left out. */
export const LEAST_TURN = 1e-7;

/** Two straights whose bearings differ by less than this, in radians, are one but for rounding. */
const IN_LINE = 1e-10;

/** Lays spans end to end, each from exactly where the last one ended. */
export class PathBuilder {
  readonly #spans: PathSpan[] = [];
  readonly #marks: number[] = [];
  #at: Point;
  /** How many spans are settled: a later turn on the spot may not be merged into them. */
  #settled = 0;
  /** How many spans come before the last guide point. */
  #met = 0;

  constructor(start: Point) {
    this.#at = start;
  }

  get at(): Point {
    return this.#at;
  }

  /** Two straights in line become one, unless a guide point lies between them. */
  lineTo(end: Point): void {
    if (distance(this.#at, end) <= DEGENERATE_LENGTH / 2) return;
    const last = this.#spans.length > this.#met ? this.#spans.at(-1)?.points : undefined;
    const goesOn =
      last?.length === 2 && Math.abs(turnBetween(bearing(last[0], last[1]), bearing(last[1], end))) < IN_LINE;
    if (goesOn) this.#spans.pop();
    this.add(straightSpan(goesOn ? last[0] : this.#at, end));
  }

  conic(control: Control): void {
    const { points, weights } = conicSpan(control.triangle, control.weight);
    this.add({ points, weights, control });
  }

  add(span: PathSpan): void {
    this.#spans.push(span);
    this.#at = span.points[span.points.length - 1];
  }

  /** Turns on the spot. Two such turns in a row become one, unless the heading between them was asked for. */
  pivot(heading: number, turn: number): void {
    const last = this.#spans.at(-1);
    if (last && isPivot(last) && this.#spans.length > this.#settled) {
      const whole = wrapAngle(last.turn + turn) || last.turn + turn;
      this.#spans[this.#spans.length - 1] = { ...last, turn: whole };
    } else if (Math.abs(turn) > LEAST_TURN) this.add(pivotSpan(this.#at, wrapAngle(heading), turn));
  }

  /** Notes that a guide point's waypoints are met here. */
  meet(point: { readonly waypoints: readonly unknown[]; readonly heading?: number; readonly stop: boolean }): void {
    const count = this.#spans.length;
    this.#met = count;
    for (const _ of point.waypoints) this.#marks.push(count);
    if (point.heading !== undefined) this.#settled = count;
    if (point.stop && count > 0) this.#spans[count - 1] = { ...this.#spans[count - 1], stop: true };
  }

  get path(): Path {
    return { spans: this.#spans, marks: this.#marks };
  }
}
