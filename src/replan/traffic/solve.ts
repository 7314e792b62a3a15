// What a job does in traffic: it holds the robot's own best plan against the timetable, and tries other ways.
import { failure, isFailure } from "../../model/plan.ts";
import { quote } from "../../model/suggest.ts";
import type { Proven } from "../../plan/certify.ts";
import type { PlanRequest } from "../../plan/request.ts";
import { weighedDuration } from "../../plan/zone-rules.ts";
import { type Appraisal, appraise, appraiseTrip, waitsOf } from "../../traffic/appraisal.ts";
import { type Caution, withDetour } from "../../traffic/via.ts";
import type { TrafficView } from "../../traffic/view.ts";
import type { PlanJob } from "../job.ts";
import type { RepairOutcome } from "../repair/path-repair.ts";
import type { Site } from "../site.ts";
import type { ProvenPath } from "../state.ts";
import { asWaiting, solveOrWait, type WaitingAnswer } from "../waiting/solve-or-wait.ts";
import { obstructionOf, planAside } from "./aside.ts";
import { Steering, type Way } from "./steering.ts";

export interface TrafficAnswer extends WaitingAnswer {
  /** The distance along the plan at which the robot has made way. */
  readonly refuge?: number;
}

/** With no outcome, the robot carries on as it is. */
interface Choice extends Appraisal {
  readonly outcome?: Proven;
}

/** Each detour is sought only if the best way so far loses more seconds than this to the traffic. */
const DETOURS: readonly (Caution & { readonly loss: number })[] = [
  { loss: 1, spare: 0.15, seconds: 0.2, slack: 4, area: 1200 },
  { loss: 4, spare: 0.25, seconds: 0.6, slack: 16, area: 2400 },
];

/** In seconds: what a robot must gain to give up the path that it has. */
const LEAST_GAIN = 0.6;

/** Each way round may meet robots that the one before did not. */
const MOST_WAYS_ROUND = 4;

/** Undefined if the robot does better to keep the plan that it has. */
export function solveInTraffic(
  job: PlanJob,
  view: TrafficView,
  site: Site,
  request: PlanRequest,
): TrafficAnswer | undefined {
  if (view.deadlock) return deadlocked(view.deadlock.robots);
  const { yielding, carryingOn, others } = view;
  const { kind, robot } = job;
  const mustYield = yielding && (yielding.refuge === undefined || kind === "plan");
  if (yielding && !mustYield) return undefined;

  const alone = solveOrWait(job, site, request);
  if (alone && isFailure(alone.outcome)) return alone;
  // A robot that waits for an obstacle to go is steered as far as its waiting place.
  const waiting = alone ? alone.waiting : waitingOf(job);
  const steering = new Steering(job, { ...request, waypoints: waiting?.waypoints ?? request.waypoints });
  const told = (alone ?? robot.adopted)?.outcome;
  const plan = told && !isFailure(told) ? told.plan : undefined;
  const answerWith = (outcome: Proven): WaitingAnswer =>
    waiting
      ? asWaiting(outcome, waiting.waypoints, waiting.wait, plan?.waitingFor ?? [], "route")
      : { outcome, remedy: "route" };

  const aside = mustYield && planAside(steering, view);
  if (aside) return { ...answerWith(aside.outcome), refuge: aside.refuge };
  const isSettled = kind === "answer" ? carryingOn : kind === "review" && (yielding || (robot.mayPass && alone));
  if (isSettled || !plan?.spans.length) return alone;
  const choices = alone ? [choiceOf(alone.outcome as Proven, steering, view)] : [];
  if (kind === "review" && carryingOn && (!alone || alone.remedy === "shortcut")) {
    const standing = robot.adopted?.outcome as ProvenPath;
    const appraisal = appraiseTrip(carryingOn, standing.plan.waypoints, others);
    choices.push({ ...appraisal, cost: appraisal.cost - LEAST_GAIN });
  }
  const outcome = choices.length > 0 ? improved(choices.reduce(cheaper), steering, view).outcome : undefined;
  return outcome && (outcome === alone?.outcome ? alone : answerWith(outcome));
}

function waitingOf({ robot: { adopted, tracking }, terms }: PlanJob): WaitingAnswer["waiting"] {
  if (!adopted?.wait || !tracking) return undefined;
  const wait = { ...adopted.wait, waypoints: terms.waypoints };
  return { wait, waypoints: adopted.terms.waypoints.slice(tracking.passed) };
}

const deadlocked = (robots: readonly string[]): RepairOutcome => ({
  outcome: failure({
    code: "deadlock",
    message: `Robots ${robots.map(quote).join(" and ")} wait for each other, and none has room to make way. Send one somewhere else, or move it.`,
    robots,
  }),
  remedy: "route",
});

const cheaper = (a: Choice, b: Choice | undefined): Choice => (b && b.cost < a.cost ? b : a);

function choiceOf(proven: Proven, { request, least }: Steering, view: TrafficView): Choice {
  const appraisal = appraise(proven, Math.min(least, proven.plan.length), view);
  return {
    ...appraisal,
    cost: appraisal.cost + weighedDuration(proven, request) - proven.plan.duration,
    outcome: proven,
  };
}

function improved(first: Choice, steering: Steering, view: TrafficView): Choice {
  const { request } = steering;
  const attempt = (way: Way): Choice | undefined => {
    const outcome = steering.plan(way);
    const choice = outcome?.plan.spans.length ? choiceOf(outcome, steering, view) : undefined;
    const mayBrake = steering.isUnderWay && !way.brakesFirst && (!choice || choice.isRefused);
    return mayBrake ? attempt({ ...way, brakesFirst: true }) : choice;
  };
  let best = first.isRefused ? cheaper(first, attempt({ brakesFirst: true })) : first;
  if (!request.route || request.closed) return best;
  const { occupiers } = best;
  for (const caution of DETOURS) {
    if (waitsOf(best) <= caution.loss) break;
    const waypoints = withDetour(request, view.others, occupiers, best, caution);
    if (waypoints) best = cheaper(best, attempt({ waypoints }));
  }
  const avoided = [];
  for (let round = 0, last: Choice | undefined = best; round < MOST_WAYS_ROUND && last?.blockers.length; round++) {
    avoided.push(...last.blockers);
    last = attempt({ obstructions: avoided.map(obstructionOf) });
    best = cheaper(best, last);
  }
  return best;
}
