import { type Box, boxAround } from "../geometry/box.ts";
import type { Point } from "../geometry/point.ts";
import type { Capsule } from "../geometry/segment.ts";
import type { Obstacle, Shape } from "../model/scenario.ts";
import type { BoxTree } from "./box-tree.ts";
import { Capsules } from "./capsules.ts";
import { EditLog } from "./edit-log.ts";
import { EditableIndex } from "./editable-index.ts";
import { gridSolidity } from "./grid.ts";
import { type InsideTest, insideTest } from "./inside.ts";
import { type CapsuleSink, outlineGrid, outlineRing, outlineShape, type Solids } from "./outline.ts";
import { type Nearest, SegmentQuery } from "./segment-query.ts";

/** An obstacle as the world holds it. It is indexed under the id of its first capsule. */
interface Placed {
  readonly capsules: readonly number[];
  readonly box: Box;
  readonly holds: InsideTest;
}

/**
 * Everything solid, as the raw capsules of its outlines. Nothing is grown or merged, so one world serves robots of
 * every size, and shapes that overlap, touch or cross themselves are no special case.
 * A capsule's id is good until its obstacle is replaced or removed.
 */
export class World {
  readonly capsules = new Capsules();
  readonly changes = new EditLog();
  /** It has obstacles that `changes` says nothing of, so no cache may be read or filled. */
  isOverlaid = false;
  readonly #query = new SegmentQuery(this.capsules);
  readonly #obstacles = new Map<string, Placed>();
  readonly #capsuleIndex: EditableIndex;
  readonly #obstacleIndex: EditableIndex;
  readonly #inBoundary: InsideTest | undefined;
  readonly #inMap: InsideTest | undefined;

  constructor({ boundary, map, obstacles = [] }: Solids) {
    const ids: number[] = [];
    if (map) outlineGrid(map, this.#sink("map", ids));
    if (boundary) outlineRing(boundary, false, this.#sink("boundary", ids));
    this.#inMap = map && gridSolidity(map);
    this.#inBoundary = boundary && insideTest({ polygon: boundary });
    const firstIds: number[] = [];
    for (const obstacle of new Map(obstacles.map((each) => [each.id, each])).values()) {
      const { capsules } = this.#place(obstacle);
      firstIds.push(capsules[0]);
      for (const id of capsules) ids.push(id);
    }
    this.#capsuleIndex = new EditableIndex(ids, (id) => this.capsules.boxOf(id));
    this.#obstacleIndex = new EditableIndex(firstIds, (id) => this.#placedWith(id).box);
  }

  /** Removes the obstacles with some ids, if there are any. Then adds others, each in place of any with its id. */
  edit(gone: readonly string[], come: readonly Obstacle[]): void {
    this.changes.record(this.#apply(gone, come));
  }

  /** Does some work with more obstacles, of new ids. The caches of the world without them stay good. */
  overlaid<Result>(obstacles: readonly Obstacle[], work: () => Result): Result {
    const ids = obstacles.map(({ id }) => id);
    this.#apply([], obstacles);
    this.isOverlaid = true;
    try {
      return work();
    } finally {
      this.#apply(ids, []);
      this.isOverlaid = false;
    }
  }

  #apply(gone: readonly string[], come: readonly Obstacle[]): Box[] {
    const boxes: Box[] = [];
    for (const id of gone) this.#remove(id, boxes);
    for (const obstacle of come) {
      this.#remove(obstacle.id, boxes);
      const { capsules, box } = this.#place(obstacle);
      for (const id of capsules) this.#capsuleIndex.add(id);
      this.#obstacleIndex.add(capsules[0]);
      boxes.push(box);
    }
    return boxes;
  }

  #remove(id: string, boxes: Box[]): void {
    const placed = this.#obstacles.get(id);
    if (!placed) return;
    for (const capsule of placed.capsules) {
      this.#capsuleIndex.remove(capsule);
      this.capsules.remove(capsule);
    }
    this.#obstacleIndex.remove(placed.capsules[0]);
    this.#obstacles.delete(id);
    boxes.push(placed.box);
  }

  /** How many capsules there are. A wall has one of no length at its end. */
  get segmentCount(): number {
    return this.capsules.count;
  }

  /** The trees that hold the capsules, for walks of one's own. */
  get trees(): readonly BoxTree[] {
    return this.#capsuleIndex.trees;
  }

  capsule(id: number): Capsule {
    return this.capsules.get(id);
  }

  /** An obstacle's id, "boundary" or "map". */
  ownerOf(id: number): string {
    return this.capsules.ownerOf(id);
  }

  /** The capsules whose boxes meet the box. */
  search(box: Box): number[] {
    return this.#capsuleIndex.search(box);
  }

  /** The capsules whose surface is nearer than `cutoff` to the segment. */
  within(a: Point, b: Point, cutoff: number): number[] {
    return this.#query.aim(a, b, cutoff).all(this.trees);
  }

  /** Any one capsule whose surface is nearer than `cutoff` to the segment. */
  blocker(a: Point, b: Point, cutoff: number): number | undefined {
    return this.#query.aim(a, b, cutoff).any(this.trees);
  }

  /** The capsule whose surface is nearest to the segment, if that is nearer than `cutoff`. */
  nearest(a: Point, b: Point, cutoff = Infinity): Nearest | undefined {
    return this.#query.aim(a, b, cutoff).nearest(this.trees);
  }

  /** The owner of the solid that holds the point. Of several obstacles, the one whose id sorts first. */
  solidAt(p: Point): string | undefined {
    let owner: string | undefined;
    for (const id of this.#obstacleIndex.search([p[0], p[1], p[0], p[1]])) {
      if ((owner === undefined || this.ownerOf(id) < owner) && this.#placedWith(id).holds(p)) owner = this.ownerOf(id);
    }
    if (owner !== undefined) return owner;
    if (this.#inBoundary && !this.#inBoundary(p)) return "boundary";
    return this.#inMap?.(p) ? "map" : undefined;
  }

  /** Whether the point is outside every solid, and at least `gap` from them all. */
  isFree(p: Point, gap: number): boolean {
    return this.blocker(p, p, gap) === undefined && this.solidAt(p) === undefined;
  }

  #place(obstacle: Obstacle): Placed {
    const capsules: number[] = [];
    outlineShape(obstacle, this.#sink(obstacle.id, capsules));
    const placed = { capsules, box: boxOf(obstacle, obstacle.margin), holds: insideTest(obstacle) };
    this.#obstacles.set(obstacle.id, placed);
    return placed;
  }

  #placedWith(capsule: number): Placed {
    return this.#obstacles.get(this.ownerOf(capsule)) as Placed;
  }

  #sink(owner: string, ids: number[]): CapsuleSink {
    return (a, b, radius, back, solidSide) => ids.push(this.capsules.add(owner, a, b, radius, back, solidSide));
  }
}

/** The holes count, as their edges are solid even where they reach outside the polygon. */
export function boxOf(shape: Shape, padding = 0): Box {
  if ("circle" in shape) return boxAround([shape.circle.center], shape.circle.radius + padding);
  if ("polyline" in shape) return boxAround(shape.polyline, padding);
  return boxAround(shape.holes ? [shape.polygon, ...shape.holes].flat() : shape.polygon, padding);
}
