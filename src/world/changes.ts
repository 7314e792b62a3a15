import { type Box, boxAroundBoth } from "../geometry/box.ts";

const MOST_KEPT = 256;

interface Change {
  readonly revision: number;
  readonly box: Box;
}

/**
 * Where the world has been edited, for caches to check themselves against when they are next used. An edit therefore
 * costs the same however much is cached. Old changes are merged, which may overstate them but never loses one.
 */
export class Changes {
  /** Counts the changes. */
  revision = 0;
  private readonly kept: Change[] = [];

  record(box: Box): void {
    this.kept.push({ revision: ++this.revision, box });
    if (this.kept.length > MOST_KEPT) this.mergeTwo();
  }

  /** Whether any change after that revision lies in a box that `matters`. */
  since(revision: number, matters: (box: Box) => boolean): boolean {
    for (let i = this.kept.length - 1; i >= 0 && this.kept[i].revision > revision; i--) {
      if (matters(this.kept[i].box)) return true;
    }
    return false;
  }

  /** In the older half, joins the smallest box to whichever other gives the smallest result. */
  private mergeTwo(): void {
    const { kept } = this;
    const small = leastOfOlderHalf((i) => joinedSize(kept[i].box, kept[i].box));
    const near = leastOfOlderHalf((i) => (i === small ? Infinity : joinedSize(kept[i].box, kept[small].box)));
    const later = Math.max(small, near);
    kept[later] = { revision: kept[later].revision, box: boxAroundBoth(kept[small].box, kept[near].box) };
    kept.splice(Math.min(small, near), 1);
  }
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
