// Why `certify` refuses a path: in words for the user, and as a cause for the planner.
import type { Path } from "../curves/path.ts";
import type { Point } from "../geometry/point.ts";
import { type Failure, failure, type PlanError } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import type { Clearance } from "../verify/clearance.ts";
import type { Flaw } from "../verify/flaw.ts";
import { placeBefore } from "./certify-visits.ts";
import { formatPoint, formatSolid } from "./failures.ts";
import type { PlanRequest } from "./request.ts";

/** No world excuses a malformed span, a kink, a missed waypoint or bad timing: a stage of the planner is at fault. */
const OWN_FAULTS = ["shape", "waypoints", "timing"] as const;

/** The others say that the world or the robot's limits leave no room for this path. */
export type Cause = (typeof OWN_FAULTS)[number] | "legs" | "curvature" | "clearance" | "one-way" | "entry-speed";

export interface Refusal extends Failure {
  /** Not enumerable, so that it stays out of every reply and copy. */
  readonly cause: Cause;
}

const refusal = (cause: Cause, error: PlanError): Refusal =>
  Object.defineProperty(failure(error), "cause", { value: cause }) as Refusal;

export const short = (value: number): number => Number(value.toPrecision(3));

/** A fault of the planner's own is noted in the request, whatever becomes of the plan. */
export function flawed(cause: Cause, flaw: Flaw, path: Path, request: PlanRequest): Refusal {
  const error = errorOf(flaw, path, request);
  if (OWN_FAULTS.some((own) => own === cause)) request.faults?.push({ cause, message: error.message });
  return refusal(cause, error);
}

export function collision(clearance: Clearance, path: Path, request: PlanRequest): Refusal {
  const { span = 0, at, owner } = clearance.contact() ?? {};
  const error = errorOf({ what: `comes too near ${formatSolid(owner)}`, span }, path, request, at);
  const code = path.spans.length === 0 ? "waypoint-blocked" : request.route ? "too-tight" : "leg-blocked";
  return refusal("clearance", { ...error, code, obstacle: owner });
}

function errorOf({ what, span }: Flaw, path: Path, request: PlanRequest, place?: Point): PlanError {
  const at = place ?? (path.spans.length > 0 ? placeBefore(path.spans, span) : undefined);
  const next = request.waypoints[path.marks.findIndex((mark) => mark > span)] ?? request.waypoints.at(-1);
  const message =
    `No path could be proven: the best one found ${what}${at ? ` at ${formatPoint(at)}` : ""}. ` +
    `Give the waypoints there more room or a tolerance${request.curve === "conic" ? "" : ", or try the conic curve"}.`;
  return { code: "too-tight", message, at, ...(next && { waypoint: request.numberOf(next), waypointId: next.id }) };
}

export function cannotEnter(entry: number, path: Path, { pose }: PlanRequest): Refusal {
  const at = pose ? positionOf(pose) : placeBefore(path.spans, 0);
  const message =
    `The robot at ${formatPoint(at)} moves at ${short(Math.abs(pose?.speed ?? 0))} m/s, but the way ahead can be ` +
    `entered at no more than ${short(entry)} m/s. Brake, and send the pose again.`;
  return refusal("entry-speed", { code: "cannot-stop", message, at });
}
