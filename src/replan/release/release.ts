// How far along its plan a robot may drive, and what a source of limits on that must answer.
import type { Released } from "../../model/message.ts";
import type { Context } from "../decisions.ts";
import type { StandingPlan } from "../standing-plan.ts";
import type { RobotState, State } from "../state.ts";

/** Distances are in metres from the start of the plan. A turn on the spot at exactly such a distance is left out. */
export interface ReleaseLimit {
  /** The robot must be at rest by here. Infinity is the whole plan. */
  readonly distance: number;
  /** The ids of the robots or obstacles that hold it back. */
  readonly waitingFor: readonly string[];
}

export interface Release extends ReleaseLimit {
  readonly planId: number;
  /** The furthest that this plan was ever released. A robot may not have heard that it was shortened. */
  readonly claimed: number;
}

export interface ReleaseRequest {
  /** Its `release` is that of this plan so far, and is absent for a new one. */
  readonly robot: RobotState;
  readonly plan: StandingPlan;
  readonly isNew: boolean;
  /** What the robot needs to stop. No source shortens a release to less, and a new plan is refused without it. */
  readonly least: number;
  /** The most that is wanted. It may be Infinity. */
  readonly most: number;
}

export interface ReleaseSource {
  /** Replies carry `released` while any source is active. */
  isActive(state: State): boolean;
  /** Undefined if all that is wanted may be released. The context has the releases that this event has already changed. */
  limit(request: ReleaseRequest, context: Context): ReleaseLimit | undefined;
}

/** A release as replies give it. */
export function releasedOf({ release }: RobotState): Released {
  if (!release) return {};
  return { released: release.distance < Infinity ? release.distance : null, waitingFor: release.waitingFor };
}
