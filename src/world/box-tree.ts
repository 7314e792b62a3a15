import Flatbush from "flatbush";
import type { Box } from "../geometry/box.ts";

/** Children to a node. Half flatbush's default, as a walk along a segment tests each child more closely than a box query. */
const NODE_SIZE = 8;

/** flatbush's serialised form begins with its mark, then version 3 with boxes of doubles, the node size and the count. */
const HEADER = { bytes: 8, mark: 0xfb, versionAndType: 0x38 };

/** The link of a leaf whose item has been erased. */
export const ERASED = -1;

/** Gives the box of the item with this id. */
export type BoxOf = (id: number) => Box;

/**
 * A flatbush tree. Box queries are flatbush's own. For the walks that it does not offer, along a segment or outwards
 * from a corner, its serialised form is read and never written. Nodes are numbered from the leaves up to the root.
 */
export class BoxTree {
  /** Four numbers a node, in the order of a `Box`. */
  readonly boxes: Readonly<Float64Array>;
  /** For a leaf, its item's id or `ERASED`. Any other node's children run from its own link up to the next node's. */
  readonly links: Int32Array;
  readonly leafCount: number;
  readonly root: number;
  readonly #index: Flatbush;
  readonly #ids: readonly number[];
  #leafOf: Int32Array | undefined;

  /** There must be at least one id. */
  constructor(ids: readonly number[], boxOf: BoxOf) {
    const index = new Flatbush(ids.length, NODE_SIZE);
    for (const id of ids) {
      const box = boxOf(id);
      index.add(box[0], box[1], box[2], box[3]);
    }
    index.finish();
    const { boxes, links } = readNodes(index);
    for (let leaf = 0; leaf < ids.length; leaf++) links[leaf] = ids[links[leaf]];
    this.boxes = boxes;
    this.links = links;
    this.leafCount = ids.length;
    this.root = links.length - 2;
    this.#index = index;
    this.#ids = ids;
  }

  /** Adds to `found` the ids of the items whose boxes meet the box. */
  search(box: Box, found: number[] = []): number[] {
    for (const item of this.#index.search(box[0], box[1], box[2], box[3])) {
      const id = this.#ids[item];
      if (!this.#leafOf || this.links[this.#leafOf[id]] !== ERASED) found.push(id);
    }
    return found;
  }

  /** No search or walk finds the item again, and its id can be used for another. */
  erase(id: number): void {
    if (!this.#leafOf) {
      this.#leafOf = new Int32Array(this.#ids.reduce((most, each) => Math.max(most, each)) + 1);
      for (let leaf = 0; leaf < this.leafCount; leaf++) this.#leafOf[this.links[leaf]] = leaf;
    }
    this.links[this.#leafOf[id]] = ERASED;
  }
}

/** Throws on any layout but the one that the walks rely on: one that was misread could hide an obstacle. */
export function readNodes({ data, numItems, IndexArrayType }: Flatbush): { boxes: Float64Array; links: Int32Array } {
  const expect = (holds: boolean) => {
    if (!holds) throw new Error("This version of flatbush lays out its index in an unknown way. Install flatbush 4.9.");
  };
  const count =
    (data.byteLength - HEADER.bytes) / (4 * Float64Array.BYTES_PER_ELEMENT + IndexArrayType.BYTES_PER_ELEMENT);
  const [mark, versionAndType] = new Uint8Array(data, 0, 2);
  expect(mark === HEADER.mark && versionAndType === HEADER.versionAndType && Number.isInteger(count));
  const boxes = new Float64Array(data, HEADER.bytes, 4 * count);
  const links = new Int32Array(count + 1);
  links.set(new IndexArrayType(data as ArrayBuffer, HEADER.bytes + boxes.byteLength, count));
  links[count] = 4 * (count - 1);
  // The inner nodes' children must tile all the nodes below the root, in order.
  for (let node = numItems; node <= count; node++) {
    links[node] /= 4;
    const siblings = links[node] - links[node - 1];
    expect(node === numItems ? links[node] === 0 : siblings > 0 && siblings <= NODE_SIZE);
  }
  return { boxes, links };
}
