// Short pieces of curve that lead from one place and direction of travel to another.
import { FAMILIES } from "../../curves/families.ts";
import type { Knot } from "../../curves/knot.ts";
import type { Span } from "../../geometry/span.ts";
import { surroundingsOf } from "../../plan/draw.ts";
import type { PlanRequest } from "../../plan/request.ts";

/** The curve family's own spans, in the given gear. There are none between knots that face apart. */
export function bridge(from: Knot, to: Knot, request: PlanRequest, reverse?: boolean): Span[] {
  const spans = FAMILIES[request.curve].connect(from, to, surroundingsOf(request));
  return reverse ? spans.map((span) => ({ ...span, reverse })) : spans;
}
