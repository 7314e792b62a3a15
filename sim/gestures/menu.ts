import type { Point } from "../../src/geometry/point.ts";
import type { Waypoint } from "../../src/model/scenario.ts";
import { reshape } from "../model/items.ts";
import { chainsOf, fewestVertices, spliced } from "../model/shapes.ts";
import { addWaypoint, naturalHeading, remove, setWaypoint } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import type { Menu } from "../state/view-state.ts";
import type { Hit } from "./hit.ts";

type Entries = Menu["entries"];

function waypointEntries(dashboard: Dashboard, waypoint: Waypoint): Entries {
  const change = (changes: Partial<Waypoint>) => () =>
    dashboard.editor.edit(setWaypoint(dashboard, { ...waypoint, ...changes }));
  const heading = naturalHeading(dashboard.viewModel.mission.value.waypoints, waypoint);
  return [
    { label: waypoint.stop ? "Drive through" : "Stop here", run: change({ stop: !waypoint.stop }) },
    waypoint.heading === undefined
      ? { label: "Give it a heading", run: change({ heading }) }
      : { label: "Free the heading", run: change({ heading: undefined }) },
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
  if (!hit || hit.part === "triangle") {
    return [
      { label: "Add a waypoint here", run: () => addWaypoint(dashboard, at) },
      { label: "Fit the view", run: () => dashboard.fit() },
    ];
  }
  return [
    ...("waypoint" in hit ? waypointEntries(dashboard, hit.waypoint) : vertexEntries(dashboard, hit)),
    { label: `Delete ${hit.item.id}`, run: () => remove(dashboard, hit.item) },
  ];
}
