// VDA 5050 2.1 orders. `graphOf` cuts a plan into nodes and edges, and `nodesAndEdges` numbers any run of them.

import { endHeading, partOf, pointAt, spanLength, startHeading } from "../../geometry/bezier.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { endOf, isPivot, type Span, startOf, straightSpan } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import type { Zone } from "../../model/scenario.ts";
import { NO_RULES, speedLimit } from "../../timing/constraints.ts";
import { sectionsOf } from "../../timing/zones.ts";
import { curvatureBound } from "../../verify/curvature.ts";
import { type ProofScene, sampleSpans, waypointsByJoin } from "../sample.ts";
import { isFields } from "../syntax/data.ts";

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

function edgesOf(whole: Span, setting: ProofScene, { zones = [], straight }: GraphOptions): OrderEdge[] {
  // A chord keeps the speed of the bend that it stands for, and the limit of the zones that it crosses itself.
  const bend = straight ? curvatureBound(whole) : 0;
  return (straight ? chordsOf(whole, setting) : [whole])
    .flatMap((span) => byZone(span, zones))
    .map(({ span, limit }) => ({
      span,
      maxSpeed: Math.min(
        limit,
        speedLimit(setting.robot, Math.max(bend, curvatureBound(span)), { ...NO_RULES, reverse: span.reverse }),
      ),
    }));
}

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
  plan.spans.forEach((span, index) => {
    const waypoints = met.get(index + 1) ?? [];
    if (isPivot(span)) {
      const theta = here.theta ?? (edges.length === 0 ? startHeading(span) : endHeading(span));
      here = { ...here, theta, waypoints: [...here.waypoints, ...waypoints], stop: true };
      return;
    }
    if (index === 0) here = { ...here, theta: startHeading(span) };
    for (const edge of edgesOf(span, setting, options)) {
      nodes.push(here);
      edges.push({ ...edge, spanIndex: index });
      here = { at: endOf(edge.span), waypoints: [], stop: false };
    }
    here = { ...here, waypoints, stop: span.stop === true };
  });
  const theta = endHeading(plan.spans[plan.spans.length - 1]);
  return { nodes: withActions([...nodes, { ...here, theta, stop: true }], plan), edges };
}

export function withActions(nodes: readonly OrderNode[], { waypoints }: Pick<Plan, "waypoints">): readonly OrderNode[] {
  const byId = new Map(waypoints.map(({ id, actions }) => [id, actions ?? []]));
  return nodes.map((node) => ({ ...node, actions: node.waypoints.flatMap((id) => byId.get(id)) }));
}

/** An order's action needs a type, an id and a blocking type. Text is taken as the type, and the others are filled in. */
function actionOf(action: unknown, actionId: string): object {
  const filled = { actionId, blockingType: "HARD" };
  if (isFields(action) && "actionType" in action) return { ...filled, ...action };
  if (typeof action === "string") return { ...filled, actionType: action };
  const entries = Object.entries(isFields(action) ? action : { value: action });
  return { ...filled, actionType: "custom", actionParameters: entries.map(([key, value]) => ({ key, value })) };
}

/** One span is a NURBS with no inner knots. */
function trajectoryOf({ points, weights }: Span) {
  return {
    degree: points.length - 1,
    knotVector: [...points.map(() => 0), ...points.map(() => 1)],
    controlPoints: points.map(([x, y], index) => ({ x, y, weight: weights[index] })),
  };
}

export interface Numbering {
  readonly mapId: string;
  /** Actions that have no id get one that begins with it. */
  readonly orderId?: string;
  /** That of the first node, and so even. Ids follow from it. */
  readonly firstSequenceId?: number;
  /** How many edges are the base. The rest are the horizon. All of them by default. */
  readonly releasedEdges?: number;
}

/** A straight edge has no trajectory, since a vehicle that takes none would have to refuse the order. */
export function nodesAndEdges(
  graph: OrderGraph,
  { mapId, orderId = "order", firstSequenceId = 0, releasedEdges = Infinity }: Numbering,
) {
  const nodeId = (index: number) => `n${firstSequenceId + 2 * index}`;
  const nodes = graph.nodes.map(({ at: [x, y], theta, waypoints, actions = [] }, index) => ({
    nodeId: nodeId(index),
    sequenceId: firstSequenceId + 2 * index,
    ...(waypoints.length > 0 && { nodeDescription: waypoints.join(", ") }),
    released: index <= releasedEdges,
    nodePosition: { x, y, ...(theta !== undefined && { theta }), mapId },
    actions: actions.map((action, i) => actionOf(action, `${orderId}-${nodeId(index)}-a${i}`)),
  }));
  const edges = graph.edges.map(({ span, maxSpeed }, index) => ({
    edgeId: `e${firstSequenceId + 2 * index + 1}`,
    sequenceId: firstSequenceId + 2 * index + 1,
    released: index < releasedEdges,
    startNodeId: nodeId(index),
    endNodeId: nodeId(index + 1),
    maxSpeed,
    length: spanLength(span),
    ...(span.reverse && { orientation: Math.PI }),
    ...(span.points.length > 2 && { trajectory: trajectoryOf(span) }),
    actions: [],
  }));
  return { nodes, edges };
}
