// VDMA's Layout Interchange Format: one-way edges between nodes, and stations at some of those. It holds no obstacles.
import { turnBetween } from "../../geometry/angle.ts";
import { flatten } from "../../geometry/flatten.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { endOf, startOf } from "../../geometry/span.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Lane, Station } from "../../model/scenario.ts";
import { type Content, type ReadContext, warn } from "../content.ts";
import { limit, quote, refuse, tally } from "../refusal.ts";
import type { Entry, Fields } from "../syntax/data.ts";
import { asName, asNumber, asPoint, asPositive, each, entriesOf, optional, wordOf } from "../syntax/data.ts";
import { chosenLevel, fleetFilter } from "./site-choices.ts";
import { ALIGNED, trajectorySpans } from "./vda5050.ts";

/** In metres: how far a lane's points may cut inside its curve, and how far that may end from its node. */
const CURVE_TOLERANCE = 0.002;
const ON_NODE = 0.01;

interface Node extends Entry {
  readonly at: Point;
}

interface Layout {
  readonly nodeAt: (id: unknown, path: string) => Node | undefined;
  /** What a node or an edge says for the chosen vehicle type. */
  readonly traitsOf: (entry: Entry, key: string) => Entry | undefined;
  readonly leaveOut: (what: string) => void;
  readonly context: ReadContext;
}

const EDGE_TRAITS = "vehicleTypeEdgeProperties";

const listIn = ({ fields, path }: Entry, key: string): Entry[] =>
  entriesOf(fields[key] ?? [], path ? `${path}.${key}` : key);

const nameIn = ({ fields, path }: Entry, key: string): string => asName(fields[key], `${path}.${key}`);

export function read(fields: Fields, context: ReadContext): Content {
  const layouts = listIn({ fields, path: "" }, "layouts");
  const names = layouts.map((layout) => nameIn(layout, "layoutId"));
  const aliases = layouts.map(({ fields }) => [fields.layoutName, fields.layoutLevelId]);
  const chosen = layouts[chosenLevel(names, context, aliases)];
  const known = new Set(layouts.flatMap((each) => listIn(each, "nodes")).map((node) => nameIn(node, "nodeId")));
  const nodes = new Map(
    listIn(chosen, "nodes").map((node) => [
      nameIn(node, "nodeId"),
      { ...node, at: asPoint(node.fields.nodePosition, `${node.path}.nodePosition`) },
    ]),
  );
  const edges = listIn(chosen, "edges");
  const typeOf = (traits: Entry) => nameIn(traits, "vehicleTypeId");
  const isWanted = fleetFilter(edges.flatMap((edge) => listIn(edge, EDGE_TRAITS)).map(typeOf), context);
  const leftOut: string[] = [];
  const layout: Layout = {
    nodeAt(id, path) {
      if (!known.has(asName(id, path))) refuse(`${path} names the node ${quote(id)}, which no layout has.`);
      return nodes.get(String(id));
    },
    traitsOf: (entry, key) => listIn(entry, key).find((traits) => isWanted(typeOf(traits))),
    leaveOut: (what) => leftOut.push(what),
    context,
  };
  let points = 0;
  const lanes = edges.flatMap((edge) => {
    const lane = laneOf(edge, layout);
    points += lane?.points.length ?? 0;
    limit(points, LIMITS.segments, "points of lanes");
    return lane ?? [];
  });
  const stations = listIn(chosen, "stations").flatMap((station) => stationOf(station, layout) ?? []);
  if (leftOut.length > 0) warn(context, "skipped", `Left out: ${tally(leftOut)}.`);
  return { format: "LIF layout", lanes, stations };
}

function laneOf(edge: Entry, { nodeAt, traitsOf, leaveOut, context }: Layout): Lane | undefined {
  const id = nameIn(edge, "edgeId");
  const [from, to] = ["startNodeId", "endNodeId"].map((key) => nodeAt(edge.fields[key], `${edge.path}.${key}`)?.at);
  const traits = traitsOf(edge, EDGE_TRAITS);
  if (!traits && context.options.fleet !== undefined) return undefined;
  if (!from || !to) return void leaveOut("an edge to another layout");
  const { fields, path } = traits ?? { fields: {} as Fields, path: "" };
  const orientation = optional(fields.vehicleOrientation, `${path}.vehicleOrientation`, asNumber);
  if (
    orientation !== undefined &&
    (wordOf(fields.orientationType) === "global" || Math.abs(turnBetween(0, orientation)) > ALIGNED)
  )
    leaveOut("an edge's vehicleOrientation");
  if (traits && listIn(traits, "actions").length > 0) leaveOut("an edge's actions");
  if (fields.loadRestriction) leaveOut("an edge's loadRestriction");
  const spans = optional(fields.trajectory, `${path}.trajectory`, trajectorySpans) ?? [];
  const curve =
    spans.length > 0
      ? [startOf(spans[0]), ...spans.flatMap((span) => flatten(span, CURVE_TOLERANCE).map(endOf))]
      : [from, to];
  const [early, late] = [distance(from, curve[0]), distance(to, curve[curve.length - 1])];
  if (Math.max(early, late) > ON_NODE) {
    const miss = `misses its nodes by ${early.toFixed(2)} m and ${late.toFixed(2)} m`;
    warn(context, "edge-off-node", `The trajectory of edge ${quote(id)} ${miss}. Straight lines join it to them.`);
  }
  const points = [from, ...curve.slice(early > ON_NODE ? 0 : 1, late > ON_NODE ? undefined : -1), to];
  if (points.every((point) => distance(point, from) === 0)) return void leaveOut("an edge of no length");
  const maxSpeed = optional(fields.maxSpeed, `${path}.maxSpeed`, asPositive);
  return { id, points, oneWay: true, ...(maxSpeed && { maxSpeed }) };
}

/** A station's own position is its middle, for drawing. A vehicle serves it from an interaction node. */
function stationOf(station: Entry, { nodeAt, traitsOf, leaveOut }: Layout): Station | undefined {
  const id = nameIn(station, "stationId");
  const found = each(station.fields.interactionNodeIds, `${station.path}.interactionNodeIds`, nodeAt).filter(
    (each) => each !== undefined,
  );
  const node = found.find((each) => traitsOf(each, "vehicleTypeNodeProperties")) ?? found[0];
  if (!node) return void leaveOut(`station ${quote(id)}, which has no node in this layout`);
  for (const other of found.filter((each) => each !== node))
    leaveOut(`node ${quote(other.fields.nodeId)} at (${other.at.join(", ")}) as a further way to serve ${quote(id)}`);
  const traits = traitsOf(node, "vehicleTypeNodeProperties");
  const heading = traits && optional(traits.fields.theta, `${traits.path}.theta`, asNumber);
  const actions = (traits ? listIn(traits, "actions") : []).flatMap(({ fields: { requirementType, ...action } }) =>
    wordOf(requirementType) === "required" ? action : [],
  );
  const [x, y] = node.at;
  return { id, x, y, ...(heading !== undefined && { heading }), ...(actions.length > 0 && { actions }) };
}
