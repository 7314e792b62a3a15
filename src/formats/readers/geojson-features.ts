// Takes any GeoJSON apart into points, lines and polygons, in metres.
import type { Point } from "../../geometry/point.ts";
import { LIMITS } from "../../model/limits.ts";
import { note, type ReadContext, warn } from "../content.ts";
import { project } from "../places.ts";
import { limit, quote, refuse } from "../refusal.ts";
import { anyCase, asFields, asNumbers, each, type Fields, isFields, wordOf } from "../syntax/data.ts";
import { US_SURVEY_FOOT } from "../units.ts";
import { type CrsUnit, unitOfEpsg } from "./epsg.ts";

export interface Feature {
  readonly kind: "point" | "line" | "polygon";
  /** A polygon's outside and then its holes. A point or a line is one part. */
  readonly parts: readonly (readonly Point[])[];
  /** Under lower-case keys. */
  readonly properties: Fields;
  readonly path: string;
}

type Locate = (position: unknown, path: string) => Point;

function unitOfCrs(name: string): CrsUnit {
  if (/CRS:?(8[34]h?|27)$/i.test(name)) return "degree";
  // Of a compound name, such as "EPSG:4326+5773", the first code is the horizontal one.
  const code = /(?:^|\D)(\d{4,6})(?![\d.])/.exec(name)?.[1];
  return code ? unitOfEpsg(Number(code)) : "metre";
}

/** Only a `crs` says that positions are lengths. Their size never does: a small map's pass for degrees. */
function locator(crs: unknown, context: ReadContext): Locate {
  const name = isFields(crs) && isFields(crs.properties) ? wordOf(crs.properties.name ?? crs.properties.code) : "CRS84";
  const unit = unitOfCrs(name);
  if (unit === "other")
    refuse(`Its crs is ${quote(name)}, which is not in degrees, metres or feet. Export the file in WGS 84.`);
  if (unit === "metre") {
    const advice = "That is right for a Nav2 map, UTM or a national grid, but not for true Web Mercator.";
    warn(context, "metres-assumed", `Its crs is ${quote(name)}, so positions are read as plain metres. ${advice}`);
  } else if (unit !== "degree") note(context, `Its crs is ${quote(name)}, whose unit is the ${unit}.`);
  const metres = unit === "US survey foot" ? US_SURVEY_FOOT : unit === "foot" ? 0.3048 : 1;
  return (position, path) => {
    const [x, y] = asNumbers(position, path, 2);
    return unit === "degree" ? project(context, { lat: y, lon: x }, path) : [x * metres, y * metres];
  };
}

/** By the lower-case names of geometries. */
export const KINDS = new Map(Object.entries({ point: "point", linestring: "line", polygon: "polygon" } as const));

/** How many lists deep each simple geometry's numbers lie. */
const NESTING = { point: 1, line: 2, polygon: 3 };
/** The fewest positions that make a shape. */
const LEAST_POSITIONS = { point: 1, line: 2, polygon: 3 };

/** Undefined where there are only empty lists. */
function nestingOf(value: unknown): number | undefined {
  if (!Array.isArray(value)) return value === undefined || value === null ? undefined : 0;
  for (const item of value) {
    const inner = nestingOf(item);
    if (inner !== undefined) return inner + 1;
  }
  return undefined;
}

/** The nodes of a route graph say where its edge runs, so that needs no geometry. */
const UNDRAWN: Feature["parts"] = [[]];

type Geometry = Pick<Feature, "kind" | "parts" | "path">;

/** Programs mix up a geometry with its Multi form, so the nesting of its coordinates decides which it is. */
function shapesOf(kind: Feature["kind"], coordinates: unknown, path: string, locate: Locate): Geometry[] {
  const nesting = nestingOf(coordinates);
  if (nesting === undefined) return [{ kind, parts: [], path }];
  if (nesting > NESTING[kind]) return each(coordinates, path, (part, at) => shapesOf(kind, part, at, locate)).flat();
  if (kind === "point") return [{ kind, parts: [[locate(coordinates, path)]], path }];
  const chain = (value: unknown, at: string) => each(value, at, locate);
  const parts = nesting === NESTING.polygon ? each(coordinates, path, chain) : [chain(coordinates, path)];
  return [{ kind, parts, path }];
}

/** Leaves out the shapes and holes that have too few positions. */
export function wholeShapes(features: readonly Feature[], context: ReadContext): Feature[] {
  const empty: string[] = [];
  const kept = features.flatMap((feature) => {
    const [{ kind, path }, [outline = [], ...holes]] = [feature, feature.parts];
    const whole = holes.filter(({ length }) => length >= LEAST_POSITIONS.polygon);
    const isShape = outline.length >= LEAST_POSITIONS[kind] || feature.parts === UNDRAWN;
    if (!isShape || whole.length < holes.length) empty.push(isShape ? `a hole of ${path}` : path);
    return isShape ? { ...feature, parts: [outline, ...whole] } : [];
  });
  const which = empty.length > 1 ? `${empty[0]} and ${empty.length - 1} more` : empty[0];
  if (which) warn(context, "skipped", `Skipped, with too few positions to make a shape: ${which}.`);
  return kept;
}

/** A ring's repeat of its first corner is a position too, so a triangle has four for its three segments. */
export const MOST_POSITIONS = Math.ceil((LIMITS.segments * 4) / 3) + LIMITS.waypoints;

function positionsIn(value: unknown): number {
  if (isFields(value)) return positionsIn(value.features ?? value.geometry ?? value.geometries ?? value.coordinates);
  if (!Array.isArray(value)) return 0;
  return typeof value[0] === "number" ? 1 : value.reduce<number>((sum, item) => sum + positionsIn(item), 0);
}

export function featuresOf(root: Fields, context: ReadContext): Feature[] {
  limit(positionsIn(root), MOST_POSITIONS, "positions");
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
      const own = { id: node.id, ...anyCase(asFields(node.properties ?? {}, inner("properties"))) };
      const drawn = isFields(node.geometry) && nestingOf(node.geometry.coordinates) !== undefined;
      if (!drawn && "startid" in own) return [{ kind: "line", parts: UNDRAWN, properties: own, path }];
      if (!node.geometry) placeless++;
      return node.geometry ? visit(node.geometry, inner("geometry"), own) : [];
    }
    const simple = KINDS.get(type.replace(/^multi/, ""));
    if (!simple) refuse(`${inner("type")} is ${quote(node.type)}, which GeoJSON does not have.`);
    return shapesOf(simple, node.coordinates, inner("coordinates"), locate).map((shape) => ({ ...shape, properties }));
  };
  const features = visit(root, "", {});
  if (placeless > 0) note(context, `Features skipped, as they have no geometry: ${placeless}.`);
  return wholeShapes(features, context);
}
