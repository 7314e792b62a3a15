import { advance, distance, type Point } from "../../src/geometry/point.ts";
import { isStop, positionOf, type Waypoint } from "../../src/model/scenario.ts";
import { headingTip } from "../model/handles.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

/** In pixels: room for a waypoint's number. */
export const MARKER_RADIUS = 10;

export function drawHeading(painter: Painter, waypoint: Waypoint, colour: string): void {
  const tip = headingTip(waypoint, painter.camera.scale);
  if (!tip || waypoint.heading === undefined) return;
  painter.lines([[positionOf(waypoint), tip]], { stroke: colour, width: 2 });
  painter.arrowhead(advance(tip, waypoint.heading, 5 / painter.camera.scale), waypoint.heading, 12, { fill: colour });
}

function drawMarker(painter: Painter, waypoint: Waypoint, index: number, colour: string, selected: boolean): void {
  const { ground, text, path } = painter.colours;
  const at = positionOf(waypoint);
  const radius = MARKER_RADIUS + (index > 99 ? 3 : 0);
  const tolerance = (waypoint.tolerance ?? 0) * painter.camera.scale;
  if (tolerance > radius) painter.dot(at, tolerance, { stroke: faded(colour, selected ? 0.9 : 0.35), dash: [2, 4] });
  drawHeading(painter, waypoint, selected ? path : text);
  if (selected) painter.dot(at, radius + 6, { fill: faded(path, 0.25) });
  const style = { fill: selected ? colour : ground, stroke: colour, width: 2 };
  if (isStop(waypoint)) painter.square(at, radius - 1, style);
  else painter.dot(at, radius, style);
  painter.text(String(index), at, selected ? ground : text);
  painter.reserve(at, radius + 1);
}

/** Waypoints too close to number, as on a recorded track, are drawn as dots until the view is zoomed in. */
export function drawWaypoints(
  painter: Painter,
  waypoints: readonly Waypoint[],
  colour: string,
  selectedId?: string,
): void {
  const crowded = (at: Point, other: Waypoint | undefined) =>
    other !== undefined && distance(at, positionOf(other)) * painter.camera.scale < 2 * MARKER_RADIUS;
  let selected: number | undefined;
  waypoints.forEach((waypoint, index) => {
    const at = positionOf(waypoint);
    if (waypoint.id === selectedId) selected = index;
    else if (!painter.sees([...at, ...at], 50 + (waypoint.tolerance ?? 0) * painter.camera.scale)) return;
    else if (crowded(at, waypoints[index - 1]) && waypoints[index + 1]) painter.dot(at, 2.5, { fill: colour });
    else drawMarker(painter, waypoint, index, colour, false);
  });
  if (selected !== undefined) drawMarker(painter, waypoints[selected], selected, colour, true);
}
