import { LEGS, type Waypoint } from "../../../src/model/scenario.ts";
import { type Item, isOffStation, revise, stationItem, stationOf } from "../../model/items.ts";
import { capitalised } from "../../model/words.ts";
import { Button } from "../controls/button.tsx";
import { Select, Switch } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { useDashboard } from "../page.ts";
import { FaceFields } from "./holonomic-fields.tsx";

type NumberKey = "tolerance" | "heading" | "approach" | "tension" | "legTension" | "maxSpeed" | "depart" | "wait";

/** The fields of a waypoint or a station. What a waypoint has from its station shows as the empty field's default. */
export function WaypointFields({ item, waypoint }: { item: Item; waypoint: Waypoint }) {
  const { viewModel, view, editor } = useDashboard();
  const scenario = viewModel.scenario.value;
  const station = stationOf(scenario, waypoint);
  const change = (changes: Partial<Waypoint>) => revise(item, waypoint, changes);
  const optional = (key: NumberKey, fallback: number | string) => ({
    value: waypoint.inherited?.includes(key) ? undefined : waypoint[key],
    fallback: station?.[key] ?? fallback,
    edit: (value: number | undefined) => change({ [key]: value }),
  });
  return (
    <>
      {station && (
        <div class="row wrap">
          <Button label={station.id} icon="station" worded onClick={() => view.select(stationItem(station.id))} />
          {isOffStation(waypoint) && (
            <Button
              label="Put it back there"
              look="outlined"
              onClick={() => editor.edit(change({ x: undefined, y: undefined }))}
            />
          )}
        </div>
      )}
      <div class="fields three">
        <NumberField label="x" unit="m" value={waypoint.x} edit={(x: number) => change({ x })} />
        <NumberField label="y" unit="m" value={waypoint.y} edit={(y: number) => change({ y })} />
        <NumberField label="Heading" unit="°" step={5} {...optional("heading", "free")} />
        <NumberField label="Tolerance" unit="m" min={0} {...optional("tolerance", 0)} />
        <NumberField label="Approach" unit="m" min={0} {...optional("approach", 0)} />
        <Switch
          label="Stop"
          hint="Come to rest here"
          on={Boolean(waypoint.stop)}
          onChange={(stop) => editor.edit(change({ stop }))}
        />
        {scenario.curve === "tension" && (
          <>
            <NumberField label="Tension" unit="" step={1} min={1} {...optional("tension", 1)} />
            <NumberField label="Leg tension" unit="" step={1} min={2} {...optional("legTension", 2)} />
          </>
        )}
      </div>
      <FaceFields waypoint={waypoint} change={change} />
      <details>
        <summary>Leg, wait and departure</summary>
        <div class="fields">
          <Select
            label="Leg to here"
            value={waypoint.leg ?? "free"}
            options={LEGS}
            text={capitalised}
            onChange={(leg) => editor.edit(change({ leg: leg === (station?.leg ?? "free") ? undefined : leg }))}
          />
          <NumberField label="Leg's speed limit" unit="m/s" min={0} {...optional("maxSpeed", "none")} />
          <NumberField label="Wait" unit="s" step={1} min={0} {...optional("wait", 0)} />
          <NumberField label="Depart" unit="m" min={0} {...optional("depart", 0)} />
        </div>
      </details>
    </>
  );
}
