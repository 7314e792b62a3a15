import { expect, test } from "vitest";
import { pointAt } from "../../src/geometry/bezier.ts";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import { plan } from "../../src/index.ts";
import { box } from "../support/live.ts";

const RING = box("", 5, 0.2, 2, 2).polygon;
const SHAPES = {
  polygon: [{ polygon: RING }, RING.map((corner, i) => [corner, RING[(i + 1) % 4]])],
  polyline: [{ polyline: RING.slice(1) }, [RING.slice(1, 3), RING.slice(2)]],
  circle: [
    { circle: { center: [5, 0.1], radius: 0 } },
    [
      [
        [5, 0.1],
        [5, 0.1],
      ],
    ],
  ],
};

test.each(Object.keys(SHAPES))("a %s's margin counts as if it were the robot's", (kind) => {
  const [shape, edges] = SHAPES[kind];
  const waypoints = [
    [0, 0],
    [10, 0],
  ];
  for (const [radius, margin] of [
    [0, 0],
    [0.3, 0.1],
  ]) {
    const robot = { radius, margin, preferredMargin: margin };
    const own = plan({ robot, waypoints, obstacles: [{ ...shape, margin: 0.5 }] });
    const points = own.spans.flatMap((span) => Array.from({ length: 51 }, (_, i) => pointAt(span, i / 50)));
    const gap = Math.min(...points.flatMap((point) => edges.map(([a, b]) => distanceToSegment(point, a, b))));
    expect(gap).toBeGreaterThanOrEqual(radius + margin + 0.5 - 1e-9);
    expect(gap).toBeLessThan(radius + margin + 0.55);
  }
});

test("a waypoint within an obstacle's margin is blocked, and the free point offered is outside it", () => {
  const { error } = plan({
    waypoints: [
      [0, 0],
      [3.8, 0],
    ],
    obstacles: [{ id: "press", polygon: RING, margin: 0.5 }],
  });
  expect(error).toMatchObject({ code: "waypoint-blocked", obstacle: "press", nearestFree: [expect.closeTo(3.5), 0] });
});
