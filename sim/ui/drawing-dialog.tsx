import { useState } from "preact/hooks";
import { METRES_PER_UNIT } from "../../src/formats/units.ts";
import { openFiles } from "../files/open.ts";
import type { Drawing } from "../state/view-state.ts";
import { Button } from "./controls/button.tsx";
import { Select } from "./controls/choices.tsx";
import { Dialog } from "./controls/dialog.tsx";
import { useDashboard } from "./page.ts";

const OWN_UNITS = "as the file says";
const UNITS = [OWN_UNITS, ...METRES_PER_UNIT.keys()];

export function DrawingDialog({ drawing: { files, options, report } }: { drawing: Drawing }) {
  const dashboard = useDashboard();
  const [layers, setLayers] = useState(options.layers?.join(", ") ?? "");
  const [units, setUnits] = useState(options.units ?? OWN_UNITS);

  function readAgain(): void {
    const names = layers
      .split(",")
      .map((name) => name.trim())
      .filter(Boolean);
    void openFiles(dashboard, files, {
      layers: names.length > 0 ? names : undefined,
      units: units === OWN_UNITS ? undefined : (units as typeof options.units),
    });
  }

  return (
    <Dialog title="Layers and units">
      <p class="report muted">{report}</p>
      <div class="fields">
        <div class="field">
          <label for="layers">Layers that are walls, with commas between</label>
          <span class="entry">
            <input
              id="layers"
              type="text"
              placeholder="all"
              value={layers}
              onInput={({ currentTarget }) => setLayers(currentTarget.value)}
            />
          </span>
        </div>
        <Select label="Units" value={units} options={UNITS} onChange={setUnits} />
      </div>
      <div class="row">
        <Button label="Read again" look="primary" onClick={readAgain} />
      </div>
    </Dialog>
  );
}
