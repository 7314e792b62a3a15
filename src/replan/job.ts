// A plan job and its result are plain data, so either can cross to a worker.

import type { Layout } from "../coverage/layout.ts";
import { measured } from "../coverage/plan-cover.ts";
import { unreachableIn } from "../coverage/skip.ts";
import type { Budget } from "../model/budget.ts";
import type { Forecast } from "../model/moving.ts";
import { type Failure, isFailure, type Warning } from "../model/plan.ts";
import type { Fault, RequestedWaypoint } from "../plan/request.ts";
import { type TrafficView, viewFor } from "../traffic/view.ts";
import { behindOf } from "./behind.ts";
import { type LayoutTerms, laidOut, layoutTermsOf } from "./cover.ts";
import { waypointsAhead } from "./itinerary.ts";
import { forecastsOf } from "./moving/tracked.ts";
import { bodyOf, dataOf, requestOf } from "./plan-cache.ts";
import type { Site } from "./site.ts";
import type { AdoptedPlan, PlanTerms, ProvenPath, RobotState, State } from "./state.ts";
import { solveInTraffic, type TrafficAnswer } from "./traffic/solve.ts";
import { trafficWarnings } from "./traffic/warnings.ts";
import { solveOrWait } from "./waiting/solve-or-wait.ts";

/** `plan` must give a plan. `answer` replies to an edit, and may let the path stand. `review` seeks a better way. */
export type JobKind = "plan" | "answer" | "review";

export interface PlanJob {
  readonly kind: JobKind;
  /** That of the state which it was made from. It must run on a site with that state's solids. */
  readonly revision: number;
  readonly robot: RobotState;
  readonly terms: PlanTerms;
  /** The passes of a `cover` are to be laid first. The plan along them is the next job. */
  readonly layout?: LayoutTerms;
  readonly timeLimit: number;
  /** How many seconds older than the newest stamp the robot's pose is. */
  readonly poseAge: number;
  readonly forecasts: readonly Forecast[];
  /** The other robots, while there is `traffic`. */
  readonly traffic?: TrafficView;
  /** What to say on any plan about how the robot is set up. */
  readonly warnings: readonly Warning[];
}

export interface JobResult {
  /** Absent if the robot does better to keep the answer that it has. */
  readonly found?: Pick<AdoptedPlan, "outcome" | "remedy" | "wait"> & Partial<Pick<AdoptedPlan, "terms">>;
  /** In place of an answer: the passes that the job was to lay. */
  readonly layout?: Layout | Failure;
  /** In place of an answer: the waypoints of a `cover` that must be left out for there to be one. */
  readonly unreachable?: readonly RequestedWaypoint[];
  /** How far along the plan the robot is out of the way of those that it was asked to let by. */
  readonly refuge?: number;
  /** A review found what the robot was told already. */
  readonly same?: boolean;
  /** The planner's own faults on the way, whatever came of the job. */
  readonly faults?: readonly Fault[];
  /** How long it took a worker. */
  readonly seconds?: number;
}

/** A layout counts its work, which on a map takes several times as long. The clock ends it only after so many limits. */
const LAYOUT_LIMITS = 10;

export function jobFor(state: State, robot: RobotState, kind: JobKind): PlanJob {
  const { scenario, revision, clock } = state;
  const { zones, useLanes, curve, blend, route, fairing, timeLimit } = scenario;
  const { mission, itinerary, pose } = robot;
  const waypoints = waypointsAhead(itinerary, mission);
  const closed = mission.closed && !pose;
  const behind = behindOf(robot, bodyOf(robot), state.transients.timer.elapsed);
  const terms = {
    robot: bodyOf(robot),
    pose,
    behind,
    waypoints,
    closed,
    zones,
    useLanes,
    curve,
    blend,
    route,
    fairing,
  };
  const layout = layoutTermsOf(scenario, robot);
  return {
    kind,
    revision,
    robot,
    terms,
    layout,
    timeLimit: layout ? LAYOUT_LIMITS * timeLimit : timeLimit,
    forecasts: forecastsOf(state, robot),
    traffic: layout ? undefined : state.traffic && viewFor(state.traffic, robot.id, state.transients.timer.elapsed),
    warnings: trafficWarnings(state, robot),
    poseAge: Math.max(0, clock.now - (robot.seen?.time ?? clock.now)),
  };
}

/** It changes nothing but the site's caches. */
export function runJob(job: PlanJob, site: Site, budget: Budget): JobResult {
  if (job.layout) return { layout: laidOut(job.layout, budget) };
  const faults: Fault[] = [];
  const request = requestOf(job.terms, site, budget, job.robot.mission.waypoints, faults);
  const layout = job.robot.cover?.layout;
  if (isFailure(layout)) return { found: { outcome: layout, remedy: "route" }, faults };
  const answer: TrafficAnswer | undefined = job.traffic
    ? solveInTraffic(job, job.traffic, site, request)
    : solveOrWait(job, site, request);
  if (!answer) return { faults };
  const unreachable = layout && isFailure(answer.outcome) && unreachableIn(request, answer.outcome);
  if (unreachable) return { unreachable, faults };
  const result =
    layout && !isFailure(answer.outcome)
      ? measured(answer.outcome, layout, job.robot.mission.waypoints)
      : answer.outcome;
  const outcome = isFailure(result) ? result : dataOf(result, job.warnings);
  const before = job.robot.adopted?.outcome;
  const same = job.kind === "review" && before !== undefined && gist(before) === gist(outcome);
  const { remedy, waiting, refuge } = answer;
  const waits = waiting && { wait: waiting.wait, terms: { ...job.terms, waypoints: waiting.waypoints } };
  return { found: { outcome, remedy, ...waits }, refuge, same, faults };
}

/** What of an answer tells whether the path has changed. */
const gist = (outcome: ProvenPath | Failure): string =>
  JSON.stringify(isFailure(outcome) ? outcome.error : [outcome.plan.spans, outcome.plan.waitingFor]);
