// Planning with robots that stay put as obstacles. The world's cached visibility graph is left alone.
import type { Obstacle } from "../model/scenario.ts";
import type { PlanRequest } from "../plan/request.ts";
import { Router } from "../search/visibility-graph/router.ts";
import type { Region } from "./region.ts";

export interface BlockingRegions {
  readonly regions: readonly Region[];
  readonly margin: number;
}

/** In metres: what is kept beyond the margin, because a slice is a little wider than the path that it holds. */
const SPARE = { disc: 0.005, footprint: 0.06 };

/** No id that a user can give begins like this. */
const PREFIX = "\u0000robot ";

/** The result is proven for the overlaid world, and must be certified again for the real one. */
export function withObstructions<Result>(
  obstructions: readonly BlockingRegions[],
  request: PlanRequest,
  plan: (request: PlanRequest) => Result,
): Result {
  const { world, robot } = request;
  const spare = robot.footprint ? SPARE.footprint : SPARE.disc;
  const obstacles = obstructions
    .flatMap(({ regions, margin }) => regions.flatMap(({ hulls }) => hulls.map((hull) => ({ ...hull, margin }))))
    .map(({ points, radius, margin }, index): Obstacle => {
      const [id, thickness, [a, b = a]] = [PREFIX + index, radius + margin + spare, points];
      if (points.length > 2) return { id, polygon: points, margin: thickness };
      if (a[0] === b[0] && a[1] === b[1]) return { id, circle: { center: a, radius: thickness } };
      return { id, polyline: points, margin: thickness };
    });
  return world.overlaid(obstacles, () => plan({ ...request, router: new Router(world) }));
}
