import { boxAround, boxesMeet } from "../../src/geometry/box.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { encloses } from "../../src/geometry/ring.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import { outerRadius } from "../../src/model/robot.ts";
import { positionOf, type Shape, type Waypoint } from "../../src/model/scenario.ts";
import type { Picture, RobotMarker } from "../draw/picture.ts";
import { type Handle, handlesOf, headingTip } from "../model/handles.ts";
import { BOUNDARY, coverItem, type Item, laneOf, shapeOf, stationItem, waypointItem } from "../model/items.ts";
import { lineOf } from "../model/lanes.ts";
import type { Layer } from "../model/layers.ts";
import { isLive, missionsOf, provenPlan, robotIn } from "../model/scene.ts";
import { minBy } from "../model/search.ts";
import { boxOf, covers, distanceToOutline } from "../model/shapes.ts";
import { type SpanGroup, spanGroupsOf } from "../model/span-groups.ts";
import { distanceToTrace, spanBox, traceOf } from "../model/trace.ts";

/** What lies under the pointer. */
export type Hit =
  | { readonly part: "waypoint" | "heading"; readonly item: Item; readonly waypoint: Waypoint }
  | { readonly part: "handle"; readonly item: Item; readonly shape: Shape; readonly handle: Handle }
  | { readonly part: "shape"; readonly item: Item; readonly shape: Shape }
  | { readonly part: "path"; readonly robotId: string; readonly spanGroup: SpanGroup; readonly insertAt: number }
  | { readonly part: "robot"; readonly robotId: string }
  | { readonly part: "triangle"; readonly spanGroup: SpanGroup };

export interface HitQuery {
  readonly at: Point;
  /** How far off, in metres, still counts as a hit. */
  readonly hitRadius: number;
  readonly scale: number;
}

type Finder = (picture: Picture, query: HitQuery) => Hit | undefined;

const WAYPOINT_PIXELS = 13;

const waypoint: Finder = ({ scene, selected, robotId }, { at, hitRadius, scale }) => {
  const grips = (missionsOf(scene.scenario).get(robotId)?.waypoints ?? []).flatMap((one) => {
    const [item, tip] = [waypointItem(one.id, robotId), headingTip(one, scale)];
    // Of stacked waypoints, the one picked in the list is the one that moves.
    const favour = one.id === selected?.id ? 0.01 : 1;
    const grip = (part: "waypoint" | "heading", place: Point) => ({
      part,
      item,
      waypoint: one,
      away: distance(at, place),
      favour,
    });
    return [grip("waypoint", positionOf(one)), ...(tip ? [grip("heading", tip)] : [])];
  });
  const near = grips.filter(({ away }) => away <= Math.max(hitRadius, WAYPOINT_PIXELS / scale));
  return minBy(near, ({ away, favour }) => (away + 1 / scale) * favour);
};

function stationAmong(stations: readonly Waypoint[], { at, hitRadius, scale }: HitQuery): Hit | undefined {
  const reach = Math.max(hitRadius, WAYPOINT_PIXELS / scale);
  const body = minBy(stations, (one) => distance(at, positionOf(one)), reach);
  const tipAway = (one: Waypoint) => distance(at, headingTip(one, scale) ?? [Infinity, Infinity]);
  const found = body ?? minBy(stations, tipAway, reach);
  return found && { part: body ? "waypoint" : "heading", item: stationItem(found.id), waypoint: found };
}

const station: Finder = ({ scene }, query) => stationAmong(scene.scenario.stations ?? [], query);

/** Waypoints stand on stations and the path runs on lanes, so these come to the top once they are selected. */
const selectedStation: Finder = ({ scene, selected }, query) =>
  selected?.kind === "station"
    ? stationAmong(scene.scenario.stations?.filter(({ id }) => id === selected.id) ?? [], query)
    : undefined;

const selectedLane: Finder = (picture, query) => {
  const lane = picture.selected && laneOf(picture.scene.scenario, picture.selected);
  return lane && shapeAmong("lane", [lineOf(lane)], query, false);
};

const laneHandle: Finder = (picture, query) => (picture.selected?.kind === "lane" ? handle(picture, query) : undefined);

const lane: Finder = ({ scene }, query) => shapeAmong("lane", scene.scenario.lanes?.map(lineOf) ?? [], query, false);

const handle: Finder = ({ scene, selected: item }, { at, hitRadius, scale }) => {
  const shape = item && shapeOf(scene.scenario, item);
  if (!item || !shape) return undefined;
  // Inside a small shape the handles must leave room to take hold of the shape itself.
  const [minX, minY, maxX, maxY] = boxOf(shape);
  const limit = covers(shape, at) ? Math.min(hitRadius, (maxX - minX + maxY - minY) / 8) : hitRadius;
  const found = minBy(handlesOf(shape, scale), (one) => distance(at, one.at), limit);
  return found && { part: "handle", item, shape, handle: found };
};

const path: Finder = ({ scene, robotId }, { at, hitRadius, scale }) => {
  const [near, plan] = [boxAround([at], hitRadius), provenPlan(scene, robotId)];
  if (!plan) return undefined;
  const away = (i: number) =>
    boxesMeet(near, spanBox(plan.spans[i])) ? distanceToTrace(traceOf(plan.spans[i], scale), at) : Infinity;
  const span = minBy(plan.spans.keys(), away, hitRadius) ?? -1;
  const spanGroup = spanGroupsOf(plan).find(({ spans }) => spans.includes(span));
  if (!spanGroup) return undefined;
  const { waypoints = [], closed } = missionsOf(scene.scenario).get(robotId) ?? {};
  const next = plan.waypoints.find((mark) => mark.span > span);
  const index = waypoints.findIndex(({ id }) => id === next?.id);
  // The leg that closes a lap leads to waypoint 0, but a waypoint on it comes last.
  return {
    part: "path",
    robotId,
    spanGroup,
    insertAt: index < 0 || (index === 0 && closed) ? waypoints.length : index,
  };
};

/** One of a fleet. While a new robot has no start, a click is meant to place it. */
const robot: Finder = ({ scene, markers, robotId: shown }, { at, hitRadius, scale }) => {
  const isPlacing =
    !missionsOf(scene.scenario).get(shown)?.waypoints.length && !isLive(scene) && shown !== DEFAULT_ROBOT;
  const away = ({ robotId, pose }: RobotMarker) =>
    distance(at, positionOf(pose)) - outerRadius(robotIn(scene.scenario, robotId));
  const robots = isPlacing || scene.robots.size < 2 ? [] : markers;
  const found = minBy(robots, away, Math.max(hitRadius, WAYPOINT_PIXELS / 2 / scale));
  return found && { part: "robot", robotId: found.robotId };
};

function shapeAmong(
  kind: Item["kind"],
  shapes: readonly (Shape & { id: string })[],
  { at, hitRadius }: HitQuery,
  solid: boolean,
): Hit | undefined {
  const near = boxAround([at], hitRadius);
  const away = (shape: Shape) => {
    if (!boxesMeet(near, boxOf(shape))) return Infinity;
    return solid && covers(shape, at) ? 0 : distanceToOutline(shape, at);
  };
  const shape = minBy(shapes, away, hitRadius);
  return shape && { part: "shape", item: { kind, id: shape.id }, shape };
}

const insideObstacle: Finder = ({ scene }, query) =>
  shapeAmong("obstacle", scene.scenario.obstacles, { ...query, hitRadius: 0 }, true);

const nearObstacle: Finder = ({ scene }, query) => shapeAmong("obstacle", scene.scenario.obstacles, query, true);

const boundary: Finder = ({ scene }, { at, hitRadius }) => {
  const shape = shapeOf(scene.scenario, BOUNDARY);
  return shape && distanceToOutline(shape, at) <= hitRadius ? { part: "shape", item: BOUNDARY, shape } : undefined;
};

const coverOutline: Finder = ({ scene, robotId }, { at, hitRadius }) => {
  const item = coverItem(robotId);
  const shape = shapeOf(scene.scenario, item);
  return shape && distanceToOutline(shape, at) <= hitRadius ? { part: "shape", item, shape } : undefined;
};

const zone: Finder = ({ scene }, query) => shapeAmong("zone", scene.scenario.zones, query, true);

const triangle: Finder = ({ scene, robotId }, { at }) => {
  const plan = provenPlan(scene, robotId);
  const spanGroup = plan && spanGroupsOf(plan).find(({ workings, polygon }) => workings && encloses(polygon, at));
  return spanGroup && { part: "triangle", spanGroup };
};

/** From the top down, each with the layer that must be on show for it to be hit. */
const FINDERS: readonly (readonly [Finder, Layer?])[] = [
  [selectedStation, "stations"],
  [laneHandle],
  [waypoint, "waypoints"],
  [handle],
  [robot, "body"],
  [station, "stations"],
  [selectedLane, "lanes"],
  [insideObstacle, "obstacles"],
  [coverOutline, "cover"],
  [path, "path"],
  [nearObstacle, "obstacles"],
  [lane, "lanes"],
  [boundary, "obstacles"],
  [triangle, "method"],
  [zone, "zones"],
];

export function hitTest(picture: Picture, query: HitQuery): Hit | undefined {
  for (const [find, layer] of FINDERS) {
    const hit = layer && picture.hidden.includes(layer) ? undefined : find(picture, query);
    if (hit) return hit;
  }
  return undefined;
}
