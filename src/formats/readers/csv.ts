// Waypoints or a path in a table: plain, or a race track's, or a drive that Autoware recorded.

import { add, distance, leftOf, type Point, scale, subtract, unit } from "../../geometry/point.ts";
import { ringArea } from "../../geometry/ring.ts";
import { LIMITS } from "../../model/limits.ts";
import { type Content, type FileWaypoint, type ReadContext, warn } from "../content.ts";
import type { DrivePoint } from "../foreign-path.ts";
import { quote, refuse } from "../refusal.ts";
import { defined } from "../syntax/data.ts";
import { PlaceTable } from "./csv-places.ts";

const YES = /^(true|yes|y|x|1|wahr|vrai|ja|oui)$/i;
const NO = /^(false|no|n|0|falsch|faux|nein|non|)$/i;

function stopsOf(table: PlaceTable): boolean[] {
  return table.texts("stop").map((text, row) => {
    if (!YES.test(text) && !NO.test(text))
      refuse(`stop must be true or false, not ${quote(text)}.`, table.rows[row].line);
    return YES.test(text);
  });
}

/** A recorded drive's headings only repeat where it went, noise and all. To hold the path to them would make it wobble. */
function waypointsOf(table: PlaceTable, points: readonly Point[], recorded: boolean): FileWaypoint[] {
  const [ids, stops] = [table.texts("id"), stopsOf(table)];
  const [tolerances, approaches] = [table.numbers("tolerance"), table.numbers("approach")];
  const headings = recorded ? [] : table.headings();
  return points.map(([x, y], row) => ({
    ...(ids[row] && { id: ids[row].replace(/^'(?=\s*[=+\-@])/, "") }),
    x,
    y,
    ...defined({ heading: headings[row], tolerance: tolerances[row], approach: approaches[row] }),
    ...(stops[row] && { stop: true }),
  }));
}

/** Whether the way back to the start is just one more short step. */
function comesRound(points: readonly Point[]): boolean {
  const steps = points.slice(1).map((point, index) => distance(points[index], point));
  const [longest, total] = [steps.reduce((a, b) => Math.max(a, b), 0), steps.reduce((a, b) => a + b, 0)];
  return distance(points[0], points[points.length - 1]) <= Math.min(1.5 * longest, total / 7);
}

/** A lap's outer edge is the boundary, and its inner edge an obstacle. An open track is one outline, with room at its ends. */
function trackEdges(
  table: PlaceTable,
  points: readonly Point[],
  closed: boolean,
): Pick<Content, "boundary" | "obstacles"> {
  const last = points.length - 1;
  const neighbour = (index: number) => (closed ? points.at(index % points.length) : points[index]);
  const edge = (side: "left" | "right"): Point[] => {
    const widths = table.required(side);
    return points.map((point, index) => {
      if (!(widths[index] > 0)) refuse(`The track's width to the ${side} must be above 0.`, table.rows[index].line);
      const along = unit(subtract(neighbour(index + 1) ?? point, neighbour(index - 1) ?? point));
      const overrun = closed ? 0 : Number(index === last) - Number(index === 0);
      return add(
        point,
        scale(add(scale(leftOf(along), side === "left" ? 1 : -1), scale(along, overrun)), widths[index]),
      );
    });
  };
  const [left, right] = [edge("left"), edge("right")];
  if (!closed) return { boundary: [...right, ...left.reverse()] };
  const [outer, inner] = ringArea(points) > 0 ? [right, left] : [left, right];
  return { boundary: outer, obstacles: [{ id: "infield", polygon: inner }] };
}

const hasEdges = (table: PlaceTable): boolean => table.has("left") || table.has("right");

const isTrack = (table: PlaceTable): boolean =>
  hasEdges(table) || table.columns.some(({ title }) => /^#\s*[sx][\W_]+m\W?$|^psi[\W_]+rad/i.test(title));

const isLap = (table: PlaceTable, points: readonly Point[]): boolean =>
  isTrack(table) && points.length > 3 && comesRound(points);

export function read(text: string, context: ReadContext): Content {
  const table = new PlaceTable(text, context, LIMITS.waypoints);
  const all = table.points();
  const closed = isLap(table, all);
  const points = closed && distance(all[0], all[all.length - 1]) < 1e-6 ? all.slice(0, -1) : all;
  const recorded =
    isTrack(table) || table.has("velocity") || (table.has("time") && (table.has("speed") || table.has("vx")));
  const waypoints = waypointsOf(table, points, recorded);
  const edges = hasEdges(table) && trackEdges(table, points, closed);
  table.noteUnread();
  return { format: isTrack(table) ? "race track" : "table", waypoints, closed, ...edges };
}

function speedsOf(table: PlaceTable, context: ReadContext): (number | undefined)[] {
  if (table.has("speed")) return table.numbers("speed");
  // Alone, vx is along the body, as in a race line. Beside vy it is one part of the velocity.
  if (table.has("vx") && !table.has("vy")) return table.numbers("vx");
  if (table.has("vx")) {
    const vys = table.numbers("vy");
    return table.numbers("vx").map((vx, row) => (vx === undefined ? vx : Math.hypot(vx, vys[row] ?? 0)));
  }
  if (table.columns.some(({ key, unit }) => key === "velocity" && unit)) return table.numbers("velocity");
  const doubtful = table.columns.find(({ title }) => /^\W*(speed|velocity)/i.test(title));
  if (doubtful) {
    const advice = 'To have it checked, call it "speed_mps" or "speed_kmh".';
    warn(context, "skipped", `The unit of the column ${quote(doubtful.title)} is not known. ${advice}`);
  }
  return [];
}

/** The table as a path to check. A lap of a track comes back to its start. */
export function readPath(text: string, context: ReadContext): DrivePoint[] {
  const table = new PlaceTable(text, context, LIMITS.samples);
  const places = table.points();
  const [headings, speeds, curvatures] = [table.headings(), speedsOf(table, context), table.numbers("curvature")];
  const times = table.isNumeric("time") ? table.numbers("time") : [];
  table.noteUnread();
  const points = places.map((at, row) => ({
    at,
    heading: headings[row],
    speed: speeds[row],
    time: times[row],
    curvature: curvatures[row],
  }));
  return isLap(table, places) ? [...points, { ...points[0], time: undefined }] : points;
}
