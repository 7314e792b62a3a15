import fc from "fast-check";
import { expect, test } from "vitest";
import { distanceBetweenSegments } from "../../src/geometry/segment.ts";
import { soundPlan } from "../support/planning.ts";
import { between, SEEDED } from "../support/spans.ts";

const place = fc.tuple(between(1, 15), between(1, 15));
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const anyStop = fc.record({
  at: place,
  heading: sometimes(between(-3, 3)),
  tolerance: sometimes(between(0, 1.5)),
  stop: sometimes(fc.boolean()),
});
const anyClutter = fc.array(fc.tuple(place, between(-2, 2), between(-2, 2), fc.boolean()), {
  minLength: 30,
  maxLength: 60,
});

/** A way is laid first, and clutter is kept only where it leaves that way free. */
const anyMission = fc
  .record({
    way: fc.array(anyStop, { minLength: 3, maxLength: 6 }),
    clutter: anyClutter,
    radius: fc.constantFrom(0, 0.1, 0.4),
    closed: fc.boolean(),
    fairing: fc.boolean(),
  })
  .map(({ way, clutter, radius, closed, fairing }) => {
    const legs = way.map(({ at }, i) => [at, way[(i + 1) % way.length].at]);
    const obstacles = clutter.flatMap(([a, dx, dy, round], i) => {
      const [b, size] = round ? [a, 0.1 + Math.abs(dx) / 2] : [[a[0] + dx + 0.01, a[1] + dy], 0];
      if (legs.some(([p, q]) => distanceBetweenSegments(p, q, a, b) < size + 1.02 * radius + 1e-3)) return [];
      return { id: `${i}`, ...(round ? { circle: { center: a, radius: size } } : { polyline: [a, b] }) };
    });
    const waypoints = way.map(({ at: [x, y], ...rest }) => JSON.parse(JSON.stringify({ x, y, ...rest })));
    return { robot: { radius }, obstacles, waypoints, closed, fairing };
  });

test("if the legs are free, there is always a plan", () => {
  fc.assert(
    fc.property(anyMission, (scenario) => {
      expect(soundPlan({ ...scenario, route: false }).status).toBe("ok");
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

test("if there is a way, it is found", () => {
  fc.assert(
    fc.property(anyMission, ({ waypoints, ...scenario }) => {
      expect(soundPlan({ ...scenario, waypoints: [waypoints[0], waypoints[2]] }).status).toBe("ok");
    }),
    { ...SEEDED, numRuns: 30 },
  );
});
