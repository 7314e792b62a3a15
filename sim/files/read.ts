// Loaded on use: the readers and the schema are larger than the rest of the page.
import { type ReadOptions, readInto, type SourceFile } from "../../src/formats/read.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { type Failure, isFailure, type Warning } from "../../src/model/plan.ts";
import type { Scenario } from "../../src/model/scenario.ts";

export interface Opened {
  readonly scenario: Scenario;
  readonly warnings: readonly Warning[];
  readonly notes: readonly string[];
}

/** The scenario that results from opening these files over `current`. */
export async function read(
  current: Scenario,
  files: SourceFile | readonly SourceFile[],
  options?: ReadOptions,
): Promise<Opened | Failure> {
  const reading = await readInto(current, files, options);
  if (isFailure(reading)) return reading;
  const scenario = parseScenario(reading.scenario);
  if (!isFailure(scenario)) return { ...reading, scenario };
  return {
    ...scenario,
    error: {
      ...scenario.error,
      message: `${[files]
        .flat()
        .map(({ name }) => name)
        .join(" with ")}: ${scenario.error.message}`,
    },
  };
}
