import { useEffect, useRef, useState } from "preact/hooks";
import { EMPTY_SCENARIO, type Scenario } from "../../src/model/scenario.ts";
import { drawThumbnail } from "../draw/thumbnail.ts";
import { EXAMPLES, loadExample, openExample } from "../files/examples.ts";
import { reasonOf } from "../files/fetched.ts";
import { chooseFiles, stemOf } from "../files/open.ts";
import { openScenario } from "../state/commands.ts";
import { Button } from "./controls/button.tsx";
import { Dialog } from "./controls/dialog.tsx";
import { useDashboard, usePage } from "./page.ts";

function Example({ name }: { name: string }) {
  const { dashboard, colours } = usePage();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [scenario, setScenario] = useState<Scenario>();
  const [problem, setProblem] = useState<string>();
  const offline = dashboard.session.outage.value !== undefined;
  useEffect(() => {
    setProblem(offline && !scenario ? "There is no connection." : undefined);
    if (!offline && !scenario) loadExample(dashboard, name).then(setScenario, (error) => setProblem(reasonOf(error)));
  }, [name, offline]);
  useEffect(() => {
    if (scenario && canvas.current) drawThumbnail(canvas.current, scenario, colours.value);
  }, [scenario, colours.value]);
  return (
    <button type="button" class="example" title={scenario?.description} onClick={() => openExample(dashboard, name)}>
      <canvas ref={canvas} />
      <strong>{scenario?.name ?? stemOf(name)}</strong>
      <span class="muted">{problem ?? scenario?.description}</span>
    </button>
  );
}

export function ExamplesDialog() {
  const dashboard = useDashboard();
  return (
    <Dialog title="Choose a scenario">
      <div class="examples">
        {EXAMPLES.map((name) => (
          <Example key={name} name={name} />
        ))}
      </div>
      <div class="row wrap">
        <Button
          label="Start empty"
          icon="plus"
          worded
          look="outlined"
          onClick={() => openScenario(dashboard, EMPTY_SCENARIO)}
        />
        <Button label="Open a file" icon="open" worded look="outlined" onClick={() => chooseFiles(dashboard)} />
        <span class="muted">or drop a scenario, a map or waypoints on the page.</span>
      </div>
    </Dialog>
  );
}
