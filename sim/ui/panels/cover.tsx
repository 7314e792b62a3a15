import type { Cover } from "../../../src/model/cover.ts";
import type { Message } from "../../../src/model/message.ts";
import { coverItem, sameItem } from "../../model/items.ts";
import { trimmed } from "../../model/words.ts";
import { coverArea } from "../../state/commands.ts";
import { Button } from "../controls/button.tsx";
import { Icon } from "../controls/icon.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { useDashboard } from "../page.ts";
import { ItemRow } from "./item-row.tsx";
import { ShapeFields } from "./shape-fields.tsx";

/** The area that the robot on show covers, above its waypoints. */
export function CoverRow({ cover }: { cover: Cover }) {
  const dashboard = useDashboard();
  const { viewModel, view } = dashboard;
  const [robotId, covered, { boundary, map }] = [
    viewModel.robotId.value,
    viewModel.plan.value?.covered,
    viewModel.scenario.value,
  ];
  const item = coverItem(robotId);
  const change = (changes: Partial<Cover>): Message => ({
    type: "settings.set",
    settings: { cover: { ...cover, ...changes } },
    robotId,
  });
  const optional = (key: "overlap" | "angle" | "headlands") => ({
    value: cover[key],
    edit: (value?: number) => change({ [key]: value }),
  });
  const share = covered === undefined ? "" : `this plan sweeps ${trimmed(Math.floor(covered * 1000) / 10, 1)}%`;
  return (
    <ul class="list">
      <ItemRow item={item} marker={<Icon name="cover" />} summary={share}>
        {share && <p class="muted">{`Of the area, ${share}.`}</p>}
        <div class="fields">
          <NumberField
            label="Tool width"
            unit="m"
            step={0.05}
            min={0}
            offered={sameItem(view.fresh.value, item)}
            value={cover.width}
            edit={(width: number) => change({ width })}
          />
          <NumberField label="Overlap" unit="m" step={0.01} min={0} fallback={0} {...optional("overlap")} />
          <NumberField label="Rows' direction" unit="°" step={5} fallback="best" {...optional("angle")} />
          <NumberField
            label="Headland passes"
            unit=""
            step={1}
            min={0}
            fallback="as needed"
            {...optional("headlands")}
          />
        </div>
        {cover.polygon && (
          <ShapeFields
            shape={{ polygon: cover.polygon }}
            edit={(shape) => change("polygon" in shape ? { polygon: shape.polygon } : {})}
          />
        )}
        {cover.polygon && (boundary || map) && (
          <Button label="Cover the whole floor" look="outlined" onClick={() => coverArea(dashboard)} />
        )}
      </ItemRow>
    </ul>
  );
}
