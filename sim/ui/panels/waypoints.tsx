import { isStop, type Waypoint } from "../../../src/model/scenario.ts";
import { rounded } from "../../model/camera.ts";
import { isOffStation, sameItem, waypointItem } from "../../model/items.ts";
import { addWaypoint, coverArea, moveInOrder } from "../../state/commands.ts";
import { Button } from "../controls/button.tsx";
import { Paged } from "../controls/paged.tsx";
import { useDashboard } from "../page.ts";
import { CoverRow } from "./cover.tsx";
import { ItemRow } from "./item-row.tsx";
import { WaypointFields } from "./waypoint-fields.tsx";

function summaryOf(waypoint: Waypoint): string {
  if (waypoint.station === undefined) return `${waypoint.x.toFixed(2)}, ${waypoint.y.toFixed(2)}`;
  return `${isOffStation(waypoint) ? "off" : "at"} ${waypoint.station === waypoint.id ? "its station" : waypoint.station}`;
}

export function Waypoints() {
  const dashboard = useDashboard();
  const { viewModel, view, editor } = dashboard;
  const { waypoints, cover } = viewModel.mission.value;
  const { boundary, map } = viewModel.scenario.value;
  const itemOf = ({ id }: Waypoint) => waypointItem(id, viewModel.robotId.value);
  const current = waypoints.findIndex((waypoint) => sameItem(itemOf(waypoint), viewModel.selected.value));
  const addInTheMiddle = () => addWaypoint(dashboard, rounded(view.camera.value, view.camera.value.centre));
  const removeAll = () => editor.edit({ type: "waypoints.set", waypoints: [], robotId: viewModel.robotId.value });
  return (
    <>
      {cover && <CoverRow cover={cover} />}
      <Paged entries={waypoints} current={current}>
        {(waypoint, index) => (
          <ItemRow
            key={`${viewModel.robotId.value} ${waypoint.id}`}
            item={itemOf(waypoint)}
            marker={<span class={isStop(waypoint) ? "marker stop" : "marker"}>{index}</span>}
            summary={summaryOf(waypoint)}
            warnings={index === 0 ? viewModel.startWarnings.value : []}
            actions={
              <>
                <Button
                  label="Visit earlier"
                  icon="up"
                  disabled={index === 0}
                  onClick={() => moveInOrder(dashboard, waypoint, index - 1)}
                />
                <Button
                  label="Visit later"
                  icon="down"
                  disabled={index === waypoints.length - 1}
                  onClick={() => moveInOrder(dashboard, waypoint, index + 1)}
                />
              </>
            }
          >
            <WaypointFields item={itemOf(waypoint)} waypoint={waypoint} />
          </ItemRow>
        )}
      </Paged>
      <div class="row spread foot">
        <Button label="Add a waypoint" icon="plus" worded onClick={addInTheMiddle} />
        {waypoints.length > 1 && <Button label="Remove all" icon="delete" worded onClick={removeAll} />}
      </div>
      {!cover && (boundary || map) && (
        <div class="row foot">
          <Button label="Cover the whole floor" icon="cover" worded once onClick={() => coverArea(dashboard)} />
        </div>
      )}
    </>
  );
}
