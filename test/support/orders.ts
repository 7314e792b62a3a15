// Reads VDA 5050 orders as a vehicle would, with no code of the product's.
import { gapsAlong, solidsOf } from "./oracle-world.ts";

/** A point of a NURBS, by the recursion of Cox and de Boor. */
function nurbsAt({ degree, knotVector: knots, controlPoints }, u) {
  if (knots.length !== controlPoints.length + degree + 1) throw new Error("The knots do not fit the points.");
  const share = (part, whole) => (whole === 0 ? 0 : part / whole);
  const basis = (i, p) =>
    p === 0
      ? Number(knots[i] <= u && u < knots[i + 1])
      : share(u - knots[i], knots[i + p] - knots[i]) * basis(i, p - 1) +
        share(knots[i + p + 1] - u, knots[i + p + 1] - knots[i + 1]) * basis(i + 1, p - 1);
  const sum = (of) => controlPoints.reduce((total, point, i) => total + basis(i, degree) * point.weight * of(point), 0);
  return [sum(({ x }) => x) / sum(() => 1), sum(({ y }) => y) / sum(() => 1)];
}

/** Points along an edge. It throws unless the edge runs from its start node to its end node. */
export function pointsOf({ trajectory }, { nodePosition: from }, { nodePosition: to }) {
  const points = Array.from({ length: 21 }, (_, i) => Math.min(i / 20, 1 - 1e-12)).map((u) =>
    trajectory ? nurbsAt(trajectory, u) : [from.x + u * (to.x - from.x), from.y + u * (to.y - from.y)],
  );
  const miss = ([x, y], node) => Math.hypot(x - node.x, y - node.y);
  if (miss(points[0], from) + miss(points[20], to) > 1e-6) throw new Error("An edge does not meet its nodes.");
  return points;
}

export function leastGap(points, scenario) {
  const samples = points.map((at) => ({ at, heading: 0 }));
  return Math.min(...gapsAlong(scenario.robot, samples, solidsOf(scenario)));
}

export const releasedPoints = ({ nodes, edges }) =>
  edges.flatMap((edge, i) => (edge.released ? pointsOf(edge, nodes[i], nodes[i + 1]) : []));

/** Where a run of order messages breaks the rules of base and stitch. */
export function stitchingFaults(orders) {
  const faults = [];
  const lasts = new Map();
  const gist = ({ nodeId, sequenceId, nodePosition }) => JSON.stringify([nodeId, sequenceId, nodePosition]);
  for (const order of orders) {
    const { orderId, orderUpdateId, nodes, edges } = order;
    const last = lasts.get(orderId);
    const fault = (what) => faults.push(`update ${orderUpdateId} ${what}`);
    lasts.set(orderId, order);
    if (nodes.some((node, i) => node.sequenceId !== nodes[0].sequenceId + 2 * i)) fault("skips a sequenceId");
    if (!nodes[0].released || edges.some((edge, i) => edge.released !== nodes[i + 1].released))
      fault("has a broken base");
    if (last?.orderUpdateId === orderUpdateId) {
      if (JSON.stringify([last.nodes, last.edges]) !== JSON.stringify([nodes, edges]))
        fault("changed when it was resent");
    } else if (orderUpdateId !== (last?.orderUpdateId ?? -1) + 1) fault("is out of turn");
    else if (last && gist(nodes[0]) !== gist(last.nodes.findLast((node) => node.released))) fault("does not stitch");
  }
  return faults;
}

const MANDATORY = `headerId timestamp version manufacturer serialNumber orderId orderUpdateId nodes edges nodeId edgeId
  sequenceId released actions startNodeId endNodeId x y mapId actionType actionId blockingType`.split(/\s+/);

/** The factsheet of a vehicle that takes short numbers as ids, short messages, and few optional fields. */
export const strictFactsheet = (...fields) => ({
  protocolLimits: { maxStringLens: { msgLen: 1500, idLen: 8, idNumericalOnly: true } },
  protocolFeatures: {
    optionalParameters: ["nodes.nodePosition", ...fields].map((name) => ({
      parameter: `order.${name}`,
      support: "SUPPORTED",
    })),
  },
});

/** The first way in which an order goes beyond a factsheet of version 2. */
export function factsheetFault(order, { protocolLimits: { maxStringLens }, protocolFeatures }) {
  const listed = protocolFeatures.optionalParameters.map(({ parameter }) => parameter);
  const faultIn = (value, path) => {
    if (Array.isArray(value)) return value.map((item) => faultIn(item, path)).find(Boolean);
    const faults = Object.entries(value).map(([key, item]) => {
      if (!MANDATORY.includes(key) && !listed.includes(`${path}.${key}`)) return `${path}.${key} is not supported`;
      if (key === "trajectory" || key === "mapId") return undefined;
      if (typeof item === "object") return faultIn(item, `${path}.${key}`);
      const isBadId =
        key.endsWith("Id") && typeof item === "string" && (!/^\d+$/.test(item) || item.length > maxStringLens.idLen);
      return isBadId && `${item} is no id`;
    });
    return faults.find(Boolean);
  };
  return JSON.stringify(order).length > maxStringLens.msgLen ? "it is too long" : faultIn(order, "order");
}

/** The least gap of a holonomic body that takes any heading that its edges and nodes allow, anywhere on them. */
export function leastGapAtAnyHeading({ nodes, edges }, scenario) {
  const turn = (from, to) => Math.atan2(Math.sin(to - from), Math.cos(to - from));
  const sweep = (at, from, to, count) =>
    Array.from({ length: count + 1 }, (_, i) => ({ at, heading: from + (turn(from, to) * i) / count }));
  const samples = edges.flatMap((edge, i) => {
    if (!edge.released) return [];
    if (edge.orientationType !== "GLOBAL") throw new Error("An edge leaves the heading open.");
    const [before, after] = [nodes[i].nodePosition.theta, nodes[i + 1].nodePosition.theta];
    const points = pointsOf(edge, nodes[i], nodes[i + 1]);
    const headings = [before, edge.orientation, after];
    if (headings.includes(undefined)) throw new Error("A node leaves the heading open.");
    if (edge.rotationAllowed !== false)
      return points.flatMap((at) => [
        ...sweep(at, before, edge.orientation, 4),
        ...sweep(at, edge.orientation, after, 1),
      ]);
    const along = points.map((at) => ({ at, heading: edge.orientation }));
    return [
      ...sweep(points[0], before, edge.orientation, 30),
      ...along,
      ...sweep(points[20], edge.orientation, after, 30),
    ];
  });
  return Math.min(...gapsAlong(scenario.robot, samples, solidsOf(scenario)));
}
