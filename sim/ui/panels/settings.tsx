import type { Changes, Message, Settings as SettingKeys } from "../../../src/model/message.ts";
import { type Blend, CURVES, DEFAULT_SETTINGS } from "../../../src/model/scenario.ts";
import { capitalised } from "../../model/words.ts";
import { Select, Switch } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { useDashboard } from "../page.ts";

const BLENDS: readonly Blend[] = ["polynomial", "trigonometric"];

export function Settings() {
  const { viewModel, editor } = useDashboard();
  const scenario = viewModel.scenario.value;
  const robotId = viewModel.robotId.value;
  const message = (settings: Changes<SettingKeys>): Message => ({ type: "settings.set", settings, robotId });
  const set = (settings: Changes<SettingKeys>) => editor.edit(message(settings));
  return (
    <section class="settings" aria-label="Settings">
      <div class="fields">
        <Select
          label="Curve"
          value={scenario.curve}
          options={CURVES}
          text={capitalised}
          onChange={(curve) => set({ curve })}
        />
        <NumberField
          label="Planning time limit"
          unit="s"
          step={1}
          min={0}
          value={scenario.timeLimit}
          fallback={DEFAULT_SETTINGS.timeLimit}
          edit={(timeLimit) => message({ timeLimit: timeLimit ?? null })}
        />
        {scenario.curve === "hybrid" && (
          <Select
            label="Blend"
            value={scenario.blend ?? BLENDS[0]}
            options={BLENDS}
            text={capitalised}
            onChange={(blend) => set({ blend })}
          />
        )}
      </div>
      <div class="row spread">
        <Switch
          label="Fairing"
          hint="Reshape the path to drive faster"
          on={scenario.fairing}
          onChange={(fairing) => set({ fairing })}
        />
        <Switch
          label="Routing"
          hint="Find a way round what blocks a leg"
          on={scenario.route}
          onChange={(route) => set({ route })}
        />
        <Switch
          label="Closed"
          hint="Drive a lap, back to the first waypoint"
          on={viewModel.mission.value.closed}
          onChange={(closed) => set({ closed })}
        />
      </div>
    </section>
  );
}
