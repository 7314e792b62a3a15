// The flags of `plan` that write the plan in another format.
import { isSameFile, saveFile } from "../files/save.ts";
import { formatOfName, OUTPUT_FORMATS, type OutputFormat, writePlan } from "../formats/write.ts";
import { invalidInput, limitExceeded } from "../model/limits.ts";
import { type Failure, isFailure, type PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { quote, suggestion } from "../model/suggest.ts";
import { printable, type Terminal } from "./command.ts";

export interface ExportFlags {
  readonly json?: boolean;
  readonly dt?: number;
  readonly output?: readonly string[];
  readonly format?: string;
  readonly set?: Record<string, string>;
}

export interface Exporter {
  /** Gives a failure only where the fault is not the plan's own. */
  write(result: PlanResult, scenario: Scenario): Promise<Failure | undefined>;
}

/** Checks the flags before any planning, so that a slip costs no wait. */
export async function prepareExport(
  flags: ExportFlags,
  inputs: readonly string[],
  terminal: Terminal,
): Promise<Exporter | Failure> {
  const exporters: Exporter[] = [];
  for (const output of flags.output ?? [undefined]) {
    const exporter = await exporterTo(output, flags, inputs, terminal);
    if (isFailure(exporter)) return exporter;
    exporters.push(exporter);
  }
  return {
    async write(result, scenario) {
      const faults: (Failure | undefined)[] = [];
      for (const exporter of exporters) faults.push(await exporter.write(result, scenario));
      return faults.find(Boolean);
    },
  };
}

/** With no `output`, the plan is printed. */
async function exporterTo(
  output: string | undefined,
  flags: ExportFlags,
  inputs: readonly string[],
  terminal: Terminal,
): Promise<Exporter | Failure> {
  const { json, set: fields } = flags;
  const format = chooseFormat(flags.format, output);
  if (typeof format !== "string") return format;
  if (output === undefined && json) return invalidInput("--json and --format would both print. Add -o, or drop one.");
  for (const input of inputs) {
    if (output && (await isSameFile(input, output)))
      return invalidInput(`-o would overwrite the input ${input}. Choose another name.`);
  }
  return {
    async write(result, scenario) {
      const text = await writePlan(format, result, scenario, { fields }).catch(tooLong);
      if (typeof text === "string") {
        if (output !== undefined) return saveFile(output, text);
        terminal.stdout.write(text);
        return undefined;
      }
      if (output !== undefined)
        terminal.stderr.write(printable(`${output} was not written; an older file stays as it was.\n`));
      return isFailure(result) ? undefined : text;
    },
  };
}

/** The longest trajectories outgrow the longest string. */
function tooLong(error: unknown): Failure {
  if (!(error instanceof RangeError && error.message.includes("string length"))) throw error;
  return limitExceeded("The file would be over the limit of 512 MB. Use a larger --dt, or print it with --json.");
}

function chooseFormat(format: string | undefined, output: string | undefined): OutputFormat | Failure {
  const names = Object.keys(OUTPUT_FORMATS) as OutputFormat[];
  if (format !== undefined) {
    const known = names.find((name) => name === format.toLowerCase());
    return known ?? invalidInput(`There is no format ${quote(format)}. ${suggestion(format, names, "formats")}`);
  }
  if (output === undefined) return invalidInput("--set needs -o or --format.");
  const endings = names.flatMap((name) => OUTPUT_FORMATS[name].endings).join(", ");
  return (
    formatOfName(output) ?? invalidInput(`The ending of ${output} names no format. Use one of ${endings}, or --format.`)
  );
}
