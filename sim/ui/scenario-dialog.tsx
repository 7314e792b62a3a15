import type { Changes, Settings } from "../../src/model/message.ts";
import { chooseFiles } from "../files/open.ts";
import { Button } from "./controls/button.tsx";
import { Dialog } from "./controls/dialog.tsx";
import { TextField } from "./controls/text-field.tsx";
import { useDashboard } from "./page.ts";
import { SourceCard } from "./source-card.tsx";

/** "48.137, 11.575", as maps give a place, or with decimal commas and something else between. */
function placeIn(text: string): Settings["origin"] {
  const numbers = text
    .split(/\d[\s;]+[\d+-]|,\s/.test(text) ? /,?[\s;]+/ : ",")
    .map((part) => Number(part.replace(",", ".") || Number.NaN));
  const [lat, lon] = numbers;
  return numbers.length === 2 && Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined;
}

/** The scenario's name and place on the Earth, and the files that it came from. */
export function ScenarioDialog() {
  const dashboard = useDashboard();
  const { editor, view, viewModel } = dashboard;
  const { name = "", origin, description } = viewModel.scenario.value;
  const sources = [...editor.sources.value, ...(view.refused.value ? [view.refused.value] : [])];
  const set = (settings: Changes<Settings>) => editor.attempt({ type: "settings.set", settings });
  function setOrigin(text: string) {
    const place = text ? placeIn(text) : null;
    return place === undefined ? "Type a latitude and a longitude, such as 48.137, 11.575." : set({ origin: place });
  }
  return (
    <Dialog title="Scenario" small>
      {description && <p class="muted">{description}</p>}
      <div class="fields pair">
        <TextField label="Name" value={name} placeholder="Untitled" commit={(text) => set({ name: text || null })} />
        <TextField
          label="Origin: latitude, longitude of (0, 0)"
          value={origin ? `${origin.lat}, ${origin.lon}` : ""}
          placeholder="none"
          commit={setOrigin}
        />
      </div>
      <section class="sources" aria-label="Files">
        <h3>Files</h3>
        {sources.length === 0 && <p class="muted">This page has opened none of this scenario's files.</p>}
        {sources.map((source) => (
          <SourceCard key={source} source={source} />
        ))}
      </section>
      <div class="row wrap">
        <Button label="Add files" icon="plus" worded look="outlined" onClick={() => chooseFiles(dashboard, true)} />
        <Button
          label="Choose another scenario"
          icon="open"
          worded
          look="outlined"
          onClick={() => (view.dialog.value = "examples")}
        />
      </div>
    </Dialog>
  );
}
