import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { readFiles } from "../formats/read.ts";
import { apply } from "../scenario/apply.ts";
import { invalidInput, LIMITS, limitExceeded } from "../scenario/limits.ts";
import { parseMessage, parseScenario } from "../scenario/parse.ts";
import { type Failure, failure, isFailure, type Warning } from "../scenario/plan.ts";
import type { CurveName, Scenario } from "../scenario/scenario.ts";
import { causeOf } from "./errors.ts";

export interface LoadOptions {
  /** A file whose floor replaces the scenario's. */
  readonly map?: string;
  /** A file whose waypoints replace the scenario's. */
  readonly waypoints?: string;
  /** The body becomes a disc of this radius. */
  readonly radius?: number;
  readonly curve?: CurveName;
  /** The layers to read from a drawing. By default, all. */
  readonly layers?: readonly string[];
  /** The unit of length of a drawing, where the file's own is wrong or missing. */
  readonly units?: "mm" | "cm" | "m" | "in" | "ft";
  /** What the outermost polygons of a GeoJSON file are, unless they say. By default, fields to stay inside. */
  readonly polygons?: "fields" | "obstacles";
}

export interface Loaded {
  readonly scenario: Scenario;
  readonly warnings: readonly Warning[];
  /** What was read from other formats, and how large it is in metres. */
  readonly notes: readonly string[];
}

const CHUNK_BYTES = 65_536;

class TooLarge extends Error {
  constructor() {
    super(`it is over the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
  }
}

/** A pipe or a device tells no size, so the limit is held while reading too. */
function readBytes(path: string): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= LIMITS.fileBytes; ) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
      const count = readSync(descriptor, chunk);
      if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(count < chunk.length / 2 ? Buffer.from(chunk.subarray(0, count)) : chunk.subarray(0, count));
      total += count;
    }
    throw new TooLarge();
  } finally {
    closeSync(descriptor);
  }
}

/** A file as the readers take it: its bytes, and a way to the files that it names. */
export function openFile(name: string) {
  const open = async (relativeName: string) => {
    try {
      return readBytes(resolve(dirname(name), relativeName));
    } catch (error) {
      throw new Error(causeOf(error));
    }
  };
  try {
    return { name, bytes: readBytes(name), open };
  } catch (error) {
    return (error instanceof TooLarge ? limitExceeded : invalidInput)(`Cannot read ${name}: ${causeOf(error)}.`);
  }
}

/** Reads any file that Fairway knows as a scenario that needs no other file. */
export async function loadScenario(file: string | undefined, options: LoadOptions = {}): Promise<Loaded | Failure> {
  const names = Object.entries({ scenario: file, map: options.map, waypoints: options.waypoints });
  const files: Parameters<typeof readFiles>[0] = {};
  for (const [role, name] of names) {
    if (name === undefined) continue;
    const opened = openFile(name);
    if (isFailure(opened)) return opened;
    Object.assign(files, { [role]: opened });
  }
  const reading = await readFiles(files, options);
  if (isFailure(reading)) return reading;
  const parsed = parseScenario(reading.scenario);
  if (isFailure(parsed)) {
    const source = names.flatMap(([, name]) => name ?? []).join(" with ");
    return failure({ ...parsed.error, message: `${source}: ${parsed.error.message}` });
  }
  const scenario = override(parsed, options);
  return isFailure(scenario) ? scenario : { scenario, warnings: reading.warnings, notes: reading.notes };
}

function override(scenario: Scenario, { radius, curve }: LoadOptions): Scenario | Failure {
  const edits = [
    ...(radius === undefined ? [] : [{ type: "robot.set", robot: { radius, footprint: null } }]),
    ...(curve === undefined ? [] : [{ type: "settings.set", settings: { curve } }]),
  ];
  return edits.reduce<Scenario | Failure>((before, edit) => {
    if (isFailure(before)) return before;
    const message = parseMessage(edit, before);
    return isFailure(message) ? message : apply(before, message);
  }, scenario);
}
