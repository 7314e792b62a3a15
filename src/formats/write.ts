// A plan in, a file's text out.
import type { Failure, PlanResult } from "../scenario/plan.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { orFailure } from "./refusal.ts";

export const OUTPUT_FORMATS = {
  json: { title: "Fairway plan", endings: [".json"], mediaType: "application/json" },
  svg: { title: "Picture", endings: [".svg"], mediaType: "image/svg+xml" },
} as const;

export type OutputFormat = keyof typeof OUTPUT_FORMATS;

export interface WriteOptions {
  /** Settings of the format, such as an order's `serialNumber`. */
  readonly fields?: Readonly<Record<string, string>>;
}

/** The format that a file's ending asks for. The longest ending wins, so "a.ros.json" is not plain JSON. */
export function formatOfName(name: string): OutputFormat | undefined {
  const formats = Object.keys(OUTPUT_FORMATS) as OutputFormat[];
  return formats.findLast((format) =>
    OUTPUT_FORMATS[format].endings.some((ending) => name.toLowerCase().endsWith(ending)),
  );
}

/** `json` and `svg` can show a failure. The formats that a robot drives give it back instead. */
export function writePlan(
  format: OutputFormat,
  result: PlanResult,
  scenario: Scenario,
  _options: WriteOptions = {},
): Promise<string | Failure> {
  return orFailure(async () => {
    if (format === "json") return `${JSON.stringify(result)}\n`;
    return (await import("./writers/svg.ts")).writeSvg(result, scenario);
  });
}
