// What was written for version 1.0, against the built package. `npm run typecheck` holds the program to today's types.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkPath } from "../../src/index.ts";
import { useLibrary, usePlanners, useServer } from "../fixtures/version-1-program.ts";

const [SCENARIO, PLAN] = ["scenario", "plan"].map((name) => `test/fixtures/version-1/${name}.json`);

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

test("its stored plan opens as a path, and is proven in its scenario", () => {
  const [scenario, plan] = [SCENARIO, PLAN].map((file) => JSON.parse(readFileSync(file, "utf8")));
  expect(checkPath(scenario, plan)).toMatchObject({ clear: true, length: expect.closeTo(plan.length) });
});
