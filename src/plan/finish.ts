import type { Path } from "../curves/path.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Proven } from "./certify.ts";
import { draw, isEased } from "./draw.ts";
import type { PlanRequest } from "./request.ts";
import type { Candidate } from "./search.ts";
import { certifySteered } from "./steering.ts";

/** Draws a candidate in the chosen curve family, times it and verifies it. If its eased conics are refused, its arcs may pass. */
export function finish(candidate: Candidate, request: PlanRequest): Proven | Failure {
  const eased =
    "legs" in candidate && isEased(request) ? certified(draw(candidate, request, true), request) : undefined;
  return eased && !isFailure(eased) ? eased : certified(draw(candidate, request, false), request);
}

const certified = (path: Path | Failure, request: PlanRequest): Proven | Failure =>
  isFailure(path) ? path : certifySteered(path, request);
