import { Dialog } from "./controls/dialog.tsx";
import { BINDINGS } from "./keys.ts";

const GESTURES = {
  Pan: "drag empty space",
  Zoom: "wheel, or pinch",
  "Add a waypoint": "double-click",
  "Insert a waypoint": "drag the path",
  "Visit a station": "double-click it",
  "Explain a span": "click it",
  "Reshape an obstacle": "select it, drag a corner",
  More: "right click, or long press",
  "Open a file": "drop it on the page",
};

const ARROWS: Record<string, string> = { Left: "←", Right: "→", Up: "↑", Down: "↓" };

const spelt = (chord: string): string =>
  chord
    .replace(/Left|Right|Up|Down/, (name) => ARROWS[name])
    .replace("Ctrl", /Mac/.test(navigator.userAgent) ? "⌘" : "Ctrl");

export const KeysDialog = () => (
  <Dialog title="Keys and gestures">
    <div class="keys">
      {Object.entries(BINDINGS).map(([group, bindings]) => (
        <section key={group}>
          <h3>{group}</h3>
          {bindings.map(({ does, chords }) => (
            <p key={does}>
              {does}
              <span>
                {chords.map((chord) => (
                  <kbd key={chord}>{spelt(chord)}</kbd>
                ))}
              </span>
            </p>
          ))}
        </section>
      ))}
      <section>
        <h3>Pointer</h3>
        {Object.entries(GESTURES).map(([does, how]) => (
          <p key={does}>
            {does}
            <span class="muted">{how}</span>
          </p>
        ))}
      </section>
    </div>
  </Dialog>
);
