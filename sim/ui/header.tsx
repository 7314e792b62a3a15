import { useRef, useState } from "preact/hooks";
import { OUTPUT_FORMATS, type OutputFormat } from "../../src/formats/write.ts";
import { chooseFiles } from "../files/open.ts";
import { exportPlan, saveScenario } from "../files/save.ts";
import logo from "../icon.svg";
import type { Menu } from "../state/view-state.ts";
import { Button } from "./controls/button.tsx";
import { Icon } from "./controls/icon.tsx";
import { Popup } from "./controls/popup.tsx";
import { useDashboard, usePage } from "./page.ts";
import { ModeBadge, Status } from "./status.tsx";

function ExportButton() {
  const dashboard = useDashboard();
  const anchor = useRef<HTMLSpanElement>(null);
  const [menu, setMenu] = useState<Menu>();
  function open(): void {
    const { left = 0, bottom = 0 } = anchor.current?.getBoundingClientRect() ?? {};
    const entries = (Object.keys(OUTPUT_FORMATS) as OutputFormat[]).map((format) => ({
      label: `${OUTPUT_FORMATS[format].title} (${OUTPUT_FORMATS[format].endings[0]})`,
      run: () => exportPlan(dashboard, format),
    }));
    setMenu({ pixel: [left, bottom + 4], entries });
  }
  return (
    <span ref={anchor}>
      <Button label="Export" icon="export" worded onClick={menu ? () => setMenu(undefined) : open} />
      {menu && <Popup menu={menu} opener={anchor.current} onClose={() => setMenu(undefined)} />}
    </span>
  );
}

function ScenarioButton() {
  const { viewModel, view } = useDashboard();
  return (
    <button
      type="button"
      class="button scenario"
      title="Name, origin, files and examples"
      aria-haspopup="dialog"
      onClick={() => (view.dialog.value = "scenario")}
    >
      <span>{viewModel.scenario.value.name ?? "Untitled"}</span>
      <Icon name="down" />
    </button>
  );
}

export function Header() {
  const { dashboard, theme } = usePage();
  const other = theme.value === "dark" ? "light" : "dark";
  return (
    <header>
      <h1>
        <img src={logo} alt="" />
        <span>Fairway</span>
      </h1>
      <ScenarioButton />
      <div class="row files">
        <Button label="Open" icon="open" worded shortcut="Ctrl+O" onClick={() => chooseFiles(dashboard)} />
        <Button label="Save" icon="save" worded shortcut="Ctrl+S" onClick={() => saveScenario(dashboard)} />
        <ExportButton />
      </div>
      <div class="row state">
        <Status />
        <ModeBadge />
      </div>
      <div class="row extras">
        <Button
          label={`Use the ${other} theme`}
          icon={other}
          onClick={() => (dashboard.preferences.theme.value = other)}
        />
        <Button
          label="Keys and gestures"
          icon="keys"
          shortcut="?"
          onClick={() => (dashboard.view.dialog.value = "keys")}
        />
      </div>
    </header>
  );
}
