// Files of neighbouring tools. Each is refused by its name: as a table or a scenario it would be for the wrong reason.
import { quote, refuse } from "./refusal.ts";

type Known<Sign> = readonly (readonly [sign: Sign, advice: string])[];

const unread = (format: string, advice: string): string => `This is ${format}, which Fairway does not read. ${advice}`;

const AS_GPX = "Convert it to GPX.";
const AS_GEOJSON = "Export it as GeoJSON.";
const AS_MAP = "Save the floor as a ROS map.";
const AS_TABLE = "Give its points as a table.";
const FROM_LOG = "Export its poses as a table, or its map with map_saver.";

/** By the first bytes, one character each. */
const BINARY: Known<RegExp> = [
  [/^AutoCAD Binary DXF/, "This is a binary DXF drawing. Save it as ASCII DXF."],
  [/^AC10\d\d/, "This is a DWG drawing. Save it as ASCII DXF."],
  [/^(\x89PNG|P[25]\s|\xff\xd8\xff)/, "An image alone has no scale. Give the ROS map's YAML file, which names it."],
  [/^PK\p{Cc}.{27}[\w/ -]+\.kml/su, "This is a KMZ archive. Unpack it, and give the KML file that it holds."],
  [/^(PK\p{Cc}|\xd0\xcf)/u, "This is a workbook or an archive. Save the sheet as CSV, or unpack the file."],
  [/^\p{Cc}\x8b/u, "This file is compressed. Unpack it first."],
  [/^\x89MCAP/, unread("an MCAP log", FROM_LOG)],
  [/^#ROSBAG/, unread("a ROS bag", FROM_LOG)],
  [/^SQLite format/, unread("an SQLite database, such as a ROS 2 bag or a GeoPackage", "Export a table or GeoJSON.")],
  [/^\0\0'\n/, unread("a shapefile", AS_GEOJSON)],
  [/^.{8}\.FIT/s, unread("a FIT track", AS_GPX)],
  [/^%PDF/, unread("a PDF document", "Save the drawing as DXF.")],
  [/^(# \.PCD|ply\r?\n|LASF)/, unread("a point cloud", AS_MAP)],
];

const TEXT: Known<RegExp> = [
  [/^\$G[A-Z]{4},/m, unread("an NMEA log", AS_GPX)],
  [/^version 1(\.0)?\n\d+\s+\S+\.map\s/, unread("a Moving AI list of problems", "Give its .map file.")],
  [/^ISO-10303-21/, unread("an IFC or STEP model", "Save the floor as DXF.")],
  [/^\{"format":"fairway-recording"/, "This is a recording. Give it by its name to fairway replay, or serve --record."],
];

/** By the keys that give each away. */
const DATA: Known<readonly string[]> = [
  [["arcs", "objects"], unread("TopoJSON", AS_GEOJSON)],
  [["snapshot", "trajectory"], unread("a Choreo trajectory", AS_TABLE)],
  [["info", "data"], "This is an occupancy grid message. Save it with map_saver, or take it live with fairway ros."],
];

/** By the root element's name. */
const XML: Known<string> = [
  ["osm", unread("an OpenStreetMap or Lanelet2 map", AS_GEOJSON)],
  ["opendrive", unread("an OpenDRIVE road network", AS_GEOJSON)],
  ["sdf", unread("a Gazebo world (SDF)", AS_MAP)],
  ["robot", unread("a robot description (URDF)", "Give the body as the robot's footprint.")],
  ["svg", unread("an SVG picture", "Save the drawing as DXF.")],
  ["trainingcenterdatabase", unread("a TCX track", AS_GPX)],
];

function refuseKnown<Sign>(known: Known<Sign>, matches: (sign: Sign) => boolean): void {
  for (const [sign, advice] of known) if (matches(sign)) refuse(advice);
}

export const refuseKnownBinary = (signature: string): void => refuseKnown(BINARY, (sign) => sign.test(signature));

export const refuseKnownText = (start: string): void => refuseKnown(TEXT, (sign) => sign.test(start));

export const refuseKnownData = (fields: object): void =>
  refuseKnown(DATA, (keys) => keys.every((key) => key in fields));

/** By the first item of a list. */
export function refuseKnownList(item: object): void {
  if ("pose" in item && "velocity" in item && "curvature" in item) refuse(unread("a WPILib trajectory", AS_TABLE));
}

export function refuseXml(root: string): never {
  refuseKnown(XML, (name) => name === root);
  refuse(`This is XML whose root is ${quote(root)}. Of XML, Fairway reads GPX and KML.`);
}
