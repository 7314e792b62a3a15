// What the points, lines and polygons of a GeoJSON or KML file are in a scenario.
import { boxAround } from "../../geometry/box.ts";
import { DEGREE } from "../../model/geo.ts";
import type { Obstacle, Zone } from "../../model/scenario.ts";
import { type Content, type FileWaypoint, note, type ReadContext } from "../content.ts";
import { ringOfBox } from "../extent.ts";
import type { DrivePoint } from "../foreign-path.ts";
import { lapIfClosed } from "../lap.ts";
import { counted } from "../refusal.ts";
import { asNumber, asPositive, wordOf } from "../syntax/data.ts";
import type { Feature } from "./geojson-features.ts";
import { type FeatureRole, purposesOf, statedPurpose } from "./geojson-roles.ts";

function nameOf({ properties: { name, id } }: Feature): string | undefined {
  const given = [name, id].find((value) => typeof value === "number" || (typeof value === "string" && value !== ""));
  return given === undefined ? undefined : String(given);
}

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

/** A zone has no holes, so its limit holds in them too. */
function zoneOf(feature: Feature, index: number): Zone {
  const maxSpeed = asPositive(feature.properties.maxspeed, `The maxSpeed of ${feature.path}`);
  return { id: nameOf(feature) ?? `zone-${index + 1}`, polygon: feature.parts[0], maxSpeed };
}

function waypointsOf(feature: Feature): FileWaypoint[] {
  const { properties, path, parts, kind } = feature;
  const extra: { -readonly [Key in keyof FileWaypoint]?: FileWaypoint[Key] } = {};
  for (const key of ["tolerance", "heading", "approach"] as const) {
    const value = properties[key] ?? "";
    if (value === "") continue;
    const degrees = key === "heading" ? /^(.*)(deg|°)$/.exec(wordOf(value))?.[1] : undefined;
    extra[key] = asNumber(degrees ?? value, `The ${key} of ${path}`) * (degrees ? DEGREE : 1);
  }
  if (/^(true|yes|1)$/i.test(wordOf(properties.stop))) extra.stop = true;
  const id = kind === "point" ? nameOf(feature) : undefined;
  return parts[0].map(([x, y]) => ({ ...(id !== undefined && { id }), x, y, ...extra }));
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
  const purposes = purposesOf(features, context);
  const of = (purpose: FeatureRole) => features.filter((_, index) => purposes[index] === purpose);
  const [fields, marked] = [of("boundary"), of("waypoint")];
  const unused = of("lane").length + (marked.length > 0 ? of("path").length : 0);
  if (unused > 0) note(context, `Skipped ${counted(unused, "line")} between waypoints.`);
  if (!context.role && marked.length === 0 && of("path").some((line) => !statedPurpose(line)))
    note(context, "Its only line is read as the route. To have it as a wall, give the file as --map.");
  if (fields.length > 0)
    note(
      context,
      `The robot stays inside ${counted(fields.length, "field")}. For solid polygons, use --polygons obstacles.`,
    );
  const { boundary, obstacles } = floorOf(fields);
  const route = marked.length > 0 ? marked : of("path");
  const waypoints = route.flatMap(waypointsOf);
  return {
    format,
    boundary,
    obstacles: [...obstacles, ...of("obstacle").map(obstacleOf)],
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
