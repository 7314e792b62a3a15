import type { Box } from "../geometry/box.ts";
import { type BoxOf, BoxTree } from "./box-tree.ts";

/** A live layer this small is rebuilt in microseconds, and never worth folding in. */
const SMALL_LAYER = 256;

/**
 * An index of boxes that can be edited, though a flatbush tree cannot. What was there from the start lies in a large
 * still tree. What came later lies in a small live one, which is rebuilt by the first query after an edit.
 */
export class Layers {
  private readonly boxOf: BoxOf;
  private still: BoxTree | undefined;
  private readonly erased = new Set<number>();
  private readonly live = new Set<number>();
  /** How many of the live items are in no tree yet. */
  private added = 0;
  /** How many times a live item was indexed again though it had not changed. */
  private wasted = 0;
  private current: readonly BoxTree[] | undefined;

  constructor(ids: readonly number[], boxOf: BoxOf) {
    this.boxOf = boxOf;
    this.still = this.build(ids);
  }

  get trees(): readonly BoxTree[] {
    this.current ??= this.refresh();
    return this.current;
  }

  add(id: number): void {
    this.live.add(id);
    this.added++;
    this.current = undefined;
  }

  remove(id: number): void {
    if (!this.live.delete(id)) {
      this.still?.erase(id);
      this.erased.add(id);
    }
    this.current = undefined;
  }

  search(box: Box): number[] {
    const found: number[] = [];
    for (const tree of this.trees) tree.search(box, found);
    return found;
  }

  private refresh(): BoxTree[] {
    if (this.live.size > SMALL_LAYER) this.wasted += Math.max(0, this.live.size - this.added);
    this.added = 0;
    // Folding waits until not folding has cost as much. A sensor's frame, replaced whole each time, never causes it.
    const stillCount = this.still?.leafCount ?? 0;
    if (this.wasted > stillCount || this.erased.size > stillCount / 2) this.fold();
    return [this.still, this.build([...this.live])].filter((tree) => tree !== undefined);
  }

  private fold(): void {
    const ids = [...this.live];
    for (const id of this.still?.links.subarray(0, this.still.leafCount) ?? []) if (!this.erased.has(id)) ids.push(id);
    this.still = this.build(ids);
    this.live.clear();
    this.erased.clear();
    this.wasted = 0;
  }

  private build(ids: readonly number[]): BoxTree | undefined {
    return ids.length > 0 ? new BoxTree(ids, this.boxOf) : undefined;
  }
}
