import Flatbush from "flatbush";
import { expect, test, vi } from "vitest";
import { surveyTriangle } from "../../src/curves/conic/weight-rule.ts";
import { readNodes } from "../../src/world/box-tree.ts";
import { World } from "../../src/world/world.ts";

const posts = Array.from({ length: 100 }, (_, i) => ({ id: `p${i}`, circle: { center: [i, 0], radius: 0.1 } }));

function indexOf(nodeSize, ArrayType) {
  const index = new Flatbush(posts.length, nodeSize, ArrayType);
  for (let i = 0; i < posts.length; i++) index.add(i, 0, i + 1, 1);
  index.finish();
  return index;
}

test("flatbush answers the control triangle's query", () => {
  const search = vi.spyOn(Flatbush.prototype, "search");
  const { box, segments } = surveyTriangle(
    new World({ obstacles: posts }),
    [
      [1.5, 1],
      [3, -1],
      [4.5, 1],
    ],
    0,
  );
  expect(search).toHaveBeenCalledExactlyOnceWith(...box);
  expect(segments).toHaveLength(3);
  search.mockRestore();
});

test("a removed obstacle is gone from every query, and flatbush's buffer is as it was", () => {
  const world = new World({ obstacles: posts });
  const bytes = () => new Uint8Array(world.trees[0].boxes.buffer).slice();
  const before = bytes();
  world.edit(["p3"], []);
  world.edit([], [{ id: "far", circle: { center: [3, 50], radius: 0.1 } }]);
  expect(world.search([2.5, -1, 3.5, 1])).toEqual([]);
  expect(world.within([3, 0], [3, 60], 0.5).map((id) => world.ownerOf(id))).toEqual(["far"]);
  expect(world.nearest([3, 0], [3, 0]).distance).toBeCloseTo(0.9, 12);
  expect(bytes()).toEqual(before);
});

test("a layout that the walks do not know is refused", () => {
  expect(readNodes(indexOf(8, Float64Array)).boxes).toHaveLength(4 * (100 + 13 + 2 + 1));
  const newer = indexOf(8, Float64Array);
  new Uint8Array(newer.data)[1] += 16;
  for (const index of [newer, indexOf(8, Float32Array), indexOf(16, Float64Array)])
    expect(() => readNodes(index)).toThrow("flatbush");
});
