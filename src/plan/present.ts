import { type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import { sampleTrajectory } from "../timing/trajectory.ts";
import type { Proven } from "./certify.ts";
import { explain } from "./explain.ts";
import type { PlanRequest } from "./request.ts";

/** The plan as its reader asked for it. */
export function present(outcome: Proven | Failure, request: PlanRequest, options: PlanOptions): PlanResult {
  if (isFailure(outcome)) return outcome;
  const trajectory = options.dt === undefined ? undefined : sampleTrajectory(outcome.profile, options.dt);
  if (trajectory && isFailure(trajectory)) return trajectory;
  const plan = trajectory ? { ...outcome.plan, trajectory } : outcome.plan;
  return options.explain ? { ...plan, workings: explain(outcome, request, trajectory) } : plan;
}
