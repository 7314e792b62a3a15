// What is derived from the state's plain data, made on first use and dropped with the data.
import { memoized } from "../geometry/memo.ts";
import { type Budget, unlimited } from "../model/budget.ts";
import { isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import { type Robot, resolveRobot } from "../model/robot.ts";
import type { Waypoint } from "../model/scenario.ts";
import { certify, type Proven } from "../plan/certify.ts";
import { present } from "../plan/present.ts";
import type { PlanRequest } from "../plan/request.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import { quickestProfile } from "../timing/quickest.ts";
import type { Site } from "./site.ts";
import { StandingPlan } from "./standing-plan.ts";
import type { AdoptedPlan, PlanTerms, ProvenPath, RobotState, TrackedPlan } from "./state.ts";

const provens = new WeakMap<ProvenPath, Proven>();
const resolved = memoized(resolveRobot);

/** The robot's settings, with every default filled in. */
export const bodyOf = ({ mission }: RobotState): Robot => resolved(mission.robot);

/** A failure counts its waypoint's place in `all`. */
export function requestOf(terms: PlanTerms, site: Site, budget: Budget, all: readonly Waypoint[]): PlanRequest {
  return {
    ...terms,
    lanes: site.scenario.lanes,
    world: site.world,
    router: site.router,
    budget,
    numberOf: (waypoint) => all.indexOf(waypoint),
  };
}

/** The data of a proven plan. On this thread its speed profile need not be worked out again. */
export function dataOf(proven: Proven): ProvenPath {
  const data = { plan: proven.plan, path: proven.path, start: proven.start };
  provens.set(data, proven);
  return data;
}

/** The robot's latest plan, or an earlier one. It is followed by the robot's present settings. */
export function standingOf(
  robot: RobotState,
  site: Site,
  { adopted, tracking }: Partial<TrackedPlan> = robot,
): StandingPlan | undefined {
  if (!adopted || !tracking || isFailure(adopted.outcome)) return undefined;
  return new StandingPlan(
    provenOf(adopted.outcome, adopted.terms, site),
    { ...adopted.terms, robot: bodyOf(robot) },
    tracking,
  );
}

/** The plan as its reader asked for it. */
export function presentPlan({ outcome, terms }: AdoptedPlan, site: Site, options: PlanOptions): PlanResult {
  if (isFailure(outcome)) return outcome;
  if (options.dt === undefined && !options.explain) return outcome.plan;
  return present(provenOf(outcome, terms, site), requestOf(terms, site, unlimited, terms.waypoints), options);
}

function provenOf(data: ProvenPath, terms: PlanTerms, site: Site): Proven {
  const proven = provens.get(data) ?? restore(data, terms, site);
  provens.set(data, proven);
  return proven;
}

/** For a plan that was proven on another thread. */
function restore({ plan, path, start }: ProvenPath, terms: PlanTerms, site: Site): Proven {
  const { robot, zones, closed } = terms;
  let profile: SpeedProfile | undefined;
  return {
    plan,
    path,
    start,
    get profile() {
      profile ??= quickestProfile(plan.spans, robot, { zones, closed, ...start });
      return profile;
    },
    get tightest() {
      const again = certify(path, requestOf(terms, site, unlimited, terms.waypoints));
      return isFailure(again) ? undefined : again.tightest;
    },
  };
}
