// A worker's side of a plan request: from a scenario's bytes to its plan's, so that the main thread parses nothing.
import { decodeMessage } from "../model/decode.ts";
import { limitExceeded } from "../model/limits.ts";
import { parseScenario } from "../model/parse.ts";
import { type ErrorCode, isFailure, type PlanResult } from "../model/plan.ts";
import type { PresentOptions } from "../plan/present.ts";
import { planScenario } from "../stream/plan-once.ts";

export interface PlanDocument {
  /** JSON. No name in it is ever looked up on the disk. */
  readonly scenario: Uint8Array;
  readonly options: PresentOptions;
  readonly mostSeconds: number;
}

export interface PlannedDocument {
  readonly json: Uint8Array;
  readonly code?: ErrorCode;
}

/** In memory that crosses to another thread without being copied. */
export const sharedBytes = (length: number): Buffer => Buffer.from(new SharedArrayBuffer(length));

export function planDocument(document: PlanDocument): PlannedDocument {
  const result = resultOf(document);
  const text = `${JSON.stringify(result)}\n`;
  const json = sharedBytes(Buffer.byteLength(text));
  json.write(text);
  return { json, code: isFailure(result) ? result.error.code : undefined };
}

function resultOf({ scenario: { buffer, byteOffset, length }, options, mostSeconds }: PlanDocument): PlanResult {
  const decoded = decodeMessage(Buffer.from(buffer, byteOffset, length).toString());
  const scenario = isFailure(decoded) ? decoded : parseScenario(decoded.value);
  if (isFailure(scenario)) return scenario;
  if (scenario.timeLimit > mostSeconds)
    return limitExceeded(`This server allows a timeLimit of ${mostSeconds} s at most.`);
  return planScenario(scenario, options);
}
