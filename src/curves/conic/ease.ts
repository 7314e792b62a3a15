// Easing a circular arc: one conic in a triangle with longer legs, whose curvature falls off toward both ends.

import { arcOfConic, distanceFromArc } from "../../geometry/arc.ts";
import { bulgeOf } from "../../geometry/bezier.ts";
import { peakCurvature } from "../../geometry/curvature.ts";
import { mapped } from "../../geometry/mapped.ts";
import { distance, lerp, type Point } from "../../geometry/point.ts";
import { type Capsule, capsuleOver, distanceBetweenSegments, distanceToSegment } from "../../geometry/segment.ts";
import { conicSpan, type Span, type Triangle } from "../../geometry/span.ts";
import type { WeightCause } from "../../model/workings.ts";
import { SLACK } from "../../world/slack.ts";
import type { World } from "../../world/world.ts";
import type { Control } from "../path.ts";
import type { Conic } from "./conic.ts";
import { middleOf, spanOf } from "./conic.ts";
import { lowestFreeWeight } from "./weight-rule.ts";

/** How many times as sharp as its arc an eased conic is meant to be at its peak. Its ends are then about a quarter as sharp. */
const EASED_PEAK = 1.3;

/** Smoothing widens its arcs by this factor to win the time back. It is less, as the robot slows only for the peak. */
export const EASING_ALLOWANCE = 1.25;

/** A corner that the arc rests on off its middle forces a higher peak. Past this, shorter legs are the better bargain. */
const MOST_PEAK = 1.5;

/** Each refusal shortens what a leg borrows to this share. */
const SHORTENING = 0.5;
const MOST_TRIALS = 4;

/** A leg that grows by a smaller share eases too little to notice. */
const LEAST_GROWTH = 0.02;

/** Metres of straight, before a bend and after it. */
export type Reach = readonly [before: number, after: number];

export interface EasingTerms {
  readonly world: World;
  /** How far the path must stay from everything solid, and how far it stays where it can. */
  readonly least: number;
  readonly preferred: number;
  /** The greatest curvature that the robot can take here, and why. */
  readonly sharpest: number;
  readonly limitedBy: WeightCause;
  /** What else speaks against a conic that the weight rule allows. */
  objection(conic: Span, arc: Span): WeightCause | undefined;
}

/**
 * How much longer each of an arc's legs would best be. With legs k times as long, the conic through the arc's middle has
 * the weight w = k(1 + w₀) − 1 and is w / kw₀ times as sharp there.
 */
export function wantedReach({ triangle, weight }: Conic): number {
  return distance(triangle[0], triangle[1]) * (1 / (1 - (EASED_PEAK - 1) * weight) - 1);
}

/** The conic that eases a clear arc within `reach` of it, or else the arc, with what kept it so. */
export function ease(arc: Conic, reach: Reach, terms: EasingTerms): Control {
  const [start, apex, end] = arc.triangle;
  const leg = distance(start, apex);
  let growth = [reach[0] / leg, reach[1] / leg];
  let cause: WeightCause = "no-straight";
  const unchanged = () => ({ triangle: arc.triangle, preferred: arc.weight, weight: arc.weight, cause });
  const grows = () => Math.max(growth[0], growth[1]) >= LEAST_GROWTH;
  if (!grows()) return unchanged();

  const grown = (): Triangle => [beyond(start, apex, growth[0]), apex, beyond(end, apex, growth[1])];
  const near = capsulesNear(grown(), terms);
  const inflation = inflationOf(arc, near, terms);
  const arcSpan = spanOf(arc);
  const curvature = peakCurvature(arcSpan);
  const middle = middleOf(arc);
  for (let trial = 0; trial < MOST_TRIALS && grows(); trial++) {
    const triangle = grown();
    // This weight keeps the arc's own curvature: in the middle if both legs grow alike, or at an end that stays.
    const preferred = arc.weight * Math.sqrt((1 + growth[0]) * (1 + growth[1]));
    const { weight, setter } = lowestFreeWeight(near, triangle, inflation, preferred, middle);
    const span = weight < Infinity ? conicSpan(triangle, weight) : undefined;
    const peak = span ? peakCurvature(span) : Infinity;
    let objection: WeightCause | undefined;
    if (!span || peak > MOST_PEAK * curvature) objection = "no-room";
    else if (peak > Math.max(terms.sharpest, curvature * (1 + 1e-9))) objection = terms.limitedBy;
    else objection = terms.objection(span, arcSpan);
    if (!objection) return { triangle, preferred, weight, inflation, cause: "easing" };
    cause = objection;
    const side = objection === "no-room" && setter ? sideOf(setter, arc, growth) : undefined;
    growth = mapped(growth, (share, i) => (side === undefined || side === i ? share * SHORTENING : share));
  }
  return unchanged();
}

const beyond = (end: Point, apex: Point, growth: number): Point => (growth > 0 ? lerp(end, apex, -growth) : end);

/** All that can matter to this triangle, or to one with shorter legs. */
function capsulesNear([start, apex, end]: Triangle, { world, preferred }: EasingTerms): Capsule[] {
  const { a, b, radius } = capsuleOver(start, apex, end, distanceToSegment(apex, start, end));
  return mapped(world.within(a, b, radius + preferred + SLACK.rest), (id) => world.capsule(id));
}

/** The conic keeps the preferred distance, or in a narrow passage as much as the arc did. */
function inflationOf({ triangle, weight }: Conic, near: readonly Capsule[], { least, preferred }: EasingTerms): number {
  if (preferred <= least || near.length === 0) return Math.max(least, preferred);
  const arc = arcOfConic(triangle, weight);
  const bulge = arc ? 0 : bulgeOf(conicSpan(triangle, weight));
  const gapTo = ({ a, b, radius }: Capsule) =>
    (arc ? distanceFromArc(arc, a, b) : distanceBetweenSegments(triangle[0], triangle[2], a, b) - bulge) - radius;
  return Math.max(
    least,
    near.reduce((gap, capsule) => Math.min(gap, gapTo(capsule) - SLACK.route), preferred),
  );
}

/** The leg to shorten so as to get clear of a capsule: the nearer one, unless it has borrowed next to nothing. */
function sideOf({ a, b }: Capsule, { triangle }: Conic, growth: readonly number[]): number | undefined {
  const side = distanceToSegment(triangle[0], a, b) < distanceToSegment(triangle[2], a, b) ? 0 : 1;
  return growth[side] < LEAST_GROWTH ? undefined : side;
}
