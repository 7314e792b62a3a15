// GPX 1.0 and 1.1: a planned route, a recorded track, or loose waypoints.
import { LIMITS } from "../../model/limits.ts";
import { type Content, type FileWaypoint, type ReadContext, warn } from "../content.ts";
import { lapIfClosed } from "../lap.ts";
import { project } from "../places.ts";
import { counted, quote, refuse } from "../refusal.ts";
import { limitMatches, parseDecimal } from "../syntax/text.ts";
import { childrenNamed, descendantsNamed, parseXml, textOf, type XmlElement } from "../syntax/xml.ts";

function waypointOf(point: XmlElement, context: ReadContext): FileWaypoint {
  const [lat, lon] = ["lat", "lon"].map((key) => {
    const written = point.attributes[key];
    const degrees = parseDecimal(written?.trim().replace(",", ".") ?? "");
    return Number.isNaN(degrees) ? refuse(`${key} must be a number, not ${quote(written)}.`, point.line) : degrees;
  });
  const [x, y] = project(context, { lat, lon }, "This point", point.line);
  const id = textOf(point, "name");
  return { ...(id && { id }), x, y };
}

export function read(text: string, context: ReadContext): Content {
  limitMatches(text, /<(\w+:)?(trkpt|rtept|wpt)\b/, LIMITS.waypoints, "waypoints");
  const root = parseXml(text);
  const pointsIn = (line: string, point: string) =>
    descendantsNamed(root, line)
      .map((element) => childrenNamed(element, point))
      .filter(({ length }) => length > 0);
  // Beside a route or a track, loose waypoints are landmarks and not stops.
  const [chosen, ...others] = [
    { noun: "route point", lines: pointsIn("rte", "rtept") },
    { noun: "track point", lines: pointsIn("trkseg", "trkpt") },
    { noun: "loose waypoint", lines: [childrenNamed(root, "wpt")] },
  ]
    .map(({ noun, lines }) => ({ noun, lines, points: lines.flat() }))
    .filter(({ points }) => points.length > 0);
  if (!chosen) refuse("This GPX file holds no route, track or waypoints.");
  for (const { noun, points } of others)
    warn(context, "skipped", `Skipped ${counted(points.length, noun)}, as its ${chosen.noun}s are read.`);
  if (chosen.lines.length > 1)
    warn(context, "lines-joined", `Its ${chosen.noun}s make ${chosen.lines.length} lines, which are joined in order.`);
  return { format: "GPX file", ...lapIfClosed(chosen.points.map((point) => waypointOf(point, context))) };
}
