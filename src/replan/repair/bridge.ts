// Short pieces of curve that lead from one place and direction of travel to another.
import { FAMILIES } from "../../curves/families.ts";
import type { Knot } from "../../curves/knot.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { type Facing, facingBetween, withFacing } from "../../geometry/facing.ts";
import type { Span } from "../../geometry/span.ts";
import { surroundingsOf } from "../../plan/draw.ts";
import type { PlanRequest } from "../../plan/request.ts";
import { MeasuredPath } from "../../timing/progress.ts";

/** The curve family's own spans, in the given gear. There are none between knots that face apart. */
export function bridge(from: Knot, to: Knot, request: PlanRequest, reverse?: boolean): Span[] {
  const spans = FAMILIES[request.curve].connect(from, to, surroundingsOf(request));
  return reverse ? spans.map((span) => ({ ...span, reverse })) : spans;
}

/** For a holonomic robot: the spans with a facing that leads smoothly from one to the other. */
export function facedBetween(spans: readonly Span[], from: Facing, given: Facing): Span[] {
  const { starts, length } = new MeasuredPath(spans);
  const to = { ...given, heading: from.heading + turnBetween(from.heading, given.heading) };
  const at = (join: number) => facingBetween(from, to, length, starts[join] / length);
  return spans.map((span, i) => withFacing(span, at(i), at(i + 1)));
}
