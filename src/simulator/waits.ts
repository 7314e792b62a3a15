// When a robot stood waiting, and for what.
import type { Point } from "../geometry/point.ts";
import { isFailure } from "../model/plan.ts";
import { groundSpeed, type Pose, positionOf } from "../model/scenario.ts";
import type { RobotState } from "../replan/state.ts";
import { REST_SPEED } from "../timing/kinematics.ts";

export interface WaitRecord {
  /** When it began, and for how many seconds it lasted. */
  readonly time: number;
  duration: number;
  readonly at: Point;
  waitingFor: readonly string[];
}

/** In seconds. A shorter stand is a stop at a waypoint, or the moment before setting off. */
const SHORTEST_WAIT = 0.25;

const MOST_LISTED = 1000;

/** What holds back the robot's release, and what its plan ends short of. */
export function waitingForOf({ release, adopted }: RobotState): string[] {
  const plan = adopted && !isFailure(adopted.outcome) ? adopted.outcome.plan : undefined;
  return [...(release?.waitingFor ?? []), ...(plan?.waitingFor ?? [])];
}

export class Waits {
  /** The first `MOST_LISTED`. */
  readonly list: WaitRecord[] = [];
  /** In seconds, of them all. */
  total = 0;
  #current?: WaitRecord;

  watch(time: number, pose: Pose, waitingFor: readonly string[]): void {
    if (groundSpeed(pose) >= REST_SPEED || waitingFor.length === 0) {
      this.#current = undefined;
      return;
    }
    this.#current ??= { time, duration: 0, at: positionOf(pose), waitingFor };
    const wait = this.#current;
    const counted = wait.duration < SHORTEST_WAIT ? 0 : wait.duration;
    wait.duration = time - wait.time;
    wait.waitingFor = [...new Set([...wait.waitingFor, ...waitingFor])];
    if (wait.duration < SHORTEST_WAIT) return;
    this.total += wait.duration - counted;
    if (counted === 0 && this.list.length < MOST_LISTED) this.list.push(wait);
  }
}
