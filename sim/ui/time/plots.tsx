import { computed, effect, untracked } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { QUANTITIES, type Quantity } from "../../model/quantities.ts";
import { type Axis, type Station, stationAt } from "../../model/track.ts";
import { Select } from "../controls/choices.tsx";
import { type Page, useDashboard, usePage } from "../page.ts";
import { createChart, type Series } from "./chart.ts";

const AXES: readonly Axis[] = ["distance", "time"];

function seriesOf({ dashboard: { stage, preferences } }: Page, quantity: Quantity): Series {
  const [track, axis] = [stage.track.value, preferences.axis.value];
  return {
    along: track.map((station) => station[axis]),
    values: track.map(quantity.valueAt),
    limits: quantity.limits(stage.robot.value, stage.zones.value, track),
    ticks: stage.plan.value?.waypoints.map((mark) => mark[axis]) ?? [],
    unit: axis === "time" ? "s" : "m",
  };
}

/** Keeps a chart in step with the plan, the playhead and the cursor. Returns the function that removes it. */
function mountChart(holder: HTMLElement, page: Page, quantity: Quantity): () => void {
  const { stage, view, preferences, playback } = page.dashboard;
  const series = computed(() => seriesOf(page, quantity));
  const chart = createChart(holder, page.colours.value, () => series.peek());
  const shareOf = (station: Station) => station[preferences.axis.value] / (series.value.along.at(-1) || 1);

  function needle(className: string, station: () => Station | undefined): () => void {
    const line = chart.over.appendChild(Object.assign(document.createElement("div"), { className }));
    return effect(() => {
      const at = station();
      line.hidden = !at;
      if (at) line.style.left = `${shareOf(at) * 100}%`;
    });
  }

  chart.over.onpointermove = chart.over.onpointerdown = ({ clientX, buttons }) => {
    const along = chart.posToVal(clientX - chart.over.getBoundingClientRect().left, "x");
    const station = stationAt(stage.track.value, preferences.axis.value, along);
    view.cursor.value = station && { within: "plan", time: station.time };
    if (station && buttons === 1 && playback.mode.value === "preview") playback.seek(station.time);
  };
  chart.over.onpointerleave = () => (view.cursor.value = undefined);
  const sizes = new ResizeObserver(() => chart.setSize({ width: holder.clientWidth, height: holder.clientHeight }));
  sizes.observe(holder);
  const stops = [
    effect(() => {
      const { along, values } = series.value;
      untracked(() => chart.setData([along, values]));
    }),
    needle("needle playhead", () => stage.station.value),
    needle("needle", () => stage.cursorStation.value),
  ];
  return () => {
    for (const stop of stops) stop();
    sizes.disconnect();
    chart.destroy();
  };
}

function Reading({ quantity }: { quantity: Quantity }) {
  const { stage } = useDashboard();
  const station = stage.cursorStation.value ?? stage.station.value;
  const value = station && quantity.valueAt(station);
  return (
    <output aria-label={quantity.name} aria-live="off">
      {typeof value === "number" && `${value.toFixed(2).replace(/^-(0\.00)$/, "$1")} ${quantity.unit}`}
    </output>
  );
}

function Chart({ quantity }: { quantity: Quantity }) {
  const page = usePage();
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => (holder.current ? mountChart(holder.current, page, quantity) : undefined),
    [page.colours.value],
  );
  return <div ref={holder} class="chart" />;
}

export function Plots() {
  const { stage, preferences, session } = useDashboard();
  const track = stage.track.value;
  const stale = stage.stale.value || session.outage.value;
  return (
    <section class={stale ? "plots stale" : "plots"} aria-label="Plots">
      {QUANTITIES.map((quantity, index) => (
        <figure key={quantity.name}>
          <figcaption>
            <span>{quantity.name}</span>
            <Reading quantity={quantity} />
            {index === QUANTITIES.length - 1 && (
              <Select
                label="Axis"
                unlabelled
                value={preferences.axis.value}
                options={AXES}
                text={(axis) => `by ${axis}`}
                onChange={(axis) => (preferences.axis.value = axis)}
              />
            )}
          </figcaption>
          {track.length > 1 && quantity.valueAt(track[0]) !== null ? (
            <Chart quantity={quantity} />
          ) : (
            <p class="chart empty muted">{track.length > 1 ? "Nothing to hit" : "No path to plot"}</p>
          )}
        </figure>
      ))}
    </section>
  );
}
