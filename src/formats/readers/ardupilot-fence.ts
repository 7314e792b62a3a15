// ArduPilot's older fence: rows of latitude and longitude, a return point and then a closed ring. Mission Planner's
// polygon files are the same without the return point.
import { distance } from "../../geometry/point.ts";
import { type Content, type Context, note } from "../content.ts";
import { project } from "../places.ts";
import { quote, refuse } from "../refusal.ts";
import { parseDecimal } from "../syntax/text.ts";

export function readArdupilotFence(text: string, context: Context): Content {
  const points = text.split("\n").flatMap((written, index) => {
    const row = written.trim();
    if (!row || row.startsWith("#")) return [];
    const [lat, lon, ...more] = row.split(/\s+/).map((cell) => parseDecimal(cell.replace(",", ".")));
    if (Number.isNaN(lat + lon) || more.length > 0)
      refuse(`A fence's row is a latitude and a longitude, not ${quote(row)}.`, index + 1);
    return [project(context, { lat, lon }, "This row", index + 1)];
  });
  // The return point may itself be the first corner, so the longer ring is tried second.
  const start = [1, 0].find(
    (first) => points.length >= first + 4 && distance(points[first], points[points.length - 1]) === 0,
  );
  if (start === undefined) refuse("A fence needs three corners or more, and then the first of them again.");
  if (start === 1) note(context, "Its first row is the return point, which is not a corner or a waypoint.");
  return { format: "ArduPilot fence", boundary: points.slice(start, -1) };
}
