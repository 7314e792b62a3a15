import { boxAround } from "../geometry/box.ts";
import { advance, direction, distance, type Point, subtract } from "../geometry/point.ts";
import { encloses, type Ring } from "../geometry/ring.ts";
import { type Capsule, capsuleOver, distanceBetweenSegments, distanceToSegment } from "../geometry/segment.ts";
import { type Primitive, placed, rotate, Sweep } from "../geometry/sweep.ts";
import type { Budget } from "../model/budget.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { buriedIn } from "../verify/pose.ts";
import { SLACK } from "../world/slack.ts";
import type { World } from "../world/world.ts";
import { innerRadius } from "./inscribed-disc.ts";
import { distanceFromTrack, divided, type Pose2D, poseAfter, primitiveFrom } from "./primitives.ts";
import { type CostMap, WRONG_WAY } from "./zones/cost-map.ts";

/** What a metre at the bare margin costs on top, against one at the preferred margin. */
const CROWDING_COST = 1;

/** An arc is looked at in parts of at most this many radians, each of which a capsule holds snugly. */
const LONGEST_TURN = 0.8;

/** Rough microseconds. */
const WORK_PER_QUERY = 2;
const WORK_PER_CORNER = 0.1;

/** A disc is the simplest body: an outline of one corner, thickened by its radius. */
const CENTRE: Ring = [[0, 0]];

/** The gap from a swept body to a capsule, up to `enough`. Once it finds one under `tooLittle` it looks no further. */
export type GapTo = (capsule: Capsule, tooLittle?: number, enough?: number) => number;

/** Tests a disc or a footprint against the world, at a pose or along the exact sweep of motion primitives. */
export class CollisionChecker {
  readonly world: World;
  /** The least gap that a primitive may have. */
  readonly needed: number;
  /** How far the path must stay from everything solid, whichever way the body faces. */
  readonly inflation: number;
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
    this.inflation = this.outer + robot.margin;
    this.#outline = robot.footprint ?? CENTRE;
    this.#radius = robot.footprint ? 0 : robot.radius;
    const box = boxAround(this.#outline);
    this.tail = box[0];
    this.nose = box[2];
  }

  /** The gap of the body at rest, up to `enough`. It is −Infinity where something solid is under it, or round it. */
  gapAt(pose: Pose2D, enough: number): number {
    if (buriedIn(this.world, this.#robot, pose.at, pose.heading) !== undefined) return -Infinity;
    return this.gapOver(primitiveFrom(pose, 0, 0), -Infinity, enough);
  }

  /** The same for any number of headings at one place, which must not be inside a solid. */
  gapsAt(at: Point, enough: number): (heading: number) => number {
    const near = this.world.within(at, at, this.outer + enough).map((id) => this.world.capsule(id));
    const outline = this.#outline;
    const [tail, right, nose, left] = boxAround(outline);
    return (heading) => {
      if (near.length === 0) return enough;
      this.budget(WORK_PER_CORNER * near.length * this.#outline.length);
      const [cos, sin] = direction(heading);
      const seen = (p: Point): Point => rotate(subtract(p, at), [cos, -sin]);
      let least = enough;
      for (const capsule of near) {
        const a = seen(capsule.a);
        const b = seen(capsule.b);
        const thickness = capsule.radius + this.#radius;
        const ahead = Math.max(Math.min(a[0], b[0]) - nose, tail - Math.max(a[0], b[0]));
        const aside = Math.max(Math.min(a[1], b[1]) - left, right - Math.max(a[1], b[1]));
        if (Math.max(ahead, aside) - thickness >= least) continue;
        if (encloses(outline, a)) return -Infinity;
        for (let i = 0; i < outline.length; i++) {
          const apart = distanceBetweenSegments(outline[(i || outline.length) - 1], outline[i], a, b);
          if (apart <= capsule.radius) return -Infinity;
          least = Math.min(least, apart - thickness);
        }
      }
      return least;
    };
  }

  fits(pose: Pose2D): boolean {
    return this.gapAt(pose, this.needed) >= this.needed;
  }

  isClear(primitives: readonly Primitive[]): boolean {
    return this.crowding(primitives) < Infinity;
  }

  /**
   * What primitives cost for the zones that they cross, and for coming nearer than the preferred margin.
   * Infinity if they come nearer than the margin, or run against a one-way zone. The true motion may `stray` from them.
   */
  crowding(primitives: readonly Primitive[], affordable = Infinity, stray = 0): number {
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
      cost += this.#crowdingOf(part, this.needed + stray);
      if (cost >= affordable) return Infinity;
    }
    return cost;
  }

  /** The least gap over a primitive of a small turn, up to `enough`. Once it finds one under `tooLittle` it looks no further. */
  gapOver(primitive: Primitive, tooLittle: number, enough: number): number {
    const near = this.near(primitive, enough);
    this.budget(WORK_PER_QUERY + WORK_PER_CORNER * near.length * this.#outline.length);
    if (near.length === 0) return enough;
    const gapTo = this.gapsOver(primitive);
    let least = enough;
    for (let i = 0; i < near.length && least >= tooLittle; i++)
      least = gapTo(this.world.capsule(near[i]), tooLittle, least);
    return least;
  }

  /** Measures the body's exact sweep over a primitive against any number of capsules. */
  gapsOver(primitive: Primitive): GapTo {
    if (this.#outline === CENTRE) {
      const distanceTo = distanceFromTrack(primitive);
      return ({ a, b, radius }, _, enough = Infinity) => Math.min(enough, distanceTo(a, b) - radius - this.#radius);
    }
    const sweep = new Sweep(this.#outline, primitive);
    return ({ a, b, radius }, tooLittle = -Infinity, enough = Infinity) => {
      const apart = sweep.distanceTo(a, b, tooLittle + radius, enough + radius);
      return apart < enough + radius ? apart - radius : enough;
    };
  }

  /** The capsules that may be within `gap` of the body over a primitive of at most a quarter turn. */
  near(primitive: Primitive, gap: number): number[] {
    const { a, b, radius } = this.#hullOf(primitive);
    return this.world.within(a, b, Math.max(0, radius + this.#radius + gap) + 1e-9 * (1 + distance(a, b)));
  }

  /** Most moves that are blocked are blocked plainly: on the inner disc's track, or where the body ends up. */
  #isPlainlyBlocked(primitive: Primitive): boolean {
    const { world, needed } = this;
    const end = poseAfter(primitive);
    const inflation = this.inner + needed - Math.abs(primitive.length * primitive.turn) / 8;
    this.budget(WORK_PER_QUERY);
    if (this.inner > 0 && inflation > 0 && world.blocker(primitive.from, end.at, inflation) !== undefined) return true;
    if (this.#outline === CENTRE) return false;
    const corners = placed(this.#outline, end.at, end.heading + (primitive.slip ?? 0));
    return corners.some((corner, i) => world.blocker(corner, corners[(i + 1) % corners.length], needed) !== undefined);
  }

  #crowdingOf(primitive: Primitive, needed: number): number {
    const { outer } = this;
    const preferred = Math.max(this.#robot.preferredMargin, needed);
    const gap = this.gapOver(primitive, needed, preferred);
    if (gap < needed) return Infinity;
    if (gap >= preferred) return 0;
    const moved = Math.abs(primitive.length) + outer * Math.abs(primitive.turn);
    if (moved < 2 * (outer + preferred)) return (CROWDING_COST * moved * (preferred - gap)) / (preferred - needed);
    return divided(primitive, 2).reduce((sum, half) => sum + this.#crowdingOf(half, needed), 0);
  }

  /** A capsule that holds the outline's whole sweep, from the tail's first place to the nose's last. */
  #hullOf(primitive: Primitive): Capsule {
    const end = poseAfter(primitive);
    const { from, heading, length, turn, slip = 0 } = primitive;
    const bulge = ((Math.abs(length) + (this.outer - this.#radius) * Math.abs(turn)) * Math.abs(turn)) / 8;
    if (this.#outline === CENTRE)
      return turn === 0
        ? { a: from, b: end.at, radius: 0 }
        : capsuleOver(from, advance(from, heading, length / 2), end.at, bulge);
    const [first, last] = length < 0 ? [this.nose, this.tail] : [this.tail, this.nose];
    const [a, b] = [advance(from, heading, first), advance(end.at, end.heading, last)];
    const corners = [
      ...placed(this.#outline, from, heading + slip),
      ...placed(this.#outline, end.at, end.heading + slip),
    ];
    return {
      a,
      b,
      radius: bulge + corners.reduce((most, corner) => Math.max(most, distanceToSegment(corner, a, b)), 0),
    };
  }
}
