// KML's placemarks as the points, lines and polygons that GeoJSON has too.

import type { Point } from "../../geometry/point.ts";
import { type ReadContext, warn } from "../content.ts";
import { project } from "../places.ts";
import { quote, refuse, tally } from "../refusal.ts";
import type { Fields } from "../syntax/data.ts";
import { limitMatches, parseDecimal } from "../syntax/text.ts";
import { childrenNamed, descendantsNamed, parseXml, textOf, type XmlElement } from "../syntax/xml.ts";
import { contentOfFeatures, pathOfFeatures } from "./geojson.ts";
import { type Feature, KINDS, MOST_POSITIONS, wholeShapes } from "./geojson-features.ts";

/** These may show something solid, but hold no shape. */
const NOT_READ = ["networklink", "groundoverlay", "model"];

function placeOf(numbers: readonly string[], line: number, context: ReadContext): Point {
  const [lon, lat] = numbers.map(parseDecimal);
  if (numbers.length > 3 || Number.isNaN(lon + lat))
    refuse(`A position must be longitude,latitude and perhaps a height, not ${quote(numbers.join())}.`, line);
  return project(context, { lat, lon }, "A position", line);
}

/** Positions have commas within them and spaces between, though people type a space after a comma too. */
function chainOf(geometry: XmlElement, context: ReadContext): Point[] {
  if (geometry.name === "track")
    return childrenNamed(geometry, "coord")
      .filter(({ text }) => text)
      .map(({ text, line }) => placeOf(text.trim().split(/\s+/), line, context));
  return childrenNamed(geometry, "coordinates").flatMap(({ text, line }) => {
    const positions = text.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").match(/\S+/g) ?? [];
    return positions.map((position) => placeOf(position.split(","), line, context));
  });
}

function partsOf(geometry: XmlElement, context: ReadContext): Point[][] {
  if (geometry.name !== "polygon") {
    const chain = chainOf(geometry, context);
    if (geometry.name === "point" && chain.length > 1)
      refuse(`A Point has one position, not ${chain.length}. Make it a LineString.`, geometry.line);
    return [chain];
  }
  const ringsOf = (side: string) =>
    childrenNamed(geometry, side)
      .flatMap((boundary) => childrenNamed(boundary, "linearring"))
      .map((ring) => chainOf(ring, context));
  return [ringsOf("outerboundaryis")[0] ?? [], ...ringsOf("innerboundaryis")];
}

function propertiesOf(placemark: XmlElement): Fields {
  const data = descendantsNamed(placemark, "data", "simpledata").map((item) => [
    item.attributes.name?.toLowerCase(),
    item.name === "data" ? textOf(item, "value") : item.text.trim(),
  ]);
  return { name: textOf(placemark, "name"), ...Object.fromEntries(data.filter(([, value]) => value !== "")) };
}

function featuresOf(text: string, context: ReadContext): Feature[] {
  limitMatches(text, /\d\s+-?\d+(\.\d*)?,/, MOST_POSITIONS, "positions");
  const root = parseXml(text);
  const unread = descendantsNamed(root, ...NOT_READ).map(({ name }) => name);
  if (unread.length > 0) warn(context, "skipped", `Not read: ${tally(unread)}.`);
  const features = descendantsNamed(root, "placemark").flatMap((placemark) => {
    const properties = propertiesOf(placemark);
    return descendantsNamed(placemark, ...KINDS.keys(), "track", "linearring").map((geometry) => {
      const path = `the ${geometry.name} at line ${geometry.line}`;
      return { kind: KINDS.get(geometry.name) ?? "line", parts: partsOf(geometry, context), properties, path };
    });
  });
  return wholeShapes(features, context);
}

export const read = (text: string, context: ReadContext) =>
  contentOfFeatures(featuresOf(text, context), "KML file", context);

export const readPath = (text: string, context: ReadContext) => pathOfFeatures(featuresOf(text, context), context);
