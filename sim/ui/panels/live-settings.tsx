import type { Message } from "../../../src/model/message.ts";
import { DEFAULT_SENSING, type Sensing } from "../../../src/model/scenario.ts";
import { Switch } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { useDashboard } from "../page.ts";

/** The site's settings that matter only while robots drive. */
export function LiveSettings() {
  const { viewModel, editor } = useDashboard();
  const { traffic = false, sensing } = viewModel.scenario.value;
  const field = (key: keyof Sensing) => ({
    min: 0,
    value: sensing?.[key],
    fallback: DEFAULT_SENSING[key],
    edit: (value?: number): Message => ({ type: "settings.set", settings: { sensing: { ...sensing, [key]: value } } }),
  });
  return (
    <div class="form">
      <details>
        <summary>Traffic and sensing</summary>
        <Switch
          label="Keep robots apart"
          hint="Each is released only as far as no other is in its way"
          on={traffic}
          onChange={(on) => editor.edit({ type: "settings.set", settings: { traffic: on } })}
        />
        <div class="fields">
          <NumberField label="Remember scans for" unit="s" step={5} {...field("memory")} />
          <NumberField label="Ignore near the map" unit="m" step={0.05} {...field("mapTolerance")} />
        </div>
      </details>
    </div>
  );
}
