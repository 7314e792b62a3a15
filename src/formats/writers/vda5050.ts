// Cuts a plan into the nodes and edges of a VDA 5050 order.

import { endHeading, partOf, pointAt, spanLength, startHeading } from "../../geometry/bezier.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { endOf, isPivot, type Span, startOf, straightSpan } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import type { Zone } from "../../model/scenario.ts";
import { NO_RULES, speedLimit } from "../../timing/constraints.ts";
import { sectionsOf } from "../../timing/zones.ts";
import { curvatureBound } from "../../verify/curvature.ts";
import { type ProofScene, sampleSpans, waypointsByJoin } from "../sample.ts";
import { byTurning } from "./vda5050-facing.ts";

/** Where a node stands. */
export interface OrderNode {
  readonly at: Point;
  /** The way to face there. Absent where the edges say it already. */
  readonly theta?: number;
  /** The waypoints that are met there. */
  readonly waypoints: readonly string[];
  /** Those waypoints' actions, in order. */
  readonly actions?: readonly unknown[];
  /** The plan comes to rest there. */
  readonly stop: boolean;
}

export interface OrderEdge {
  readonly span: Span;
  /** What the sharpest point of the edge and the zones allow. An order has no speed profile. */
  readonly maxSpeed: number;
  /** A zone or its leg sets a limit, which the vehicle cannot know by itself. */
  readonly isLimited?: boolean;
  /** Which way the body faces, where the plan or its proof relies on that. */
  readonly orientation?: EdgeOrientation;
}

export interface EdgeOrientation {
  /** From the edge's tangent. Absent on a span with a `facing`, whose last heading it is. */
  readonly angle?: number;
  /** The proof has the body turn on the node, and never on the way. */
  readonly isFixed: boolean;
}

/** There is one node more than there are edges. */
export interface OrderGraph<Edge = OrderEdge> {
  readonly nodes: readonly OrderNode[];
  readonly edges: readonly Edge[];
}

/** An edge, with the index of the plan's span that it stands for, or for a part of. */
type PlanEdge = OrderEdge & { readonly spanIndex: number };

export interface GraphOptions {
  readonly zones?: readonly Zone[];
  /** Straight edges, each proven to keep the margin, for a vehicle that takes no NURBS. */
  readonly straight?: boolean;
  /** The most that a holonomic body turns on one edge, in radians. */
  readonly mostTurn?: number;
}

/** How far straight edges may stray from the curve, in metres. */
export const STRAIGHT_TOLERANCE = 0.02;
/** No edge is made shorter than this for a zone's sake, in metres. */
const SHORTEST_EDGE = 0.01;

/** Cuts a span where it enters or leaves a zone, so that each part has one speed limit. */
function byZone(span: Span, zones: readonly Zone[]): { span: Span; limit: number }[] {
  const parts: { from: number; to: number; limit: number }[] = [];
  const isShort = (from: number, to: number) => distance(pointAt(span, from), pointAt(span, to)) < SHORTEST_EDGE;
  for (const { from, to, rules } of sectionsOf(span, zones)) {
    const limit = rules.zoneLimit;
    const last = parts.at(-1);
    if (last && (last.limit === limit || isShort(from, to) || isShort(last.from, last.to)))
      Object.assign(last, { to, limit: Math.min(limit, last.limit) });
    else parts.push({ from, to, limit });
  }
  return parts.map(({ from, to, limit }) => ({ span: partOf(span, from, to), limit }));
}

function chordsOf(span: Span, setting: ProofScene): Span[] {
  const samples = sampleSpans([span], setting, { tolerance: STRAIGHT_TOLERANCE });
  return samples.slice(1).map(({ at }, index) => ({
    ...straightSpan(samples[index].at, at),
    reverse: span.reverse,
    maxSpeed: span.maxSpeed,
  }));
}

function orientationOf({ reverse, facing }: Span, { robot }: ProofScene): EdgeOrientation | undefined {
  if (facing) return { isFixed: false };
  const isFixed = robot.footprint !== undefined;
  return reverse || isFixed ? { angle: reverse ? Math.PI : 0, isFixed } : undefined;
}

/** The speed at which a holonomic body just has time for its turn. */
const turningSpeed = (span: Span, { robot }: ProofScene): number =>
  span.facing
    ? ((robot.maxAngularSpeed ?? Infinity) * spanLength(span)) / Math.abs(span.facing[1] - span.facing[0])
    : Infinity;

function edgesOf(whole: Span, setting: ProofScene, { zones = [], straight, mostTurn }: GraphOptions): OrderEdge[] {
  // A chord keeps the speed of the bend that it stands for, and the limit of the zones that it crosses itself.
  const bend = straight ? curvatureBound(whole) : 0;
  const parts = whole.facing
    ? byTurning(whole, setting, mostTurn, straight ? STRAIGHT_TOLERANCE : undefined)
    : straight
      ? chordsOf(whole, setting)
      : [whole];
  return parts
    .flatMap((span) => byZone(span, zones))
    .map(({ span, limit }) => ({
      span,
      orientation: orientationOf(span, setting),
      isLimited: limit < setting.robot.maxSpeed,
      maxSpeed: Math.min(
        limit,
        turningSpeed(span, setting),
        speedLimit(setting.robot, Math.max(bend, curvatureBound(span)), { ...NO_RULES, reverse: span.reverse }),
      ),
    }));
}

/** A holonomic vehicle must have done its turn there. */
export const nodeAfter = (span: Span): OrderNode => ({
  at: endOf(span),
  theta: span.facing && endHeading(span),
  waypoints: [],
  stop: false,
});

/** A node at every join of a plan with spans. A turn on the spot becomes its node's `theta`. */
export function graphOf(
  plan: Pick<Plan, "spans" | "waypoints">,
  setting: ProofScene,
  options: GraphOptions = {},
): OrderGraph<PlanEdge> {
  const met = waypointsByJoin(plan);
  const nodes: OrderNode[] = [];
  const edges: PlanEdge[] = [];
  let here: OrderNode = { at: startOf(plan.spans[0]), waypoints: met.get(0) ?? [], stop: true };
  // A holonomic vehicle would spread a turn on the spot over the edge beside it, unless that forbids turning.
  let [isAfterPivot, hasTurned] = [false, false];
  plan.spans.forEach((span, index) => {
    const waypoints = met.get(index + 1) ?? [];
    if (isPivot(span)) {
      // A waypoint's heading is that of its node, where its actions are done. The next edge implies a turn that follows.
      isAfterPivot ||= edges.length === 0 || (here.waypoints.length > 0 && waypoints.length === 0) || hasTurned;
      const theta = isAfterPivot ? (here.theta ?? startHeading(span)) : endHeading(span);
      const last = edges.at(-1);
      if (last?.span.facing && !isAfterPivot) edges[edges.length - 1] = { ...last, orientation: { isFixed: true } };
      hasTurned = true;
      here = { ...here, theta, waypoints: [...here.waypoints, ...waypoints], stop: true };
      return;
    }
    if (index === 0) here = { ...here, theta: startHeading(span) };
    for (const edge of edgesOf(span, setting, options)) {
      nodes.push(here);
      edges.push({ ...edge, spanIndex: index, ...(span.facing && isAfterPivot && { orientation: { isFixed: true } }) });
      isAfterPivot = hasTurned = false;
      here = nodeAfter(edge.span);
    }
    here = { ...here, waypoints, stop: span.stop === true };
  });
  const [theta, last] = [endHeading(plan.spans[plan.spans.length - 1]), edges.at(-1)];
  if (last?.span.facing && hasTurned) edges[edges.length - 1] = { ...last, orientation: { isFixed: true } };
  return { nodes: withActions([...nodes, { ...here, theta, stop: true }], plan), edges };
}

export function withActions(nodes: readonly OrderNode[], { waypoints }: Pick<Plan, "waypoints">): readonly OrderNode[] {
  const byId = new Map(waypoints.map(({ id, actions }) => [id, actions ?? []]));
  return nodes.map((node) => ({ ...node, actions: node.waypoints.flatMap((id) => byId.get(id)) }));
}
