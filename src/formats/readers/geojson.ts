// What the points, lines and polygons of a GeoJSON or KML file are in a scenario.

import { boxAround } from "../../geometry/box.ts";
import type { Obstacle } from "../../model/scenario.ts";
import { NO_STATIONS } from "../../model/stations.ts";
import { type Content, note, offer, type ReadContext, spelt } from "../content.ts";
import { ringOfBox } from "../extent.ts";
import type { DrivePoint } from "../foreign-path.ts";
import { lapIfClosed } from "../lap.ts";
import { counted } from "../refusal.ts";
import { asPositive, type Fields } from "../syntax/data.ts";
import { type Feature, featuresOf } from "./geojson-features.ts";
import { isGraphEdge, lanesOf } from "./geojson-lanes.ts";
import { marginOf, nameOf, stationOf, waypointsOf, zoneOf } from "./geojson-properties.ts";
import { type FeatureRole, purposesOf, statedPurpose } from "./geojson-roles.ts";

function obstacleOf(feature: Feature, index: number): Obstacle {
  const id = nameOf(feature) ?? `${feature.kind}-${index + 1}`;
  const [outline, ...holes] = feature.parts;
  if (feature.kind === "line") return { id, polyline: outline };
  if (feature.kind === "polygon") return { id, polygon: outline, ...(holes.length > 0 && { holes }) };
  return {
    id,
    circle: { center: outline[0], radius: asPositive(feature.properties.radius, `The radius of ${feature.path}`) },
  };
}

/** One field is the boundary. Several are holes in an obstacle that fills a frame round them all. */
function floorOf(fields: readonly Feature[]): Pick<Content, "boundary"> & { obstacles: Obstacle[] } {
  const outlines = fields.map(({ parts }) => parts[0]);
  const holes = fields
    .flatMap(({ parts }) => parts.slice(1))
    .map((polygon, index) => ({ id: `hole-${index + 1}`, polygon }));
  if (fields.length <= 1) return { boundary: outlines[0], obstacles: holes };
  const [minX, minY, maxX, maxY] = boxAround(outlines.flat());
  const frame = ringOfBox(boxAround(outlines.flat(), Math.max(maxX - minX, maxY - minY) / 100));
  return { boundary: frame, obstacles: [{ id: "outside-fields", polygon: frame, holes: outlines }, ...holes] };
}

export function contentOfFeatures(features: readonly Feature[], format: string, context: ReadContext): Content {
  if (features.some(({ kind }) => kind === "polygon")) offer(context, "polygons");
  if (features.some(({ kind }) => kind === "line")) offer(context, "role");
  const purposes = purposesOf(features, context);
  const of = (purpose: FeatureRole) => features.filter((_, index) => purposes[index] === purpose);
  const [fields, marked] = [of("boundary"), of("waypoint")];
  const unused = marked.length > 0 ? of("path").length : 0;
  if (unused > 0) note(context, `Skipped ${counted(unused, "line")} between waypoints.`);
  const asMap = `give the file as ${spelt(context, "--map", "role", "map")}`;
  const asSolid = spelt(context, "--polygons obstacles", "polygons", "obstacles");
  if (!context.role && marked.length === 0 && of("path").some((line) => !statedPurpose(line)))
    note(context, `Its only line is read as the route. To have it as a wall, ${asMap}.`);
  if (fields.length > 0)
    note(context, `The robot stays inside ${counted(fields.length, "field")}. For solid polygons, use ${asSolid}.`);
  const { boundary, obstacles } = floorOf(fields);
  const isGraph = of("lane").some(isGraphEdge);
  const nodes = isGraph ? marked.filter((node) => node.kind === "point" && !statedPurpose(node)) : [];
  const stations = [...of("station"), ...nodes].map((feature, index) => stationOf(feature, index, context));
  const listed = isGraph && context.role === "map" ? [] : marked;
  const route =
    [listed, of("path"), context.role === "waypoints" ? of("station") : []].find(({ length }) => length > 0) ?? [];
  // A file that is asked for its waypoints does not bring lanes that would change the way between them.
  const site = context.role === "waypoints" ? {} : { stations, lanes: lanesOf(of("lane"), nodes, context) };
  const waypoints = route.flatMap((feature) => waypointsOf(feature, site.stations ?? NO_STATIONS, context));
  return {
    format: isGraph ? "Nav2 route graph" : format,
    ...site,
    boundary,
    obstacles: [
      ...obstacles,
      ...of("obstacle").map((feature, index) => ({ ...obstacleOf(feature, index), ...marginOf(feature, context) })),
    ],
    zones: of("zone").map(zoneOf),
    ...(route.every(({ kind }) => kind === "line") ? lapIfClosed(waypoints) : { waypoints }),
  };
}

/** The file as a path to check: the lines that say they are one, else those that say nothing, else its points. */
export function pathOfFeatures(features: readonly Feature[], context: ReadContext): DrivePoint[] {
  const having = (kind: Feature["kind"], ...purposes: (FeatureRole | undefined)[]) =>
    features.filter((feature) => feature.kind === kind && purposes.includes(statedPurpose(feature)));
  const choices = [
    having("line", "path"),
    having("line", undefined, "waypoint"),
    having("point", undefined, "waypoint"),
  ];
  const path = choices.find(({ length }) => length > 0) ?? [];
  const others = features.length - path.length;
  if (others > 0) note(context, `Left out ${counted(others, "feature")} besides the path.`);
  return path.flatMap(({ parts, properties }) => parts[0].map((at) => ({ at, reverse: properties.reverse === true })));
}

export const read = (root: Fields, context: ReadContext) =>
  contentOfFeatures(featuresOf(root, context), "GeoJSON file", context);

export const readPath = (root: Fields, context: ReadContext) => pathOfFeatures(featuresOf(root, context), context);
