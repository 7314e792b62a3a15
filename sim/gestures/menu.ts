import type { Point } from "../../src/geometry/point.ts";
import type { Lane, Waypoint } from "../../src/model/scenario.ts";
import { type Item, isOffStation, laneOf, reshape, revise, stationItem, stationOf } from "../model/items.ts";
import { chainsOf, fewestVertices, spliced } from "../model/shapes.ts";
import { addWaypoint, naturalHeading, remove } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { followRobot, sendTo } from "../state/fleet.ts";
import { visit } from "../state/stations.ts";
import type { Menu } from "../state/view-state.ts";
import type { Hit } from "./hit.ts";

type Entries = Menu["entries"];

function waypointEntries(dashboard: Dashboard, item: Item, waypoint: Waypoint): Entries {
  const { editor, view, viewModel } = dashboard;
  const change = (changes: Partial<Waypoint>) => () => editor.edit(revise(item, waypoint, changes));
  const heading = naturalHeading(viewModel.mission.value.waypoints, waypoint);
  const station = stationOf(viewModel.scenario.value, waypoint);
  const unaimed = station?.heading === undefined ? "Free the heading" : "Take the station's heading";
  return [
    item.kind === "station" &&
      viewModel.isFleet.value && {
        label: `Send ${viewModel.robotId.value} here`,
        run: () => sendTo(dashboard, viewModel.robotId.value, waypoint),
      },
    item.kind === "station" && { label: "Add to the waypoints", run: () => visit(dashboard, waypoint) },
    { label: waypoint.stop ? "Drive through" : "Stop here", run: change({ stop: !waypoint.stop }) },
    waypoint.heading === undefined
      ? { label: "Give it a heading", run: change({ heading }) }
      : !waypoint.inherited?.includes("heading") && { label: unaimed, run: change({ heading: undefined }) },
    isOffStation(waypoint) && { label: "Put it back on its station", run: change({ x: undefined, y: undefined }) },
    station !== undefined && { label: `Select station ${station.id}`, run: () => view.select(stationItem(station.id)) },
  ].filter((entry) => entry !== false);
}

function laneEntries({ editor, viewModel }: Dashboard, item: Item): Entries {
  const lane = laneOf(viewModel.scenario.value, item);
  if (!lane) return [];
  const change = (changes: Partial<Lane>) => () => editor.edit({ type: "lane.set", lane: { ...lane, ...changes } });
  if (!lane.oneWay) return [{ label: "Make it one way", run: change({ oneWay: true }) }];
  return [
    { label: "Make it two way", run: change({ oneWay: undefined }) },
    { label: "Reverse", run: change({ points: lane.points.toReversed() }) },
  ];
}

function vertexEntries({ editor, viewModel }: Dashboard, hit: Hit): Entries {
  if (hit.part !== "handle" || hit.handle.role !== "vertex") return [];
  const { vertex } = hit.handle;
  if (chainsOf(hit.shape)[vertex[0]].length <= fewestVertices(hit.shape)) return [];
  const run = () => editor.edit(reshape(viewModel.scenario.value, hit.item, spliced(hit.shape, vertex, 1)));
  return [{ label: "Delete this corner", run }];
}

/** What a right click or a long press offers. */
export function menuFor(dashboard: Dashboard, hit: Hit | undefined, at: Point): Entries {
  if (hit?.part === "path") {
    return [{ label: "Insert a waypoint here", run: () => addWaypoint(dashboard, at, hit.insertAt) }];
  }
  if (hit?.part === "robot")
    return [{ label: `Follow ${hit.robotId}`, run: () => followRobot(dashboard, hit.robotId) }];
  if (!hit || hit.part === "triangle") {
    return [
      { label: "Add a waypoint here", run: () => addWaypoint(dashboard, at) },
      { label: "Fit the view", run: () => dashboard.fit() },
    ];
  }
  return [
    ...("waypoint" in hit ? waypointEntries(dashboard, hit.item, hit.waypoint) : vertexEntries(dashboard, hit)),
    ...laneEntries(dashboard, hit.item),
    { label: `Delete ${hit.item.id}`, run: () => remove(dashboard, hit.item) },
  ];
}
