import type { CostMap } from "../search/zones/cost-map.ts";
import { bendsIn, bendsOut } from "./bends.ts";
import { type Chain, type CircleTangent, lineEnd, lineStart, type TurningCircle } from "./turning-circles.ts";

/** A trial shares most of its turning circles and lines with the chain before it. */
const known = new WeakMap<TurningCircle, { arriving?: CircleTangent; leaving?: CircleTangent; surcharge: number }>();

/** What the zones add to a chain's arcs and inner lines, in metres at full speed. */
export function surchargeOf({ circles, lines }: Chain, costs: CostMap): number {
  let sum = 0;
  for (const [i, circle] of circles.entries()) {
    const [arriving, leaving] = [lines[i], lines[i + 1]];
    if (i > 0 && arriving) {
      arriving.surcharge ??= costs.alongLine(lineStart(circles[i - 1], arriving), lineEnd(circle, arriving));
      sum += arriving.surcharge;
    }
    let onArcs = known.get(circle);
    if (!onArcs || onArcs.arriving !== arriving || onArcs.leaving !== leaving) {
      const bends = [...bendsIn(circle, arriving), ...bendsOut(circle, arriving, leaving)];
      onArcs = { arriving, leaving, surcharge: bends.reduce((all, bend) => all + costs.alongPrimitive(bend), 0) };
      known.set(circle, onArcs);
    }
    sum += onArcs.surcharge;
  }
  return sum;
}
