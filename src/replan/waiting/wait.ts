// A robot whose way is shut for now, and what a pose means for its patience.
import { distance, type Point } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { positionOf, type Waypoint } from "../../model/scenario.ts";
import { REST_SPEED } from "../../timing/kinematics.ts";
import type { Context } from "../decisions.ts";
import { bodyOf, standingOf } from "../plan-cache.ts";
import type { RobotState } from "../state.ts";

/** What a plan that ends before a closure knows of the way on. */
export interface Wait {
  /** All that were still to visit. */
  readonly waypoints: readonly Waypoint[];
  /** Where the way is shut, and the pieces of it that are. */
  readonly at: Point;
  readonly blocked: readonly Span[];
  /** The seconds from the waiting place to the end, once the way is open. */
  readonly timeBeyond: number;
}

/** In metres. A robot this near the end of its plan is waiting, whatever speed it reports. */
const AT_THE_PLACE = 0.3;

/** Counts the time that the robot has waited, and has a way round looked for when its patience is up. */
export function watchPatience(robot: RobotState, { state }: Context): RobotState {
  const { pose, adopted, tracking } = robot;
  if (!pose || !adopted?.wait || !tracking) return robot;
  const { patience, replanDistance } = bodyOf(robot);
  const { waypoints, pose: planned = pose } = adopted.terms;
  // A plan that goes nowhere has no path to hold the pose against.
  if (waypoints.length === 0 && distance(positionOf(planned), positionOf(pose)) > replanDistance) {
    return { ...robot, need: "plan" };
  }
  const waits = Math.abs(pose.speed) < REST_SPEED || (standingOf(robot)?.distanceLeft ?? 0) <= AT_THE_PLACE;
  const now = state.transients.timer.elapsed;
  const waitingSince = waits ? (robot.waitingSince ?? now) : undefined;
  if (waitingSince === undefined || now - waitingSince < patience || hasOutwaited(robot, adopted.wait.at)) {
    return waitingSince === robot.waitingSince ? robot : { ...robot, waitingSince };
  }
  const outwaited = [...(robot.outwaited ?? []).slice(1 - MOST_OUTWAITED), adopted.wait.at];
  return { ...robot, waitingSince, outwaited, mayImprove: true, need: robot.need === "plan" ? "plan" : "review" };
}

/** In metres. What is sensed shifts and changes its ids, so a closure is known again by its place. */
const SAME_CLOSURE = 2;

const MOST_OUTWAITED = 8;

/** Whether its patience with a closure is spent. It then takes any way round, and does not come back to wait again. */
export const hasOutwaited = ({ outwaited }: RobotState, at: Point): boolean =>
  outwaited?.some((place) => distance(place, at) <= SAME_CLOSURE) ?? false;
