// How the site has run: the waits and the errands over time, and the places where robots wait longest.
import { useEffect } from "preact/hooks";
import type { Point } from "../../../src/geometry/point.ts";
import { counted, duration, stopwatch, trimmed } from "../../model/words.ts";
import { NEAR, namedPlaces } from "../../state/tally.ts";
import { useGlance } from "../glance.ts";
import { useDashboard } from "../page.ts";

const PLACES_LISTED = 4;
/** A short run fills only a part of the chart, so that its bars are not blocks. */
const FEWEST_BARS = 24;

interface BarsProps {
  readonly name: string;
  readonly total: string;
  readonly values: readonly number[];
  readonly period: number;
  words(value: number): string;
}

function Bars({ name, total, values, period, words }: BarsProps) {
  const { playback } = useDashboard();
  const [most, count] = [Math.max(1, ...values), Math.max(FEWEST_BARS, values.length)];
  return (
    <figure class={name.toLowerCase()}>
      <figcaption>
        <span>{name}</span>
        <output aria-label={name} aria-live="off">
          {total}
        </output>
      </figcaption>
      <div class="chart bars">
        <span class="most">{words(most)}</span>
        <div class="columns">
          {values.map((value, i) => (
            <button
              key={i}
              type="button"
              tabIndex={-1}
              style={{ width: `${100 / count}%`, "--height": `${(100 * value) / most}%` }}
              title={`${stopwatch(i * period)}: ${words(value)}`}
              onClick={() => playback.seek(playback.run.value.began + i * period)}
            />
          ))}
        </div>
        <span>0:00</span>
        <span>{stopwatch(count * period)}</span>
      </div>
    </figure>
  );
}

export function FleetCharts() {
  const dashboard = useDashboard();
  const { playback, viewModel, view } = dashboard;
  const run = playback.run.value;
  useGlance(run.range);
  const { periods, period } = run.tally;
  const places = namedPlaces(run.tally.places, viewModel.scene.peek().scenario)
    .filter(({ waited }) => waited >= 1)
    .slice(0, PLACES_LISTED);
  const sum = (key: "waited" | "errands") => periods.reduce((all, one) => all + one[key], 0);
  const light = (lit: readonly Point[]) => () => (view.slowPlaces.value = lit);
  useEffect(() => light([]), []);
  return (
    <section class="plots" aria-label="The fleet's charts">
      <Bars
        name="Waits"
        total={`${duration(sum("waited"))} in all`}
        values={periods.map(({ waited }) => waited / period)}
        period={period}
        words={(robots) => `${trimmed(robots, 1)} waiting`}
      />
      <Bars
        name="Errands"
        total={`${sum("errands")} done`}
        values={periods.map(({ errands }) => errands)}
        period={period}
        words={(count) => `${counted(count, "errand")} in ${duration(period)}`}
      />
      <figure>
        <figcaption>
          <span>Slowest places</span>
        </figcaption>
        <div class="chart places" onPointerEnter={light(places.map(({ at }) => at))} onPointerLeave={light([])}>
          {places.length === 0 && <p class="muted">None has held a robot up for long.</p>}
          {places.map(({ at, name, waited }) => (
            <button
              key={String(at)}
              type="button"
              style={{ "--share": `${(100 * waited) / places[0].waited}%` }}
              onClick={() => {
                view.slowPlaces.value = [at];
                dashboard.zoomTo(at, 4 * NEAR);
              }}
            >
              <span class="name">{name}</span>
              {duration(waited)}
            </button>
          ))}
        </div>
      </figure>
    </section>
  );
}
