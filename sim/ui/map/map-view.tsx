import { useComputed } from "@preact/signals";
import { gridStep } from "../../draw/world.ts";
import { hasRealRobot } from "../../model/scene.ts";
import { trimmed } from "../../model/words.ts";
import { Button } from "../controls/button.tsx";
import { Popup } from "../controls/popup.tsx";
import { ZOOM_STEP, zoomBy } from "../keys.ts";
import { useDashboard, usePage } from "../page.ts";
import { TOOL_NAMES, TOOLS } from "../tools.ts";
import { Banners } from "./banners.tsx";
import { MapCanvas } from "./canvas.tsx";

function Toolbar() {
  const { dashboard, gestures } = usePage();
  const { view, editor, session } = dashboard;
  const blocked = editor.obstruction.value !== undefined;
  const drawing = useComputed(() => view.sketch.value !== undefined).value;
  const unlocked = useComputed(() => editor.unlocked.value && hasRealRobot(session.scene.value)).value;
  return (
    <div class="floating tools" role="toolbar" aria-label="Tools">
      {TOOL_NAMES.map((tool) => (
        <Button
          key={tool}
          label={TOOLS[tool].name}
          icon={tool}
          shortcut={TOOLS[tool].key}
          pressed={view.tool.value === tool}
          disabled={blocked && tool !== "select"}
          onClick={() => gestures.useTool(tool)}
        />
      ))}
      <hr />
      <Button
        label="Undo"
        icon="undo"
        shortcut="Ctrl+Z"
        disabled={blocked || (editor.undoSteps.value.length === 0 && !drawing)}
        onClick={() => gestures.undo()}
      />
      <Button
        label="Redo"
        icon="redo"
        shortcut="Ctrl+Y"
        disabled={blocked || editor.redoSteps.value.length === 0}
        onClick={() => editor.redo()}
      />
      {unlocked && <Button label="Lock editing" icon="unlock" onClick={() => (editor.unlocked.value = false)} />}
    </div>
  );
}

function ZoomButtons() {
  const page = usePage();
  const { following } = page.dashboard.view;
  return (
    <div class="floating zoom">
      {following.value && (
        <Button label="Stop following" icon="follow" pressed onClick={() => (following.value = false)} />
      )}
      <Button label="Zoom out" icon="minus" shortcut="-" onClick={() => zoomBy(page, 1 / ZOOM_STEP)} />
      <Button label="Zoom in" icon="plus" shortcut="+" onClick={() => zoomBy(page, ZOOM_STEP)} />
      <Button label="Fit the view" icon="fit" shortcut="Shift+1" onClick={() => page.dashboard.fit()} />
    </div>
  );
}

function Ruler() {
  const { view } = useDashboard();
  const scale = useComputed(() => view.camera.value.scale).value;
  const step = gridStep(scale);
  const at = view.pointer.value?.map((value) => value.toFixed(scale > 300 ? 3 : 2));
  return (
    <div class="ruler">
      <span class="bar" style={{ width: `${step * scale}px` }}>
        {step >= 1000 ? `${step / 1000} km` : `${trimmed(step, 6)} m`}
      </span>
      {at && <output aria-label="Pointer" aria-live="off">{`x ${at[0]}  y ${at[1]}`}</output>}
    </div>
  );
}

function ContextMenu() {
  const { menu } = useDashboard().view;
  if (!menu.value) return null;
  const { left = 0, top = 0 } = document.querySelector("main canvas")?.getBoundingClientRect() ?? {};
  const [x, y] = menu.value.pixel;
  // Set off a little, so that the finger that lifts after a long press does not pick an entry.
  return (
    <Popup menu={{ ...menu.value, pixel: [left + x + 6, top + y + 16] }} onClose={() => (menu.value = undefined)} />
  );
}

export const MapView = () => (
  <main>
    <MapCanvas />
    <Toolbar />
    <Banners />
    <Ruler />
    <ZoomButtons />
    <ContextMenu />
  </main>
);
