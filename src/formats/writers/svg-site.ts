// A site's rules in a picture: zones, lanes and stations.

import { QUARTER_TURN } from "../../geometry/angle.ts";
import { boxAround } from "../../geometry/box.ts";
import { advance, bearing, distance, lerp, type Point, polylineLength } from "../../geometry/point.ts";
import { encloses, type Ring } from "../../geometry/ring.ts";
import { type Lane, NO_SPEED_LIMIT, positionOf, type Scenario, type Zone } from "../../model/scenario.ts";
import { ringOfBox } from "../extent.ts";
import { element, lineData, ringData, type Viewport } from "./svg-shapes.ts";
import { COLOURS, label, labelBeside, stroked, title } from "./svg-style.ts";

/** In pixels. */
const CHEVRON = { size: 6, spacing: 44 };
const STATION = 5;
const LEAST_LABELLED = { width: 50, height: 18 };

/** With more than so many, only those that have room are labelled. */
const FEW = 20;
const MOST_NAMES = 80;

function chevron(view: Viewport, tip: Point, heading: number): string {
  const [left, right] = [1, -1].map((side) =>
    advance(tip, heading + 1.6 * side * QUARTER_TURN, CHEVRON.size / view.pixelsPerMetre),
  );
  return lineData(view, [left, tip, right]);
}

/** Points spread evenly over a ring, and at least one along each side of its box. */
function latticeIn(view: Viewport, ring: Ring): Point[] {
  const [minX, minY, maxX, maxY] = boxAround(ring);
  const steps = (from: number, to: number) => {
    const count = Math.max(1, Math.min(FEW, Math.floor(((to - from) * view.pixelsPerMetre) / CHEVRON.spacing)));
    return Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
  };
  return steps(minX, maxX)
    .flatMap((x) => steps(minY, maxY).map((y): Point => [x, y]))
    .filter((at) => encloses(ring, at));
}

function drawZone(view: Viewport, { id, polygon, maxSpeed, direction, cost, keep }: Zone, isCrowded: boolean): string {
  const rules = [
    direction !== undefined && { text: "one way", colour: COLOURS.oneWay },
    maxSpeed < NO_SPEED_LIMIT && { text: `${maxSpeed} m/s`, colour: COLOURS.zone },
    cost !== undefined && { text: `cost × ${cost}`, colour: COLOURS.cost },
    keep !== undefined && { text: `keep ${keep}`, colour: COLOURS.keep },
  ].filter((rule) => rule !== false);
  const colour = rules[0]?.colour ?? COLOURS.zone;
  const text = rules.map((rule) => rule.text).join(" · ");
  const corners = polygon.map(view.place);
  const [left, top, right, bottom] = boxAround(corners);
  const isPlain = isCrowded && (right - left < LEAST_LABELLED.width || bottom - top < LEAST_LABELLED.height);
  const style = { fill: colour, "fill-opacity": 0.14, ...(!isPlain && { stroke: colour, "stroke-dasharray": "5 4" }) };
  const [x, y] = corners.reduce((a, b) => (b[0] + b[1] < a[0] + a[1] ? b : a));
  const arrows = direction === undefined ? [] : latticeIn(view, polygon).map((at) => chevron(view, at, direction));
  return (
    element("path", { d: ringData(view, polygon), ...style }, title(id)) +
    (arrows.length > 0 ? stroked(arrows.join(""), colour, 1.5) : "") +
    (isPlain ? "" : label(text, x + 5, y + 15, colour))
  );
}

export const drawZones = (view: Viewport, zones: readonly Zone[]): string[] =>
  zones.map((zone) => drawZone(view, zone, zones.length > FEW));

/** A one-way lane has chevrons. They stand past the middle of their stretches, so a lane drawn both ways shows both. */
function drawLane(view: Viewport, { id, points, oneWay, maxSpeed }: Lane): string {
  const length = polylineLength(points);
  const spacing =
    length / Math.max(1, Math.min(FEW, Math.round((length * view.pixelsPerMetre) / (3 * CHEVRON.spacing))));
  let [d, next] = [lineData(view, points), 0.65 * spacing];
  for (let i = 1; oneWay && spacing > 0 && i < points.length; i++) {
    const [from, to] = [points[i - 1], points[i]];
    for (; next <= distance(from, to); next += spacing)
      d += chevron(view, lerp(from, to, next / distance(from, to)), bearing(from, to));
    next -= distance(from, to);
  }
  return element(
    "path",
    { d, ...(maxSpeed && { stroke: COLOURS.zone }) },
    title(maxSpeed ? `${id} · ${maxSpeed} m/s` : id),
  );
}

export function drawLanes(view: Viewport, lanes: readonly Lane[]): string[] {
  const pen = { id: "lanes", fill: "none", stroke: COLOURS.lane, "stroke-width": 1.5 };
  return lanes.length > 0 ? [element("g", pen, lanes.map((lane) => drawLane(view, lane)).join("\n"))] : [];
}

/** One that is visited is named by its waypoint. */
export function drawStations(view: Viewport, { stations = [], waypoints }: Scenario): string[] {
  const named = new Set(waypoints.map(({ id }) => id));
  return stations.map((station) => {
    const { id, heading } = station;
    const at = positionOf(station);
    const [x, y] = view.place(at);
    const nose =
      heading === undefined ? "" : chevron(view, advance(at, heading, (3 * STATION) / view.pixelsPerMetre), heading);
    const d = ringData(view, ringOfBox(boxAround([at], STATION / view.pixelsPerMetre))) + nose;
    const mark = element("path", { d, fill: COLOURS.floor, stroke: COLOURS.station, "stroke-width": 1.5 }, title(id));
    const isNamed = stations.length <= MOST_NAMES && !named.has(id);
    return mark + (isNamed ? labelBeside(view, id, x, y + 17, COLOURS.station) : "");
  });
}
