import { expect } from "vitest";
import { readFiles } from "../../src/formats/read.ts";
import { parseScenario } from "../../src/model/parse.ts";

export const bytesOf = (content) =>
  content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));

/** A file as the readers take it, in a folder that also holds `others`. */
export const fileOf = (name, content, others = {}) => ({
  name,
  bytes: bytesOf(content),
  open: async (path) => {
    if (!Object.hasOwn(others, path)) throw new Error("there is no such file");
    return bytesOf(others[path]);
  },
});

export function attempt(name, content, { others, ...options } = {}) {
  return readFiles({ scenario: fileOf(name, content, others) }, options);
}

/** The parsed scenario of a reading that must have worked, with its warnings' codes and all that it said. */
export function parsed(reading) {
  expect(reading.error).toBeUndefined();
  const scenario = parseScenario(reading.scenario);
  expect(scenario.error).toBeUndefined();
  const said = [...reading.notes, ...reading.warnings.map(({ message }) => message)].join("\n");
  return { ...scenario, codes: reading.warnings.map(({ code }) => code), said };
}

export const read = async (name, content, options?) => parsed(await attempt(name, content, options));

export async function refusalOf(name, content, options?) {
  const { error } = await attempt(name, content, options);
  return `${error?.code}: ${error?.message}`;
}

export const placesOf = ({ waypoints }) => waypoints.map(({ x, y }) => [x, y]);

/** Matches numbers, or lists of them, to so many decimal places. */
export const near = (value, digits = 6) =>
  Array.isArray(value) ? value.map((item) => near(item, digits)) : expect.closeTo(value, digits);

/** A grid as text, top row first. */
export function pictureOf({ width, runs }) {
  const cells = runs.map((run, index) => (index % 2 ? "#" : ".").repeat(run)).join("");
  return cells.match(new RegExp(`.{${width}}`, "g")).reverse();
}

export const rosYaml = (keys = {}) =>
  Object.entries({
    image: "floor.pgm",
    resolution: 0.5,
    origin: "[1.0, -2, 0]",
    negate: 0,
    occupied_thresh: 0.65,
    free_thresh: 0.196,
    ...keys,
  })
    .map(([key, value]) => (value === undefined ? "" : `${key}: ${value}\n`))
    .join("");

export const pgm = (header, shades) => Buffer.concat([Buffer.from(header), Buffer.from(shades)]);

/** DXF from entities that are each written on one line: the type, then group codes and values. */
export function dxf(entities, { blocks = [], unit = 6 } = {}) {
  const section = (name, body) => [`SECTION 2 ${name}`, ...body, "ENDSEC"];
  const records = [
    ...section(`HEADER 9 $INSUNITS 70 ${unit}`, []),
    ...section("BLOCKS", blocks),
    ...section("ENTITIES", entities),
    "EOF",
  ];
  return `${records.map((record) => `0 ${record}`.replaceAll(" ", "\n")).join("\n")}\n`;
}

export const feature = (type, coordinates, properties = null) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});

export const inMetres = (...features) => ({
  type: "FeatureCollection",
  crs: { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::3857" } },
  features,
});

export const missionItem = (command, lat, lon, first = [0, 0, 0, null]) => ({
  type: "SimpleItem",
  command,
  frame: 3,
  params: [...first, lat, lon, 0],
});

export const qgcPlan = (items, geoFence = {}) => ({
  fileType: "Plan",
  version: 1,
  mission: { plannedHomePosition: [0, 30, 5], items },
  geoFence,
});

/** Metres in a thousandth of a degree at the equator, from the ellipsoid's two radii of curvature there. */
export const MILLIDEGREE = { east: 111.31949, north: 110.57428 };
