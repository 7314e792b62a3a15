import { type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import { sampleTrajectory, type TimedMotion } from "../timing/trajectory.ts";
import type { Proven } from "./certify.ts";
import { headingAtRest } from "./certify-visits.ts";
import { explain } from "./explain.ts";
import type { PlanRequest } from "./request.ts";

/** The plan as its reader asked for it. */
export function present(outcome: Proven | Failure, request: PlanRequest, options: PlanOptions): PlanResult {
  if (isFailure(outcome)) return outcome;
  const trajectory = options.dt === undefined ? undefined : sampleTrajectory(motionOf(outcome, request), options.dt);
  if (trajectory && isFailure(trajectory)) return trajectory;
  const plan = trajectory ? { ...outcome.plan, trajectory } : outcome.plan;
  return options.explain ? { ...plan, workings: explain(outcome, request, trajectory) } : plan;
}

/** A plan with no spans lasts as long as its waits. */
function motionOf({ plan, profile }: Proven, request: PlanRequest): TimedMotion {
  if (plan.spans.length > 0 || plan.duration === 0) return profile;
  const { x, y } = request.pose ?? request.waypoints[0];
  const heading = headingAtRest(request) ?? 0;
  const rest = { x, y, heading, speed: 0, acceleration: 0, curvature: 0, turnRate: 0, span: 0 };
  return { duration: plan.duration, atTime: () => rest };
}
