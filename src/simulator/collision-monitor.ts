// What really happened to a robot in a replay. It has a world of its own, and believes nothing that a plan says.
import { turnBetween } from "../geometry/angle.ts";
import { distance, lerp, type Point } from "../geometry/point.ts";
import { type Body, outerRadius } from "../model/robot.ts";
import { type Pose, positionOf } from "../model/scenario.ts";
import { gapAt } from "../verify/pose.ts";
import type { World } from "../world/world.ts";

/** In metres. Between two samples of a footprint, no part of it moves further than this, unless the poses are far apart. */
const STRIDE = 0.01;
const MOST_SAMPLES = 100;

/** A disc that overlaps something by no more than this has only grazed it, as a path without a margin may. */
const GRAZE = 1e-3;

export interface Collision {
  readonly time: number;
  readonly at: Point;
  /** An obstacle's id, "boundary" or "map". */
  readonly obstacle?: string;
}

export class CollisionMonitor {
  leastGap = Infinity;
  distance = 0;
  /** The first, if there was any. */
  collision?: Collision;
  #last?: Pose;

  get hasSeen(): boolean {
    return this.#last !== undefined;
  }

  /** The robot is put somewhere else, and does not drive there. */
  teleport(): void {
    this.#last = undefined;
  }

  /** Follows the body from its last pose to this one. */
  watch(time: number, pose: Pose, body: Body, world: World): void {
    const from = this.#last ?? pose;
    const at = positionOf(pose);
    const gap = body.footprint ? footprintGap(from, pose, body, world) : discGap(from, pose, body, world);
    this.#last = pose;
    this.distance += distance(positionOf(from), at);
    this.leastGap = Math.min(this.leastGap, gap);
    if (this.collision || gap > (body.footprint ? 0 : -GRAZE)) return;
    const nearest = world.nearest(positionOf(from), at);
    this.collision = { time, at, obstacle: world.solidAt(at) ?? (nearest && world.ownerOf(nearest.id)) };
  }
}

function discGap(from: Pose, to: Pose, body: Body, world: World): number {
  const swept = (world.nearest(positionOf(from), positionOf(to))?.distance ?? Infinity) - body.radius;
  return world.solidAt(positionOf(to)) === undefined ? swept : Math.min(swept, gapAt(world, body, to));
}

function footprintGap(from: Pose, to: Pose, body: Body, world: World): number {
  const turn = turnBetween(from.heading, to.heading);
  const moved = distance(positionOf(from), positionOf(to)) + Math.abs(turn) * outerRadius(body);
  let least = gapAt(world, body, to);
  const samples = Math.min(MOST_SAMPLES, Math.ceil(moved / Math.max(STRIDE, least / 10)));
  for (let sample = 1; sample < samples; sample++) {
    const [x, y] = lerp(positionOf(from), positionOf(to), sample / samples);
    least = Math.min(least, gapAt(world, body, { x, y, heading: from.heading + (turn * sample) / samples }));
  }
  return least;
}
