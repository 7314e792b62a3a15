import type { Point } from "../geometry/point.ts";
import { squaredDistance } from "../geometry/segment.ts";
import { type BoxTree, ERASED } from "./box-tree.ts";
import { AX, AY, BX, BY, type Capsules, RADIUS, STRIDE } from "./capsules.ts";

/** In metres. Covers the rounding of a box's distance, at the largest coordinates that are allowed. */
const ROUNDING = 1e-7;

export interface Nearest {
  readonly id: number;
  /** Negative inside a circle. */
  readonly distance: number;
}

/** Walks the trees along a segment. One object serves all of a world's queries, so that they allocate next to nothing. */
export class SegmentQuery {
  readonly #capsules: Capsules;
  /** The segment runs from (x, y) by (dx, dy), which is `length` times the unit vector (ux, uy). */
  #x = NaN;
  #y = NaN;
  #dx = NaN;
  #dy = NaN;
  #ux = NaN;
  #uy = NaN;
  #length = NaN;
  /** Only what is nearer than this matters. It shrinks while the nearest capsule is sought. */
  #cutoff = NaN;
  #nearestId = -1;
  /** The nodes that a walk has yet to open. */
  readonly #open: number[] = [0];

  constructor(capsules: Capsules) {
    this.#capsules = capsules;
  }

  aim(a: Point, b: Point, cutoff: number): this {
    this.#x = a[0];
    this.#y = a[1];
    this.#dx = b[0] - a[0];
    this.#dy = b[1] - a[1];
    this.#length = Math.sqrt(this.#dx * this.#dx + this.#dy * this.#dy);
    this.#ux = this.#length > 0 ? this.#dx / this.#length : 1;
    this.#uy = this.#length > 0 ? this.#dy / this.#length : 0;
    this.#cutoff = cutoff;
    return this;
  }

  all(trees: readonly BoxTree[]): number[] {
    const found: number[] = [];
    for (let i = 0; i < trees.length; i++) this.#collect(trees[i], found);
    return found;
  }

  any(trees: readonly BoxTree[]): number | undefined {
    for (let i = 0; i < trees.length; i++) {
      const id = this.#collect(trees[i], undefined);
      if (id >= 0) return id;
    }
    return undefined;
  }

  nearest(trees: readonly BoxTree[]): Nearest | undefined {
    this.#nearestId = -1;
    for (let i = 0; i < trees.length; i++) this.#closeIn(trees[i], trees[i].root);
    return this.#nearestId < 0 ? undefined : { id: this.#nearestId, distance: this.#cutoff };
  }

  /** Adds what is within the cutoff to `found`. Without a list, returns the first such id instead, or else -1. */
  #collect({ boxes, links, leafCount, root }: BoxTree, found: number[] | undefined): number {
    const padding = Math.max(this.#cutoff, 0) + ROUNDING;
    const minX = this.#x + Math.min(this.#dx, 0) - padding;
    const minY = this.#y + Math.min(this.#dy, 0) - padding;
    const maxX = this.#x + Math.max(this.#dx, 0) + padding;
    const maxY = this.#y + Math.max(this.#dy, 0) + padding;
    const open = this.#open;
    open[0] = root;
    for (let count = 1; count > 0; ) {
      const parent = open[--count];
      const first = links[parent];
      const end = links[parent + 1];
      const isTwig = first < leafCount;
      for (let i = first; i < end; i++) {
        // Inner nodes are stacked last first, so that leaves are met in their own order.
        const node = isTwig ? i : first + end - 1 - i;
        const at = 4 * node;
        if (boxes[at] > maxX || boxes[at + 1] > maxY || boxes[at + 2] < minX || boxes[at + 3] < minY) continue;
        if (!(this.#gapAcross(boxes, at) < padding)) continue;
        if (!isTwig) open[count++] = node;
        else if (links[node] !== ERASED && this.#isNear(links[node])) {
          if (!found) return links[node];
          found.push(links[node]);
        }
      }
    }
    return -1;
  }

  /** Most capsules whose boxes pass are short, and one end of them tells. */
  #isNear(id: number): boolean {
    const { data } = this.#capsules;
    const at = id * STRIDE;
    const square = squaredDistance(data[at + AX] - this.#x, data[at + AY] - this.#y, this.#dx, this.#dy);
    const surely = this.#cutoff + data[at + RADIUS] - ROUNDING;
    return (surely > 0 && square < surely * surely) || this.#gapTo(id) < this.#cutoff;
  }

  /** Visits the nearest child first, as what it holds rules out most of the others. */
  #closeIn(tree: BoxTree, parent: number): void {
    const { boxes, links, leafCount } = tree;
    const first = links[parent];
    const end = links[parent + 1];
    let nearest = -1;
    if (first >= leafCount) {
      let least = Infinity;
      for (let node = first; node < end; node++) {
        const gap = this.#squaredGapToBox(boxes, 4 * node);
        if (gap < least) {
          least = gap;
          nearest = node;
        }
      }
      if (!this.#mayHoldNearer(least)) return;
      this.#closeIn(tree, nearest);
    }
    for (let node = first; node < end; node++) {
      if (node === nearest || !this.#mayHoldNearer(this.#squaredGapToBox(boxes, 4 * node))) continue;
      if (node >= leafCount) this.#closeIn(tree, node);
      else if (links[node] !== ERASED) this.#consider(links[node]);
    }
  }

  /** A box that the segment meets may hold a circle that it is deep inside, however near the best so far. */
  #mayHoldNearer(squaredGap: number): boolean {
    return squaredGap < (Math.max(this.#cutoff, 0) + ROUNDING) ** 2;
  }

  #consider(id: number): void {
    const gap = this.#gapTo(id);
    if (gap >= this.#cutoff) return;
    this.#cutoff = gap;
    this.#nearestId = id;
  }

  /** How far the box lies to one side of the segment's line. */
  #gapAcross(boxes: Float64Array, at: number): number {
    const halfWidth = (boxes[at + 2] - boxes[at]) / 2;
    const halfHeight = (boxes[at + 3] - boxes[at + 1]) / 2;
    const aside = this.#ux * (boxes[at + 1] - this.#y + halfHeight) - this.#uy * (boxes[at] - this.#x + halfWidth);
    return Math.abs(aside) - Math.abs(this.#ux) * halfHeight - Math.abs(this.#uy) * halfWidth;
  }

  /** A lower bound. */
  #squaredGapToBox(boxes: Float64Array, at: number): number {
    const x = this.#x;
    const y = this.#y;
    const dx = this.#dx;
    const dy = this.#dy;
    const gapX = positivePart(boxes[at] - x - positivePart(dx)) + positivePart(x - positivePart(-dx) - boxes[at + 2]);
    const gapY =
      positivePart(boxes[at + 1] - y - positivePart(dy)) + positivePart(y - positivePart(-dy) - boxes[at + 3]);
    const square = gapX * gapX + gapY * gapY;
    const across = positivePart(this.#gapAcross(boxes, at)) ** 2;
    return Math.max(across, square);
  }

  /** The distance to a capsule's surface, worked out in the segment's own frame: along it and to its left. */
  #gapTo(id: number): number {
    const { data } = this.#capsules;
    const x = this.#x;
    const y = this.#y;
    const ux = this.#ux;
    const uy = this.#uy;
    const length = this.#length;
    const at = id * STRIDE;
    const alongA = ux * (data[at + AX] - x) + uy * (data[at + AY] - y);
    const leftA = ux * (data[at + AY] - y) - uy * (data[at + AX] - x);
    const alongB = ux * (data[at + BX] - x) + uy * (data[at + BY] - y);
    const leftB = ux * (data[at + BY] - y) - uy * (data[at + BX] - x);
    const along = alongB - alongA;
    const left = leftB - leftA;
    if (leftA * leftB < 0) {
      const crossing = alongA - (leftA / left) * along;
      if (crossing >= 0 && crossing <= length) return 0 - data[at + RADIUS];
    }
    let square = squaredDistance(-alongA, -leftA, along, left);
    if (length > 0) {
      square = Math.min(
        square,
        squaredDistance(length - alongA, -leftA, along, left),
        (positivePart(-alongA) + positivePart(alongA - length)) ** 2 + leftA * leftA,
        (positivePart(-alongB) + positivePart(alongB - length)) ** 2 + leftB * leftB,
      );
    }
    return Math.sqrt(square) - data[at + RADIUS];
  }
}

/** `Math.max(value, 0)` without a branch for the processor to guess wrong. */
export const positivePart = (value: number): number => (value + Math.abs(value)) / 2;
