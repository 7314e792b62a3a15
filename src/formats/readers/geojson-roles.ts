// GeoJSON says what shape a thing has, not what it is for. A `role` property does; else these rules decide.
import Flatbush from "flatbush";
import { boxAround } from "../../geometry/box.ts";
import { distance, lerp, type Point, signedArea } from "../../geometry/point.ts";
import { encloses, type Ring, ringArea } from "../../geometry/ring.ts";
import { distanceToSegment, segmentsCross } from "../../geometry/segment.ts";
import type { ReadContext } from "../content.ts";
import { refuse } from "../refusal.ts";
import { expected, wordOf } from "../syntax/data.ts";
import type { Feature } from "./geojson-features.ts";

export type FeatureRole = "boundary" | "obstacle" | "zone" | "waypoint" | "path" | "lane" | "station";

const WORDS: Readonly<Record<FeatureRole, RegExp>> = {
  boundary: /^(boundary|field)$/,
  obstacle: /^(obstacle|wall|keepout|nogo|exclusion)$/,
  zone: /^zone$/,
  waypoint: /^waypoints?$/,
  lane: /^lane$/,
  station: /^station$/,
  path: /^(path|route)$/,
};

/** Neighbouring fields, drawn by hand, overlap by up to this many metres. */
const OVERLAP = 0.1;

const POSSIBLE: Readonly<Record<Feature["kind"], readonly (FeatureRole | undefined)[]>> = {
  point: ["waypoint", "obstacle", "station"],
  line: ["path", "waypoint", "obstacle", "boundary", "lane"],
  polygon: ["boundary", "obstacle", "zone"],
};

export function statedPurpose({ kind, properties, path }: Feature): FeatureRole | undefined {
  const [role, ...hints] = [properties.role, properties.kind, properties.type].map((word) =>
    (Object.keys(WORDS) as FeatureRole[]).find((role) => WORDS[role].test(wordOf(word).replace(/[-_ ]/g, ""))),
  );
  if (role && !POSSIBLE[kind].includes(role)) refuse(`${path} is a ${kind}, so its role cannot be ${role}.`);
  // In other programs' files, a `type` of "station" or "lane" may mean anything.
  const purpose = role ?? hints.find((hint) => POSSIBLE[kind].includes(hint) && hint !== "station" && hint !== "lane");
  if (purpose) return purpose;
  if (kind === "line" && "startid" in properties) return "lane";
  if (kind === "polygon" && (properties.maxspeed ?? undefined) !== undefined) return "zone";
  return kind === "point" && (properties.radius ?? undefined) !== undefined ? "obstacle" : undefined;
}

function isWellInside([outline, ...holes]: Feature["parts"], point: Point): boolean {
  if (!encloses(outline, point) || holes.some((hole) => encloses(hole, point))) return false;
  return outline.every(
    (corner, index) => distanceToSegment(point, corner, outline[(index + 1) % outline.length]) > OVERLAP,
  );
}

const edgesOf = (ring: Ring) => ring.map((corner, index) => [corner, ring[(index + 1) % ring.length]]);

/** A wall from one side of a field to the other has no corner inside it, so each stretch between crossings is tried too. */
function reachesInto(outline: Ring, field: Feature["parts"]): boolean {
  if (outline.some((corner) => isWellInside(field, corner))) return true;
  const borders = field.flatMap(edgesOf);
  return edgesOf(outline).some(([a, b]) => {
    const crossings = borders
      .filter(([c, d]) => segmentsCross(a, b, c, d))
      .map(([c, d]) => signedArea(c, d, a) / (signedArea(c, d, a) - signedArea(c, d, b)));
    const cuts = [0, ...crossings.sort((s, t) => s - t), 1];
    return cuts.slice(1).some((cut, index) => isWellInside(field, lerp(a, b, (cuts[index] + cut) / 2)));
  });
}

/** The polygons that reach into a larger one. */
function nested(polygons: readonly Feature[]): Set<Feature> {
  if (polygons.length === 0) return new Set();
  const boxes = polygons.map(({ parts }) => boxAround(parts[0]));
  const areas = polygons.map(({ parts }) => Math.abs(ringArea(parts[0])));
  const index = new Flatbush(polygons.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  const isNested = (own: number, other: number) =>
    areas[other] > areas[own] && reachesInto(polygons[own].parts[0], polygons[other].parts);
  return new Set(polygons.filter((_, own) => index.search(...boxes[own]).some((other) => isNested(own, other))));
}

export function purposesOf(features: readonly Feature[], { role, options }: ReadContext): FeatureRole[] {
  const { polygons = "fields" } = options;
  if (polygons !== "fields" && polygons !== "obstacles") expected("fields or obstacles", polygons, "polygons");
  const given = features.map(statedPurpose);
  const open = (kind: Feature["kind"]) => features.filter((feature, index) => feature.kind === kind && !given[index]);
  const inner = nested(open("polygon"));
  const fieldsAreKnown = polygons === "obstacles" || given.includes("boundary");
  const stops = features
    .filter(({ kind }, index) => kind === "point" && given[index] !== "obstacle" && given[index] !== "station")
    .map(({ parts }) => parts[0][0]);
  const hasRoute = stops.length > 0 || given.includes("path") || given.includes("waypoint");
  const isFloor = role === "map" || (role === undefined && options.floorOnly);
  const linesAreRoute = !hasRoute && !isFloor && (role === "waypoints" || open("line").length === 1);
  // No wall stands on a waypoint, so a line that starts on one is a drawing of the route. A map's points are no waypoints.
  const joinsStops = ({ parts: [line] }: Feature) =>
    role !== "map" && stops.some((stop) => distance(stop, line[0]) < 1e-3);
  return features.map((feature, index) => {
    if (given[index]) return given[index];
    if (feature.kind === "point") return "waypoint";
    if (feature.kind === "line") return linesAreRoute || joinsStops(feature) ? "path" : "obstacle";
    return fieldsAreKnown || inner.has(feature) ? "obstacle" : "boundary";
  });
}
