// ArduPilot's older fence: rows of latitude and longitude, a return point and then a closed ring. Mission Planner's
// polygon files are the same without the return point.
import { distance } from "../../geometry/point.ts";
import { LIMITS } from "../../model/limits.ts";
import { type Content, note, type ReadContext } from "../content.ts";
import { project } from "../places.ts";
import { quote, refuse } from "../refusal.ts";
import { fenceRows } from "../syntax/fence-rows.ts";
import { limitMatches } from "../syntax/text.ts";

export function read(text: string, context: ReadContext): Content {
  limitMatches(text, /\n/, LIMITS.waypoints, "rows");
  const points = fenceRows(text).map(({ text: row, line, place }) =>
    place
      ? project(context, place, "This row", line)
      : refuse(`A fence's row is a latitude and a longitude, not ${quote(row)}.`, line),
  );
  // The return point may itself be the first corner, so the longer ring is tried second.
  const start = [1, 0].find(
    (first) => points.length >= first + 4 && distance(points[first], points[points.length - 1]) === 0,
  );
  if (start === undefined) refuse("A fence needs three corners or more, and then the first of them again.");
  if (start === 1) note(context, "Its first row is the return point, which is not a corner or a waypoint.");
  return { format: "ArduPilot fence", boundary: points.slice(start, -1), isFence: true };
}
