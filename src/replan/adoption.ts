// What becomes of a job's result. Messages may have come while the job ran, so it is held against the newest state.

import { copyWith } from "../model/copy.ts";
import { type Failure, failure, isFailure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { changeBetween, type SiteChange } from "./change.ts";
import { withoutUnreachable } from "./cover.ts";
import { afterChange, type Context, hasSameTour, takeCover, track } from "./decisions.ts";
import { earlierPlans } from "./following.ts";
import { nextWaypoint } from "./itinerary.ts";
import { type JobResult, jobFor, type PlanJob } from "./job.ts";
import { AT_START } from "./standing-plan.ts";
import type { RobotState } from "./state.ts";

export interface Finished {
  readonly job: PlanJob;
  /** The scenario that the job ran in. */
  readonly scenario: Scenario;
  readonly result: JobResult;
}

export interface Adoption {
  readonly robot: RobotState;
  /** Whether the robot has a new plan, keeps the one that it had, or still waits. */
  readonly verdict: "adopted" | "held" | "discarded";
}

/** Each time that a shortcut closes again, the next must gain this many times more. A flickering gap is soon ignored. */
const HYSTERESIS_GROWTH = 4;

/** In seconds. The pause before a plan that timed out is tried again doubles from the first to the longest. */
const RETRY_PAUSE = { first: 1, longest: 60 };

/** A robot whose new plans were out of date so many times in a row, and for so many seconds, is told to stop. */
const MOST_DISCARDED = { count: 3, seconds: 0.5 };

const OUTRUN = failure({
  code: "timeout",
  message: "Each new plan was out of date by the time that it was made. Stop: planning goes on.",
});

const OVERDUE = failure({
  code: "timeout",
  message: "The path no longer holds, and the new one is not ready. Stop: planning goes on.",
});

export function afterResult(robot: RobotState, { job, scenario, result }: Finished, context: Context): Adoption {
  if (job.revision < robot.epoch) return discard(robot, job, context);
  const change = changeBetween(scenario, context.state.scenario);
  if (result.layout || result.unreachable) {
    if (!robot.cover) return discard(robot, job, context);
    const cover = result.unreachable
      ? withoutUnreachable(robot.cover, result.unreachable)
      : { ...robot.cover, layout: result.layout, laidAt: job.revision };
    return { robot: { ...takeCover(robot, cover, !result.unreachable, context), need: "plan" }, verdict: "discarded" };
  }
  if (!result.found) return hold(robot, job, change, context);
  const sameTour = hasSameTour(job.robot.mission, robot.mission);
  // Under a steady feed of waypoints every plan is for the last but one, and every other one is sent.
  if (!sameTour && !robot.discarded) return discard(robot, job, context);
  // The path of a robot with nowhere to go is held against no change, so it may not be given one.
  const isDone = !nextWaypoint(robot.itinerary, robot.mission);
  if (isDone && (change || !sameTour) && job.terms.waypoints.length > 0) return discard(robot, job, context);

  let next = adopt(robot, job, result.found, context);
  // The check that an edit makes of a standing path is made here of the new one, from its start.
  if (change) next = afterChange(next, change, context);
  if (next.need === "plan") return discard(robot, job, context);
  if (robot.pose && robot.pose !== job.robot.pose) {
    const reached = sameTour ? robot.itinerary.count - job.robot.itinerary.count : 0;
    // The earlier plans have been tracked at every pose.
    next = { ...track(next, job.robot.pose ?? robot.pose, reached, context), earlier: next.earlier };
    // A plan that the robot has left behind could not be released, and it cannot stop dead.
    const isLeftBehind =
      !isFailure(result.found.outcome) && result.found.outcome.plan.spans.length > 0 && !next.tracking?.place;
    if (robot.release && isLeftBehind && Math.abs(robot.pose.speed) >= REST_SPEED) return discard(robot, job, context);
  }
  if (!sameTour) next = { ...next, need: "plan" };
  if (!result.same || !robot.adopted || !next.adopted) return { robot: next, verdict: "adopted" };
  return { robot: { ...next, adopted: { ...next.adopted, planId: robot.adopted.planId } }, verdict: "held" };
}

function adopt(
  robot: RobotState,
  job: PlanJob,
  found: NonNullable<JobResult["found"]>,
  { state }: Context,
): RobotState {
  const { outcome, remedy } = found;
  const retries = isFailure(outcome) && ["timeout", "internal-error"].includes(outcome.error.code);
  const isDetour = remedy === "route" || remedy === "repair";
  const count = robot.backoff?.count ?? 0;
  const pause = Math.min(RETRY_PAUSE.first * 2 ** count, RETRY_PAUSE.longest);
  return copyWith(settled(robot), {
    adopted: { terms: job.terms, ...found, planId: state.lastPlanId + 1 },
    firstPlanId: robot.firstPlanId ?? state.lastPlanId + 1,
    earlier: earlierPlans(robot, isFailure(outcome)),
    stalled: undefined,
    waitingSince: found.wait && robot.waitingSince,
    tracking: isFailure(outcome) ? undefined : AT_START,
    need: retries ? "review" : "nothing",
    backoff: retries ? { count: count + 1, until: state.now + pause } : undefined,
    shapedAt: job.robot.mayImprove || remedy !== "kept" ? job.revision : robot.shapedAt,
    hysteresis: robot.hysteresis * (robot.onShortcut && isDetour ? HYSTERESIS_GROWTH : 1),
    onShortcut: remedy === "shortcut" || (robot.onShortcut && !isDetour),
  });
}

/** The standing path has been checked at every message since, so it holds unless one of them spoilt it. */
function hold(robot: RobotState, job: PlanJob, change: SiteChange | undefined, context: Context): Adoption {
  if (robot.need === "plan") return { robot, verdict: "discarded" };
  const next = { ...settled(robot), shapedAt: job.robot.mayImprove ? job.revision : robot.shapedAt };
  return { robot: change ? afterChange(next, change, context) : next, verdict: "held" };
}

function discard(robot: RobotState, job: PlanJob, context: Context): Adoption {
  const { now } = context.state;
  const { count, since } = robot.discarded ?? { count: 0, since: now };
  const waiting = { ...robot, discarded: { count: count + 1, since } };
  const starves = count + 1 >= MOST_DISCARDED.count && now - since >= MOST_DISCARDED.seconds;
  if (!starves) return { robot: waiting, verdict: "discarded" };
  if (robot.need !== "plan" && robot.tracking) return hold(robot, job, undefined, context);
  return { robot: toldToStop(robot, job, OUTRUN, context), verdict: "adopted" };
}

/** A blocked robot that cannot wait for its plan any longer. Its job keeps its place. */
export const afterOverdue = (robot: RobotState, context: Context): RobotState => ({
  ...toldToStop(robot, jobFor(context.state, robot, "plan"), OVERDUE, context),
  leeway: robot.leeway,
});

const toldToStop = (robot: RobotState, job: PlanJob, outcome: Failure, context: Context): RobotState => ({
  ...adopt(robot, job, { outcome, remedy: "route" }, context),
  need: "plan",
  backoff: undefined,
});

const settled = (robot: RobotState): RobotState =>
  copyWith(robot, {
    need: "nothing",
    leeway: Infinity,
    mayImprove: false,
    mayPass: false,
    discarded: undefined,
  });
