import { computed, effect, untracked } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Axis, type PlanSample, sampleAt } from "../../model/plan-samples.ts";
import { QUANTITIES, type Quantity } from "../../model/quantities.ts";
import { ownMarksOf } from "../../model/scene.ts";
import { reading } from "../../model/words.ts";
import { Select } from "../controls/choices.tsx";
import { type Page, useDashboard, usePage } from "../page.ts";
import { createChart, type Series } from "./chart.ts";

const AXES: readonly Axis[] = ["distance", "time"];

function seriesOf({ dashboard: { viewModel, preferences } }: Page, quantity: Quantity): Series {
  const [samples, axis] = [viewModel.samples.value, preferences.axis.value];
  return {
    along: samples.map((sample) => sample[axis]),
    values: samples.map(quantity.valueAt),
    limits: quantity.limits(viewModel.robot.value, viewModel.zones.value, samples),
    ticks: ownMarksOf(viewModel.plan.value).map((mark) => mark[axis]),
    unit: axis === "time" ? "s" : "m",
  };
}

/** Keeps a chart in step with the plan, the playhead and the cursor. Returns the function that removes it. */
function mountChart(holder: HTMLElement, page: Page, quantity: Quantity): () => void {
  const { viewModel, view, preferences, playback } = page.dashboard;
  const series = computed(() => seriesOf(page, quantity));
  const chart = createChart(holder, page.colours.value, () => series.peek());
  const shareOf = (sample: PlanSample) => sample[preferences.axis.value] / (series.value.along.at(-1) || 1);

  function needle(className: string, sample: () => PlanSample | undefined): () => void {
    const line = chart.over.appendChild(Object.assign(document.createElement("div"), { className }));
    return effect(() => {
      const at = sample();
      line.hidden = !at;
      if (at) line.style.left = `${shareOf(at) * 100}%`;
    });
  }

  chart.over.onpointermove = chart.over.onpointerdown = ({ clientX, buttons }) => {
    const along = chart.posToVal(clientX - chart.over.getBoundingClientRect().left, "x");
    const sample = sampleAt(viewModel.samples.value, preferences.axis.value, along);
    view.cursor.value = sample && { within: "plan", time: sample.time };
    if (sample && buttons === 1 && playback.mode.value === "preview") playback.seek(sample.time);
  };
  chart.over.onpointerleave = () => (view.cursor.value = undefined);
  const sizes = new ResizeObserver(() => chart.setSize({ width: holder.clientWidth, height: holder.clientHeight }));
  sizes.observe(holder);
  const stops = [
    effect(() => {
      const { along, values } = series.value;
      untracked(() => chart.setData([along, values]));
    }),
    needle("needle playhead", () => viewModel.sample.value),
    needle("needle", () => viewModel.cursorSample.value),
  ];
  return () => {
    for (const stop of stops) stop();
    sizes.disconnect();
    chart.destroy();
  };
}

function Reading({ quantity }: { quantity: Quantity }) {
  const { viewModel } = useDashboard();
  const sample = viewModel.cursorSample.value ?? viewModel.sample.value;
  const value = sample && quantity.valueAt(sample);
  const isPlanned = viewModel.driving.value && typeof value === "number";
  const reported =
    quantity.name === "Speed" && !viewModel.cursorSample.value ? viewModel.reportedSpeed.value : undefined;
  return (
    <output aria-label={quantity.name} aria-live="off">
      {reported !== undefined && `${reading(reported, quantity.unit)} `}
      {typeof value === "number" && (
        <span class={isPlanned ? "planned" : undefined}>
          {isPlanned && "planned "}
          {reading(value, quantity.unit)}
        </span>
      )}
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
  const { viewModel, preferences } = useDashboard();
  const samples = viewModel.samples.value;
  const stale = viewModel.stale.value || viewModel.outOfDate.value;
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
          {samples.length > 1 && quantity.valueAt(samples[0]) !== null ? (
            <Chart quantity={quantity} />
          ) : (
            <p class="chart empty muted">{samples.length > 1 ? "Nothing to hit" : "No path to plot"}</p>
          )}
        </figure>
      ))}
    </section>
  );
}
