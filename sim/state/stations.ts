// The edits of stations that keys, menus and panels share.
import type { Point } from "../../src/geometry/point.ts";
import type { Station } from "../../src/model/scenario.ts";
import { atStation } from "../../src/model/stations.ts";
import { rounded } from "../model/camera.ts";
import { freshId, stationItem } from "../model/items.ts";
import { snapToSite } from "../model/lanes.ts";
import { setWaypoint } from "./commands.ts";
import type { Dashboard } from "./dashboard.ts";

/** Where a station goes that is put here: on a lane, if one is near. */
export function stationPlace({ view, viewModel }: Dashboard, at: Point): Point {
  const { lanes } = viewModel.scenario.value;
  return snapToSite({ lanes }, at, view.camera.value.scale) ?? rounded(view.camera.value, at);
}

export function addStation(dashboard: Dashboard, at: Point): void {
  void dashboard.editor.edit({ type: "station.set", station: selectedNewStation(dashboard, at) });
}

export function selectedNewStation(dashboard: Dashboard, at: Point): Station {
  const [x, y] = stationPlace(dashboard, at);
  const id = freshId("station", dashboard.viewModel.scenario.value.stations ?? []);
  dashboard.view.select(stationItem(id));
  return { id, x, y };
}

/** Appends a station to the waypoints of the robot on show. */
export function visit(dashboard: Dashboard, station: Station): void {
  const { waypoints } = dashboard.viewModel.mission.value;
  const id = waypoints.some((one) => one.id === station.id) ? freshId(station.id, waypoints) : station.id;
  void dashboard.editor.edit(setWaypoint(dashboard, atStation({ id, station: station.id }, station)));
}
