import fc from "fast-check";
import { expect, test } from "vitest";
import { straightSpan } from "../../src/geometry/span.ts";
import { sectionsOf } from "../../src/timing/zones.ts";
import { sampleAt } from "../support/oracle-path.ts";
import { surrounds } from "../support/oracle-world.ts";
import { rectangle } from "../support/scenes.ts";
import { anyPoint, anySpan, between, SEEDED, steps } from "../support/spans.ts";

test("each section has the lowest limit of the zones that hold it", () => {
  const anyZone = fc.record({ polygon: fc.array(anyPoint, { minLength: 3, maxLength: 7 }), maxSpeed: between(0.1, 2) });
  fc.assert(
    fc.property(anySpan, fc.array(anyZone, { maxLength: 6 }), (span, zones) => {
      const sections = sectionsOf(span, zones);
      for (const t of steps(100)) {
        const holding = zones.filter(({ polygon }) => surrounds(polygon, sampleAt(span, t).at));
        expect(sections.find(({ to }) => t <= to).rules.zoneLimit).toBe(Math.min(...holding.map((z) => z.maxSpeed)));
      }
    }),
    SEEDED,
  );
});

test("the work grows with the number of zones, and not with its square, even where they are nested", () => {
  let reads = 0;
  const zones = Array.from({ length: 500 }, (_, i) => ({
    polygon: rectangle(1 + i, -1, 1000 - 2 * i, 2),
    get maxSpeed() {
      reads++;
      return 1 / (1 + i);
    },
  }));
  expect(sectionsOf(straightSpan([0, 0], [1002, 0]), zones)).toHaveLength(1001);
  expect(reads).toBeLessThan(5 * zones.length);
});
