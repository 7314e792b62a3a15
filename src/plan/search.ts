// What the pipeline asks of a search.
import type { Path } from "../curves/path.ts";
import type { Failure } from "../model/plan.ts";
import type { ArcLinePath } from "../search/arc-line-path.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import type { Proven } from "./certify.ts";
import type { PlanRequest } from "./request.ts";

/** A smoothed path to be drawn in the chosen curve family, or one that is drawn already. */
export type Candidate = ArcLinePath | Path;

/** Why a search can go no further. */
export interface DeadEnd {
  readonly failure: Failure;
  /** No other search could do better. */
  readonly isFinal: boolean;
}

/** One way to go about a plan: its candidates, best first. Each is made only if those before it were refused. */
export type Attempt = Iterable<Candidate | DeadEnd>;

export interface Search {
  /** None if it does not suit the robot, or is unlikely to beat the `best` that an earlier search found. */
  attempts(waypoints: readonly ResolvedWaypoint[], request: PlanRequest, best?: Proven): Iterable<Attempt>;
  isBetter(found: Proven, best: Proven, request: PlanRequest): boolean;
  /** Whether its further attempts can be skipped. */
  isGoodEnough(found: Proven, request: PlanRequest): boolean;
}
