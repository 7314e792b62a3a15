import type { Point } from "../geometry/point.ts";
import { SLACK } from "../world/slack.ts";
import type { World } from "../world/world.ts";
import type { CostMap } from "./zones/cost-map.ts";

/** A disc's configuration space: the world with every solid inflated. */
export interface Space {
  readonly world: World;
  /** The inflation radius: how far the path must stay from everything solid, in metres. */
  readonly inflation: number;
  /** How far it stays where it can. */
  readonly preferred: number;
  /** What the zones add to the cost of a way, if anything. */
  readonly costs?: CostMap;
}

export const isFree = (world: World, at: Point, inflation: number): boolean =>
  world.isFree(at, inflation + SLACK.waypoint);
