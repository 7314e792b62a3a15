// What the contract promises of a path's shape, whatever is round it.

import { FAMILIES } from "../curves/families.ts";
import { turnBetween } from "../geometry/angle.ts";
import { curvatureAt, endHeading, startHeading } from "../geometry/bezier.ts";
import { distance, norm, type Point } from "../geometry/point.ts";
import { changesGear, endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { WIDEST_KINK } from "../verify/clearance.ts";
import type { Flaw } from "../verify/flaw.ts";
import type { PlanRequest } from "./request.ts";

export function shapeFlaw(spans: readonly Span[], request: PlanRequest): Flaw | undefined {
  const { robot, pose, closed } = request;
  const speed = pose?.speed ?? 0;
  const smooth = FAMILIES[request.curve].continuity === "G2";
  // Even a robot that cannot reverse has to brake from rolling backwards.
  let mayReverse = speed < 0;
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    mayReverse = robot.canReverse || (mayReverse && span.reverse === true);
    if (!isWellFormed(span)) return { what: "has an empty or malformed span", span: i };
    if (span.reverse && !mayReverse) return { what: "reverses, which this robot cannot", span: i };
    if (isPivot(span) && robot.minTurnRadius > 0)
      return { what: "turns on the spot, which this robot cannot", span: i };
    const what = i > 0 || closed ? joinFlaw(spans[(i || spans.length) - 1], span, smooth) : undefined;
    if (what) return { what, span: i };
  }
  return undefined;
}

function isWellFormed(span: Span): boolean {
  const { points, weights } = span;
  if (points.length !== weights.length || !weights.every((weight) => weight > 0 && weight < Infinity)) return false;
  if (!points.every((p) => Number.isFinite(p[0] + p[1]))) return false;
  if (isPivot(span)) return Number.isFinite(span.heading + span.turn) && span.turn !== 0;
  return (
    points.length > 1 && distance(points[0], points[1]) > 0 && distance(points[points.length - 2], endOf(span)) > 0
  );
}

function joinFlaw(before: Span, after: Span, smooth: boolean): string | undefined {
  // Points are rounded to their coordinates' grain, which turns and bends a short leg.
  const grain = 1e-15 * Math.max(1, norm(startOf(after)));
  if (distance(endOf(before), startOf(after)) > 1e-9 + 4 * grain) return "has a break";
  const kink = Math.abs(turnBetween(endHeading(before), startHeading(after)));
  if (kink > 1e-6 && kink > 1e-6 + Math.min(WIDEST_KINK, grain * (turnPerShift(before, -1) + turnPerShift(after, 1)))) {
    return "has a kink";
  }
  if (before.stop || isPivot(before) || isPivot(after)) return undefined;
  if (changesGear(before, after)) return "changes gear without a stop";
  if (!smooth) return undefined;
  const curvature = curvatureAt(before, 1);
  const allowed = 1e-5 + 1e-4 * Math.abs(curvature) + 4 * grain * (bendPerShift(before, -1) + bendPerShift(after, 1));
  return Math.abs(curvature - curvatureAt(after, 0)) <= allowed ? undefined : "has a jump in its curvature";
}

/** The control `steps` in from the span's start (way 1) or its end (way −1). */
const inwards = <T>(controls: readonly T[], way: number, steps: number): T =>
  controls[way > 0 ? steps : controls.length - 1 - steps];

const legAt = (points: readonly Point[], way: number, steps: number): number =>
  distance(inwards(points, way, steps), inwards(points, way, steps + 1));

const turnPerShift = (span: Span, way: number): number => (isPivot(span) ? 0 : 1 / legAt(span.points, way, 0));

function bendPerShift({ points, weights }: Span, way: number): number {
  if (points.length < 3) return 0;
  const [first, second] = [legAt(points, way, 0), legAt(points, way, 1)];
  const weighting = (inwards(weights, way, 0) * inwards(weights, way, 2)) / inwards(weights, way, 1) ** 2;
  return (weighting * (first + second)) / first ** 3;
}
