import type { Writable } from "node:stream";
import { toJson } from "../formats/escape.ts";

const ITEMS_PER_PIECE = 10_000;

/** The JSON of plain data in pieces, since the longest trajectories outgrow the longest string. */
export function* jsonPieces(value: unknown): Generator<string> {
  if (Array.isArray(value) && value.length > ITEMS_PER_PIECE) {
    for (let start = 0; start < value.length; start += ITEMS_PER_PIECE) {
      yield (start === 0 ? "[" : ",") + toJson(value.slice(start, start + ITEMS_PER_PIECE)).slice(1, -1);
    }
    yield "]";
  } else if (holdsLongTrajectory(value)) {
    const isList = Array.isArray(value);
    let separator = isList ? "[" : "{";
    for (const [key, item] of Object.entries(value)) {
      if (item === undefined) continue;
      yield isList ? separator : `${separator}${toJson(key)}:`;
      yield* jsonPieces(item);
      separator = ",";
    }
    yield isList ? "]" : "}";
  } else {
    yield toJson(value);
  }
}

/** Whether this is a plan with a long trajectory, or a reply with one among its plans. */
function holdsLongTrajectory(value: unknown): value is object {
  if (Array.isArray(value)) return value.some(holdsLongTrajectory);
  const { trajectory, plan, others } = (value ?? {}) as { trajectory?: unknown[]; plan?: unknown; others?: unknown };
  if (plan) return holdsLongTrajectory(plan) || holdsLongTrajectory(others);
  return (trajectory?.length ?? 0) > ITEMS_PER_PIECE;
}

/** Resolves once there is room for more, or the reader has gone. */
function drained(output: Writable): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      output.off("drain", done).off("close", done).off("error", done);
      resolve();
    };
    output.on("drain", done).on("close", done).on("error", done);
  });
}

/** Writes one line of JSON, no faster than it is read. */
export async function writeJsonLine(output: Writable, value: unknown): Promise<void> {
  let held = "";
  for (const piece of jsonPieces(value)) {
    if (held && !output.write(held) && output.writable) await drained(output);
    held = piece;
  }
  if (!output.write(`${held}\n`) && output.writable) await drained(output);
}
