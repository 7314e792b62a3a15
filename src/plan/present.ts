import { formatCount, limitExceeded } from "../model/limits.ts";
import { type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import { sampleTrajectory, type TimedMotion } from "../timing/trajectory.ts";
import type { Proven } from "./certify.ts";
import { headingAtRest } from "./certify-visits.ts";
import { explain } from "./explain.ts";
import type { PlanRequest } from "./request.ts";

export interface PresentOptions extends PlanOptions {
  /** A trajectory with more is refused. */
  readonly mostSamples?: number;
}

/** The plan as its reader asked for it. */
export function present(outcome: Proven | Failure, request: PlanRequest, options: PresentOptions): PlanResult {
  if (isFailure(outcome)) return outcome;
  const { dt = Infinity, mostSamples = Infinity } = options;
  if (outcome.plan.duration / dt > mostSamples)
    return limitExceeded(`The trajectory would have over ${formatCount(mostSamples)} samples. Use a larger dt.`);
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
