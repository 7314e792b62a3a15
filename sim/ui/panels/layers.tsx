import { LAYERS, type Layer } from "../../model/layers.ts";
import { useDashboard } from "../page.ts";

/** Each layer's entry in the legend. The style sheet gives it the layer's colours. */
const SWATCHES: Record<Layer, string> = {
  grid: "M1 5h26M1 11h26M7 1v14M14 1v14M21 1v14",
  map: "M2 2h8v4h8v4h8v4H14v-4H6V6H2z",
  zones: "M2 2h24v12H2z",
  lanes: "M2 8h24M12 4l5 4-5 4",
  stations: "M14 1l7 7-7 7-7-7z",
  obstacles: "M3 3h22v10H3z",
  sensed: "M4 13V4h12l8 6",
  forecasts: "M7 4a4 4 0 1 0 .01 0M14 8h12M22 5l4 3-4 3",
  released: "M5 8h18",
  band: "M6 5h16v6H6z",
  cover: "M2 2h24v12H2z",
  swept: "M6 8h16",
  method: "M2 14L14 2l12 12z",
  path: "M2 8h11M18 8h1M24 8h2",
  waypoints: "M14 2a6 6 0 1 0 .01 0",
  body: "M8 2l13 6-13 6 3-6z",
  trail: "M2 12C10 12 14 4 26 4",
  gap: "M4 8h20M4 5v6M24 5v6",
};

export function Layers() {
  const { preferences } = useDashboard();
  return (
    <ul class="list">
      {(Object.keys(LAYERS) as Layer[]).toReversed().map((layer) => (
        <li key={layer}>
          <label class="layer">
            <input type="checkbox" checked={preferences.shows(layer)} onChange={() => preferences.show(layer)} />
            <svg class={`swatch-${layer}`} viewBox="0 0 28 16" aria-hidden="true">
              <path d={SWATCHES[layer]} />
            </svg>
            {LAYERS[layer]}
          </label>
        </li>
      ))}
    </ul>
  );
}
