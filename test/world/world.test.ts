import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boxAround, boxesMeet } from "../../src/geometry/box.ts";
import { advance, distance, type Point } from "../../src/geometry/point.ts";
import { encloses } from "../../src/geometry/ring.ts";
import { unlimited, workBudget } from "../../src/model/budget.ts";
import type { Grid, Obstacle } from "../../src/model/scenario.ts";
import { EditLog } from "../../src/world/edit-log.ts";
import { nearestFree } from "../../src/world/nearest-free.ts";
import { SLACK } from "../../src/world/slack.ts";
import { World } from "../../src/world/world.ts";
import { gapBetween, rectangle, SCENE_KINDS, slowWorld } from "../support/scenes.ts";

const everything = (world: World) => world.search([-Infinity, -Infinity, Infinity, Infinity]);
const box = (id: string, x: number, y: number): Obstacle => ({ id, polygon: rectangle(x, y, 1, 1) });

describe.each(Object.entries(SCENE_KINDS))("among shapes %s", (_, { point, solids }) => {
  test("the index finds what trying every capsule finds", () => {
    const property = fc.property(solids, point, point, fc.constantFrom(0.0137, 0.71), (scene, a, far, reach) => {
      const world = new World(scene);
      const ids = everything(world);
      for (const b of [a, far]) {
        const gapTo = (id: number) => gapBetween(a, b, world.capsule(id));
        const near = ids.filter((id) => gapTo(id) < reach);
        expect(new Set(world.within(a, b, reach))).toEqual(new Set(near));
        expect(near.length > 0 ? near : [undefined]).toContain(world.blocker(a, b, reach));
        expect(world.nearest(a, b)?.distance ?? Infinity).toBeCloseTo(Math.min(...ids.map(gapTo)), 9);
        expect(world.nearest(a, b, reach) === undefined).toBe(near.length === 0);
      }
      const boxOf = (id: number) => boxAround([world.capsule(id).a, world.capsule(id).b], world.capsule(id).radius);
      const query = boxAround([a, far]);
      expect(new Set(world.search(query))).toEqual(new Set(ids.filter((id) => boxesMeet(boxOf(id), query))));
      expect(world.segmentCount).toBe(ids.length);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("what is solid, and how far away, is as the shapes and cells say", () => {
    const property = fc.property(solids, point, (scene, [x, y]) => {
      const p: Point = [x - 0.01234, y - 0.04321];
      const [world, slow] = [new World(scene), slowWorld(scene)];
      expect(world.solidAt(p) !== undefined).toBe(slow.isSolid(p));
      if (!slow.isSolid(p)) expect(world.nearest(p, p)?.distance ?? Infinity).toBeCloseTo(slow.gap(p, p), 6);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  test("the nearest free point is free, and none sampled nearer is", () => {
    const property = fc.property(solids, point, fc.constantFrom(0, 0.25, 0.8), (scene, p, reach) => {
      const slow = slowWorld(scene);
      const found = nearestFree(new World(scene), p, reach, Infinity, unlimited);
      if (found) expect(slow.isFree(found, reach + SLACK.rest)).toBe(true);
      const range = found ? distance(p, found) - 1e-6 : 15;
      if (range < 0) return;
      const samples = Array.from({ length: 200 }, (_, i) => advance(p, 2.4 * i, range * (1 - (i / 200) ** 3)));
      expect(samples.filter((sample) => slow.isFree(sample, reach + 2 * SLACK.waypoint))).toEqual([]);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

test("the nearest free point is not sought beyond the limit", () => {
  const world = new World({ obstacles: [box("crate", 0, 0)] });
  expect(nearestFree(world, [0.5, 0.4], 0.2, 0.59, unlimited)).toBeUndefined();
  expect(nearestFree(world, [0.5, 0.4], 0.2, 0.61, unlimited)).toEqual([0.5, expect.closeTo(-0.2, 5)]);
});

describe("a grid", () => {
  const grid = (width: number, height: number, runs: number[]): Grid => ({
    resolution: 1,
    origin: [0, 0, 0],
    width,
    height,
    runs,
  });

  test("has one segment for each straight stretch, however its runs are written", () => {
    expect(new World({ map: grid(4, 4, [5, 2, 2, 2, 5]) }).segmentCount).toBe(8);
    expect(new World({ map: grid(4, 4, [0, 0, 4, 0, 1, 1, 0, 1, 1, 0, 1, 2, 5, 0]) }).segmentCount).toBe(8);
    expect(new World({ map: grid(2, 2, [1, 2, 1]) }).segmentCount).toBe(8);
  });

  test("costs what its outline costs, whatever its area", () => {
    const world = new World({ map: grid(1, 1e8, [4e7, 1e7, 5e7]) });
    expect(world.segmentCount).toBe(8);
    expect([1, 4.5e7, 9e7, 2e8].map((y) => world.solidAt([0.5, y]))).toEqual([undefined, "map", undefined, "map"]);
  });
});

test("a ring of thousands of points that crosses itself is solid where it winds, but for its holes", () => {
  const polygon = Array.from({ length: 3001 }, (_, i) => advance([0, 0], i / 100, 5 + 4 * Math.sin(i / 37)));
  const hole = rectangle(-1, -1, 3, 3);
  const world = new World({ obstacles: [{ id: "knot", polygon, holes: [hole] }] });
  for (let i = 0; i < 500; i++) {
    const p = advance([0, 0], 2.4 * i, i / 50);
    expect(world.solidAt(p)).toBe(encloses(polygon, p) && !encloses(hole, p) ? "knot" : undefined);
  }
});

test("thousands of edits leave just what was set last, and use the same ids again", () => {
  const standing = new Map(Array.from({ length: 150 }, (_, i) => [`b${i}`, box(`b${i}`, 2 * i, 0)]));
  const world = new World({ obstacles: [...standing.values()] });
  for (let edit = 1; edit <= 3000; edit++) {
    const [id, x] = [`b${(edit * 7) % 200}`, 2 * ((edit * 7) % 200)];
    standing.set(id, box(id, x, 2 * edit));
    world.edit([], [box(id, x, 2 * edit)]);
    if (edit % 9 === 0 && standing.delete(id)) world.edit([id], []);
    expect(world.solidAt([x + 0.5, 2 * edit + 0.5])).toBe(standing.has(id) ? id : undefined);
    expect(everything(world).length).toBe(4 * standing.size);
  }
  const outline = (of: World) => everything(of).map((id) => JSON.stringify([of.ownerOf(id), of.capsule(id)]));
  expect(outline(world).sort()).toEqual(outline(new World({ obstacles: [...standing.values()] })).sort());
  expect(Math.max(...everything(world))).toBeLessThan(4 * 200);
});

test("no change is forgotten, however many follow it", () => {
  const changes = new EditLog();
  const places = Array.from({ length: 2000 }, (_, i) => boxAround([advance([0, 0], i, i % 97)], 0.1));
  for (const place of places) changes.record([place]);
  const holds = (place: readonly number[]) => (kept: readonly number[]) =>
    kept[0] <= place[0] && kept[1] <= place[1] && kept[2] >= place[2] && kept[3] >= place[3];
  expect(places.filter((place, revision) => !changes.since(revision, holds(place)))).toEqual([]);
  expect(changes.since(changes.revision, () => true)).toBe(false);
});

test("that a robot is too large for a cluttered floor is found without trying every obstacle", () => {
  const obstacles = Array.from({ length: 2500 }, (_, i) => box(`b${i}`, 2 * (i % 50), 2 * Math.floor(i / 50)));
  const world = new World({ boundary: rectangle(0, 0, 100, 100), obstacles });
  const budget = workBudget(0.01);
  expect(nearestFree(world, [50, 50], 30, Infinity, budget)).toBeUndefined();
  expect(budget(0)).toBe(true);
});
