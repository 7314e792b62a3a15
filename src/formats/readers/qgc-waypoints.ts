// The plain text missions and fences of QGroundControl and Mission Planner.
import { LIMITS } from "../../model/limits.ts";
import type { Content, ReadContext } from "../content.ts";
import { quote, refuse } from "../refusal.ts";
import { cellsOf, filledLines, isRemark, limitMatches, parseDecimal } from "../syntax/text.ts";
import { type Fence, fenced, type MissionItem, placeOf, waypointsOf } from "./mission.ts";

const COLUMNS = 12;
/** Room for the most waypoints, with a command or two beside each. */
const MOST_ROWS = 3 * LIMITS.waypoints;
const FENCE = { insideRing: 5001, outsideRing: 5002, insideCircle: 5003, outsideCircle: 5004 };

const isFence = ({ command }: MissionItem): boolean => command >= FENCE.insideRing && command <= FENCE.outsideCircle;

function itemOf(text: string, line: number): MissionItem & { readonly index: number } {
  const cells = cellsOf(text);
  if (cells.length !== COLUMNS) refuse(`A mission's row has ${COLUMNS} cells, but this one has ${cells.length}.`, line);
  const [index, , frame, command, ...params] = cells.map((cell, column) => {
    const value = parseDecimal(cell.replace(",", "."));
    return Number.isNaN(value) && !/^-?nan$/i.test(cell)
      ? refuse(`Cell ${column + 1} must be a number, not ${quote(cell)}.`, line)
      : value;
  });
  return { index, frame, command, params, name: "This row", line };
}

/** A ring is a run of rows, each of which gives the number of its corners. */
function fencesOf(items: readonly MissionItem[], context: ReadContext): Fence[] {
  const fences: Fence[] = [];
  for (let at = 0; at < items.length; ) {
    const { command, params, line } = items[at];
    const inclusion = command === FENCE.insideRing || command === FENCE.insideCircle;
    if (command >= FENCE.insideCircle) {
      if (!(params[0] > 0)) refuse("A round fence's radius must be above 0.", line);
      fences.push({ inclusion, center: placeOf(items[at++], context), radius: params[0] });
      continue;
    }
    const corners = items
      .slice(at, at + params[0])
      .filter((item) => item.command === command && item.params[0] === params[0]);
    if (corners.length < 3 || corners.length !== params[0])
      refuse(`This fence claims ${params[0]} corners, and has ${corners.length}. It needs 3 or more.`, line);
    fences.push({ inclusion, ring: corners.map((corner) => placeOf(corner, context)) });
    at += corners.length;
  }
  return fences;
}

export function read(text: string, context: ReadContext): Content {
  limitMatches(text, /\n/, MOST_ROWS, "rows");
  const [title, ...rows] = filledLines(text).filter((row) => !isRemark(row.text));
  const version = /^QGC\s+WPL\s+(110|120)\b/i.exec(title?.text ?? "")?.[1];
  if (!version) refuse('A mission starts with the line "QGC WPL 110" or "QGC WPL 120".', title?.line);
  const items = rows.map((row) => itemOf(row.text, row.line));
  const home = version === "110" && items[0]?.index === 0 && !isFence(items[0]) ? items.shift() : undefined;
  const launch = home && (home.params[4] || home.params[5]) ? () => placeOf(home, context) : undefined;
  const commands = items.filter((item) => !isFence(item));
  const waypoints = waypointsOf(commands, launch, context);
  return { format: "mission", waypoints, ...fenced(fencesOf(items.filter(isFence), context)) };
}
