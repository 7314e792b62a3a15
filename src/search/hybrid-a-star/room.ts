import { advance, direction, distance, type Point } from "../../geometry/point.ts";
import type { Ring } from "../../geometry/ring.ts";
import { distanceToSegment } from "../../geometry/segment.ts";
import { type Glide, placed, rotate, Sweep } from "../../geometry/sweep.ts";
import type { Budget } from "../../model/budget.ts";
import { outerRadius, type Robot } from "../../model/robot.ts";
import { buriedIn } from "../../verify/pose.ts";
import { SLACK } from "../../world/slack.ts";
import type { World } from "../../world/world.ts";
import { innerRadius } from "./core.ts";
import { divided, glideFrom, type Stance, stanceAfter } from "./glide.ts";

/** What a metre at the bare margin costs on top, against one at the preferred margin. */
const CROWDING_COST = 1;

/** An arc is looked at in parts of at most this angle, each of which a capsule holds snugly. */
const LONGEST_TURN = 0.8;

const WORK_PER_QUERY = 2;
const WORK_PER_CORNER = 0.1;

/** The free space, as this body finds it. */
export class Room {
  readonly world: World;
  /** The least gap that a glide may have. */
  readonly needed: number;
  /** The discs about the origin that the body holds, and that hold the body. */
  readonly inner: number;
  readonly outer: number;
  /** How far the body reaches behind and ahead of its origin; the first is usually negative. */
  readonly tail: number;
  readonly nose: number;
  private readonly robot: Robot;
  private readonly outline: Ring;
  private readonly radius: number;
  private readonly budget: Budget;

  constructor(world: World, robot: Robot, budget: Budget) {
    this.world = world;
    this.robot = robot;
    this.budget = budget;
    this.needed = robot.margin + SLACK.shape;
    this.inner = innerRadius(robot);
    this.outer = outerRadius(robot);
    this.outline = robot.footprint ?? [[0, 0]];
    this.radius = robot.footprint ? 0 : robot.radius;
    this.tail = this.outline.reduce((least, corner) => Math.min(least, corner[0]), Infinity);
    this.nose = this.outline.reduce((most, corner) => Math.max(most, corner[0]), -Infinity);
  }

  /** The gap of the body at rest, up to `enough`. It is −Infinity where something solid is under it, or round it. */
  gapAt(stance: Stance, enough: number): number {
    if (buriedIn(this.world, this.robot, stance.at, stance.heading) !== undefined) return -Infinity;
    return this.gapOver(glideFrom(stance, 0, 0), -Infinity, enough);
  }

  fits(stance: Stance): boolean {
    return this.gapAt(stance, this.needed) >= this.needed;
  }

  /** What glides cost for coming nearer than the preferred margin. Infinity if they come nearer than the margin. */
  crowding(glides: readonly Glide[], affordable = Infinity): number {
    if (this.world.segmentCount === 0) return 0;
    const parts: Glide[] = [];
    for (const glide of glides) {
      for (const part of divided(glide, Math.ceil(Math.abs(glide.turn) / LONGEST_TURN))) {
        if (this.isPlainlyBlocked(part)) return Infinity;
        parts.push(part);
      }
    }
    let cost = 0;
    for (const part of parts) {
      cost += this.crowdingOf(part);
      if (cost >= affordable) return Infinity;
    }
    return cost;
  }

  /** The least gap over a glide of a small turn, up to `enough`. Once it finds one under `tooLittle` it looks no further. */
  gapOver(glide: Glide, tooLittle: number, enough: number): number {
    const near = this.near(glide, enough);
    this.budget(WORK_PER_QUERY + WORK_PER_CORNER * near.length * this.outline.length);
    if (near.length === 0) return enough;
    const sweep = new Sweep(this.outline, glide);
    let least = enough;
    for (let i = 0; i < near.length && least >= tooLittle; i++) {
      const { a, b, radius } = this.world.capsule(near[i]);
      const thickness = radius + this.radius;
      const apart = sweep.distanceTo(a, b, tooLittle + thickness, least + thickness);
      if (apart < least + thickness) least = apart - thickness;
    }
    return least;
  }

  /** Most moves that are blocked are blocked plainly: on the inner disc's track, or where the body ends up. */
  private isPlainlyBlocked(glide: Glide): boolean {
    const { world, needed } = this;
    const end = stanceAfter(glide);
    const reach = this.inner + needed - Math.abs(glide.length * glide.turn) / 8;
    this.budget(WORK_PER_QUERY);
    if (this.inner > 0 && reach > 0 && world.blocker(glide.from, end.at, reach) !== undefined) return true;
    if (this.outline.length === 1) return false;
    const corners = placed(this.outline, end.at, end.heading);
    return corners.some((corner, i) => world.blocker(corner, corners[(i + 1) % corners.length], needed) !== undefined);
  }

  private crowdingOf(glide: Glide): number {
    const { needed, outer } = this;
    const preferred = Math.max(this.robot.preferredMargin, needed);
    const gap = this.gapOver(glide, needed, preferred);
    if (gap < needed) return Infinity;
    if (gap >= preferred) return 0;
    const moved = Math.abs(glide.length) + outer * Math.abs(glide.turn);
    if (moved < 2 * (outer + preferred)) return (CROWDING_COST * moved * (preferred - gap)) / (preferred - needed);
    return divided(glide, 2).reduce((sum, half) => sum + this.crowdingOf(half), 0);
  }

  /** The capsules within `gap` of a capsule that holds the whole sweep, from the tail's first place to the nose's last. */
  private near(glide: Glide, gap: number): number[] {
    const end = stanceAfter(glide);
    const [first, last] = glide.length < 0 ? [this.nose, this.tail] : [this.tail, this.nose];
    const a = advance(glide.from, glide.heading, first);
    const b = advance(end.at, end.heading, last);
    const width = Math.max(this.spread(glide.from, glide.heading, a, b), this.spread(end.at, end.heading, a, b));
    const turn = Math.abs(glide.turn);
    const bulge = ((Math.abs(glide.length) + this.outer * turn) * turn) / 8;
    return this.world.within(a, b, Math.max(0, width + bulge + this.radius + gap) + 1e-9 * (1 + distance(a, b)));
  }

  private spread(at: Point, heading: number, a: Point, b: Point): number {
    const facing = direction(heading);
    let most = 0;
    for (const corner of this.outline) {
      const offset = rotate(corner, facing);
      most = Math.max(most, distanceToSegment([at[0] + offset[0], at[1] + offset[1]], a, b));
    }
    return most;
  }
}
