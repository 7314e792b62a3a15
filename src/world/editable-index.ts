import type { Box } from "../geometry/box.ts";
import { type BoxOf, BoxTree, ERASED } from "./box-tree.ts";

/** A dynamic layer of up to so many items is rebuilt in microseconds, and never worth folding in. */
const SMALL_LAYER = 256;

/**
 * An index of boxes that can be edited, though a flatbush tree cannot. What was there from the start lies in a large
 * fixed tree. What came later lies in a small dynamic one, which is rebuilt by the first query after an edit.
 */
export class EditableIndex {
  readonly #boxOf: BoxOf;
  #fixed: BoxTree | undefined;
  #erased = 0;
  readonly #dynamic = new Set<number>();
  /** How many of the dynamic items are in no tree yet. */
  #added = 0;
  /** How many times a dynamic item was indexed again though it had not changed. */
  #wasted = 0;
  #current: readonly BoxTree[] | undefined;

  constructor(ids: readonly number[], boxOf: BoxOf) {
    this.#boxOf = boxOf;
    this.#fixed = this.#build(ids);
  }

  get trees(): readonly BoxTree[] {
    this.#current ??= this.#refresh();
    return this.#current;
  }

  add(id: number): void {
    this.#dynamic.add(id);
    this.#added++;
    this.#current = undefined;
  }

  remove(id: number): void {
    if (!this.#dynamic.delete(id)) {
      this.#fixed?.erase(id);
      this.#erased++;
    }
    this.#current = undefined;
  }

  search(box: Box): number[] {
    const found: number[] = [];
    for (const tree of this.trees) tree.search(box, found);
    return found;
  }

  #refresh(): BoxTree[] {
    if (this.#dynamic.size > SMALL_LAYER) this.#wasted += Math.max(0, this.#dynamic.size - this.#added);
    this.#added = 0;
    // Folding waits until not folding has cost as much. A sensor's frame, replaced whole each time, never causes it.
    const fixedCount = this.#fixed?.leafCount ?? 0;
    if (this.#wasted > fixedCount || this.#erased > fixedCount / 2) this.#fold();
    return [this.#fixed, this.#build([...this.#dynamic])].filter((tree) => tree !== undefined);
  }

  #fold(): void {
    const ids = [...this.#dynamic];
    for (const id of this.#fixed?.links.subarray(0, this.#fixed.leafCount) ?? []) if (id !== ERASED) ids.push(id);
    this.#fixed = this.#build(ids);
    this.#dynamic.clear();
    this.#erased = 0;
    this.#wasted = 0;
  }

  #build(ids: readonly number[]): BoxTree | undefined {
    return ids.length > 0 ? new BoxTree(ids, this.#boxOf) : undefined;
  }
}
