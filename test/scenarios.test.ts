import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { loadScenario } from "../src/files/load.ts";
import { conicSpan } from "../src/geometry/span.ts";
import { isClear } from "../src/verify/clearance.ts";
import { World } from "../src/world/world.ts";
import { soundPlan } from "./support/planning.ts";

const FOLDER = fileURLToPath(new URL("../scenarios/", import.meta.url));
const load = async (name) => (await loadScenario(FOLDER + name)).scenario;

/** These are tested with coverage. */
const COVERS = ["garden.yaml", "field.yaml"];

test.each(readdirSync(FOLDER).filter((name) => !COVERS.includes(name)))("%s gives a sound plan", async (name) => {
  expect(soundPlan(await load(name), { dt: 0.1 }).warnings).toEqual([]);
});

test.each([
  ["seven-points.yaml", 7, 5],
  ["nine-points.yaml", 9, 3],
])("in %s the plain curve would cross the boundary, and weights alone mend it", async (name, points, crossings) => {
  const scenario = await load(name);
  const world = new World(scenario);
  const { triangles } = soundPlan(scenario, { explain: true }).workings;
  const crossing = triangles.filter(({ triangle }) => !isClear(world, { radius: 0 }, 0, conicSpan(triangle, 1)));
  expect(scenario.waypoints).toHaveLength(points);
  expect(crossing).toHaveLength(crossings);
  for (const { weight } of crossing) expect(weight).toBeGreaterThan(1);
});
