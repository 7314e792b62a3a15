// What an operator does with a robot of a fleet.

import { effect } from "@preact/signals";
import { distance } from "../../src/geometry/point.ts";
import type { Message } from "../../src/model/message.ts";
import { positionOf, type Station } from "../../src/model/scenario.ts";
import { atStation } from "../../src/model/stations.ts";
import type { Camera } from "../model/camera.ts";
import { missionsOf } from "../model/scene.ts";
import type { Dashboard } from "./dashboard.ts";

/** Keeps the camera on the robot on show while `following` is set. A pan ends that, and a zoom does not. */
export function keepFollowing({ view, viewModel }: Dashboard): void {
  let last: Camera | undefined;
  let shown: string | undefined;
  effect(() => {
    if (!view.following.value) last = undefined;
    if (!view.following.value || view.held.value) return;
    const camera = view.camera.value;
    const marker = viewModel.markers.value.find(({ robotId }) => robotId === viewModel.robotId.value);
    const centre = marker ? positionOf(marker.pose) : camera.centre;
    const isPanned =
      last?.scale === camera.scale && distance(camera.centre, last.centre) > 0 && shown === viewModel.robotId.value;
    shown = viewModel.robotId.value;
    last = distance(centre, camera.centre) > 0 ? { ...camera, centre } : camera;
    if (isPanned) view.following.value = false;
    else view.camera.value = last;
  });
}

export function followRobot(dashboard: Dashboard, robotId: string): void {
  dashboard.goTo(robotId);
  dashboard.view.following.value = true;
}

/** Replaces a robot's tour by one station. A robot that has sent no pose keeps its start. */
export async function sendTo(
  { editor, session, journal }: Dashboard,
  robotId: string,
  station: Station,
): Promise<void> {
  const { waypoints = [], closed, cover } = missionsOf(editor.scenario.value).get(robotId) ?? {};
  const start = session.scene.value.robots.get(robotId)?.pose ? [] : waypoints.slice(0, 1);
  const goal = atStation({ id: station.id, station: station.id }, station);
  const opening: Message[] =
    closed || cover ? [{ type: "settings.set", robotId, settings: { closed: false, cover: null } }] : [];
  const tour = [...start.filter(({ id }) => id !== goal.id), goal];
  if (await editor.edit(...opening, { type: "waypoints.set", robotId, waypoints: tour }))
    journal.tell("info", `Sent ${robotId} to ${station.id}.`);
}
