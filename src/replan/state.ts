// All that a live planner knows, as plain data. Only `reduce` makes a new state, and none is changed in place.

import type { Point } from "../geometry/point.ts";
import { indexOfMission } from "../model/apply.ts";
import { copyWith } from "../model/copy.ts";
import { DEFAULT_ROBOT } from "../model/message.ts";
import type { Failure } from "../model/plan.ts";
import type { Mission, Pose, Scenario } from "../model/scenario.ts";
import type { Proven } from "../plan/certify.ts";
import type { PlanRequest } from "../plan/request.ts";
import type { Traffic } from "../traffic/coordinator.ts";
import type { Leaving } from "./behind.ts";
import { type Clock, STARTING_CLOCK } from "./clock.ts";
import { type CoverWork, newCoverWork } from "./cover.ts";
import { type Itinerary, NOTHING_REACHED } from "./itinerary.ts";
import type { Release } from "./release/release.ts";
import type { Remedy } from "./repair/path-repair.ts";
import type { Tracking } from "./standing-plan.ts";
import { startingTransients, type Transients } from "./transients.ts";
import type { Wait } from "./waiting/wait.ts";

export interface State {
  readonly scenario: Scenario;
  /** How many messages have been accepted. */
  readonly revision: number;
  /** In seconds: when the latest event came. */
  readonly now: number;
  /** The time on the floor, by the senders' stamps. */
  readonly clock: Clock;
  /** For each of the scenario's obstacles, the revision that put it there. */
  readonly placedAt: readonly number[];
  /** What ages by the clock. */
  readonly transients: Transients;
  /** The default robot first. */
  readonly robots: readonly RobotState[];
  /** One count serves the fleet, so a robot's ids still rise after it is removed and added again. */
  readonly lastPlanId: number;
  /** The claims and the timetable, while the scenario has `traffic`. */
  readonly traffic?: Traffic;
  /** The robots as traffic last saw them. */
  readonly coordinated: readonly RobotState[];
}

/** What a robot needs: nothing, a look at whether a better way has opened, or a new plan. */
export type Need = "nothing" | "review" | "plan";

export interface RobotState {
  readonly id: string;
  readonly mission: Mission;
  /** With it, `mission` has the passes among its waypoints. */
  readonly cover?: CoverWork;
  readonly itinerary: Itinerary;
  /** What it still owes the place that it is leaving. */
  readonly leaving?: Leaving;
  readonly pose?: Pose;
  /** When the pose came, whether from a simulated robot, and its stamp. */
  readonly seen?: { readonly at: number; readonly simulated: boolean; readonly time?: number };
  /** The plan that its last pose said it was driving. */
  readonly following?: number;
  /** Since when, and for how many poses, it has stood at the end of its path without having arrived. */
  readonly stalled?: { readonly since: number; readonly poses: number; readonly heading: number };
  /** By the timer: since when it has stood before a way that is shut. */
  readonly waitingSince?: number;
  /** The closures on its way to the next waypoint that it has waited at for as long as it will. */
  readonly outwaited?: readonly Point[];
  /** The answer that it was last given. */
  readonly adopted?: AdoptedPlan;
  /** The id of the first that it was given. It can know a lower one only from before a restart. */
  readonly firstPlanId?: number;
  /** How far along its plan it has come. Absent while it has no path to keep to. */
  readonly tracking?: Tracking;
  /** How far it may drive that plan. Absent while nothing limits any robot. */
  readonly release?: Release;
  /** The earlier plans that it may still be driving, oldest first. */
  readonly earlier: readonly TrackedPlan[];
  /** The revisions of the last edit and the last pose that are still to be answered. */
  readonly owed: { readonly edit?: number; readonly pose?: number };
  readonly need: Need;
  /** How far the robot is from what spoilt its path: 0 if it has left the path, and Infinity if nothing presses. */
  readonly leeway: number;
  /** A plan made before this revision is for another body, curve family, layout or scenario. */
  readonly epoch: number;
  /** The revision at which a better way was last looked for. What came later cannot have shaped the path. */
  readonly shapedAt: number;
  readonly mayImprove: boolean;
  /** A sensor's frame may have opened a better way, and the look at that has been put off. */
  readonly isLookDue?: boolean;
  /** By the timer: when a frame last brought such a look. */
  readonly lookedAt?: number;
  readonly onShortcut: boolean;
  /** Its path meets something that moves along it. When that is next looked for, on the timer. */
  readonly mayPass?: boolean;
  readonly nextLook?: number;
  /** How many times the usual gain a shortcut must offer. */
  readonly hysteresis: number;
  /** After plans that timed out or lost their worker: how many in a row, and when the next may be tried. */
  readonly backoff?: { readonly count: number; readonly until: number };
  /** After results that were out of date on arrival: how many in a row, and when the first came. */
  readonly discarded?: { readonly count: number; readonly since: number };
}

/** What a plan was asked for. With a world and a budget it makes a `PlanRequest`. */
export type PlanTerms = Pick<
  PlanRequest,
  "robot" | "pose" | "behind" | "waypoints" | "closed" | "zones" | "useLanes" | "curve" | "blend" | "route" | "fairing"
>;

/** The settings that say how a path is drawn. */
export const STYLE_KEYS = ["curve", "blend", "route", "fairing", "useLanes"] as const;

/** As much of a proven plan as is data. `plan-cache.ts` derives the rest. */
export type ProvenPath = Pick<Proven, "plan" | "path" | "start">;

export interface AdoptedPlan {
  readonly planId: number;
  readonly outcome: ProvenPath | Failure;
  readonly remedy: Remedy;
  readonly terms: PlanTerms;
  /** Its path ends before a way that is shut for now. */
  readonly wait?: Wait;
}

export interface TrackedPlan {
  readonly adopted: AdoptedPlan;
  readonly tracking: Tracking;
  readonly release?: Release;
}

export function initialState(scenario: Scenario, revision = 0): State {
  const missions = [{ ...scenario, id: DEFAULT_ROBOT }, ...scenario.robots];
  const placedAt = scenario.obstacles.map(() => 0);
  const starting = ({ id, robot, waypoints, closed, cover }: Mission & { id: string }): RobotState => {
    const plain = newRobot(id, { robot, waypoints, closed }, revision);
    return cover ? { ...plain, cover: newCoverWork({ ...plain.mission, cover }), need: "plan" } : plain;
  };
  return {
    scenario,
    revision,
    now: 0,
    clock: STARTING_CLOCK,
    placedAt,
    transients: startingTransients(scenario),
    robots: missions.map(starting),
    lastPlanId: 0,
    traffic: undefined,
    coordinated: [],
  };
}

export const newRobot = (id: string, { robot, waypoints, closed }: Mission, revision: number): RobotState => ({
  id,
  mission: { robot, waypoints, closed },
  itinerary: NOTHING_REACHED,
  earlier: [],
  owed: {},
  need: waypoints.length > 0 ? "plan" : "nothing",
  leeway: Infinity,
  epoch: revision,
  shapedAt: 0,
  mayImprove: false,
  onShortcut: false,
  hysteresis: 1,
  // A robot is copied at every pose, which is far quicker when no key has to be added.
  cover: undefined,
  pose: undefined,
  seen: undefined,
  following: undefined,
  stalled: undefined,
  waitingSince: undefined,
  outwaited: undefined,
  isLookDue: undefined,
  lookedAt: undefined,
  adopted: undefined,
  firstPlanId: undefined,
  leaving: undefined,
  tracking: undefined,
  release: undefined,
  mayPass: undefined,
  nextLook: undefined,
  backoff: undefined,
  discarded: undefined,
});

/** −1 if there is none. Robots are in the scenario's order, except while one is being added or removed. */
export function indexOfRobot({ scenario, robots }: State, robotId: string): number {
  const expected = indexOfMission(scenario, robotId) + 1;
  return robots[expected]?.id === robotId ? expected : robots.findIndex(({ id }) => id === robotId);
}

export const robotOf = (state: State, robotId = DEFAULT_ROBOT): RobotState | undefined =>
  state.robots[indexOfRobot(state, robotId)];

/** Puts a robot in the place of the one with its id, or last. */
export function withRobot(state: State, robot: RobotState): State {
  const index = indexOfRobot(state, robot.id);
  const robots = index < 0 ? [...state.robots, robot] : state.robots.with(index, robot);
  return copyWith(state, { robots, lastPlanId: Math.max(state.lastPlanId, robot.adopted?.planId ?? 0) });
}
