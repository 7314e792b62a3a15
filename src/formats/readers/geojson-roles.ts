// GeoJSON says what shape a thing has, not what it is for. A `role` property does; else these rules decide.
import Flatbush from "flatbush";
import { boxAround } from "../../geometry/box.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { encloses, ringArea } from "../../geometry/ring.ts";
import { distanceToSegment } from "../../geometry/segment.ts";
import type { Context } from "../content.ts";
import { refuse } from "../refusal.ts";
import { expected, wordOf } from "../syntax/data.ts";
import type { Feature } from "./geojson-features.ts";

export type Purpose = "boundary" | "obstacle" | "zone" | "waypoint" | "path" | "lane";

const WORDS: ReadonlyMap<string, Purpose> = new Map([
  ["boundary", "boundary"],
  ["field", "boundary"],
  ["obstacle", "obstacle"],
  ["wall", "obstacle"],
  ["keepout", "obstacle"],
  ["zone", "zone"],
  ["waypoint", "waypoint"],
  ["waypoints", "waypoint"],
  ["path", "path"],
  ["route", "path"],
]);

/** Neighbouring fields, drawn by hand, overlap by up to this many metres. */
const OVERLAP = 0.1;

const POSSIBLE: Readonly<Record<Feature["kind"], readonly (Purpose | undefined)[]>> = {
  point: ["waypoint", "obstacle"],
  line: ["path", "waypoint", "obstacle", "boundary"],
  polygon: ["boundary", "obstacle", "zone"],
};

function stated({ kind, properties, path }: Feature): Purpose | undefined {
  const [role, ...hints] = [properties.role, properties.kind, properties.type].map((word) => WORDS.get(wordOf(word)));
  if (role && !POSSIBLE[kind].includes(role)) refuse(`${path} is a ${kind}, so its role cannot be ${role}.`);
  const purpose = role ?? hints.find((hint) => POSSIBLE[kind].includes(hint));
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

/** The polygons that reach into a larger one. */
function nested(polygons: readonly Feature[]): Set<Feature> {
  if (polygons.length === 0) return new Set();
  const boxes = polygons.map(({ parts }) => boxAround(parts[0]));
  const areas = polygons.map(({ parts }) => Math.abs(ringArea(parts[0])));
  const index = new Flatbush(polygons.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  const reachesInto = (own: number, other: number) =>
    areas[other] > areas[own] && polygons[own].parts[0].some((corner) => isWellInside(polygons[other].parts, corner));
  return new Set(polygons.filter((_, own) => index.search(...boxes[own]).some((other) => reachesInto(own, other))));
}

export function purposesOf(features: readonly Feature[], { role, options }: Context): Purpose[] {
  const { polygons = "fields" } = options;
  if (polygons !== "fields" && polygons !== "obstacles") expected("fields or obstacles", polygons, "polygons");
  const given = features.map(stated);
  const open = (kind: Feature["kind"]) => features.filter((feature, index) => feature.kind === kind && !given[index]);
  const inner = nested(open("polygon"));
  const fieldsAreKnown = polygons === "obstacles" || given.includes("boundary");
  const stops = features
    .filter(({ kind }, index) => kind === "point" && given[index] !== "obstacle")
    .map(({ parts }) => parts[0][0]);
  const hasRoute = stops.length > 0 || given.includes("path") || given.includes("waypoint");
  const linesAreRoute = !hasRoute && (role === "waypoints" || (role === undefined && open("line").length === 1));
  // No wall stands on a waypoint, so a line that starts on one is a drawing of the route.
  const joinsStops = ({ parts: [line] }: Feature) => stops.some((stop) => distance(stop, line[0]) < 1e-3);
  return features.map((feature, index) => {
    if (given[index]) return given[index];
    if (feature.kind === "point") return "waypoint";
    if (feature.kind === "line") return linesAreRoute || joinsStops(feature) ? "path" : "obstacle";
    return fieldsAreKnown || inner.has(feature) ? "obstacle" : "boundary";
  });
}
