// The path that a VDA 5050 order drives, base and horizon alike. Versions 2 and 3.
import { turnBetween } from "../../geometry/angle.ts";
import { pivotSpan, straightSpan } from "../../geometry/span.ts";
import type { CappedSpan, ForeignPath } from "../foreign-path.ts";
import { spansOfNurbs } from "../nurbs.ts";
import type { PathPoint } from "../poses.ts";
import { refuse } from "../refusal.ts";
import { asFields, asNumber, asPoint, type Entry, each, entriesOf, type Fields, optional } from "../syntax/data.ts";

/** An edge's orientation is along the path or against it to within this many radians. */
export const ALIGNED = 0.01;

function inSequence(list: unknown, name: string): Entry[] {
  const rank = ({ fields, path }: Entry) => asNumber(fields.sequenceId ?? 0, `${path}.sequenceId`);
  return entriesOf(list, name).sort((a, b) => rank(a) - rank(b));
}

function poseOf({ fields, path }: Entry): PathPoint {
  const position = asFields(fields.nodePosition, `${path}.nodePosition`);
  const heading = optional(position.theta, `${path}.nodePosition.theta`, asNumber);
  return { at: asPoint(position, `${path}.nodePosition`), heading };
}

export function trajectorySpans(value: unknown, path: string): CappedSpan[] {
  const { degree: given = 1, knotVector, controlPoints } = asFields(value, path);
  const degree = asNumber(given, `${path}.degree`);
  const points = each(controlPoints, `${path}.controlPoints`, asPoint);
  const weights = each(controlPoints, `${path}.controlPoints`, (point, at) =>
    asNumber(asFields(point, at).weight ?? 1, `${at}.weight`),
  );
  const count = points.length + Math.max(0, Math.min(degree, points.length)) + 1;
  const uniform = Array.from({ length: count }, (_, index) => Math.min(Math.max(index, degree), points.length));
  return spansOfNurbs(
    { degree, knots: each(knotVector ?? uniform, `${path}.knotVector`, asNumber), points, weights },
    path,
  );
}

function isReverse({ fields, path }: Entry): boolean {
  if ((fields.orientation ?? undefined) === undefined) return false;
  const angle = Math.abs(turnBetween(0, asNumber(fields.orientation, `${path}.orientation`)));
  if (fields.orientationType === "GLOBAL" || (angle > ALIGNED && angle < Math.PI - ALIGNED))
    refuse(`${path} holds the vehicle at an angle to its path. Only driving forwards or backwards can be checked.`);
  return angle > ALIGNED;
}

function edgeSpans(edge: Entry, from: PathPoint, to: PathPoint): CappedSpan[] {
  const { fields, path } = edge;
  const maxSpeed = asNumber(fields.maxSpeed ?? fields.maximumSpeed ?? Number.MAX_VALUE, `${path}.maxSpeed`);
  const spans = fields.trajectory
    ? trajectorySpans(fields.trajectory, `${path}.trajectory`)
    : [straightSpan(from.at, to.at)];
  const reverse = isReverse(edge);
  return spans.map((span) => ({ ...span, reverse, maxSpeed }));
}

/** A node is a span that goes nowhere, or a turn of no angle where it has a `theta`. The path must pass through both. */
const nodeSpan = ({ at, heading }: PathPoint): CappedSpan =>
  heading === undefined ? straightSpan(at, at) : pivotSpan(at, heading, 0);

export function readOrder(order: Fields): ForeignPath {
  const [nodes, edges] = [inSequence(order.nodes, "nodes"), inSequence(order.edges, "edges")];
  if (edges.length !== nodes.length - 1)
    refuse(`An order has one edge fewer than nodes, but this has ${nodes.length} nodes and ${edges.length} edges.`);
  const poses = nodes.map(poseOf);
  const spans = edges.flatMap((edge, index) => {
    const [from, to] = [nodes[index].fields.nodeId, nodes[index + 1].fields.nodeId];
    const { startNodeId = from, endNodeId = to } = edge.fields;
    if (startNodeId !== from || endNodeId !== to)
      refuse(`${edge.path} does not join the nodes before and after it in the sequence.`);
    return [...edgeSpans(edge, poses[index], poses[index + 1]), nodeSpan(poses[index + 1])];
  });
  return { spans: [nodeSpan(poses[0]), ...spans], points: [] };
}
