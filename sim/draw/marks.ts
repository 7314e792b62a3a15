// What is drawn for the user's hand and eye: the selection, a shape being drawn, and a failure.
import { subtract } from "../../src/geometry/point.ts";
import type { PlanError } from "../../src/model/plan.ts";
import { type Mission, positionOf, type Scenario, type Shape } from "../../src/model/scenario.ts";
import { handlesOf } from "../model/handles.ts";
import { BOUNDARY, type Item, shapeOf } from "../model/items.ts";
import { chainsOf } from "../model/shapes.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

export function drawSelection(painter: Painter, scenario: Scenario, item: Item): void {
  const shape = shapeOf(scenario, item);
  if (!shape) return;
  const { path, ground } = painter.colours;
  painter.shape(shape, { stroke: path, width: 1.5 });
  for (const { role, at } of handlesOf(shape, painter.camera.scale)) {
    if (!painter.sees([...at, ...at])) continue;
    if (role === "midpoint") painter.dot(at, 3.5, { fill: path, stroke: ground });
    else painter.square(at, 4, { fill: ground, stroke: path, width: 1.5 });
  }
}

export function drawSketch(painter: Painter, sketch: Shape): void {
  const { path, ground } = painter.colours;
  painter.shape(sketch, { fill: faded(path, 0.12), stroke: path, width: 2, dash: [6, 5] });
  for (const at of chainsOf(sketch)[0]) painter.square(at, 3.5, { fill: ground, stroke: path, width: 1.5 });
}

export function drawFailure(painter: Painter, scenario: Scenario, { waypoints }: Mission, error: PlanError): void {
  const { failure, ground, text, muted } = painter.colours;
  const style = { stroke: failure, width: 3 };
  // With no path to show, a faint dotted line keeps the order of the waypoints in view.
  painter.lines([waypoints.map(positionOf)], { stroke: faded(muted, 0.7), width: 1.5, dash: [0, 6] });
  const item: Item = error.obstacle === BOUNDARY.id ? BOUNDARY : { kind: "obstacle", id: error.obstacle ?? "" };
  const shape = shapeOf(scenario, item);
  if (shape) painter.shape(shape, style);
  const waypoint = waypoints.find(({ id }) => id === error.waypointId);
  if (waypoint) painter.dot(positionOf(waypoint), 16, { ...style, fill: faded(failure, 0.2) });
  if (error.at) painter.cross(error.at, 8, style);
  if (error.at && error.nearestFree) {
    painter.lines([[error.at, error.nearestFree]], { stroke: text, width: 1.5, dash: [4, 4] });
    painter.dot(error.nearestFree, 4.5, { fill: ground, stroke: text, width: 2 });
    painter.reserve(error.at, 18);
    painter.label("nearest free point", error.nearestFree, muted, 12, subtract(error.nearestFree, error.at));
  }
}
