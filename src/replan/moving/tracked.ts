// When each obstacle with a `velocity` was where its shape says.
import { type Forecast, hasVelocity, type MovingObstacle } from "../../model/moving.ts";
import type { Obstacle } from "../../model/scenario.ts";
import { stoppedFor } from "../expiry.ts";
import type { RobotState, State } from "../state.ts";

export interface Tracked {
  readonly obstacle: MovingObstacle;
  /** The timer's reading. */
  readonly time: number;
  /** For how long the timer had stood still then. */
  readonly stopped?: number;
}

/** Those of `all` the obstacles that have a velocity. Some were `set` at this time, be they new or repeated. */
export function trackedAmong(
  all: readonly Obstacle[],
  before: readonly Tracked[],
  set: readonly Obstacle[],
  when: Omit<Tracked, "obstacle">,
): readonly Tracked[] {
  if (before.length === 0 && !set.some(hasVelocity)) return before;
  const times = new Map(before.map((each) => [each.obstacle.id, each]));
  for (const { id } of set) times.delete(id);
  return all.filter(hasVelocity).map((obstacle) => ({ ...(times.get(obstacle.id) ?? when), obstacle }));
}

/**
 * What has no speed at all is left out: it is solid where it stands, and paths are proven against it. A robot whose
 * poses have no stamps lives by times of arrival, so for it things move on while the timer stands still.
 */
export function forecastsOf({ transients: { tracked, timer }, now }: State, robot?: RobotState): Forecast[] {
  const isUnstamped = robot?.seen !== undefined && robot.seen.time === undefined;
  const ageOf = ({ time, stopped = 0 }: Tracked) =>
    timer.elapsed - time + (isUnstamped ? stoppedFor(timer, now) - stopped : 0);
  return tracked
    .filter(({ obstacle: { velocity } }) => velocity[0] !== 0 || velocity[1] !== 0)
    .map((each) => ({ obstacle: each.obstacle, age: Math.max(0, ageOf(each)) }));
}
