import type { Waypoint } from "../../../src/model/scenario.ts";
import { rounded } from "../../model/camera.ts";
import { waypointItem } from "../../model/items.ts";
import { addWaypoint, moveInOrder, setWaypoint } from "../../state/commands.ts";
import { Button } from "../controls/button.tsx";
import { Switch } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { Paged } from "../controls/paged.tsx";
import { useDashboard } from "../page.ts";
import { ItemRow } from "./item-row.tsx";

function WaypointFields({ waypoint }: { waypoint: Waypoint }) {
  const dashboard = useDashboard();
  const change = (changes: Partial<Waypoint>) => setWaypoint(dashboard, { ...waypoint, ...changes });
  const optional = (key: "tolerance" | "heading" | "approach" | "tension" | "legTension") => ({
    value: waypoint[key],
    edit: (value: number | undefined) => change({ [key]: value }),
  });
  return (
    <div class="fields three">
      <NumberField label="x" unit="m" value={waypoint.x} edit={(x: number) => change({ x })} />
      <NumberField label="y" unit="m" value={waypoint.y} edit={(y: number) => change({ y })} />
      <NumberField label="Heading" unit="°" step={5} fallback="free" {...optional("heading")} />
      <NumberField label="Tolerance" unit="m" min={0} fallback={0} {...optional("tolerance")} />
      <NumberField label="Approach" unit="m" min={0} fallback={0} {...optional("approach")} />
      <Switch
        label="Stop"
        hint="Come to rest here"
        on={Boolean(waypoint.stop)}
        onChange={(stop) => dashboard.editor.edit(change({ stop }))}
      />
      {dashboard.viewModel.scenario.value.curve === "tension" && (
        <>
          <NumberField label="Tension" unit="" step={1} min={1} fallback={1} {...optional("tension")} />
          <NumberField label="Leg tension" unit="" step={1} min={2} fallback={2} {...optional("legTension")} />
        </>
      )}
    </div>
  );
}

export function Waypoints() {
  const dashboard = useDashboard();
  const { viewModel, view, editor } = dashboard;
  const { waypoints } = viewModel.mission.value;
  const current = waypoints.findIndex(({ id }) => id === viewModel.selected.value?.id);
  const addInTheMiddle = () => addWaypoint(dashboard, rounded(view.camera.value, view.camera.value.centre));
  const removeAll = () => editor.edit({ type: "waypoints.set", waypoints: [], robotId: viewModel.robotId.value });
  return (
    <>
      <Paged entries={waypoints} current={current}>
        {(waypoint, index) => (
          <ItemRow
            key={waypoint.id}
            item={waypointItem(waypoint.id, viewModel.robotId.value)}
            marker={<span class={waypoint.stop ? "marker stop" : "marker"}>{index}</span>}
            summary={`${waypoint.x.toFixed(2)}, ${waypoint.y.toFixed(2)}`}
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
            <WaypointFields waypoint={waypoint} />
          </ItemRow>
        )}
      </Paged>
      <div class="row spread foot">
        <Button label="Add a waypoint" icon="plus" worded onClick={addInTheMiddle} />
        {waypoints.length > 1 && <Button label="Remove all" icon="delete" worded onClick={removeAll} />}
      </div>
    </>
  );
}
