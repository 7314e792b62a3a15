import uPlot from "uplot";
import { FONT_FAMILY, faded, type Palette } from "../../draw/palette.ts";
import { trimmed } from "../../model/words.ts";

export interface Series {
  readonly along: number[];
  readonly values: (number | null)[];
  readonly limits: readonly number[];
  /** Where the waypoints are met. */
  readonly ticks: readonly number[];
  readonly unit: string;
}

/** The share of a plot's range that is left free beyond its extremes. */
const HEADROOM = 0.08;

function rangeOf(least: number | null, most: number | null, limits: readonly number[]): uPlot.Range.MinMax {
  const [low, high] = [Math.min(0, least ?? 0, ...limits), Math.max(0, most ?? 0, ...limits)];
  if (high - low < 1e-6) return [-1, 1];
  return [low < 0 ? low - (high - low) * HEADROOM : 0, high + (high - low) * HEADROOM];
}

function drawGuides(plot: uPlot, { limits, ticks }: Series, colours: Palette): void {
  const { ctx: context, bbox } = plot;
  const pixel = uPlot.pxRatio;
  context.save();
  context.fillStyle = colours.text;
  for (const tick of ticks) {
    context.fillRect(plot.valToPos(tick, "x", true) - pixel, bbox.top + bbox.height - 6 * pixel, 2 * pixel, 7 * pixel);
  }
  context.strokeStyle = colours.muted;
  context.lineWidth = pixel;
  context.setLineDash([4 * pixel, 4 * pixel]);
  context.beginPath();
  for (const limit of limits) {
    context.moveTo(bbox.left, plot.valToPos(limit, "y", true));
    context.lineTo(bbox.left + bbox.width, plot.valToPos(limit, "y", true));
  }
  context.stroke();
  context.restore();
}

/** A plot that fills `holder`. It has no cursor of its own, since the page has one for all. */
export function createChart(holder: HTMLElement, colours: Palette, series: () => Series): uPlot {
  const axis = { stroke: colours.muted, font: `10px ${FONT_FAMILY}`, ticks: { show: false }, gap: 4 };
  const options: uPlot.Options = {
    width: holder.clientWidth,
    height: holder.clientHeight,
    padding: [6, 14, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { range: (_, least, most) => rangeOf(least, most, series().limits) } },
    axes: [
      {
        ...axis,
        size: 20,
        space: 56,
        grid: { show: false },
        values: (_, ticks) => ticks.map((tick) => `${trimmed(tick, 3)} ${series().unit}`),
      },
      {
        ...axis,
        size: 34,
        space: 15,
        grid: { stroke: faded(colours.line, 0.7), width: 1 },
        values: (_, ticks) => ticks.map((tick) => trimmed(tick, 3)),
      },
    ],
    series: [{}, { stroke: colours.path, fill: faded(colours.path, 0.1), width: 1.5, points: { show: false } }],
    hooks: { draw: [(plot) => drawGuides(plot, series(), colours)] },
  };
  return new uPlot(options, [series().along, series().values], holder);
}
