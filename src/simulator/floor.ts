// What is really on a simulated floor, as against what the planner has been told.
import { memoized } from "../geometry/memo.ts";
import { distance, lerp, polylineLength, scale, subtract } from "../geometry/point.ts";
import { hasVelocity, type MovingObstacle } from "../model/moving.ts";
import type { Obstacle, Scenario } from "../model/scenario.ts";
import { isThere, type Walker } from "../model/simulation.ts";
import { Site } from "../replan/site.ts";
import type { World } from "../world/world.ts";
import { isReport } from "./sensor.ts";

/** In m/s and metres. */
const WALKER = { speed: 1.2, radius: 0.25 };

const isStill = (obstacle: Obstacle): boolean =>
  !hasVelocity(obstacle) || obstacle.velocity.every((part) => part === 0);

/** An obstacle's own margin is empty floor. */
const bare = memoized((obstacle: Obstacle): Obstacle => (obstacle.margin ? { ...obstacle, margin: 0 } : obstacle));

export class SimulatedFloor {
  readonly #site = new Site<Pick<Scenario, "boundary" | "map" | "obstacles">>({ obstacles: [] });
  #source?: { readonly scenario: Scenario; readonly unmapped: readonly Obstacle[] };

  /** All that stands still at this time. */
  worldAt(scenario: Scenario, time: number): World {
    const unmapped = scenario.simulation?.unmapped?.filter((thing) => isThere(thing, time)) ?? [];
    const before = this.#source;
    const isSame =
      before?.unmapped.length === unmapped.length && unmapped.every((thing, i) => thing === before.unmapped[i]);
    if (before?.scenario !== scenario || !isSame) {
      const real = scenario.obstacles.filter((obstacle) => !isReport(obstacle) && isStill(obstacle)).map(bare);
      this.#site.update({ boundary: scenario.boundary, map: scenario.map, obstacles: [...real, ...unmapped] });
      this.#source = { scenario, unmapped };
    }
    return this.#site.world;
  }
}

/** Those who are on the floor at this time, each where it is. */
export const walkersAt = ({ simulation }: Scenario, time: number): MovingObstacle[] =>
  simulation?.walkers?.flatMap((walker) => walkerAt(walker, time) ?? []) ?? [];

function walkerAt(walker: Walker, time: number): MovingObstacle | undefined {
  const { id, closed, from = 0, speed = WALKER.speed, radius = WALKER.radius } = walker;
  const points = closed ? [...walker.points, walker.points[0]] : walker.points;
  let left = time < from ? -1 : (speed * (time - from)) % (closed ? polylineLength(points) : Infinity);
  for (let i = 1; i < points.length && left >= 0; i++) {
    const [a, b] = [points[i - 1], points[i]];
    const length = distance(a, b);
    if (left < length) {
      return {
        id,
        circle: { center: lerp(a, b, left / length), radius },
        velocity: scale(subtract(b, a), speed / length),
      };
    }
    left -= length;
  }
  return undefined;
}

/** The times at which something that the planner is not told of comes or goes. */
export function changesOf({ simulation: { unmapped = [], walkers = [] } = {} }: Scenario): number[] {
  return [
    ...unmapped.flatMap(({ from = 0, until = 0 }) => [from, until]),
    ...walkers.flatMap(({ points, from = 0, speed = WALKER.speed }) => [from, from + polylineLength(points) / speed]),
  ];
}
