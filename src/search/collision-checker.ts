import { advance, direction, distance, type Point } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import { distanceToSegment } from "../geometry/segment.ts";
import { type Primitive, placed, rotate, Sweep } from "../geometry/sweep.ts";
import type { Budget } from "../model/budget.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { buriedIn } from "../verify/pose.ts";
import { SLACK } from "../world/slack.ts";
import type { World } from "../world/world.ts";
import { innerRadius } from "./inscribed-disc.ts";
import { divided, type Pose2D, poseAfter, primitiveFrom } from "./primitives.ts";
import { type CostMap, WRONG_WAY } from "./zones/cost-map.ts";

/** What a metre at the bare margin costs on top, against one at the preferred margin. */
const CROWDING_COST = 1;

/** An arc is looked at in parts of at most this many radians, each of which a capsule holds snugly. */
const LONGEST_TURN = 0.8;

/** Rough microseconds. */
const WORK_PER_QUERY = 2;
const WORK_PER_CORNER = 0.1;

/** Tests a disc or a footprint against the world, at a pose or along the exact sweep of motion primitives. */
export class CollisionChecker {
  readonly world: World;
  /** The least gap that a primitive may have. */
  readonly needed: number;
  /** The discs about the origin that the body holds, and that hold the body. */
  readonly inner: number;
  readonly outer: number;
  /** How far the body reaches behind and ahead of its origin; the first is usually negative. */
  readonly tail: number;
  readonly nose: number;
  readonly #robot: Robot;
  readonly #outline: Ring;
  readonly #radius: number;
  readonly budget: Budget;
  readonly costs?: CostMap;

  constructor(world: World, robot: Robot, budget: Budget, costs?: CostMap) {
    this.costs = costs;
    this.world = world;
    this.#robot = robot;
    this.budget = budget;
    this.needed = robot.margin + SLACK.shape;
    this.inner = innerRadius(robot);
    this.outer = outerRadius(robot);
    this.#outline = robot.footprint ?? [[0, 0]];
    this.#radius = robot.footprint ? 0 : robot.radius;
    this.tail = this.#outline.reduce((least, corner) => Math.min(least, corner[0]), Infinity);
    this.nose = this.#outline.reduce((most, corner) => Math.max(most, corner[0]), -Infinity);
  }

  /** The gap of the body at rest, up to `enough`. It is −Infinity where something solid is under it, or round it. */
  gapAt(pose: Pose2D, enough: number): number {
    if (buriedIn(this.world, this.#robot, pose.at, pose.heading) !== undefined) return -Infinity;
    return this.gapOver(primitiveFrom(pose, 0, 0), -Infinity, enough);
  }

  fits(pose: Pose2D): boolean {
    return this.gapAt(pose, this.needed) >= this.needed;
  }

  isClear(primitives: readonly Primitive[]): boolean {
    return this.crowding(primitives) < Infinity;
  }

  /**
   * What primitives cost for the zones that they cross, and for coming nearer than the preferred margin.
   * Infinity if they come nearer than the margin, or run against a one-way zone.
   */
  crowding(primitives: readonly Primitive[], affordable = Infinity): number {
    let cost = 0;
    if (this.costs) {
      for (const primitive of primitives) cost += this.costs.alongPrimitive(primitive);
      this.budget(WORK_PER_QUERY * primitives.length);
      if (cost >= Math.min(affordable, WRONG_WAY)) return Infinity;
    }
    if (this.world.segmentCount === 0) return cost;
    const parts: Primitive[] = [];
    for (const primitive of primitives) {
      for (const part of divided(primitive, Math.ceil(Math.abs(primitive.turn) / LONGEST_TURN))) {
        if (this.#isPlainlyBlocked(part)) return Infinity;
        parts.push(part);
      }
    }
    for (const part of parts) {
      cost += this.#crowdingOf(part);
      if (cost >= affordable) return Infinity;
    }
    return cost;
  }

  /** The least gap over a primitive of a small turn, up to `enough`. Once it finds one under `tooLittle` it looks no further. */
  gapOver(primitive: Primitive, tooLittle: number, enough: number): number {
    const near = this.#near(primitive, enough);
    this.budget(WORK_PER_QUERY + WORK_PER_CORNER * near.length * this.#outline.length);
    if (near.length === 0) return enough;
    const sweep = new Sweep(this.#outline, primitive);
    let least = enough;
    for (let i = 0; i < near.length && least >= tooLittle; i++) {
      const { a, b, radius } = this.world.capsule(near[i]);
      const thickness = radius + this.#radius;
      const apart = sweep.distanceTo(a, b, tooLittle + thickness, least + thickness);
      if (apart < least + thickness) least = apart - thickness;
    }
    return least;
  }

  /** The gap to each obstacle, the boundary or the map, where a primitive of a small turn comes within the margin of it. */
  *closeGaps(primitive: Primitive): Generator<readonly [owner: string, gap: number]> {
    const sweep = new Sweep(this.#outline, primitive);
    for (const id of this.#near(primitive, this.needed)) {
      this.budget(WORK_PER_CORNER * this.#outline.length);
      const { a, b, radius } = this.world.capsule(id);
      const thickness = radius + this.#radius;
      const apart = sweep.distanceTo(a, b, -Infinity, this.needed + thickness);
      if (apart < this.needed + thickness) yield [this.world.ownerOf(id), apart - thickness];
    }
  }

  /** Most moves that are blocked are blocked plainly: on the inner disc's track, or where the body ends up. */
  #isPlainlyBlocked(primitive: Primitive): boolean {
    const { world, needed } = this;
    const end = poseAfter(primitive);
    const inflation = this.inner + needed - Math.abs(primitive.length * primitive.turn) / 8;
    this.budget(WORK_PER_QUERY);
    if (this.inner > 0 && inflation > 0 && world.blocker(primitive.from, end.at, inflation) !== undefined) return true;
    if (this.#outline.length === 1) return false;
    const corners = placed(this.#outline, end.at, end.heading);
    return corners.some((corner, i) => world.blocker(corner, corners[(i + 1) % corners.length], needed) !== undefined);
  }

  #crowdingOf(primitive: Primitive): number {
    const { needed, outer } = this;
    const preferred = Math.max(this.#robot.preferredMargin, needed);
    const gap = this.gapOver(primitive, needed, preferred);
    if (gap < needed) return Infinity;
    if (gap >= preferred) return 0;
    const moved = Math.abs(primitive.length) + outer * Math.abs(primitive.turn);
    if (moved < 2 * (outer + preferred)) return (CROWDING_COST * moved * (preferred - gap)) / (preferred - needed);
    return divided(primitive, 2).reduce((sum, half) => sum + this.#crowdingOf(half), 0);
  }

  /** The capsules within `gap` of a capsule that holds the whole sweep, from the tail's first place to the nose's last. */
  #near(primitive: Primitive, gap: number): number[] {
    const end = poseAfter(primitive);
    const [first, last] = primitive.length < 0 ? [this.nose, this.tail] : [this.tail, this.nose];
    const a = advance(primitive.from, primitive.heading, first);
    const b = advance(end.at, end.heading, last);
    const width = Math.max(
      this.#spread(primitive.from, primitive.heading, a, b),
      this.#spread(end.at, end.heading, a, b),
    );
    const turn = Math.abs(primitive.turn);
    const bulge = ((Math.abs(primitive.length) + this.outer * turn) * turn) / 8;
    return this.world.within(a, b, Math.max(0, width + bulge + this.#radius + gap) + 1e-9 * (1 + distance(a, b)));
  }

  #spread(at: Point, heading: number, a: Point, b: Point): number {
    const facing = direction(heading);
    let most = 0;
    for (const corner of this.#outline) {
      const offset = rotate(corner, facing);
      most = Math.max(most, distanceToSegment([at[0] + offset[0], at[1] + offset[1]], a, b));
    }
    return most;
  }
}
