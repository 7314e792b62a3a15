import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/files/load.ts";
import { dxf } from "../support/formats.ts";
import { scratchFolder } from "../support/server.ts";

const HALL = "examples/hall.json";

test.each([
  [HALL, { raduis: 1 }, 'no option "raduis". Did you mean "radius"?'],
  [HALL, { layers: "WALLS" }, "layers should be a list of names"],
  [HALL, { map: 3 }, "map should be a file's name"],
  [HALL, { radius: "1" }, "should be a number"],
  [HALL, null, "should be an object"],
  [3, {}, "by its name"],
])("loadScenario(%j, %j) is a failure, not a guess or a throw", async (file, options, words) => {
  expect((await loadScenario(file, options)).error).toEqual({
    code: "invalid-input",
    message: expect.stringContaining(words),
  });
});

test("units are refused unless a drawing takes them", async () => {
  const folder = scratchFolder();
  const saved = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const table = saved("tour.csv", "x,y\n1000,1000\n3000,1000\n");
  saved("floor.dxf", dxf(["LINE 10 0 20 0 11 9000 21 0"]));
  saved("floor.map", "type octile\nheight 1\nwidth 2\nmap\n..\n");

  expect((await loadScenario(table, { units: "mm" })).error.message).toMatch(/units is only for a DXF.*x_mm/);
  expect((await loadScenario(saved("grid.yaml", "map: { file: floor.map, units: mm }"))).error.message).toMatch(
    /grid.yaml: map.units is only for a DXF/,
  );
  const { scenario } = await loadScenario(saved("drawn.yaml", "map: floor.dxf"), { units: "mm", radius: undefined });
  expect(scenario.obstacles[0].polyline[1]).toEqual([9, 0]);
});
