import { chooseFiles } from "../files/open.ts";
import { saveScenario } from "../files/save.ts";
import { holding } from "../model/camera.ts";
import { turnSelected } from "../state/commands.ts";
import type { Page } from "./page.ts";
import { TOOL_NAMES, TOOLS } from "./tools.ts";

interface Binding {
  readonly does: string;
  /** As `chordOf` spells them. Ctrl stands for Cmd too. */
  readonly chords: readonly string[];
  /** `choice` says which of the chords was pressed. */
  run(page: Page, choice: number, target: Element): unknown;
  readonly whileTyping?: boolean;
}

const TURN_STEP = Math.PI / 12;
/** In seconds. */
const TIME_STEP = 0.1;
const PAN_STEPS = [
  [80, 0],
  [-80, 0],
  [0, 80],
  [0, -80],
] as const;
export const ZOOM_STEP = 1.5;

export function zoomBy({ dashboard, gestures }: Page, factor: number): void {
  const { width, height } = dashboard.view.camera.value;
  gestures.zoom([width / 2, height / 2], factor);
}

function pan({ dashboard }: Page, choice: number): void {
  const camera = dashboard.view.camera.value;
  const [right, down] = PAN_STEPS[choice];
  dashboard.view.camera.value = holding(camera, camera.centre, [camera.width / 2 + right, camera.height / 2 + down]);
}

export const BINDINGS: Record<string, readonly Binding[]> = {
  Tools: TOOL_NAMES.map((tool) => ({
    does: TOOLS[tool].name,
    chords: [TOOLS[tool].key],
    run: ({ gestures }) => gestures.useTool(tool),
  })),
  Editing: [
    { does: "Undo", chords: ["Ctrl+Z"], run: ({ gestures }) => gestures.undo() },
    { does: "Redo", chords: ["Ctrl+Shift+Z", "Ctrl+Y"], run: ({ dashboard }) => dashboard.editor.redo() },
    {
      does: "Delete, or take back a corner",
      chords: ["Delete", "Backspace"],
      run: ({ gestures }, _, target) => gestures.erase(target.matches("main canvas")),
    },
    {
      does: "Turn the waypoint or station",
      chords: ["Q", "E"],
      run: ({ dashboard }, right) => turnSelected(dashboard, right ? -TURN_STEP : TURN_STEP),
    },
    { does: "End a wall, lane or polygon", chords: ["Enter"], run: ({ gestures }) => gestures.sketcher.finish() },
    { does: "Cancel", chords: ["Escape"], run: ({ gestures }) => gestures.escape() },
    { does: "Open", chords: ["Ctrl+O"], run: ({ dashboard }) => chooseFiles(dashboard), whileTyping: true },
    { does: "Save", chords: ["Ctrl+S"], run: ({ dashboard }) => saveScenario(dashboard), whileTyping: true },
  ],
  Viewing: [
    { does: "Fit the view", chords: ["Shift+1"], run: ({ dashboard }) => dashboard.fit() },
    { does: "Zoom", chords: ["+", "-"], run: (page, out) => zoomBy(page, out ? 1 / ZOOM_STEP : ZOOM_STEP) },
    { does: "Pan", chords: ["Shift+Left", "Shift+Right", "Shift+Up", "Shift+Down"], run: pan },
    { does: "Show the method", chords: ["M"], run: ({ dashboard }) => dashboard.preferences.show("method") },
    { does: "Play or pause", chords: ["Space"], run: ({ dashboard }) => dashboard.playback.toggle() },
    {
      does: "Step 0.1 s",
      chords: ["Left", "Right"],
      run: ({ dashboard }, on) => dashboard.playback.step(on ? TIME_STEP : -TIME_STEP),
    },
    { does: "List the keys", chords: ["?"], run: ({ dashboard }) => (dashboard.view.dialog.value = "keys") },
  ],
};

function chordOf({ key, code, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const control = ctrlKey || metaKey ? "Ctrl+" : "";
  if (code === "Digit1" && shiftKey) return `${control}Shift+1`;
  // A sign is the same key whether or not the keyboard needs Shift for it.
  if (/^[^a-z ]$/i.test(key)) return control + (key === "=" ? "+" : key);
  const name = key === " " ? "Space" : key.length === 1 ? key.toUpperCase() : key.replace("Arrow", "");
  return `${control}${shiftKey ? "Shift+" : ""}${name}`;
}

/** Whether a key belongs to the control that has the focus. */
function keeps(target: Element, chord: string): boolean {
  const isLetter = /^[A-Z]$/.test(chord);
  // A field with nothing typed in it has nothing of its own to undo, and one that nobody chose lets the tools' keys by.
  if (target.matches("input[data-clean]") && /^Ctrl\+(Shift\+)?[ZY]$/.test(chord)) return false;
  if (target.matches("input[data-offered]") && isLetter) return false;
  if (target.closest("input[type=text], dialog")) return true;
  return target.matches("select") && !isLetter && !chord.startsWith("Ctrl");
}

export function handleKey(page: Page, event: KeyboardEvent): void {
  if (event.altKey || event.defaultPrevented || !(event.target instanceof Element)) return;
  const chord = chordOf(event);
  const binding = Object.values(BINDINGS)
    .flat()
    .find(({ chords }) => chords.includes(chord));
  const typing = keeps(event.target, chord);
  const pressing = ["Space", "Enter"].includes(chord) && event.target.closest("button, summary, input[type=checkbox]");
  if (!binding || pressing || (typing && !binding.whileTyping)) return;
  event.preventDefault();
  // Leaving a field commits what was typed in it, so that it is saved too.
  if ((typing || event.target.matches("[data-offered]")) && event.target instanceof HTMLElement) event.target.blur();
  binding.run(page, binding.chords.indexOf(chord), event.target);
}
