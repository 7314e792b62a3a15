// Lanes in GeoJSON: lines whose role is "lane", and the one-way edges of a Nav2 route graph.
import { distance, type Point } from "../../geometry/point.ts";
import type { Lane } from "../../model/scenario.ts";
import { type ReadContext, shareOfSpeed, warn } from "../content.ts";
import { tally } from "../refusal.ts";
import { asNumber, asPositive, isFields, optional } from "../syntax/data.ts";
import type { Feature } from "./geojson-features.ts";
import { asYesOrNo, keysOf, nameOf } from "./geojson-properties.ts";

export const isGraphEdge = ({ properties }: Feature): boolean => "startid" in properties;

/** Nav2's own files write a share of the top speed both as 0.85 and as 85. A limit of 0 is none. */
function edgeLimit({ properties: { metadata }, path }: Feature, context: ReadContext): number | undefined {
  if (!isFields(metadata)) return undefined;
  const [absolute = 0, share = 0] = ["abs_speed_limit", "speed_limit"].map((key) =>
    optional(metadata[key], `The ${key} of ${path}`, asNumber),
  );
  const limits = [absolute, shareOfSpeed(context, share > 1 ? share / 100 : share)].filter((limit) => limit > 0);
  return limits.length > 0 ? Math.min(...limits) : undefined;
}

/** The nodes say where an edge runs, and which way. Its drawing gives only the points between them. */
function between(from: Point, to: Point, drawn: readonly Point[]): Point[] {
  const isBackwards = drawn.length > 0 && distance(drawn[0], to) < distance(drawn[0], from);
  return [from, ...(isBackwards ? drawn.toReversed() : drawn).slice(1, -1), to];
}

export function lanesOf(lines: readonly Feature[], nodes: readonly Feature[], context: ReadContext): Lane[] {
  const places = new Map(nodes.map(({ properties, parts }) => [String(properties.id), parts[0][0]]));
  const leftOut = [...nodes, ...lines.filter(isGraphEdge)].flatMap(({ properties }) =>
    ["operations", "cost"].filter((key) => properties[key]).map((key) => `the graph's ${key}`),
  );
  const lanes = lines.flatMap((line, index): Lane[] => {
    const { properties, parts } = line;
    const [from, to] = [properties.startid, properties.endid].map((id) => places.get(String(id)));
    const points = from && to && isGraphEdge(line) ? between(from, to, parts[0]) : parts[0];
    if (points.every((point) => distance(point, points[0]) === 0)) {
      leftOut.push("a lane of no length");
      return [];
    }
    const maxSpeed = keysOf(line, { maxSpeed: asPositive }).maxSpeed ?? edgeLimit(line, context);
    const oneWay = isGraphEdge(line) || keysOf(line, { oneWay: asYesOrNo }).oneWay;
    return [
      { id: nameOf(line) ?? `lane-${index + 1}`, points, ...(oneWay && { oneWay }), ...(maxSpeed && { maxSpeed }) },
    ];
  });
  if (leftOut.length > 0) warn(context, "skipped", `Left out: ${tally(leftOut)}.`);
  return lanes;
}
