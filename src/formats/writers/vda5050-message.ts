// Nodes and edges as one version of VDA 5050 spells them, with the optional fields that one vehicle takes.
import { endHeading, spanLength } from "../../geometry/bezier.ts";
import type { Span } from "../../geometry/span.ts";
import { isFields } from "../syntax/data.ts";
import type { OrderEdge, OrderGraph, OrderNode } from "./vda5050.ts";

export interface Dialect {
  readonly version: string;
  /** A factsheet's optional fields, each `SUPPORTED` or `REQUIRED`. Without it, all are taken to be supported. */
  readonly listed?: ReadonlyMap<string, string>;
  /** Those that the vehicle has refused all the same. */
  readonly refused?: ReadonlySet<string>;
  readonly numericIds?: boolean;
}

export const isKnownVersion = (version: string): boolean => /^[23]\.\d+\.\d+$/.test(version);

export const isVersion3 = (version: string): boolean => version.startsWith("3.");

const RENAMED_IN_3: Readonly<Record<string, string>> = {
  maxSpeed: "maximumSpeed",
  nodeDescription: "nodeDescriptor",
  rotationAllowed: "reachOrientationBeforeEntering",
};

/** Fields go by their names in version 2 everywhere else. */
export const nameIn = ({ version }: Dialect, field: string): string =>
  (isVersion3(version) && RENAMED_IN_3[field]) || field;

export function takes(dialect: Dialect, field: string): boolean {
  const name = nameIn(dialect, field);
  return (dialect.listed?.has(name) ?? true) && !dialect.refused?.has(name);
}

const requires = ({ listed }: Dialect, field: string): boolean => listed?.get(field) === "REQUIRED";

const optional = (dialect: Dialect, fields: Record<string, unknown>): object =>
  Object.fromEntries(
    Object.entries(fields).flatMap(([field, value]) =>
      value !== undefined && takes(dialect, field) ? [[nameIn(dialect, field), value]] : [],
    ),
  );

export interface OrderAction {
  readonly actionType: unknown;
  readonly actionId: unknown;
  readonly blockingType: unknown;
  readonly actionParameters?: unknown;
}

/** An order's action needs a type, an id and a blocking type. Text is taken as the type, and the others are filled in. */
export function actionOf(action: unknown, actionId: string): OrderAction {
  const filled = { actionId, blockingType: "HARD" };
  if (isFields(action) && "actionType" in action) return { ...filled, actionType: action.actionType, ...action };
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
  /** How far from the first node the vehicle may stand, in metres. */
  readonly startDeviation?: number;
}

/** 0 is the vehicle's own tolerance. The schemas of 2.0 spell the key one way and its text the other. */
function deviationOf(dialect: Dialect, given?: number): Record<string, unknown> {
  const { version, listed } = dialect;
  const metres =
    given ?? (requires(dialect, "allowedDeviationXY") || requires(dialect, "allowedDeviationXy") ? 0 : undefined);
  if (metres === undefined) return {};
  if (isVersion3(version)) return { allowedDeviationXY: { a: metres, b: metres, theta: 0 } };
  return { allowedDeviationXY: metres, allowedDeviationXy: listed || version.startsWith("2.0") ? metres : undefined };
}

/** A straight edge has no trajectory unless the vehicle must have one, since one that takes none would refuse it. */
function optionalsOf({ span, maxSpeed, orientation }: OrderEdge, dialect: Dialect): object {
  const isFixed = orientation?.isFixed && takes(dialect, "orientation");
  return optional(dialect, {
    maxSpeed,
    length: spanLength(span),
    orientation: span.facing
      ? endHeading(span)
      : (orientation?.angle ?? (requires(dialect, "orientation") ? 0 : undefined)),
    orientationType: span.facing && "GLOBAL",
    // Version 3 asks the opposite question.
    rotationAllowed: isFixed ? isVersion3(dialect.version) : undefined,
    trajectory: span.points.length > 2 || requires(dialect, "trajectory") ? trajectoryOf(span) : undefined,
  });
}

/** Whether an id is that of a node with no actions. One of digits alone does not tell. */
export const isPlainNode = (nodeId: string): boolean => /^n\d+$/.test(nodeId);

/** Numbers any run of nodes and edges. */
export function nodesAndEdges(graph: OrderGraph, numbering: Numbering, dialect: Dialect) {
  const { mapId, orderId = "order", firstSequenceId = 0, releasedEdges = Infinity, startDeviation } = numbering;
  const idOf = (letter: string, sequenceId: number) => `${dialect.numericIds ? "" : letter}${sequenceId}`;
  const nodes = graph.nodes.map(({ at: [x, y], theta, waypoints, actions = [] }: OrderNode, index) => {
    const sequenceId = firstSequenceId + 2 * index;
    const deviation = deviationOf(dialect, sequenceId === 0 ? startDeviation : undefined);
    return {
      nodeId: idOf(actions.length > 0 ? "a" : "n", sequenceId),
      sequenceId,
      ...optional(dialect, { nodeDescription: waypoints.join(", ") || undefined }),
      released: index <= releasedEdges,
      nodePosition: { x, y, ...optional(dialect, { theta, ...deviation }), mapId },
      actions: actions.map((action, i) => actionOf(action, `${orderId}-n${sequenceId}-a${i}`)),
    };
  });
  const edges = graph.edges.map((edge, index) => ({
    edgeId: idOf("e", nodes[index].sequenceId + 1),
    sequenceId: nodes[index].sequenceId + 1,
    released: index < releasedEdges,
    ...(!isVersion3(dialect.version) && { startNodeId: nodes[index].nodeId, endNodeId: nodes[index + 1].nodeId }),
    ...optionalsOf(edge, dialect),
    actions: [],
  }));
  return { nodes, edges };
}
