import { type Failure, isFailure } from "../model/plan.ts";
import { certify, type Proven } from "./certify.ts";
import { isOwnFault } from "./certify-refusal.ts";
import { draw } from "./draw.ts";
import type { PlanRequest } from "./request.ts";
import type { Candidate } from "./search.ts";

/** Draws a candidate in the chosen curve family, times it and verifies it. */
export function finish(candidate: Candidate, request: PlanRequest): Proven | Failure {
  const path = draw(candidate, request);
  const outcome = isFailure(path) ? path : certify(path, request);
  if (isFailure(outcome) && isOwnFault(outcome))
    request.faults?.push({ cause: outcome.cause, message: outcome.error.message });
  return outcome;
}
