import type { CostMap } from "../search/zones/cost-map.ts";
import { bendsIn, bendsOut } from "./bends.ts";
import { type Chain, lineEnd, lineStart } from "./turning-circles.ts";

/** What the zones add to a chain's arcs and inner lines, in metres at full speed. */
export function surchargeOf({ circles, lines }: Chain, costs: CostMap): number {
  let sum = 0;
  for (const [i, circle] of circles.entries()) {
    const [arriving, leaving] = [lines[i], lines[i + 1]];
    if (i > 0 && arriving) sum += costs.alongLine(lineStart(circles[i - 1], arriving), lineEnd(circle, arriving));
    for (const bend of bendsIn(circle, arriving)) sum += costs.alongPrimitive(bend);
    for (const bend of bendsOut(circle, arriving, leaving)) sum += costs.alongPrimitive(bend);
  }
  return sum;
}
