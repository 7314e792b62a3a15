import { add, polylineLength } from "../../../src/geometry/point.ts";
import type { Message } from "../../../src/model/message.ts";
import { LANE_USES, type Lane, NO_SPEED_LIMIT, type Station, type Zone } from "../../../src/model/scenario.ts";
import { rounded } from "../../model/camera.ts";
import { freshId, type Item, reshape, sameItem, stationItem } from "../../model/items.ts";
import { lineOf } from "../../model/lanes.ts";
import { rectangle } from "../../model/shapes.ts";
import { capitalised, metres, roundStep } from "../../model/words.ts";
import { limitOf, newZone, rulesText } from "../../model/zones.ts";
import { addStation, visit } from "../../state/stations.ts";
import { Button } from "../controls/button.tsx";
import { Select, Switch } from "../controls/choices.tsx";
import { Icon } from "../controls/icon.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { Paged } from "../controls/paged.tsx";
import { useDashboard } from "../page.ts";
import { ItemRow } from "./item-row.tsx";
import { LiveSettings } from "./live-settings.tsx";
import { Obstacles } from "./obstacles.tsx";
import { ShapeFields } from "./shape-fields.tsx";
import { WaypointFields } from "./waypoint-fields.tsx";

function StationRow({ item, station }: { item: Item; station: Station }) {
  const dashboard = useDashboard();
  return (
    <ItemRow
      item={item}
      marker={<Icon name="station" />}
      summary={`${station.x.toFixed(2)}, ${station.y.toFixed(2)}`}
      actions={<Button label="Add to the waypoints" icon="waypoint" once onClick={() => visit(dashboard, station)} />}
    >
      <WaypointFields item={item} waypoint={station} />
    </ItemRow>
  );
}

function LaneRow({ item, lane }: { item: Item; lane: Lane }) {
  const { viewModel, editor } = useDashboard();
  const change = (changes: Partial<Lane>): Message => ({ type: "lane.set", lane: { ...lane, ...changes } });
  const reverse = () => editor.edit(change({ points: lane.points.toReversed() }));
  return (
    <ItemRow
      item={item}
      marker={<Icon name="lane" />}
      summary={`${lane.oneWay ? "one way, " : ""}${metres(polylineLength(lane.points))}`}
      actions={lane.oneWay && <Button label="Reverse" icon="loop" onClick={reverse} />}
    >
      <div class="fields">
        <NumberField
          label="Speed limit"
          unit="m/s"
          min={0}
          fallback="none"
          value={lane.maxSpeed}
          edit={(maxSpeed) => change({ maxSpeed })}
        />
        <Switch
          label="One way"
          hint="Driven only from its first point to its last"
          on={Boolean(lane.oneWay)}
          onChange={(oneWay) => editor.edit(change({ oneWay: oneWay || undefined }))}
        />
      </div>
      <ShapeFields shape={lineOf(lane)} edit={(shape) => reshape(viewModel.scenario.value, item, shape)} />
    </ItemRow>
  );
}

const SIDES = ["either", "right", "left"] as const;

function ZoneRow({ item, zone }: { item: Item; zone: Zone }) {
  const { viewModel, editor, journal, view } = useDashboard();
  const fresh = sameItem(view.fresh.value, item);
  function change(changes: Partial<Zone>): Message | string {
    const changed = { ...zone, ...changes };
    return rulesText(changed) ? { type: "zone.set", zone: changed } : "A zone needs a rule. Give it another first.";
  }
  function keepTo(side: (typeof SIDES)[number]): void {
    const message = change({ keep: side === "either" ? undefined : side });
    if (typeof message === "string") journal.tell("error", message);
    else void editor.edit(message);
  }
  return (
    <ItemRow item={item} marker={<Icon name="zone" />} summary={rulesText(zone)}>
      <div class="fields">
        <NumberField
          label="Speed limit"
          unit="m/s"
          min={0}
          fallback="none"
          value={limitOf(zone)}
          offered={fresh && zone.direction === undefined && zone.cost === undefined}
          edit={(maxSpeed) => change({ maxSpeed: maxSpeed ?? NO_SPEED_LIMIT })}
        />
        <NumberField
          label="One way, toward"
          unit="°"
          step={15}
          fallback="any"
          value={zone.direction}
          offered={fresh && zone.direction !== undefined}
          edit={(direction) => change({ direction })}
        />
        <NumberField
          label="Cost"
          unit="×"
          step={1}
          min={1}
          fallback={1}
          value={zone.cost}
          offered={fresh && zone.cost !== undefined}
          edit={(cost) => change({ cost })}
        />
        <Select label="Keep to" value={zone.keep ?? "either"} options={SIDES} text={capitalised} onChange={keepTo} />
      </div>
      <ShapeFields shape={zone} edit={(shape) => reshape(viewModel.scenario.value, item, shape)} />
    </ItemRow>
  );
}

/** Each puts its item in the middle of the view, so that a site can be built with no pointer. */
function AddButtons() {
  const dashboard = useDashboard();
  const { viewModel, view, editor } = dashboard;
  function addShape(kind: "lane" | "zone"): void {
    const [scenario, camera] = [viewModel.scenario.value, view.camera.value];
    const half = roundStep(20 / camera.scale);
    const [from, to] = [-half, half].map((offset) => rounded(camera, add(camera.centre, [offset, offset])));
    const id = freshId(kind, scenario[`${kind}s`] ?? []);
    void editor.edit(
      kind === "lane"
        ? { type: "lane.set", lane: { id, points: [from, to] } }
        : { type: "zone.set", zone: newZone(id, rectangle(from, to), "maxSpeed") },
    );
    view.select({ kind, id });
  }
  return (
    <div class="row foot">
      <Button label="Station" icon="plus" worded onClick={() => addStation(dashboard, view.camera.value.centre)} />
      <Button label="Lane" icon="plus" worded onClick={() => addShape("lane")} />
      <Button label="Zone" icon="plus" worded onClick={() => addShape("zone")} />
    </div>
  );
}

export function Site() {
  const { viewModel, editor } = useDashboard();
  const { stations = [], lanes = [], zones, useLanes = "prefer" } = viewModel.scenario.value;
  const entries = [
    ...stations.map((station) => ({ item: stationItem(station.id), station })),
    ...zones.map((zone) => ({ item: { kind: "zone", id: zone.id } as Item, zone })),
    ...lanes.map((lane) => ({ item: { kind: "lane", id: lane.id } as Item, lane })),
  ];
  return (
    <>
      {lanes.length > 0 && (
        <div class="form">
          <Select
            label="Use lanes"
            value={useLanes}
            options={LANE_USES}
            text={capitalised}
            onChange={(use) => editor.edit({ type: "settings.set", settings: { useLanes: use } })}
          />
        </div>
      )}
      <Paged entries={entries} current={entries.findIndex(({ item }) => sameItem(item, viewModel.selected.value))}>
        {(entry) => {
          const key = `${entry.item.kind} ${entry.item.id}`;
          if ("station" in entry) return <StationRow key={key} {...entry} />;
          return "lane" in entry ? <LaneRow key={key} {...entry} /> : <ZoneRow key={key} {...entry} />;
        }}
      </Paged>
      <AddButtons />
      <h3 class="divider">Obstacles</h3>
      <Obstacles />
      <LiveSettings />
    </>
  );
}
