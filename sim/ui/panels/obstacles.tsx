import type { Message } from "../../../src/model/message.ts";
import type { Grid, Obstacle, ObstacleTraits, Shape } from "../../../src/model/scenario.ts";
import { isReport } from "../../../src/simulator/sensor.ts";
import { rounded } from "../../model/camera.ts";
import { BOUNDARY, freshId, type Item, reshape, sameItem } from "../../model/items.ts";
import { boxOf, kindOf, moved, rectangle } from "../../model/shapes.ts";
import { roundStep, trimmed } from "../../model/words.ts";
import { Button } from "../controls/button.tsx";
import { Switch } from "../controls/choices.tsx";
import { Icon } from "../controls/icon.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { Paged } from "../controls/paged.tsx";
import { useDashboard } from "../page.ts";
import { ItemRow } from "./item-row.tsx";
import { ShapeFields } from "./shape-fields.tsx";

interface Entry {
  readonly item: Item;
  readonly shape: Shape;
}

function sizeOf(shape: Shape): string {
  const [minX, minY, maxX, maxY] = boxOf(shape);
  return `${trimmed(maxX - minX, 1)} × ${trimmed(maxY - minY, 1)} m`;
}

function Traits({ obstacle }: { obstacle: Obstacle }) {
  const { editor } = useDashboard();
  const change = (traits: ObstacleTraits): Message => ({ type: "obstacle.set", obstacle: { ...obstacle, ...traits } });
  return (
    <details>
      <summary>Margin and lifetime</summary>
      <div class="fields">
        <NumberField
          label="Its own margin"
          unit="m"
          step={0.05}
          min={0}
          fallback={0}
          value={obstacle.margin}
          edit={(margin) => change({ margin })}
        />
        <NumberField
          label="Gone after"
          unit="s"
          step={1}
          min={0}
          fallback="never"
          value={obstacle.ttl}
          edit={(ttl) => change({ ttl })}
        />
        <Switch
          label="Temporary"
          hint="A live robot may wait for it to go"
          on={Boolean(obstacle.temporary)}
          onChange={(on) => editor.edit(change({ temporary: on || undefined }))}
        />
      </div>
    </details>
  );
}

function ShapeRow({ item, shape }: Entry) {
  const { viewModel } = useDashboard();
  const icon = item.kind === "boundary" ? item.kind : kindOf(shape);
  return (
    <ItemRow item={item} marker={<Icon name={icon} />} summary={sizeOf(shape)}>
      <ShapeFields shape={shape} edit={(changed) => reshape(viewModel.scenario.value, item, changed)} />
      {item.kind === "obstacle" && <Traits obstacle={{ ...shape, id: item.id }} />}
    </ItemRow>
  );
}

function MapRow({ map }: { map: Grid }) {
  const { editor } = useDashboard();
  return (
    <div class="row spread map-row">
      <span>
        Map <span class="muted">{`${map.width} × ${map.height} cells of ${trimmed(map.resolution, 4)} m`}</span>
      </span>
      <Button label="Remove the map" icon="delete" onClick={() => editor.edit({ type: "map.set", map: null })} />
    </div>
  );
}

export function Obstacles() {
  const { viewModel, view, editor } = useDashboard();
  const scenario = viewModel.scenario.value;
  const { boundary, obstacles, map } = scenario;
  const entries: Entry[] = [
    ...(boundary ? [{ item: BOUNDARY, shape: { polygon: boundary } }] : []),
    ...obstacles
      .filter((shape) => !isReport(shape))
      .map((shape): Entry => ({ item: { kind: "obstacle", id: shape.id }, shape })),
  ];

  /** Puts a shape in the middle of the view, so that a world can be built with no pointer. */
  function add(stem: "rectangle" | "circle"): void {
    const camera = view.camera.value;
    const half = roundStep(20 / camera.scale);
    const shape: Shape =
      stem === "circle"
        ? { circle: { center: [0, 0], radius: half } }
        : { polygon: rectangle([-half, -half], [half, half]) };
    const item: Item = { kind: "obstacle", id: freshId(stem, obstacles) };
    void editor.edit(reshape(scenario, item, moved(shape, rounded(camera, camera.centre))));
    view.select(item);
  }

  return (
    <>
      {map && <MapRow map={map} />}
      <Paged entries={entries} current={entries.findIndex(({ item }) => sameItem(item, viewModel.selected.value))}>
        {(entry) => <ShapeRow key={`${entry.item.kind} ${entry.item.id}`} {...entry} />}
      </Paged>
      <div class="row foot">
        <Button label="Box" icon="plus" worded onClick={() => add("rectangle")} />
        <Button label="Post" icon="plus" worded onClick={() => add("circle")} />
      </div>
    </>
  );
}
