// Spans as the points that a canvas can join.
import { pointAt } from "../../src/geometry/bezier.ts";
import { type Box, boxAround } from "../../src/geometry/box.ts";
import { memoized } from "../../src/geometry/memo.ts";
import type { Point } from "../../src/geometry/point.ts";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import type { Span } from "../../src/geometry/span.ts";
import { clamp } from "./search.ts";

export const spanBox = memoized((span: Span): Box => boxAround(span.points));

export const fractions = (steps: number): number[] => Array.from({ length: steps + 1 }, (_, i) => i / steps);

const traces = memoized((_: Span) => new Map<number, readonly Point[]>());

/** Points along the span: enough that it looks smooth at `scale` pixels a metre. */
export function traceOf(span: Span, scale = 20): readonly Point[] {
  if (span.points.length < 3) return span.points;
  const [minX, minY, maxX, maxY] = spanBox(span);
  const pixels = (maxX - minX + maxY - minY) * scale;
  const steps = 2 ** clamp(Math.ceil(Math.log2(3 * Math.sqrt(pixels))), 2, 10);
  const trace = traces(span).get(steps) ?? fractions(steps).map((t) => pointAt(span, t));
  traces(span).set(steps, trace);
  return trace;
}

export const distanceToTrace = (trace: readonly Point[], p: Point): number =>
  trace.reduce((least, b, i) => Math.min(least, distanceToSegment(p, trace[Math.max(0, i - 1)], b)), Infinity);
