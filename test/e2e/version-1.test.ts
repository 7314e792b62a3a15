// What was written for version 1.0, against the built package. `npm run typecheck` holds the program to today's types.
import { expect, test } from "vitest";
import { useCurves } from "../fixtures/version-1-curves.ts";
import { useLibrary, usePlanners, useServer } from "../fixtures/version-1-program.ts";

const SCENARIO = "test/fixtures/version-1/scenario.json";

test("its program runs", async () => {
  expect(useLibrary()).toMatchObject({
    counts: [2, 1, 0],
    end: { x: expect.closeTo(10), speed: 0 },
    isExplained: true,
    broken: ["margin"],
    blocked: "waypoint-blocked",
  });
  expect(await usePlanners()).toEqual(Array(2).fill(["plan", "plan", "plan"]));
  expect(await useServer(SCENARIO)).toEqual([0.2, "change", 10, 200]);
});

test("its curves are drawn", () => {
  const end = [expect.closeTo(4), expect.closeTo(0)];
  expect(useCurves()).toEqual({ weight: expect.closeTo(1), ends: Array(4).fill(end) });
});
