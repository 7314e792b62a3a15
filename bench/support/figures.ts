// Taking figures, and printing them as Markdown.

export function timed<Result>(work: () => Result): { result: Result; ms: number } {
  const start = performance.now();
  const result = work();
  return { result, ms: performance.now() - start };
}

/** NaN where there are no values. */
export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))] ?? NaN;
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

export const geometricMean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));

const WARM_PASSES = 5;

/** For each item, the median time of five passes over all of them. The caller makes the pass that warms up. */
export function warmTimes<Item>(items: readonly Item[], work: (item: Item) => unknown): number[] {
  const passes = Array.from({ length: WARM_PASSES }, () => items.map((item) => timed(() => work(item)).ms));
  return items.map((_, i) => median(passes.map((pass) => pass[i])));
}

/** Three significant digits. */
export function figure(value: number): string {
  if (Number.isNaN(value)) return "–";
  return Math.abs(value) >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);
}

export const spread = (times: readonly number[]): string =>
  times.length > 0 ? `${figure(median(times))} / ${figure(quantile(times, 0.99))}` : "–";

export type Row = Record<string, string | number>;

/** The first row's keys are the headings. */
export function printTable(rows: readonly Row[]): void {
  const headings = Object.keys(rows[0]);
  const cell = (value: string | number) => (typeof value === "number" ? figure(value) : value);
  const lines = [headings, headings.map(() => "---"), ...rows.map((row) => headings.map((key) => cell(row[key])))];
  console.log(`${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}

export const againstTarget = (name: string, measured: number, most: number): Row => ({
  Figure: name,
  Measured: measured,
  "Target, at most": String(most),
  Met: measured <= most ? "yes" : "no",
});
