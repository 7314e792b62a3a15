import Flatbush from "flatbush";
import type { Box } from "../geometry/box.ts";

const NODE_SIZE = 8;
const HEADER_BYTES = 8;
const NOWHERE: Box = [Infinity, Infinity, -Infinity, -Infinity];

/** Gives the box of the item with this id. */
export type BoxOf = (id: number) => Box;

/**
 * A flatbush tree laid open, for the walks that flatbush does not offer. It is read from the serialised form.
 * Nodes are numbered from the leaves up to the root.
 */
export class BoxTree {
  /** Four numbers a node, in the order of a `Box`. */
  readonly boxes: Float64Array;
  /** For a leaf, its item's id. Any other node's children run from its own link up to the next node's. */
  readonly links: Int32Array;
  readonly leafCount: number;
  readonly root: number;
  private leafOf: Int32Array | undefined;

  /** There must be at least one id. */
  constructor(ids: readonly number[], boxOf: BoxOf) {
    const index = new Flatbush(ids.length, NODE_SIZE);
    for (let i = 0; i < ids.length; i++) {
      const box = boxOf(ids[i]);
      index.add(box[0], box[1], box[2], box[3]);
    }
    index.finish();

    const nodeBytes = 4 * Float64Array.BYTES_PER_ELEMENT + index.IndexArrayType.BYTES_PER_ELEMENT;
    const nodeCount = (index.data.byteLength - HEADER_BYTES) / nodeBytes;
    this.boxes = new Float64Array(index.data, HEADER_BYTES, 4 * nodeCount);
    this.leafCount = ids.length;
    this.root = nodeCount - 1;
    const indices = new index.IndexArrayType(
      index.data as ArrayBuffer,
      HEADER_BYTES + this.boxes.byteLength,
      nodeCount,
    );
    const links = new Int32Array(nodeCount + 1);
    for (let node = 0; node < nodeCount; node++)
      links[node] = node < ids.length ? ids[indices[node]] : indices[node] >> 2;
    links[nodeCount] = this.root;
    this.links = links;
  }

  /** Adds to `found` the ids of the items whose boxes meet the box. */
  search(box: Box, found: number[] = []): number[] {
    this.collect(this.root, box, found);
    return found;
  }

  /** Empties the item's leaf, so that no walk finds it again and its id can be used for another. */
  erase(id: number): void {
    this.leafOf ??= this.findLeaves();
    this.boxes.set(NOWHERE, 4 * this.leafOf[id]);
  }

  private findLeaves(): Int32Array {
    const ids = this.links.subarray(0, this.leafCount);
    const leafOf = new Int32Array(ids.reduce((most, id) => Math.max(most, id)) + 1);
    for (let leaf = 0; leaf < ids.length; leaf++) leafOf[ids[leaf]] = leaf;
    return leafOf;
  }

  private collect(parent: number, box: Box, found: number[]): void {
    const { boxes, links, leafCount } = this;
    const minX = box[0];
    const minY = box[1];
    const maxX = box[2];
    const maxY = box[3];
    for (let node = links[parent], end = links[parent + 1]; node < end; node++) {
      const at = 4 * node;
      if (boxes[at] > maxX || boxes[at + 1] > maxY || boxes[at + 2] < minX || boxes[at + 3] < minY) continue;
      if (node >= leafCount) this.collect(node, box, found);
      else if (boxes[at] !== Infinity) found.push(links[node]);
    }
  }
}
