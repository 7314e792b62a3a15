import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { proveAtRest, provePath } from "../../src/verify/path.ts";
import { World } from "../../src/world/world.ts";
import { approaches } from "../support/oracle.ts";
import { samplesOf } from "../support/oracle-path.ts";
import { cornersAt, gapsAlong, solidsOf } from "../support/oracle-world.ts";
import { rectangle } from "../support/scenes.ts";
import { between, SEEDED } from "../support/spans.ts";

const DISC = { radius: 0.4, margin: 0.1 };
const CART = { radius: 0, margin: 0.2, footprint: rectangle(-0.3, -0.25, 0.9, 0.5) };

const sceneOf = (...shapes) => ({ obstacles: shapes.map((shape, i) => ({ id: `o${i}`, ...shape })) });
const post = (x, y, radius) => ({ circle: { center: [x, y], radius } });
const within = (size) => fc.tuple(between(-size, size), between(-size, size));
const anyShape = fc.oneof(
  fc.tuple(within(1), between(0.01, 0.1)).map(([at, radius]) => post(...at, radius)),
  fc.tuple(within(1.5), within(1.5)).map((polyline) => ({ polyline })),
  fc.tuple(within(2), between(0.02, 0.5)).map(([at, size]) => ({ polygon: rectangle(...at, size, size) })),
);
const bendTo = (end) => conicSpan([[0, 0], [1, 0], end], 1);

/** A grid of 0.1 m cells over −2 to 2 m, solid wherever a cell's centre passes the test. */
function gridOf(isSolid) {
  const runs = [0];
  for (let cell = 0; cell < 1600; cell++) {
    const solid = isSolid((cell % 40) / 10 - 1.95, Math.floor(cell / 40) / 10 - 1.95);
    if (solid === (runs.length % 2 === 1)) runs.push(0);
    runs[runs.length - 1]++;
  }
  return { map: { resolution: 0.1, origin: [-2, -2, 0], width: 40, height: 40, runs } };
}

describe("from too near one solid", () => {
  const east = [straightSpan([0, 0], [1.4, 0])];
  const holds = (x, y) => (cx, cy) => Math.hypot(cx - x, cy - y) < 0.01;

  test("the way out may not come near another", () => {
    expect(provePath(new World(sceneOf(post(0, 0.1, 0.02))), DISC, east, 1).clear).toBe(true);
    const { clear, contact } = provePath(new World(sceneOf(post(0, 0.1, 0.02), post(0.6, -0.55, 0.1))), DISC, east, 1);
    expect([clear, contact().owner]).toEqual([false, "o1"]);
  });

  test("nor near another part of the same map", () => {
    const [speck, other] = [holds(-0.05, 0.15), holds(0.55, -0.35)];
    expect(provePath(new World(gridOf(speck)), DISC, east, 1).clear).toBe(true);
    expect(provePath(new World(gridOf((x, y) => speck(x, y) || other(x, y))), DISC, east, 1).clear).toBe(false);
  });

  test("the steps of a map's slanting wall are one solid, which may be left at a shallow angle", () => {
    const world = new World(gridOf((x, y) => y > x + 0.05));
    expect(provePath(world, DISC, [straightSpan([-0.75, -1.25], [1.35, 0.55])], 1).clear).toBe(true);
  });
});

describe.each([
  ["a disc", DISC],
  ["a footprint", CART],
])("for %s", (_, robot) => {
  const scenes = fc.array(anyShape, { minLength: 2, maxLength: 3 }).map((shapes) => sceneOf(...shapes));
  const least = robot.footprint ? 0 : -robot.radius;
  const isBuried = (scene, sample) =>
    (robot.footprint ? cornersAt(robot.footprint, sample) : [sample.at]).some(solidsOf(scene).holds);

  test("a path is clear only if the oracle finds it so, against each solid by itself", () => {
    let escapes = 0;
    fc.assert(
      fc.property(scenes, within(3), between(-1, 1), fc.boolean(), (scene, [x, y], turn, turnsFirst) => {
        const spans = [...(turnsFirst ? [pivotSpan([0, 0], -turn, turn)] : []), bendTo([x + 4.5, y])];
        const { clear, bound } = provePath(new World(scene), robot, spans, spans.length);
        if (!clear) return;
        const samples = samplesOf(spans, 0.02);
        const gaps = gapsAlong(robot, samples, solidsOf(scene));
        expect([...approaches(scene, robot, samples)]).toEqual([]);
        expect(isBuried(scene, samples[0])).toBe(false);
        expect(Math.min(...gaps)).toBeGreaterThanOrEqual(Math.max(least, bound) - 1e-6);
        expect(gaps.at(-1)).toBeGreaterThanOrEqual(robot.margin - 1e-6);
        if (gaps[0] < robot.margin) escapes++;
      }),
      { ...SEEDED, numRuns: 400 },
    );
    expect(escapes).toBeGreaterThan(5);
  });

  test("a standstill is clear just if the oracle finds nothing under the body or round it", () => {
    fc.assert(
      fc.property(scenes, within(1), between(-3, 3), (scene, [x, y], heading) => {
        const sample = { at: [x, y], heading };
        const fits = gapsAlong(robot, [sample], solidsOf(scene))[0] >= least && !isBuried(scene, sample);
        expect(proveAtRest(new World(scene), robot, { x, y, heading }).clear).toBe(fits);
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  test("a path or a turn on the spot that is swallowed whole is never clear", () => {
    fc.assert(
      fc.property(within(3), fc.nat(2), (end, escaping) => {
        for (const scene of [
          sceneOf(post(0, 0, 9)),
          sceneOf({ polygon: rectangle(-9, -9, 18, 18) }),
          { boundary: rectangle(20, 20, 5, 5) },
        ])
          for (const span of [bendTo(end), pivotSpan([0, 0], ...end)])
            expect(provePath(new World(scene), robot, [span], escaping).clear).toBe(false);
      }),
      SEEDED,
    );
  });
});

test("the floor that a long body sweeps in a rounding kink is proven, also where a lap closes", () => {
  const needle = { radius: 0, margin: 0, footprint: rectangle(0, -0.01, 10, 0.02) };
  const world = new World(sceneOf(post(9.9, 0.05, 0.01)));
  const [before, after] = [straightSpan([-1, 0], [0, 0]), straightSpan([0, 0], [1, 0.01])];
  for (const span of [before, after]) expect(provePath(world, needle, [span]).clear).toBe(true);
  expect(provePath(world, needle, [before, after]).clear).toBe(false);
  expect(provePath(world, needle, [after, before]).clear).toBe(false);
});
