// Edits that keys, menus and panels share.

import { wrapAngle } from "../../src/geometry/angle.ts";
import { bearing, type Point } from "../../src/geometry/point.ts";
import { type Ring, ringArea } from "../../src/geometry/ring.ts";
import { isEqual } from "../../src/model/equal.ts";
import type { Message } from "../../src/model/message.ts";
import { bodyWidth } from "../../src/model/robot.ts";
import { positionOf, type Scenario, type Waypoint } from "../../src/model/scenario.ts";
import { neededByEvent } from "../../src/model/stations.ts";
import type { Source } from "../files/sources.ts";
import {
  coverItem,
  freshLetters,
  type Item,
  removal,
  revise,
  sameItem,
  waypointItem,
  waypointOf,
} from "../model/items.ts";
import { renaming } from "../model/renaming.ts";
import { hasRealRobot } from "../model/scene.ts";
import { tidy } from "../model/shapes.ts";
import { roundStep } from "../model/words.ts";
import type { Dashboard } from "./dashboard.ts";

const REPLACE_THE_SITE = {
  title: "Replace a real robot's site?",
  text: "A real robot follows this plan. The whole scenario will be set anew, and every robot's progress forgotten.",
  yes: "Replace it",
};

const OVERWRITE_A_CHANGE = {
  title: "The scenario has changed meanwhile",
  text: "It has been edited since you began, and replacing it loses that edit. To add files to it as it is, keep it and open them again.",
  yes: "Replace it anyway",
};

/** A waypoint for the robot on show. */
export function newWaypoint({ viewModel }: Dashboard, [x, y]: Point): Waypoint {
  const { waypoints } = viewModel.mission.value;
  return { id: freshLetters(waypoints), x, y };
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

/** So that a first plan is quick, a new tool is wide enough to cross the area in this many rows. */
const MOST_FIRST_ROWS = 100;
/** In metres, for a robot with no size. */
const USUAL_TOOL = 0.5;

/** Has the robot on show cover a polygon, or else the whole floor. A lap cannot also be a cover, and ends. */
export function coverArea({ editor, view, viewModel, journal }: Dashboard, polygon?: Ring): void {
  const [{ cover, closed }, robotId] = [viewModel.mission.value, viewModel.robotId.value];
  const size = Math.sqrt(Math.abs(ringArea(polygon ?? viewModel.scenario.value.boundary ?? [])));
  const width = Math.max(
    tidy(bodyWidth(viewModel.robot.value)) || USUAL_TOOL,
    size && roundStep(size / MOST_FIRST_ROWS),
  );
  void editor.edit({ type: "settings.set", settings: { cover: { width, ...cover, polygon }, closed: false }, robotId });
  view.select(coverItem(robotId));
  view.fresh.value = coverItem(robotId);
  if (closed && !editor.obstruction.value)
    journal.tell("info", "Closed is switched off: a robot that covers an area drives no lap.");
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
  const { scenario, selected } = dashboard.viewModel;
  const waypoint = selected.value && waypointOf(scenario.value, selected.value);
  if (!selected.value || !waypoint) return;
  dashboard.view.select(selected.value);
  const heading = waypoint.heading ?? naturalHeading(dashboard.viewModel.mission.value.waypoints, waypoint);
  const turned = wrapAngle((Math.round(heading / step) + 1) * step);
  void dashboard.editor.edit(revise(selected.value, waypoint, { heading: turned }));
}

/** Resolves to the reason if the name is refused. A robot knows its waypoints by name, so one that it has passed keeps its own. */
export async function rename(
  { editor, view, viewModel }: Dashboard,
  item: Item,
  id: string,
): Promise<string | undefined> {
  const [{ waypoints }, robot] = [viewModel.mission.value, viewModel.scene.value.robots.get(item.robotId ?? "")];
  const placeOf = (name: unknown) => waypoints.findIndex((one) => one.id === name);
  const isAhead = robot?.progress?.next && placeOf(robot.progress.next) <= placeOf(item.id);
  if (robot?.pose && !isAhead) return "The robot may have passed it, and would go back to it under a new name.";
  const messages = renaming(editor.scenario.value, item, id);
  const reason = typeof messages === "string" ? messages : await editor.attempt(...messages);
  if (!reason && sameItem(view.selected.value, item)) view.select({ ...item, id });
  return reason;
}

/**
 * Replaces the scenario in one step that can be undone, and shows it in preview. A real robot's site is asked about, and
 * so is a scenario that differs from the one that the user had `seen` when they began.
 */
export async function openScenario(
  dashboard: Dashboard,
  scenario: Scenario,
  sources: readonly Source[] = [],
  seen = dashboard.editor.authored.value,
): Promise<boolean> {
  const { editor, session, view } = dashboard;
  if (!editor.ready() || (hasRealRobot(session.scene.value) && !(await view.ask(REPLACE_THE_SITE)))) return false;
  await editor.settle();
  if (!isEqual(seen, editor.authored.value) && !(await view.ask(OVERWRITE_A_CHANGE))) return false;
  if (view.dialog.value === "examples") view.dialog.value = undefined;
  const simulating = session.scene.value.simulation.running;
  if (simulating) void session.client.send({ type: "simulate", running: false });
  return editor.replace(scenario, sources);
}

export async function simulate({ editor, session, journal, playback }: Dashboard, running: boolean, restart?: true) {
  playback.reset();
  if (!editor.ready()) return;
  const answer = await session.client.send({ type: "simulate", running, restart });
  if (answer.type === "error") journal.tell("error", answer.error.message);
}
