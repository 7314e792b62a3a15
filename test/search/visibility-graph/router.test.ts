import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bearing, direction, distance, type Point } from "../../../src/geometry/point.ts";
import { unlimited, workBudget } from "../../../src/model/budget.ts";
import type { Obstacle, Shape } from "../../../src/model/scenario.ts";
import { type Route, Router } from "../../../src/search/visibility-graph/router.ts";
import { nearestFree } from "../../../src/world/nearest-free.ts";
import type { Solids } from "../../../src/world/outline.ts";
import { SLACK } from "../../../src/world/slack.ts";
import { World } from "../../../src/world/world.ts";
import { rectangle, SCENE_KINDS, sceneParts, slowWorld } from "../../support/scenes.ts";
import { arcGap, shortestByAllPairs, touchPoint } from "./all-pairs.ts";

const inflations = fc.constantFrom(0, 0.1, 0.25, 0.5);
const named = (shapes: Shape[]): Obstacle[] => shapes.map((shape, i) => ({ id: `o${i}`, ...shape }));
const lengthOf = (route: Route) => (route.status === "found" ? route.length : Infinity);
const routeIn = (solids: Solids, from: Point, to: Point, inflation: number, budget = unlimited) =>
  new Router(new World(solids)).route(from, to, inflation, budget);

function moved(shape: Shape, move: (p: Point) => Point): Shape {
  if ("circle" in shape) return { circle: { ...shape.circle, center: move(shape.circle.center) } };
  if ("polyline" in shape) return { polyline: shape.polyline.map(move) };
  return { polygon: shape.polygon.map(move), holes: shape.holes?.map((hole) => hole.map(move)) };
}

function turnAndShift(angle: number, far: number) {
  const [cos, sin] = direction(angle);
  return ([x, y]: Point): Point => [far + x * cos - y * sin, far + x * sin + y * cos];
}

/** Drives the route as its turns describe it. */
function expectSound(route: Route, solids: Solids, from: Point, to: Point, inflation: number) {
  if (route.status !== "found") return;
  const slow = slowWorld(solids);
  let at = from;
  let length = 0;
  for (const { corner, radius, side, heading, sweep } of route.turns) {
    const circle = { center: corner, radius: radius + inflation + SLACK.rest, side };
    const arrival = touchPoint(circle, heading);
    const line = distance(at, arrival);
    expect(line * distance(direction(heading), direction(bearing(at, arrival)))).toBeLessThan(1e-5);
    expect(slow.gap(at, arrival)).toBeGreaterThan(inflation + SLACK.shape);
    const gaps = slow.capsules.map((capsule) => arcGap(circle, heading, sweep, capsule));
    expect(Math.min(...gaps)).toBeGreaterThan(inflation + SLACK.shape);
    length += line + circle.radius * sweep;
    at = touchPoint(circle, heading + side * sweep);
  }
  expect(slow.gap(at, to)).toBeGreaterThan(inflation + SLACK.shape);
  expect(length + distance(at, to)).toBeCloseTo(route.length, 5);
}

function editsEqualFresh(solids: fc.Arbitrary<Solids>, { point, shape }, mostId: number) {
  const edit = fc.record({ id: fc.nat(mostId), shape: fc.option(shape), start: point, goal: point, robot: fc.nat(1) });
  const edits = fc.array(edit, { minLength: 20, maxLength: 20 });
  return fc.property(solids, edits, fc.tuple(inflations, inflations), (scene, script, radii) => {
    const world = new World(scene);
    const router = new Router(world);
    let obstacles = scene.obstacles ?? [];
    for (const { id, shape, start, goal, robot } of script) {
      const obstacle = shape && { id: `o${id}`, ...shape };
      obstacles = obstacles.filter((other) => other.id !== `o${id}`).concat(obstacle ?? []);
      if (obstacle) world.edit([], [obstacle]);
      else world.edit([`o${id}`], []);
      const inflation = radii[robot];
      const [from, to] = [start, goal].map((p) => nearestFree(world, p, inflation, Infinity, unlimited));
      if (!from || !to) continue;
      const fresh = routeIn({ ...scene, obstacles }, from, to, inflation);
      expect(lengthOf(router.route(from, to, inflation, unlimited))).toBeCloseTo(lengthOf(fresh), 6);
      router.prepare(workBudget(id * 1e-4));
    }
  });
}

describe.each(Object.entries(SCENE_KINDS))("among shapes %s", (_, { point, shape, solids }) => {
  test("the route is clear, and as short as the best among all pairs of corners", () => {
    const property = fc.property(solids, point, point, inflations, (scene, start, goal, inflation) => {
      const world = new World(scene);
      const [from, to] = [start, goal].map((p) => nearestFree(world, p, inflation, Infinity, unlimited));
      if (!from || !to) return fc.pre(false);
      const route = new Router(world).route(from, to, inflation, unlimited);
      expectSound(route, scene, from, to, inflation);
      expect(lengthOf(route)).toBeCloseTo(shortestByAllPairs(slowWorld(scene).capsules, from, to, inflation), 5);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("after any edits, with idle work between, the answers are a fresh world's", () => {
    fc.assert(editsEqualFresh(solids, { point, shape }, 8), { seed: 2, numRuns: 15 });
  });
});

test("turning a scene, which leaves its touching shapes a rounding error apart, changes no length", () => {
  const { point, shape } = sceneParts([0, 0], 1, 8);
  const shapes = fc.array(shape, { minLength: 4, maxLength: 9 });
  const places = fc.tuple(fc.integer({ min: 1, max: 1000 }), fc.constantFrom(0, 100, 5e6));
  const property = fc.property(
    shapes,
    point,
    point,
    inflations,
    places,
    (scene, start, goal, inflation, [angle, far]) => {
      const world = new World({ obstacles: named(scene) });
      const [from, to] = [start, goal].map((p) => nearestFree(world, p, inflation, Infinity, unlimited) as Point);
      const move = turnAndShift(angle, far);
      const turned = routeIn(
        { obstacles: named(scene.map((each) => moved(each, move))) },
        move(from),
        move(to),
        inflation,
      );
      expect(lengthOf(turned)).toBeCloseTo(lengthOf(new Router(world).route(from, to, inflation, unlimited)), 5);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test("a long wall that just touches a circle does not break the way along it", () => {
  const scene: Shape[] = [
    {
      polyline: [
        [-900, 0],
        [900, 0],
      ],
    },
    { circle: { center: [0, -2], radius: 2 } },
    {
      polyline: [
        [-900, 0],
        [-900, -90],
      ],
    },
    {
      polyline: [
        [900, 0],
        [900, -90],
      ],
    },
  ];
  for (let angle = 1; angle < 100; angle++) {
    const move = turnAndShift(angle, 0);
    const obstacles = named(scene.map((each) => moved(each, move)));
    expect(lengthOf(routeIn({ obstacles }, move([-901, -1]), move([901, -1]), 0.3))).toBeLessThan(1804);
  }
});

describe("a gap", () => {
  // Each closes the room from below, up to the height `top` at x = 5.
  const jaws: Record<string, (top: number) => Shape> = {
    boxes: (top) => ({ polygon: rectangle(4, -9, 2, 9 + top) }),
    spikes: (top) => ({
      polygon: [
        [4, -9],
        [6, -9],
        [5, top],
      ],
    }),
    walls: (top) => ({
      polyline: [
        [5, -9],
        [5, top],
      ],
    }),
    circles: (top) => ({ circle: { center: [5, top - 3], radius: 3 } }),
  };

  function statusThrough(lower: string, upper: string, width: number, inflation: number, angle: number, far: number) {
    const move = turnAndShift(angle, far);
    const shapes = [moved(jaws[lower](-width / 2), move), moved(jaws[upper](-width / 2), ([x, y]) => move([x, -y]))];
    const solids = { boundary: rectangle(0, -4, 10, 8).map(move), obstacles: named(shapes) };
    return routeIn(solids, move([1, -3]), move([9, -2]), inflation).status;
  }

  test("2% or 0.02% wider than the robot is open; as wide or narrower, it is shut", () => {
    const jaw = fc.constantFrom(...Object.keys(jaws));
    const sizes = fc.constantFrom(0.02, 0.3, 0.7);
    const property = fc.property(
      jaw,
      jaw,
      sizes,
      fc.nat(6),
      fc.constantFrom(0, 9e7),
      (lower, upper, inflation, angle, far) => {
        const statuses = [1.02, 1.0002, 1, 0.9998, 0.98].map((share) =>
          statusThrough(lower, upper, 2 * inflation * share, inflation, angle, far),
        );
        expect(statuses).toEqual(["found", "found", "none", "none", "none"]);
        expect([1e-5, 0].map((width) => statusThrough(lower, upper, width, 0, angle, far))).toEqual(["found", "none"]);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 100 });
  });
});

describe("on a floor of pillars", () => {
  const pillars = Array.from({ length: 400 }, (_, i) => ({
    polygon: rectangle(2 * (i % 20), 2 * Math.floor(i / 20), 1, 1),
  }));
  const obstacles = named(pillars);

  test("a spent budget is a timeout, and spoils nothing for the next route", () => {
    const router = new Router(new World({ obstacles }));
    expect(router.route([-1, 0], [40, 33], 0.2, workBudget(1e-4))).toEqual({ status: "timeout" });
    expect(router.route([-1, 0], [40, 33], 0.2, unlimited)).toEqual(routeIn({ obstacles }, [-1, 0], [40, 33], 0.2));
  });

  test("a goal that is shut in is found out without searching the whole floor", () => {
    const pen = { id: "pen", polygon: rectangle(42, 30, 4, 4), holes: [rectangle(43, 31, 2, 2)] };
    expect(routeIn({ obstacles: [...obstacles, pen] }, [-1, 0], [44, 32], 0.2, workBudget(0.1)).status).toBe("none");
  });

  test("corners that are passed in line are not turns", () => {
    const route = routeIn({ obstacles }, [-1, 0.1], [40, 0.1], 0.2);
    expect(route).toMatchObject({
      turns: [
        { corner: [0, 0], side: 1 },
        { corner: [39, 0], side: 1 },
      ],
    });
  });

  test("idle work ends and makes routes cheap, and an edit far away leaves them so", () => {
    const world = new World({ boundary: rectangle(-2, -2, 44, 12), obstacles: obstacles.slice(0, 100) });
    const router = new Router(world);
    const workOf = (route: Router) => {
      let work = 0;
      route.route([-1, 0], [40, 8.5], 0.2, (more) => {
        work += more;
        return true;
      });
      return work;
    };
    router.route([-1, 0], [-1, 1], 0.2, unlimited);
    expect(router.prepare(workBudget(1e-4))).toBe(true);
    expect(router.prepare(unlimited)).toBe(false);
    for (let i = 0; i < 1000; i++) world.edit([], [{ id: "far", circle: { center: [500 + i, 500], radius: 1 } }]);
    expect(workOf(router)).toBeLessThan(workOf(new Router(world)) / 5);
  });

  test("a graph is prepared before any route, through edits, and gives the routes of a fresh one", () => {
    const world = new World({ boundary: rectangle(-2, -2, 44, 12), obstacles: obstacles.slice(0, 100) });
    const prepared = new Router(world);
    // The new obstacles take over the ids of the capsules that go.
    for (let i = 0; prepared.prepare(workBudget(2e-4), [0.2]); i++) {
      if (i < 10)
        world.edit([obstacles[9 * i].id], [{ id: `post ${i}`, circle: { center: [4 * i, 9.5], radius: 0.3 } }]);
    }
    const [known, fresh] = [prepared, new Router(world)].map((router) => {
      let work = 0;
      const route = router.route([-1, 0], [40, 8.5], 0.2, (more) => {
        work += more;
        return true;
      });
      return { route, work };
    });
    expect(known.route).toEqual(fresh.route);
    expect(known.work).toBeLessThan(fresh.work / 2);
  });
});

test("a route may go more than half way round a circle", () => {
  const obstacles = named([
    { circle: { center: [0, 0], radius: 2 } },
    {
      polyline: [
        [0, 0],
        [9, 0],
      ],
    },
  ]);
  const route = routeIn({ boundary: rectangle(-9, -9, 18, 18), obstacles }, [2.1, 0.5], [2.1, -0.5], 0.1);
  expect(route.status === "found" && route.turns[0].sweep).toBeGreaterThan(5);
});

test("on a floor where most of the graph outlives each edit, the answers are a fresh world's", () => {
  const parts = sceneParts([0, 0], 0.25, 30);
  const shapes = fc.array(parts.shape, { minLength: 70, maxLength: 70 });
  const solids = shapes.map((each) => ({ boundary: rectangle(0, 0, 31, 31), obstacles: named(each) }));
  fc.assert(editsEqualFresh(solids, parts, 79), { seed: 4, numRuns: 3 });
});

test("what earlier routes found to be blind alleys never hides a later goal", () => {
  const { point, shape } = sceneParts([0, 0], 0.25, 20);
  const shapes = fc.array(shape, { minLength: 40, maxLength: 40 });
  const missions = fc.array(fc.tuple(point, point), { minLength: 60, maxLength: 60 });
  const property = fc.property(shapes, missions, inflations, (scene, pairs, inflation) => {
    const world = new World({ boundary: rectangle(0, 0, 21, 21), obstacles: named(scene) });
    const router = new Router(world);
    for (const pair of pairs) {
      const [from, to] = pair.map((p) => nearestFree(world, p, inflation, Infinity, unlimited) as Point);
      const fresh = new Router(world).route(from, to, inflation, unlimited);
      expect(lengthOf(router.route(from, to, inflation, unlimited))).toBeCloseTo(lengthOf(fresh), 6);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 4 });
});
