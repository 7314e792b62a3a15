// What a tool sweeps along a path, and what it leaves.
import { flatten } from "../geometry/flatten.ts";
import type { Point } from "../geometry/point.ts";
import { endOf, type Span, startOf } from "../geometry/span.ts";
import { resolveRobot } from "../model/robot.ts";
import type { Mission } from "../model/scenario.ts";
import type { Solids } from "../world/outline.ts";
import { floorOf, targetOf } from "./floor.ts";
import { type Area, difference, intersection, sizeOf, thickened } from "./polygons.ts";

/** Bends are followed to within this share of the width. */
const FLATNESS = 0.005;

/** In metres. Without it, rounding would leave a hairline between two passes that just meet. */
const SEAM = 3e-4;

export function sweptBy(spans: readonly Span[], width: number): Area {
  const lines: Point[][] = [];
  for (const [i, span] of spans.entries()) {
    if (!span.working) continue;
    if (!spans[i - 1]?.working || endOf(spans[i - 1]).some((value, k) => value !== startOf(span)[k]))
      lines.push([startOf(span)]);
    for (const piece of flatten(span, FLATNESS * width)) lines[lines.length - 1].push(endOf(piece));
  }
  return thickened(lines, width / 2 + SEAM);
}

/** To four places. */
export function shareSwept(target: Area, spans: readonly Span[], width: number): number {
  const share = sizeOf(intersection(target, sweptBy(spans, width))) / sizeOf(target);
  return Math.min(1, Math.round(share * 1e4) / 1e4);
}

/** The parts of a mission's area that the working spans sweep, and the rest of it. Both are empty without `cover`. */
export function sweptAndMissed(
  solids: Solids,
  { cover, robot }: Pick<Mission, "cover" | "robot">,
  spans: readonly Span[],
): { swept: Area; missed: Area } {
  if (!cover) return { swept: [], missed: [] };
  const body = resolveRobot(robot);
  const [target, swept] = [targetOf(floorOf(solids, cover, body), cover, body), sweptBy(spans, cover.width)];
  return { swept: intersection(target, swept), missed: difference(target, swept) };
}
