import { type Box, boxAroundBoth } from "../geometry/box.ts";
import { countWhile } from "../geometry/sorted.ts";

/** Edits beyond so many are merged, which bounds the time that a cache takes to check itself. */
const MOST_KEPT = 256;

/** Along each side of the grid that gathers a frame's edits. */
const SQUARES = 6;

interface LoggedEdit {
  readonly revision: number;
  readonly box: Box;
}

/**
 * Where the world has been edited, for caches to check themselves against when they are next used. An edit therefore
 * costs the same however much is cached. Old changes are merged, which may overstate them but never loses one.
 */
export class EditLog {
  /** Counts the changes. */
  revision = 0;
  readonly #kept: LoggedEdit[] = [];
  /** The boxes round the newest change, the newest two, and so on, as far as they have been needed. */
  #newest: Box[] = [];

  /** A frame of many edits is noted as a few boxes, each round those that lie in one square of a grid over them all. */
  record(boxes: readonly Box[]): void {
    for (const box of boxes.length > SQUARES ** 2 ? gathered(boxes) : boxes) {
      this.#kept.push({ revision: ++this.revision, box });
      this.#newest = [];
      if (this.#kept.length > MOST_KEPT) this.#mergeTwo();
    }
  }

  /** Whether any change after that revision lies in a box that `matters`, as every box round one that does must. */
  since(revision: number, matters: (box: Box) => boolean): boolean {
    const kept = this.#kept;
    const first = countWhile(kept, (change) => change.revision <= revision);
    if (kept.length - first > 2 && !matters(this.#boxFrom(first))) return false;
    for (let i = first; i < kept.length; i++) if (matters(kept[i].box)) return true;
    return false;
  }

  /** The box round the changes from that one on. A sensor's hundreds of edits lie together, and are ruled out together. */
  #boxFrom(first: number): Box {
    const kept = this.#kept;
    const newest = this.#newest;
    while (newest.length < kept.length - first) {
      const { box } = kept[kept.length - 1 - newest.length];
      newest.push(boxAroundBoth(box, newest.at(-1) ?? box));
    }
    return newest[kept.length - 1 - first];
  }

  /** In the older half, joins the smallest box to whichever other gives the smallest result. */
  #mergeTwo(): void {
    const kept = this.#kept;
    const small = leastOfOlderHalf((i) => joinedSize(kept[i].box, kept[i].box));
    const near = leastOfOlderHalf((i) => (i === small ? Infinity : joinedSize(kept[i].box, kept[small].box)));
    const later = Math.max(small, near);
    kept[later] = { revision: kept[later].revision, box: boxAroundBoth(kept[small].box, kept[near].box) };
    kept.splice(Math.min(small, near), 1);
  }
}

function gathered(boxes: readonly Box[]): Iterable<Box> {
  const all = boxes.reduce((a, b) => boxAroundBoth(a, b));
  const side = Math.max(all[2] - all[0], all[3] - all[1]) / SQUARES || 1;
  const squares = new Map<number, Box>();
  for (const box of boxes) {
    const key = Math.floor((box[0] - all[0]) / side) + (SQUARES + 1) * Math.floor((box[1] - all[1]) / side);
    squares.set(key, boxAroundBoth(box, squares.get(key) ?? box));
  }
  return squares.values();
}

const joinedSize = (a: Box, b: Box): number =>
  Math.max(a[2], b[2]) - Math.min(a[0], b[0]) + Math.max(a[3], b[3]) - Math.min(a[1], b[1]);

function leastOfOlderHalf(measure: (index: number) => number): number {
  let best = 0;
  for (let i = 0, least = Infinity; i < MOST_KEPT / 2; i++) {
    const value = measure(i);
    if (value < least) {
      least = value;
      best = i;
    }
  }
  return best;
}
