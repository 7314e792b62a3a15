// What a job does for its robot: keep the path, repair it, or plan anew.
import { planPath } from "../plan/pipeline.ts";
import type { PlanRequest } from "../plan/request.ts";
import { isFollower } from "./following.ts";
import type { PlanJob } from "./job.ts";
import { findPass, needsPassing } from "./moving/passing.ts";
import { standingOf } from "./plan-cache.ts";
import { posedRequest } from "./repair/path-ahead.ts";
import type { RepairOutcome } from "./repair/path-repair.ts";
import { findShortcut, redrawPath, rejoinPath, revisePath, stitchPath } from "./repair/revise.ts";
import { STYLE_KEYS } from "./state.ts";

/** In seconds. A pose that is older says too little of where the robot is for a longer commitment to help. */
const OLDEST_POSE = 1;

/** The seconds for which the robot will keep to its old path, whatever it is sent. */
export const latencyOf = ({ robot, poseAge }: PlanJob, request: PlanRequest): number =>
  robot.following === undefined ? 0 : request.robot.latency + Math.min(poseAge, OLDEST_POSE);

/** Undefined if the robot does better to keep the plan that it has. */
export function solve(job: PlanJob, request: PlanRequest): RepairOutcome | undefined {
  const { kind, robot, forecasts } = job;
  const { pose, mayImprove, hysteresis } = robot;
  const afresh = (): RepairOutcome => ({
    outcome: planPath(pose ? posedRequest(request, pose) : request),
    remedy: "route",
  });
  if (!pose) return afresh();
  if (request.waypoints.length === 0) return kind !== "plan" && isFollower(robot) ? undefined : afresh();
  const outlook = { latency: latencyOf(job, request), mayImprove, hysteresis };
  const standing = standingOf(robot);
  const ahead = standing?.ahead(pose);
  if (!standing || !ahead) {
    const driven = robot.earlier.find(({ tracking }) => tracking.place);
    const earlier = driven && standingOf(robot, driven)?.ahead(pose);
    if (!earlier) return afresh();
    const [posed, { terms }] = [posedRequest(request, pose, earlier), driven.adopted];
    if (STYLE_KEYS.some((key) => terms[key] !== job.terms[key])) {
      return redrawPath(earlier, posed, terms.curve === request.curve && terms.useLanes === job.terms.useLanes);
    }
    // What has been freed since then was not held against an earlier plan.
    return revisePath(earlier, posed, { ...outlook, mayImprove: true });
  }
  const posed = posedRequest(request, pose, ahead);
  if (robot.need === "plan") return revisePath(ahead, posed, outlook);

  const pass = robot.mayPass ? findPass(standing, ahead, posed, outlook, forecasts) : undefined;
  if (pass) return pass;
  const quicker = mayImprove ? findShortcut(ahead, posed, outlook) : undefined;
  const shortcut = quicker && needsPassing(quicker.outcome, posed, forecasts) ? undefined : quicker;
  if (shortcut || kind === "review" || (kind === "answer" && isFollower(robot))) return shortcut;
  const rejoined = rejoinPath(ahead, posed);
  return kind === "answer" ? rejoined : (rejoined ?? stitchPath(ahead, posed) ?? revisePath(ahead, posed, outlook));
}
