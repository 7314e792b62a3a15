// Finds where to repair a path. Whether the result is clear is for the proof to say.

import type { Path } from "../../curves/path.ts";
import { spanLength, splitSpan } from "../../geometry/bezier.ts";
import type { Span } from "../../geometry/span.ts";
import { fits } from "../../plan/legs/line.ts";
import type { PlanRequest } from "../../plan/request.ts";
import type { MeasuredPath } from "../../timing/progress.ts";

/** Each end of a blockage is found to a 64th of its span. */
const HALVINGS = 6;

/** The spans that leave the body too little room, but for those that get it away from too close a start. */
export function blockedSpans({ spans, escape: escaping = 0 }: Path, request: PlanRequest): number[] {
  return [...spans.keys()].filter((index) => index >= escaping && !fits(spans[index], request));
}

/** From where to where, in metres along the path, the blocked spans are blocked. */
export function extentOf(blocked: readonly number[], measured: MeasuredPath, request: PlanRequest): [number, number] {
  const [first, last] = [blocked[0], blocked[blocked.length - 1]];
  return [
    measured.starts[first] + clearLength(measured.spans[first], 0, request),
    measured.starts[last + 1] - clearLength(measured.spans[last], 1, request),
  ];
}

/** How much of a blocked span is clear, counted from its start (0) or its end (1). */
function clearLength(span: Span, end: 0 | 1, request: PlanRequest): number {
  let [rest, length] = [span, 0];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const halves = splitSpan(rest, 0.5);
    const clear = fits(halves[end], request);
    if (clear) length += spanLength(halves[end]);
    rest = halves[clear ? 1 - end : end];
  }
  return length;
}
