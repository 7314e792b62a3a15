// Lays a family's own spans along a clear path of straights and conics. Every knot lies on that path with its tangent,
// so each piece is drawn, tested and, if need be, halved on its own, and the spans close in on the path that is clear.
import { endOf, isPivot, type Span, startOf, straightSpan } from "../geometry/span.ts";
import { endCurvatures } from "./conic/conic.ts";
import { widenDegenerateSpans } from "./degenerate-spans.ts";
import type { Surroundings } from "./family.ts";
import { neighbour, sharedCurvature } from "./knot.ts";
import type { Path } from "./path.ts";
import { gearOf, replaceSpans } from "./replace-spans.ts";
import { type FittingMethod, SpanFitter } from "./span-fitter.ts";
import { conicOf, subconicOf } from "./subconic.ts";

export function follow(given: Path, around: Surroundings, fitting: FittingMethod): Path {
  const path = widenDegenerateSpans(given, around);
  const conics = path.spans.map(conicOf);
  const own = conics.map((conic) => (conic ? endCurvatures(conic) : [0, 0]));
  const joinAfter = (i: number): number | undefined => {
    const next = neighbour(path.spans, i, 1, around.closed);
    const isFree =
      fitting.continuity === "G1" || !next || path.spans[i].stop || isPivot(path.spans[i]) || isPivot(next);
    return isFree ? undefined : sharedCurvature(own[i][1], own[(i + 1) % own.length][0]);
  };
  const drawn = path.spans.map((span, i) => {
    const conic = conics[i];
    if (!conic) return [unbent(span)];
    const subconic = subconicOf(conic, joinAfter((i || own.length) - 1) ?? own[i][0], joinAfter(i) ?? own[i][1]);
    const escapingFrom = i < (path.escape ?? 0) ? startOf(path.spans[0]) : undefined;
    return new SpanFitter(span, fitting, around, escapingFrom).spansFor(subconic);
  });
  return replaceSpans(path, drawn);
}

/** A straight or a turn on the spot as it is, and a flat conic as a straight. */
const unbent = (span: Span): Span =>
  span.points.length < 3 ? span : { ...gearOf(span), ...straightSpan(startOf(span), endOf(span)) };
