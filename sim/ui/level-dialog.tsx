import { useState } from "preact/hooks";
import { openFiles } from "../files/open.ts";
import { capitalised } from "../model/words.ts";
import type { Drawing } from "../state/view-state.ts";
import { Button } from "./controls/button.tsx";
import { Dialog } from "./controls/dialog.tsx";
import { useDashboard } from "./page.ts";

/** For a site's file that holds several levels, or the lanes of several fleets. */
export function LevelDialog({ drawing: { files, options, report } }: { drawing: Drawing }) {
  const dashboard = useDashboard();
  const [chosen, setChosen] = useState(options);
  return (
    <Dialog title="Level and fleet">
      <p class="report muted">{report}</p>
      <div class="fields">
        {(["level", "fleet"] as const).map((key) => (
          <div key={key} class="field">
            <label for={key}>{capitalised(key)}</label>
            <span class="entry">
              <input
                id={key}
                type="text"
                value={chosen[key] ?? ""}
                onInput={({ currentTarget }) => setChosen({ ...chosen, [key]: currentTarget.value || undefined })}
              />
            </span>
          </div>
        ))}
      </div>
      <div class="row">
        <Button label="Read again" look="primary" onClick={() => openFiles(dashboard, files, chosen)} />
      </div>
    </Dialog>
  );
}
