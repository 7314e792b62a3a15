// Edits that keys, menus and panels share.

import { wrapAngle } from "../../src/geometry/angle.ts";
import { bearing, type Point } from "../../src/geometry/point.ts";
import type { Message } from "../../src/model/message.ts";
import { positionOf, type Scenario, type Waypoint } from "../../src/model/scenario.ts";
import { neededByEvent } from "../../src/model/stations.ts";
import { freshId, type Item, removal, revise, waypointItem, waypointOf } from "../model/items.ts";
import type { Dashboard } from "./dashboard.ts";

/** A waypoint for the robot on show. */
export function newWaypoint({ viewModel }: Dashboard, [x, y]: Point): Waypoint {
  const { waypoints } = viewModel.mission.value;
  return { id: freshId("waypoint", waypoints), x, y };
}

export const setWaypoint = ({ viewModel }: Dashboard, waypoint: Waypoint, index?: number): Message => ({
  type: "waypoint.set",
  waypoint,
  index,
  robotId: viewModel.robotId.value,
});

export function addWaypoint(dashboard: Dashboard, at: Point, index?: number): void {
  const waypoint = newWaypoint(dashboard, at);
  void dashboard.editor.edit(setWaypoint(dashboard, waypoint, index));
  dashboard.view.select(waypointItem(waypoint.id, dashboard.viewModel.robotId.value));
}

export function moveInOrder(dashboard: Dashboard, waypoint: Waypoint, index: number): void {
  const item = waypointItem(waypoint.id, dashboard.viewModel.robotId.value);
  void dashboard.editor.edit(removal(item), setWaypoint(dashboard, waypoint, index));
}

export function remove({ editor, journal }: Dashboard, item: Item | undefined): void {
  const reason = item?.kind === "station" && neededByEvent(editor.scenario.value, item.id);
  if (reason) journal.tell("error", reason);
  else if (item) void editor.edit(removal(item));
}

/** The way that the robot leaves a waypoint, or arrives at the last, if it drives straight. */
export function naturalHeading(waypoints: readonly Waypoint[], waypoint: Waypoint): number {
  const from = Math.min(waypoints.indexOf(waypoint), waypoints.length - 2);
  return from < 0 ? 0 : bearing(positionOf(waypoints[from]), positionOf(waypoints[from + 1]));
}

/** Turns the heading of the selected waypoint or station to the next multiple of `step`. */
export function turnSelected(dashboard: Dashboard, step: number): void {
  const { scenario, selected, mission } = dashboard.viewModel;
  const waypoint = selected.value && waypointOf(scenario.value, selected.value);
  if (!selected.value || !waypoint) return;
  const heading = waypoint.heading ?? naturalHeading(mission.value.waypoints, waypoint);
  const turned = wrapAngle((Math.round(heading / step) + 1) * step);
  void dashboard.editor.edit(revise(selected.value, waypoint, { heading: turned }));
}

/** Replaces the scenario in one step that can be undone, and shows it in preview. */
export function openScenario({ editor, session, view }: Dashboard, scenario: Scenario): Promise<boolean> {
  view.dialog.value = undefined;
  const simulating = session.scene.value.simulation.running && !editor.obstruction.value;
  if (simulating) void session.client.send({ type: "simulate", running: false });
  return editor.edit({ type: "scenario.set", scenario });
}

export async function simulate({ editor, session, journal, playback }: Dashboard, running: boolean, restart?: true) {
  playback.reset();
  if (!editor.ready()) return;
  const answer = await session.client.send({ type: "simulate", running, restart });
  if (answer.type === "error") journal.tell("error", answer.error.message);
}
