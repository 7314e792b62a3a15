// Lanes and stations.

import { QUARTER_TURN } from "../../src/geometry/angle.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { advance, bearing, distance, lerp, type Point, polylineLength } from "../../src/geometry/point.ts";
import { type Lane, positionOf, type Scenario, type Station, type Waypoint } from "../../src/model/scenario.ts";
import { findStation } from "../../src/model/stations.ts";
import { lineOf } from "../model/lanes.ts";
import { missionsOf } from "../model/scene.ts";
import { boxOf, edgesOf } from "../model/shapes.ts";
import { limitText } from "../model/zones.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import { drawHeading } from "./waypoints.ts";

/** In pixels. A lane is wider than the path, so that it shows under it. */
const LANE_WIDTH = 8;
const ARROW_SPACING = 90;
const STATION_SIZE = { alone: 6, visited: 17 };
const SHORTEST_MARKED = 24;
const SHORTEST_LABELLED = 120;
/** Bounds the work for a long lane, seen from close by. */
const MOST_ARROWS = 200;
/** With more stations than this in view, they are dots until the view is zoomed in. */
const MOST_NAMED = 80;

/** So many places, evenly along a lane. They stand past the middles of their stretches, so a lane drawn both ways shows both. */
function placesAlong(lane: Lane, count: number): { at: Point; heading: number }[] {
  const spacing = polylineLength(lane.points) / count;
  const places = [];
  let next = 0.65 * spacing;
  for (const { a, b } of edgesOf(lineOf(lane))) {
    const length = distance(a, b);
    for (; next < length; next += spacing) places.push({ at: lerp(a, b, next / length), heading: bearing(a, b) });
    next -= length;
  }
  return places;
}

const pixelsOf = ({ camera }: Painter, { points }: Lane): number => polylineLength(points) * camera.scale;

export function drawLanes(painter: Painter, { lanes = [] }: Scenario): void {
  const { flow, zone } = painter.colours;
  for (const lane of lanes) {
    if (!painter.sees(boxOf(lineOf(lane)))) continue;
    const { points, oneWay, maxSpeed } = lane;
    const [colour, pixels] = [maxSpeed === undefined ? flow : zone, pixelsOf(painter, lane)];
    painter.lines([points], { stroke: faded(colour, 0.6) });
    if (pixels < SHORTEST_MARKED) continue;
    painter.lines([points], { stroke: faded(colour, 0.16), width: LANE_WIDTH });
    for (const end of [points[0], points[points.length - 1]]) painter.dot(end, 2.5, { fill: colour });
    if (!oneWay) continue;
    for (const { at, heading } of placesAlong(lane, Math.min(MOST_ARROWS, Math.ceil(pixels / ARROW_SPACING))))
      painter.chevron(at, heading, { stroke: colour, width: 1.5 });
  }
}

/** The side for a label that leaves a line at this heading in view: above it, or else to its right. */
const beside = (heading = 0): Point => (Math.abs(Math.cos(heading)) > Math.SQRT1_2 ? [0, 1] : [1, 0]);

export function labelLanes(painter: Painter, { lanes = [] }: Scenario): void {
  for (const lane of lanes) {
    if (lane.maxSpeed === undefined || pixelsOf(painter, lane) < SHORTEST_LABELLED) continue;
    const [{ at, heading }] = placesAlong(lane, 1);
    painter.label(limitText(lane.maxSpeed), at, painter.colours.zone, 10, beside(heading));
  }
}

const stationsInView = (painter: Painter, { stations = [] }: Scenario) =>
  stations.filter(({ x, y }) => painter.sees([x, y, x, y]));

const visitedOf = memoized((waypoints: readonly Waypoint[]) => new Set(waypoints.map(({ station }) => station)));

/** A station that the robot on show visits is wide enough to show round its waypoint. */
const sizeOf = (scenario: Scenario, robotId: string, id: string): number =>
  STATION_SIZE[visitedOf((missionsOf(scenario).get(robotId) ?? scenario).waypoints).has(id) ? "visited" : "alone"];

/** In pixels a metre. From further off, the names of a fleet's stations would hide its robots. */
const NAMED_IN_A_FLEET = 14;

const isCrowded = ({ camera }: Painter, { robots }: Scenario): boolean =>
  robots.length > 0 && camera.scale < NAMED_IN_A_FLEET;

export function drawStations(painter: Painter, scenario: Scenario, robotId: string, selectedId?: string): void {
  const { ground, muted, path } = painter.colours;
  const stations = stationsInView(painter, scenario);
  const isVisited = ({ id }: Station) => sizeOf(scenario, robotId, id) === STATION_SIZE.visited;
  const isDot = (station: Station) =>
    station.id !== selectedId &&
    (stations.length > MOST_NAMED || (isCrowded(painter, scenario) && !isVisited(station)));
  painter.dots(stations.filter(isDot).map(positionOf), 2, { fill: muted });
  for (const station of stations.filter((one) => !isDot(one))) {
    const [at, selected] = [positionOf(station), station.id === selectedId];
    const [colour, size] = [selected ? path : muted, sizeOf(scenario, robotId, station.id)];
    const corners = [0, 1, 2, 3].map((i) => advance(at, i * QUARTER_TURN, size / painter.camera.scale));
    if (selected) painter.dot(at, size + 5, { fill: faded(path, 0.25) });
    drawHeading(painter, station, colour);
    painter.rings([corners], { fill: ground, stroke: colour, width: 1.5 });
    if (isVisited(station)) painter.reserve(at, size);
  }
}

export function labelStations(painter: Painter, scenario: Scenario, robotId: string): void {
  const stations = stationsInView(painter, scenario);
  if (stations.length > MOST_NAMED) return;
  for (const { id, x, y, heading } of stations) {
    if (isCrowded(painter, scenario) && sizeOf(scenario, robotId, id) === STATION_SIZE.alone) continue;
    painter.name(id, [x, y], painter.colours.muted, sizeOf(scenario, robotId, id) + 2, beside(heading));
  }
}

/** Ties each waypoint that has a place of its own to the station that it names. */
export function drawTies(painter: Painter, { stations = [] }: Scenario, waypoints: readonly Waypoint[]): void {
  const ties = waypoints.flatMap((waypoint) => {
    const station = waypoint.station === undefined ? undefined : findStation(stations, waypoint.station);
    return station ? [[positionOf(station), positionOf(waypoint)]] : [];
  });
  painter.lines(ties, { stroke: painter.colours.muted, width: 1.5, dash: [2, 4] });
}
