// Whether a robot goes round what is in its way, or drives up to it and waits.
import { isEqual } from "../../model/equal.ts";
import { isFailure } from "../../model/plan.ts";
import { isTemporary, type Waypoint } from "../../model/scenario.ts";
import type { Proven } from "../../plan/certify.ts";
import { blockersOf, firstClosure, isPermanent, withCulprit } from "../../plan/closure.ts";
import type { PlanRequest } from "../../plan/request.ts";
import type { PlanJob } from "../job.ts";
import { standingOf } from "../plan-cache.ts";
import type { PosedRequest } from "../repair/path-ahead.ts";
import { isRepaired, type RepairOutcome } from "../repair/path-repair.ts";
import type { Site } from "../site.ts";
import { latencyOf, solve } from "../solve.ts";
import { driveUpTo } from "./drive-up.ts";
import { hasOutwaited, type Wait } from "./wait.ts";

export interface WaitingAnswer extends RepairOutcome {
  /** With a wait, the waypoints that the path's marks stand for: those that it meets, and the waiting place. */
  readonly waiting?: { readonly wait: Wait; readonly waypoints: readonly Waypoint[] };
}

/** In seconds. Nearer to its waiting place than this, a robot that needs a new path is given a new place too. */
const NEARLY_THERE = 2;

/** Undefined if the robot does better to keep the plan that it has. */
export function solveOrWait(job: PlanJob, site: Site, request: PlanRequest): WaitingAnswer | undefined {
  const { pose, adopted, tracking } = job.robot;
  const wait = tracking && adopted?.wait;
  let answer: WaitingAnswer | undefined;
  if (pose && wait) answer = whileWaiting(job, site, { ...request, pose }, wait);
  else {
    answer = solve(job, request);
    if (pose && answer && mayBeWorthWaiting(answer, job, site, request)) {
      answer = waitInstead(answer, job, site, { ...request, pose }) ?? answer;
    }
  }
  if (!answer || !isFailure(answer.outcome)) return answer;
  const outcome = withCulprit(answer.outcome, request, site.scenario.obstacles, (keeps) => site.keeping(keeps));
  return { ...answer, outcome };
}

/** The job as one that must give a plan. */
const anew = (job: PlanJob): PlanJob => ({
  ...job,
  kind: "plan",
  robot: { ...job.robot, need: "plan", mayImprove: false },
});

/** Spares the second search where the answer is plainly good enough. */
function mayBeWorthWaiting(
  { outcome, remedy }: RepairOutcome,
  { robot }: PlanJob,
  site: Site,
  request: PlanRequest,
): boolean {
  if (remedy === "kept" || remedy === "shortcut" || request.waypoints.length === 0) return false;
  if (!isFailure(outcome)) {
    const serves =
      robot.tracking?.place && isEqual(robot.adopted?.terms.waypoints.slice(robot.tracking.passed), request.waypoints);
    const before = (serves && request.pose && standingOf(robot)?.timeLeft(request.pose)) || 0;
    if (outcome.plan.duration - before <= request.robot.patience) return false;
  }
  return site.scenario.obstacles.some(isTemporary);
}

/** A plan up to what shuts the way that the robot would take, if `real` fails or costs more than its patience. */
function waitInstead(real: RepairOutcome, job: PlanJob, site: Site, request: PosedRequest): WaitingAnswer | undefined {
  const { patience, maxSpeed } = request.robot;
  const { outcome } = real;
  if (!request.budget(0) || (patience === 0 && !isFailure(outcome))) return undefined;
  const permanent = site.keeping(isPermanent);
  const open = solve(anew(job), { ...request, world: permanent.world, router: permanent.router });
  if (!isRepaired(open)) return undefined;
  if (!isFailure(outcome) && outcome.plan.duration - open.outcome.plan.duration <= patience) return undefined;

  const { path } = open.outcome;
  let closure = firstClosure(path, request, patience * maxSpeed, false);
  if (closure && hasOutwaited(job.robot, closure.at) && !isFailure(outcome)) return undefined;
  // With no way to the end, the robot goes round all that it can, once it has waited for that.
  if (isFailure(outcome) && (!closure || hasOutwaited(job.robot, closure.at))) {
    closure = firstClosure(path, request, Infinity, true);
  }
  const temporary = new Set(site.scenario.obstacles.filter(isTemporary).map(({ id }) => id));
  const waitingFor = blockersOf(closure?.spans ?? [], request).filter((id) => temporary.has(id));
  const found = closure && waitingFor.length > 0 && driveUpTo(closure, open.outcome, request, latencyOf(job, request));
  if (!closure || !found) return undefined;
  const wait = { waypoints: request.waypoints, at: closure.at, blocked: closure.spans, timeBeyond: found.timeBeyond };
  return asWaiting(found.outcome, found.waypoints, wait, waitingFor, "route");
}

function whileWaiting(job: PlanJob, site: Site, request: PosedRequest, wait: Wait): WaitingAnswer | undefined {
  const { kind, robot } = job;
  const { adopted, tracking, need, mayImprove } = robot;
  const passed = tracking?.passed ?? 0;
  const waypoints = adopted?.terms.waypoints.slice(passed) ?? [];
  const waitingFor = (adopted && !isFailure(adopted.outcome) && adopted.outcome.plan.waitingFor) || [];
  const timeLeft = standingOf(robot)?.timeLeft(request.pose) ?? 0;
  const search = () => solve(anew(job), request) as RepairOutcome;
  const isCheap = (answer: RepairOutcome | undefined, than: number) =>
    isRepaired(answer) && answer.outcome.plan.duration - than <= request.robot.patience;

  const real = mayImprove ? search() : undefined;
  const hasSameWaypoints = isEqual(wait.waypoints.slice(passed), request.waypoints);
  if (hasSameWaypoints && isRepaired(real)) {
    if (hasOutwaited(robot, wait.at) || isCheap(real, timeLeft + wait.timeBeyond)) return real;
  }
  // As long as the same things shut the same way, the robot keeps to it, and does not weigh another closure against it.
  if (hasSameWaypoints && blockersOf(wait.blocked, request).some((id) => waitingFor.includes(id))) {
    if (need !== "plan" && kind !== "plan" && !robot.mayPass && (kind === "review" || timeLeft <= NEARLY_THERE))
      return undefined;
    if (waypoints.length > 0 && (need !== "plan" || timeLeft > NEARLY_THERE)) {
      const onward = solve({ ...job, robot: { ...robot, mayImprove: false } }, { ...request, waypoints });
      if (!onward) return undefined;
      const rest = { ...wait, waypoints: request.waypoints };
      if (isRepaired(onward) && isCheap(onward, timeLeft)) {
        return asWaiting(onward.outcome, waypoints, rest, waitingFor, onward.remedy);
      }
    }
  }
  const answer = real ?? search();
  return waitInstead(answer, job, site, request) ?? answer;
}

/** The plan tells of the user's waypoints alone. */
export function asWaiting(
  proven: Proven,
  waypoints: readonly Waypoint[],
  wait: Wait,
  waitingFor: readonly string[],
  remedy: RepairOutcome["remedy"],
): WaitingAnswer {
  const met = proven.plan.waypoints.filter((_, index) => isEqual(waypoints[index], wait.waypoints[index]));
  const plan = { ...proven.plan, waypoints: met, waitingFor };
  return { outcome: { ...proven, plan }, remedy, waiting: { wait, waypoints } };
}
