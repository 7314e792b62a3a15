// What a drag does, by what it took hold of.
import { add, bearing, distance, type Point, subtract } from "../../src/geometry/point.ts";
import type { Message } from "../../src/model/message.ts";
import { positionOf, type Shape, type Waypoint } from "../../src/model/scenario.ts";
import { rounded } from "../model/camera.ts";
import type { Handle } from "../model/handles.ts";
import { type Item, laneOf, reshape, revise, sameItem, stationItem, waypointItem } from "../model/items.ts";
import { moved, spliced } from "../model/shapes.ts";
import { newWaypoint } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { selectedNewStation, stationPlace } from "../state/stations.ts";
import type { Hit } from "./hit.ts";
import { carryLane, pullLane } from "./lane-drags.ts";

export interface Drag {
  move(to: Point): void;
  end?(): void;
  cancel(): void;
}

const DEGREE = Math.PI / 180;

function editing({ editor }: Dashboard, messageAt: (to: Point) => Message | Message[]): Drag {
  const stroke = editor.beginStroke();
  return { move: (to) => stroke.update(...[messageAt(to)].flat()), cancel: () => stroke.cancel() };
}

const aiming = (dashboard: Dashboard, item: Item, waypoint: Waypoint): Drag =>
  editing(dashboard, (to) => {
    const heading = Math.round(bearing(positionOf(waypoint), to) / DEGREE) * DEGREE;
    return revise(item, waypoint, { heading });
  });

function carrying(dashboard: Dashboard, item: Item, waypoint: Waypoint, from: Point, index?: number): Drag {
  return editing(dashboard, (to) => {
    const place = add(positionOf(waypoint), subtract(to, from));
    const [x, y] =
      item.kind === "station" ? stationPlace(dashboard, place) : rounded(dashboard.view.camera.value, place);
    return revise(item, waypoint, { x, y }, index);
  });
}

function pulled(shape: Shape, handle: Handle, to: Point, least: number): Shape {
  if (handle.role !== "radius") return spliced(shape, handle.vertex, handle.role === "vertex" ? 1 : 0, to);
  if (!("circle" in shape)) return shape;
  return { ...shape, circle: circleThrough(shape.circle.center, to, least) };
}

export const circleThrough = (center: Point, rim: Point, least: number) => ({
  center,
  radius: Number(Math.max(least, distance(center, rim)).toPrecision(3)),
});

function selectedNewWaypoint(dashboard: Dashboard, at: Point): [Item, Waypoint] {
  const waypoint = newWaypoint(dashboard, rounded(dashboard.view.camera.value, at));
  const item = waypointItem(waypoint.id, dashboard.viewModel.robotId.value);
  dashboard.view.select(item);
  return [item, waypoint];
}

/** Places a waypoint where the press was, facing the pointer. */
export const placeWaypoint = (dashboard: Dashboard, at: Point): Drag =>
  aiming(dashboard, ...selectedNewWaypoint(dashboard, at));

export function placeStation(dashboard: Dashboard, at: Point): Drag {
  const station = selectedNewStation(dashboard, at);
  return aiming(dashboard, stationItem(station.id), station);
}

/** Zones, lanes and the boundary cover so much of the map that a drag on one pans, unless it was selected first. */
export function isDraggable({ viewModel }: Dashboard, hit: Hit): boolean {
  // No waypoint can go between the rows of a cover.
  if (hit.part === "path" && viewModel.mission.value.cover) return false;
  if (hit.part === "shape") return hit.item.kind === "obstacle" || sameItem(viewModel.selected.value, hit.item);
  return hit.part !== "triangle" && hit.part !== "robot";
}

export function dragOf(dashboard: Dashboard, hit: Hit, from: Point): Drag | undefined {
  const { view, viewModel } = dashboard;
  const snap = (point: Point) => rounded(view.camera.value, point);
  if ("item" in hit) view.select(hit.item);
  const scenario = viewModel.scenario.value;
  const lane = "item" in hit && laneOf(scenario, hit.item);
  switch (hit.part) {
    case "waypoint":
      return carrying(dashboard, hit.item, hit.waypoint, from);
    case "heading":
      return aiming(dashboard, hit.item, hit.waypoint);
    case "path":
      view.robotId.value = hit.robotId;
      return carrying(dashboard, ...selectedNewWaypoint(dashboard, from), from, hit.insertAt);
    case "handle":
      if (lane) return editing(dashboard, (to) => pullLane(scenario, lane, hit.handle, to, view.camera.value));
      return editing(dashboard, (to) => {
        const shape = pulled(hit.shape, hit.handle, snap(to), 1 / view.camera.value.scale);
        return reshape(viewModel.scenario.value, hit.item, shape);
      });
    case "shape":
      if (lane) return editing(dashboard, (to) => carryLane(scenario, lane, subtract(to, from), view.camera.value));
      return editing(dashboard, (to) =>
        reshape(viewModel.scenario.value, hit.item, moved(hit.shape, snap(subtract(to, from)))),
      );
    case "triangle":
      return undefined;
  }
}
