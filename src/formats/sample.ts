// A proven path as poses. Straight lines between samples cut corners, so each line is proven again.

import { turnBetween } from "../geometry/angle.ts";
import { bulgeOf, endHeading, parameterAtLength, partOf, spanLength, startHeading } from "../geometry/bezier.ts";
import { unevennessOf } from "../geometry/facing.ts";
import { subdivide } from "../geometry/flatten.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { LIMITS } from "../model/limits.ts";
import type { Plan } from "../model/plan.ts";
import { isHolonomic, outerRadius, type Robot, resolveRobot } from "../model/robot.ts";
import { positionOf, type Scenario } from "../model/scenario.ts";
import { isClear } from "../verify/clearance.ts";
import { World } from "../world/world.ts";
import { type PathPoint, slideBetween, spansBetween } from "./poses.ts";
import { limit } from "./refusal.ts";

export type Posed = Required<PathPoint>;

export interface Sample extends Posed {
  /** The span that leads here, and the parameter on it. The first sample is the start of span 0. */
  readonly span: number;
  readonly parameter: number;
}

/** Where a path runs, and who drives it. */
export interface ProofScene {
  readonly world: World;
  readonly robot: Robot;
}

export const sceneOf = (scenario: Scenario): ProofScene => ({
  world: new World(scenario),
  robot: resolveRobot(scenario.robot),
});

export interface Sampling {
  /** The most metres between samples. */
  readonly spacing?: number;
  /** How far a line between samples may stray from the path, in metres. */
  readonly tolerance?: number;
  /** A gap to keep beyond the margin, where the path itself does, for a format that rounds its numbers. */
  readonly spare?: number;
}

const LONGEST_TURN = Math.PI / 8;
/** Enough for a trip through latitude and longitude. */
const ROUNDING_SPARE = 2e-8;
/** A piece this flat is its chord, as far as the proof can tell. */
const FLAT = 1e-10;
/** How closely to follow a path that starts within the margin, and so has none to keep. */
const ESCAPE_TOLERANCE = 1e-5;

/** Whether the body keeps a margin on the straight line between two poses, and while it turns onto and off that line. */
export function keepsMargin({ world, robot }: ProofScene, margin: number, from: Posed, to: Posed, reverse = false) {
  return (isHolonomic(robot) ? [slideBetween(from, to)] : spansBetween(from, to, reverse)).every(
    (span) => (isPivot(span) && !robot.footprint) || isClear(world, robot, margin, span),
  );
}

const startPose = (span: Span): Posed => ({ at: startOf(span), heading: startHeading(span) });

const endPose = (span: Span): Posed => ({ at: endOf(span), heading: endHeading(span) });

/** The test of whether a piece of this span may be replaced by its chord. */
function chordTest(
  span: Span,
  scene: ProofScene,
  { tolerance = 0.005, spare = 0 }: Sampling,
): (piece: Span) => boolean {
  if (span.points.length < 3 && !span.facing) return () => true;
  const { world, robot } = scene;
  const margins = [spare + ROUNDING_SPARE, ROUNDING_SPARE, 0].map((extra) => robot.margin + extra);
  const margin = margins.find((gap) => isClear(world, robot, gap, span));
  return (piece) => {
    const bulge = bulgeOf(piece);
    const { facing = [] } = piece;
    if (Math.max(...facing) - Math.min(...facing) > LONGEST_TURN) return false;
    const stray = bulge + outerRadius(robot) * unevennessOf(facing);
    if (margin === undefined) return stray <= Math.min(tolerance, ESCAPE_TOLERANCE);
    if (stray <= FLAT) return true;
    const [from, to] = [startPose(piece), endPose(piece)];
    const gentle = bulge <= tolerance && Math.abs(turnBetween(from.heading, to.heading)) <= LONGEST_TURN;
    return gentle && keepsMargin(scene, margin, from, to, span.reverse);
  };
}

/** The parameters that cut a span into equal steps, ending with 1. */
export function evenCuts(span: Span, spacing: number): number[] {
  const length = spanLength(span);
  const count = Math.ceil(isPivot(span) ? Math.abs(span.turn) / LONGEST_TURN : length / spacing);
  const cuts = [0];
  for (let i = 1; i < count; i++)
    cuts.push(isPivot(span) ? i / count : parameterAtLength(span, length / count, cuts[i - 1]));
  return [...cuts.slice(1), 1];
}

/** Poses along proven spans. Every join is one, and the body keeps its margin on the straight line from each to the next. */
export function sampleSpans(spans: readonly Span[], scene: ProofScene, sampling: Sampling = {}): Sample[] {
  if (spans.length === 0) return [];
  const samples: Sample[] = [{ ...startPose(spans[0]), span: 0, parameter: 0 }];
  spans.forEach((span, index) => {
    const willDo = chordTest(span, scene, sampling);
    let from = 0;
    for (const to of evenCuts(span, sampling.spacing ?? Infinity)) {
      for (const { piece, end } of subdivide(partOf(span, from, to), willDo))
        samples.push({ ...endPose(piece), span: index, parameter: end === 1 ? to : from + end * (to - from) });
      from = to;
    }
  });
  return samples;
}

/** The same for a whole plan. A start that is already the goal gives that one pose. */
export function samplePlan(plan: Plan, scenario: Scenario, sampling: Sampling): Sample[] {
  limit(Math.ceil(plan.length / (sampling.spacing ?? Infinity)), LIMITS.samples, "samples at this spacing");
  if (plan.spans.length > 0) return sampleSpans(plan.spans, sceneOf(scenario), sampling);
  const goal = scenario.waypoints.find(({ id }) => id === plan.waypoints.at(-1)?.id);
  return goal ? [{ at: positionOf(goal), heading: goal.heading ?? 0, span: 0, parameter: 0 }] : [];
}

/** The ids of the waypoints that are met at each join between spans. */
export function waypointsByJoin({ waypoints }: Pick<Plan, "waypoints">): Map<number, string[]> {
  const ids = new Map<number, string[]>();
  for (const { id, span } of waypoints) ids.set(span, [...(ids.get(span) ?? []), id]);
  return ids;
}
