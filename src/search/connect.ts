import type { Primitive } from "../geometry/sweep.ts";
import type { CollisionChecker } from "./collision-checker.ts";
import { type AnalyticPath, analyticPaths, primitivesOf } from "./dubins-reeds-shepp.ts";
import { type MotionModel, REVERSE_COST } from "./motion-model.ts";
import type { Move, OpenPose } from "./primitives.ts";

/** A vehicle in its world. */
export interface Vehicle {
  readonly model: MotionModel;
  readonly checker: CollisionChecker;
}

export interface Connection {
  readonly primitives: readonly Primitive[];
  readonly cost: number;
}

export interface ConnectionRequest {
  readonly from: OpenPose;
  readonly to: OpenPose;
  readonly radii: readonly number[];
  /** What is driven just before and just after. */
  readonly before?: Move;
  readonly after?: Move;
  /** Only a connection that costs less is of use. */
  readonly affordable: number;
  /** How many of the cheapest Dubins or Reeds-Shepp paths to try against the world. */
  readonly tries: number;
  /** Whether the vehicle's speed allows the primitives. */
  readonly drivable: (primitives: readonly Primitive[]) => boolean;
}

/** A lower bound on a Dubins or Reeds-Shepp path's cost. */
const leastCost = ({ moves }: AnalyticPath): number =>
  moves.reduce((sum, { length }) => sum + (length < 0 ? -REVERSE_COST * length : length), 0);

/** The cheapest clear Dubins or Reeds-Shepp path between two poses. */
export function connect({ model, checker }: Vehicle, request: ConnectionRequest): Connection | undefined {
  const { from, to, before, after } = request;
  let { affordable, tries } = request;
  const paths: { path: AnalyticPath; cost: number }[] = [];
  for (const radius of request.radii) {
    for (const path of analyticPaths(from, to, radius, model.robot.canReverse)) {
      if (leastCost(path) >= affordable) continue;
      const cost = model.costOf(path.moves, before, after);
      if (cost < affordable) paths.push({ path, cost });
    }
  }
  let best: Connection | undefined;
  let lastTried = -1;
  for (const { path, cost } of paths.sort((a, b) => a.cost - b.cost)) {
    if (cost >= affordable || tries === 0) break;
    // A plain straight or arc comes out of several of the constructions.
    if (cost === lastTried && path.moves.length < 3) continue;
    const primitives = primitivesOf(path, from.at);
    if (!primitives.every((primitive) => model.survivesRounding(primitive)) || !request.drivable(primitives)) continue;
    tries--;
    lastTried = cost;
    const total = cost + checker.crowding(primitives, affordable - cost);
    if (total < affordable) [best, affordable] = [{ primitives, cost: total }, total];
  }
  return best;
}
