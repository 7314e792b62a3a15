// What is derived from the state's plain data, made on first use and dropped with the data.
import { memoized } from "../geometry/memo.ts";
import { type Budget, unlimited } from "../model/budget.ts";
import { isFailure, type PlanOptions, type PlanResult, type Warning } from "../model/plan.ts";
import { type Robot, resolveRobot } from "../model/robot.ts";
import type { Waypoint } from "../model/scenario.ts";
import { certify, type Proven } from "../plan/certify.ts";
import { present } from "../plan/present.ts";
import type { Fault, PlanRequest } from "../plan/request.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import { quickestProfile } from "../timing/quickest.ts";
import type { Site } from "./site.ts";
import { StandingPlan } from "./standing-plan.ts";
import type { AdoptedPlan, PlanTerms, ProvenPath, RobotState, TrackedPlan } from "./state.ts";

/** For each plan that was proven on this thread, its proof. For one from another, as much of it as has been needed. */
const proofs = new WeakMap<ProvenPath, Pick<Proven, "profile" | "contact">>();
const resolved = memoized(resolveRobot);

/** The robot's settings, with every default filled in. */
export const bodyOf = ({ mission }: RobotState): Robot => resolved(mission.robot);

/** A failure counts its waypoint's place in `all`. */
export function requestOf(
  terms: PlanTerms,
  site: Site,
  budget: Budget,
  all: readonly Waypoint[],
  faults?: Fault[],
): PlanRequest {
  return {
    lanes: site.scenario.lanes,
    world: site.world,
    router: site.router,
    budget,
    numberOf: (waypoint) => all.indexOf(waypoint),
    faults,
    ...terms,
  };
}

/** The data of a proven plan, with more warnings. */
export function dataOf(proven: Proven, warnings: readonly Warning[]): ProvenPath {
  const { plan, path, start } = proven;
  const data = {
    plan: warnings.length > 0 ? { ...plan, warnings: [...plan.warnings, ...warnings] } : plan,
    path,
    start,
  };
  proofs.set(data, proven);
  return data;
}

function profileOf(data: ProvenPath, { robot, zones, closed }: PlanTerms): SpeedProfile {
  const proof = proofs.get(data) ?? {
    profile: quickestProfile(data.plan.spans, robot, { zones, closed, ...data.start }),
  };
  proofs.set(data, proof);
  return proof.profile;
}

/** The robot's latest plan, or an earlier one. It is followed by the robot's present settings. */
export function standingOf(
  robot: RobotState,
  { adopted, tracking }: Partial<TrackedPlan> = robot,
): StandingPlan | undefined {
  if (!adopted || !tracking || isFailure(adopted.outcome)) return undefined;
  const { outcome, terms } = adopted;
  return new StandingPlan(outcome, terms, bodyOf(robot), tracking, () => profileOf(outcome, terms));
}

/** The plan as its reader asked for it. */
export function presentPlan({ outcome, terms }: AdoptedPlan, site: Site, options: PlanOptions): PlanResult {
  if (isFailure(outcome)) return outcome;
  if (options.dt === undefined && !options.explain) return outcome.plan;
  const [request, known] = [requestOf(terms, site, unlimited, terms.waypoints), proofs.get(outcome)];
  const proof = options.explain && (known?.contact ? known : certify(outcome.path, request));
  const contact = proof && "contact" in proof ? proof.contact : undefined;
  return present({ ...outcome, profile: profileOf(outcome, terms), contact }, request, options);
}
