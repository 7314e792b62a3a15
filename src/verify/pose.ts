// The body at rest in one place.
import { boxAround } from "../geometry/box.ts";
import type { Point } from "../geometry/point.ts";
import { encloses } from "../geometry/ring.ts";
import { pivotSpan } from "../geometry/span.ts";
import { placed } from "../geometry/sweep.ts";
import type { Body } from "../model/robot.ts";
import { type Pose, positionOf } from "../model/scenario.ts";
import type { World } from "../world/world.ts";
import { GapSearch } from "./gap-search.ts";

export type Placement = Pick<Pose, "x" | "y" | "heading">;

/** The owner of a solid that holds the body, or that lies under it. Distances between outlines see neither. */
export function buriedIn(world: World, { footprint }: Body, at: Point, heading: number): string | undefined {
  if (!footprint) return world.solidAt(at);
  const corners = placed(footprint, at, heading);
  const under = world.search(boxAround(corners)).find((id) => encloses(corners, world.capsule(id).a));
  return under === undefined ? world.solidAt(corners[0]) : world.ownerOf(under);
}

/**
 * The gap between the body and anything solid: Infinity in an empty world, and negative where it is inside something.
 * A footprint whose outline crosses another has a gap of 0.
 */
export function gapAt(world: World, body: Body, pose: Placement): number {
  const at = positionOf(pose);
  const search = new GapSearch(world, body, 0, true);
  search.cover(pivotSpan(at, pose.heading, 0), 0);
  if (buriedIn(world, body, at, pose.heading) === undefined) return search.lower;
  const radius = body.footprint ? 0 : body.radius;
  return -Math.abs(search.lower + radius) - radius;
}
