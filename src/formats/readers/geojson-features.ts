// Takes any GeoJSON apart into points, lines and polygons, in metres.
import type { Point } from "../../geometry/point.ts";
import { type Context, note, warn } from "../content.ts";
import { project } from "../places.ts";
import { quote, refuse } from "../refusal.ts";
import { anyCase, asFields, asNumbers, each, expected, type Fields, isFields, wordOf } from "../syntax/data.ts";

export interface Feature {
  readonly kind: "point" | "line" | "polygon";
  /** A polygon's outside and then its holes. A point or a line is one part. */
  readonly parts: readonly (readonly Point[])[];
  /** Under lower-case keys. */
  readonly properties: Fields;
  readonly path: string;
}

type Locate = (position: unknown, path: string) => Point;

/** Only a `crs` says that positions are metres. Their size never does: a small map's pass for degrees. */
function locator(crs: unknown, context: Context): Locate {
  const name = isFields(crs) && isFields(crs.properties) ? wordOf(crs.properties.name ?? crs.properties.code) : "CRS84";
  const inDegrees = /CRS:?8[34]$|(^|\D)4\d{3}$/i.test(name);
  if (!inDegrees) {
    const advice = "That is right for a Nav2 map or UTM, but not for feet or true Web Mercator.";
    warn(context, "metres-assumed", `Its crs is ${quote(name)}, so positions are read as plain metres. ${advice}`);
  }
  return (position, path) => {
    const [x, y] = asNumbers(position, path, 2);
    return inDegrees ? project(context, { lat: y, lon: x }, path) : [x, y];
  };
}

function simpleFeature(
  type: string,
  coordinates: unknown,
  path: string,
  locate: Locate,
): Pick<Feature, "kind" | "parts"> {
  const chain = (least: number) => (value: unknown, at: string) => {
    const points = each(value, at, locate);
    return points.length >= least ? points : expected(`a list of ${least} positions or more`, value, at);
  };
  if (type === "point") return { kind: "point", parts: [[locate(coordinates, path)]] };
  if (type === "linestring") return { kind: "line", parts: [chain(2)(coordinates, path)] };
  const parts = each(coordinates, path, chain(3));
  return parts.length > 0 ? { kind: "polygon", parts } : expected("a list of rings", coordinates, path);
}

export function featuresOf(root: Fields, context: Context): Feature[] {
  const locate = locator(root.crs, context);
  let placeless = 0;
  const visit = (value: unknown, path: string, properties: Fields): Feature[] => {
    const node = asFields(value, path);
    const inner = (key: string) => (path ? `${path}.${key}` : key);
    const type = wordOf(node.type);
    const list = { featurecollection: "features", geometrycollection: "geometries" }[type];
    if (typeof list === "string")
      return each(node[list], inner(list), (child, at) => visit(child, at, properties)).flat();
    if (type === "feature") {
      if (node.geometry === null) placeless++;
      const own = { id: node.id, ...anyCase(asFields(node.properties ?? {}, inner("properties"))) };
      return node.geometry === null ? [] : visit(node.geometry, inner("geometry"), own);
    }
    const [, multi, simple] = /^(multi)?(point|linestring|polygon)$/.exec(type) ?? [];
    if (!simple) refuse(`${inner("type")} is ${quote(node.type)}, which GeoJSON does not have.`);
    const read = (coordinates: unknown, at: string) => ({
      ...simpleFeature(simple, coordinates, at, locate),
      properties,
      path: at,
    });
    return multi ? each(node.coordinates, inner("coordinates"), read) : [read(node.coordinates, inner("coordinates"))];
  };
  const features = visit(root, "", {});
  if (placeless > 0) note(context, `Features skipped, as they have no geometry: ${placeless}.`);
  return features;
}
