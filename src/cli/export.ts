// The flags of `plan` that write the plan in another format.
import { isSameFile, saveFile } from "../files/save.ts";
import { formatOfName, OUTPUT_FORMATS, type OutputFormat, writePlan } from "../formats/write.ts";
import { limitExceeded } from "../model/limits.ts";
import { type Failure, isFailure, type PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { quote, suggestion } from "../model/suggest.ts";
import { badInput, orExit, printable, type Terminal } from "./command.ts";

export interface ExportFlags {
  readonly json?: boolean;
  readonly dt?: number;
  readonly output?: readonly string[];
  readonly format?: string;
  readonly set?: Record<string, string>;
}

/** Writes the plan. It gives a failure only where the fault is not the plan's own. */
type Exporter = (result: PlanResult, scenario: Scenario) => Promise<Failure | undefined>;

/** Checks the flags before any planning, so that a slip costs no wait. With no `output`, the plan is printed. */
export async function prepareExport(flags: ExportFlags, inputs: readonly string[], terminal: Terminal) {
  const exporters: Exporter[] = [];
  for (const output of flags.output ?? [undefined]) {
    const format = chooseFormat(flags.format, output);
    if (output === undefined && flags.json)
      throw badInput("--json and --format would both print. Add -o, or drop one.");
    for (const input of inputs) {
      if (output && (await isSameFile(input, output)))
        throw badInput(`-o would overwrite the input ${input}. Choose another name.`);
    }
    exporters.push(async (result, scenario) => {
      const text = await writePlan(format, result, scenario, { fields: flags.set }).catch(tooLong);
      if (typeof text === "string")
        return output === undefined ? void terminal.stdout.write(text) : saveFile(output, text);
      if (output !== undefined)
        terminal.stderr.write(printable(`${output} was not written; an older file stays as it was.\n`));
      return isFailure(result) ? undefined : text;
    });
  }
  return async (result: PlanResult, scenario: Scenario): Promise<void> => {
    const faults: (Failure | undefined)[] = [];
    for (const write of exporters) faults.push(await write(result, scenario));
    orExit(faults.find(Boolean));
  };
}

/** The longest trajectories outgrow the longest string. */
function tooLong(error: unknown): Failure {
  if (!(error instanceof RangeError && error.message.includes("string length"))) throw error;
  return limitExceeded("The file would be over the limit of 512 MB. Use a larger --dt, or print it with --json.");
}

function chooseFormat(format: string | undefined, output: string | undefined): OutputFormat {
  const names = Object.keys(OUTPUT_FORMATS) as OutputFormat[];
  const known =
    format === undefined ? output && formatOfName(output) : names.find((name) => name === format.toLowerCase());
  if (known) return known;
  if (format !== undefined)
    throw badInput(`There is no format ${quote(format)}. ${suggestion(format, names, "formats")}`);
  if (output === undefined) throw badInput("--set needs -o or --format.");
  const endings = names.flatMap((name) => OUTPUT_FORMATS[name].endings).join(", ");
  throw badInput(`The ending of ${output} names no format. Use one of ${endings}, or --format.`);
}
