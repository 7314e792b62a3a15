// When each obstacle with a `velocity` was where its shape says.
import { type Forecast, hasVelocity, type MovingObstacle } from "../../model/moving.ts";
import type { Obstacle } from "../../model/scenario.ts";
import type { State } from "../state.ts";

export interface Tracked {
  readonly obstacle: MovingObstacle;
  /** The timer's reading. */
  readonly time: number;
}

/** Those of `all` the obstacles that have a velocity. Some were `set` at this time, be they new or repeated. */
export function trackedAmong(
  all: readonly Obstacle[],
  before: readonly Tracked[],
  set: readonly Obstacle[],
  time: number,
): readonly Tracked[] {
  if (before.length === 0 && !set.some(hasVelocity)) return before;
  const times = new Map(before.map((each) => [each.obstacle.id, each.time]));
  for (const { id } of set) times.delete(id);
  return all.filter(hasVelocity).map((obstacle) => ({ obstacle, time: times.get(obstacle.id) ?? time }));
}

/** What has no speed at all is left out: it is solid where it stands, and paths are proven against it. */
export function forecastsOf({ transients: { tracked, timer } }: State): Forecast[] {
  return tracked
    .filter(({ obstacle: { velocity } }) => velocity[0] !== 0 || velocity[1] !== 0)
    .map(({ obstacle, time }) => ({ obstacle, age: Math.max(0, timer.elapsed - time) }));
}
