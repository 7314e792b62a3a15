import type { Obstacle, Scenario, Zone } from "../../model/scenario.ts";
import { cornersOfGrid } from "../extent.ts";
import {
  circleData,
  element,
  escaped,
  freeCellsData,
  gridTransform,
  lineData,
  ringData,
  type Viewport,
} from "./svg-shapes.ts";

export const COLOURS = {
  floor: "#ffffff",
  outside: "#e9edf2",
  solid: "#8794a6",
  wall: "#334155",
  zone: "#d97706",
  path: "#0b63d6",
  reverse: "#9333ea",
  waypoint: "#047857",
  failure: "#dc2626",
  text: "#0f172a",
} as const;

const title = (text: string): string => element("title", {}, escaped(text));

/** Text with a pale rim, so that it can be read over anything. */
export const label = (text: string, x: number, y: number, fill: string, anchor = "start"): string =>
  element(
    "text",
    { x, y, fill, "text-anchor": anchor, stroke: COLOURS.floor, "stroke-width": 3, "paint-order": "stroke" },
    escaped(text),
  );

function drawObstacle(view: Viewport, obstacle: Obstacle, blamed: boolean): string {
  const stroke = blamed ? COLOURS.failure : COLOURS.wall;
  const name = title(obstacle.id);
  if ("polyline" in obstacle)
    return element("path", { d: lineData(view, obstacle.polyline), fill: "none", stroke, "stroke-width": 1.5 }, name);
  if ("circle" in obstacle)
    return element("path", { d: circleData(view, obstacle.circle.center, obstacle.circle.radius), stroke }, name);
  const rings = [obstacle.polygon, ...(obstacle.holes ?? [])];
  const d = rings.map((ring) => ringData(view, ring)).join("");
  return element("path", { d, stroke, "fill-rule": rings.length > 1 ? "evenodd" : "nonzero" }, name);
}

function drawZone(view: Viewport, { id, polygon, maxSpeed }: Zone): string {
  const style = { fill: COLOURS.zone, "fill-opacity": 0.14, stroke: COLOURS.zone, "stroke-dasharray": "5 4" };
  const [x, y] = polygon.map(view.place).reduce((a, b) => (b[0] + b[1] < a[0] + a[1] ? b : a));
  return (
    element("path", { d: ringData(view, polygon), ...style }, title(id)) +
    label(`${maxSpeed} m/s`, x + 5, y + 15, COLOURS.zone)
  );
}

/** The floor and all that is solid on it. `blamed` is the id of the obstacle that a failure names. */
export function drawWorld(view: Viewport, { boundary, map, obstacles, zones }: Scenario, blamed?: string): string[] {
  const page = `M0 0H${view.width}V${view.height}H0Z`;
  const fence = boundary && ringData(view, boundary);
  return [
    element("path", { d: page, fill: map ? COLOURS.outside : COLOURS.floor }),
    map && element("path", { d: ringData(view, cornersOfGrid(map)), fill: COLOURS.wall }),
    map && element("path", { d: freeCellsData(map), transform: gridTransform(view, map), fill: COLOURS.floor }),
    ...zones.map((zone) => drawZone(view, zone)),
    element(
      "g",
      { fill: COLOURS.solid },
      obstacles.map((one) => drawObstacle(view, one, one.id === blamed)).join("\n"),
    ),
    fence && element("path", { d: page + fence, fill: COLOURS.outside, "fill-rule": "evenodd" }),
    fence && element("path", { d: fence, fill: "none", stroke: COLOURS.wall, "stroke-width": 2 }),
  ].filter((markup) => markup !== undefined);
}
