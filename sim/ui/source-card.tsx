// Files that were opened together: what they held, and the options to read them with.
import { useState } from "preact/hooks";
import type { ChoiceKey, ReadOptions } from "../../src/formats/content.ts";
import { hasFloor } from "../../src/formats/replace.ts";
import { isEqual } from "../../src/model/equal.ts";
import { addInstead, readAgain, removeSource } from "../files/open.ts";
import { type Choices, OPTION_LABELS, type Source } from "../files/sources.ts";
import { parseTyped } from "../model/typed-number.ts";
import { Button } from "./controls/button.tsx";
import { Select } from "./controls/choices.tsx";
import { Reason, TextField } from "./controls/text-field.tsx";
import { Warnings } from "./controls/warnings.tsx";
import { useDashboard } from "./page.ts";

/** What each option is if none is chosen, and its values unless the file gives them. */
const VALUES: Record<Exclude<ChoiceKey, "layers">, readonly [unset: string, ...values: string[]]> = {
  units: ["as the file says", "mm", "cm", "m", "in", "ft"],
  polygons: ["fields", "obstacles"],
  role: ["what it holds", "map", "waypoints"],
  level: ["choose…"],
  fleet: ["all"],
  speedUnit: ["percent", "m/s"],
  base: ["100"],
  multiplier: ["-1"],
};

interface OptionsProps {
  readonly choices: Choices;
  readonly options: ReadOptions;
  set(changes: ReadOptions): void;
}

function Layers({ choices: { layers: all = [] }, options: { layers = all }, set }: OptionsProps) {
  const toggled = (layer: string) => all.filter((one) => layers.includes(one) !== (one === layer));
  return (
    <fieldset class="layer-ticks">
      <legend>Layers that are walls</legend>
      {all.map((layer) => (
        <label key={layer}>
          <input type="checkbox" checked={layers.includes(layer)} onChange={() => set({ layers: toggled(layer) })} />
          {layer}
        </label>
      ))}
      {all.length > 3 && (
        <Button
          label={layers.length > 0 ? "Untick all" : "Tick all"}
          look="outlined"
          onClick={() => set({ layers: layers.length > 0 ? [] : all })}
        />
      )}
    </fieldset>
  );
}

function Option({ name, choices, options, set }: OptionsProps & { name: keyof typeof VALUES }) {
  const [[unset, ...values], label] = [VALUES[name], OPTION_LABELS[name]];
  if (name === "base" || name === "multiplier") {
    const commit = async (text: string) => {
      const number = parseTyped(text || unset, "");
      return Number.isFinite(number) ? void set({ [name]: number }) : "Type a number.";
    };
    return <TextField label={label} value={String(options[name] ?? "")} placeholder={unset} commit={commit} />;
  }
  return (
    <Select
      label={label}
      value={options[name] ?? unset}
      options={[unset, ...values, ...(choices[name] ?? [])]}
      onChange={(value) => set({ [name]: value === unset ? undefined : value })}
    />
  );
}

export function SourceCard({ source }: { source: Source }) {
  const dashboard = useDashboard();
  const { editor, view } = dashboard;
  const { files, choices, notes, warnings, error, change } = source;
  const [options, setOptions] = useState(source.options);
  const [reason, setReason] = useState(error);
  const short = (text: string) => (files.length === 1 ? text.replace(`${files[0].name}: `, "") : text);
  const hasNoLayer = [...options.values()].some(({ layers }) => layers?.length === 0);
  const tookAFloor = change?.replaced?.includes("map") && hasFloor({ ...change.before });
  const isLatest = change && isEqual(editor.authored.value, change.after);
  const attempt = async (work: () => Promise<string | undefined>) =>
    setReason(editor.obstruction.value ?? (await work()));
  return (
    <div class="source">
      <div class="row spread">
        <strong>{files.map(({ name }) => name).join(", ")}</strong>
        {change?.replaced && (
          <Button label="Take out what it brought" icon="delete" onClick={() => removeSource(dashboard, source)} />
        )}
        {!change && <Button label="Forget it" icon="close" onClick={() => (view.refused.value = undefined)} />}
      </div>
      {notes.length > 0 && <p class="report muted">{notes.map(short).join("\n")}</p>}
      <Warnings warnings={warnings.map(({ code, message }) => ({ code, message: short(message) }))} />
      {[...choices].map(([file, offered]) => {
        const own = options.get(file) ?? {};
        const props = {
          choices: offered,
          options: own,
          set: (changes: ReadOptions) => setOptions(new Map(options).set(file, { ...own, ...changes })),
        };
        const names = (Object.keys(VALUES) as (keyof typeof VALUES)[]).filter((name) => name in offered);
        return (
          <div key={file} class="options">
            {choices.size > 1 && <h3>{file}</h3>}
            {offered.layers && <Layers {...props} />}
            <div class="fields">
              {names.map((name) => (
                <Option key={name} name={name} {...props} />
              ))}
            </div>
          </div>
        );
      })}
      <Reason text={reason} />
      <div class="row wrap">
        {choices.size > 0 && (
          <Button
            label="Read again"
            look="primary"
            once
            disabled={options === source.options || hasNoLayer}
            onClick={() => attempt(() => readAgain(dashboard, source, options))}
          />
        )}
        {tookAFloor && isLatest && (
          <Button
            label="Keep the old floor too"
            look="outlined"
            once
            onClick={() => attempt(() => addInstead(dashboard, source))}
          />
        )}
      </div>
    </div>
  );
}
