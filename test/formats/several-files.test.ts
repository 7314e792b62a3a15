import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readFiles } from "../../src/formats/read.ts";
import {
  feature,
  fileOf,
  inMetres,
  missionItem,
  parsed,
  pgm,
  placesOf,
  qgcPlan,
  read,
  rosYaml,
} from "../support/formats.ts";
import { solidsOf } from "../support/oracle-world.ts";

const gridFile = (name, row) => fileOf(name, `type octile\nheight 1\nwidth ${row.length}\nmap\n${row}\n`);

test("a point is solid where any of the grids is, however their cells lie", async () => {
  const grid = fc
    .tuple(
      fc.constantFrom(0.7, 1),
      fc.constantFrom(0, -0.4),
      fc.constantFrom(0, 0.3),
      fc.array(fc.nat(20), { maxLength: 8 }),
    )
    .map(([resolution, shift, yaw, cuts]) => {
      const runs = [...cuts.sort((a, b) => a - b), 20].map((cut, index, all) => cut - (all[index - 1] ?? 0));
      return { resolution, origin: [shift, shift, yaw], width: 5, height: 4, runs };
    });
  const isSolid = ({ resolution, origin: [x0, y0, yaw], runs }, [x, y]) => {
    const [cos, sin] = [Math.cos(yaw) / resolution, Math.sin(yaw) / resolution];
    const [column, row] = [(x - x0) * cos + (y - y0) * sin, (y - y0) * cos - (x - x0) * sin].map(Math.floor);
    const cells = runs.flatMap((run, index) => Array(run).fill(index % 2 === 1));
    return column < 0 || column >= 5 || (cells[row * 5 + column] ?? true);
  };
  const probes = Array.from({ length: 144 }, (_, i) => [(i % 12) * 0.473 - 0.511, Math.floor(i / 12) * 0.419 - 0.503]);
  await fc.assert(
    fc.asyncProperty(fc.array(grid, { minLength: 2, maxLength: 3 }), async (grids) => {
      const { holds } = solidsOf(parsed(await readFiles({ map: grids.map((map) => fileOf("a.json", { map })) })));
      expect(probes.map((at) => holds(at))).toEqual(probes.map((at) => grids.some((one) => isSolid(one, at))));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a grid given as the main file holds beside a map, and a scenario's map that is replaced is named", async () => {
  const map = gridFile("b.map", "..@");
  const { holds } = solidsOf(parsed(await readFiles({ scenario: gridFile("a.map", "@.."), map })));
  expect([0.5, 1.5, 2.5].map((x) => holds([x, 0.5]))).toEqual([true, false, true]);
  const { said } = parsed(await readFiles({ scenario: fileOf("a.json", { map: "old.map" }), map }));
  expect(said).toContain("a.json: Its own map is left out");
});

test("files of waypoints are driven in order, and a lap among them once round", async () => {
  const lap = inMetres(
    feature("LineString", [
      [1, 0],
      [2, 0],
      [2, 1],
      [1, 0],
    ]),
  );
  const scenario = parsed(await readFiles({ waypoints: [fileOf("a.csv", "x,y\n0,0"), fileOf("b.json", lap)] }));
  expect([placesOf(scenario).join(" "), scenario.closed]).toEqual(["0,0 1,0 2,0 2,1 1,0", false]);
});

test("floors opened together replace the old floor, but not each other", async () => {
  const current = { obstacles: [{ circle: { center: [1.5, 0.5], radius: 0.2 } }], waypoints: [[1.5, 0.5]] };
  const scenario = parsed(
    await readFiles({ over: current, opened: [gridFile("a.map", "@.."), gridFile("b.map", "..@")] }),
  );
  expect([0.5, 1.5, 2.5].map((x) => solidsOf(scenario).holds([x, 0.5]))).toEqual([true, false, true]);
  expect(scenario.waypoints).toHaveLength(1);
});

test("masks are named, and a map with no free cell is warned of", async () => {
  const image = (...shades) => ({ others: { "floor.pgm": pgm("P5 2 1 255\n", shades) } });
  const graded = rosYaml({ mode: "scale", free_thresh: 0, occupied_thresh: 1 });
  expect((await read("a.yaml", graded, image(254, 127))).said).toContain("Nav2 speed mask");
  expect((await read("a.yaml", rosYaml(), image(0, 0))).codes).toEqual(["no-free-cell"]);
  expect((await read("hall_keepout.yaml", rosYaml(), image(254, 0))).said).toContain("Nav2 keep-out mask");
});

describe("files opened over a scenario in use", () => {
  const square = (lat, lon) => [0, 1, 3, 2, 0].map((i) => [lon + (i % 2) / 1000, lat + Math.floor(i / 2) / 1000]);
  const field = (lat, lon) => fileOf("field.geojson", feature("Polygon", [square(lat, lon)]));
  const open = async (over, opened, adds?) => parsed(await readFiles({ over, opened, adds }));
  const farm = async () =>
    (await readFiles({ over: { name: "Farm", waypoints: [[5, 5]] }, opened: field(0, 30) })).scenario;

  test("a new floor takes the origin with the old one, unless it lies near", async () => {
    const depot = await open(await farm(), gridFile("a.map", "..."));
    expect([depot.origin, depot.name]).toEqual([undefined, undefined]);
    expect(depot.said).toMatch(/Removed from before: the boundary, the origin\.\nKept from before: 1 waypoint\./);
    expect((await open(await farm(), field(48, 11))).origin).toEqual({ lat: 48, lon: 11 });
    expect((await open(await farm(), field(0.01, 30))).origin).toEqual({ lat: 0, lon: 30 });
  });

  test("a mission's fence is added, and so is any floor on request", async () => {
    const polygon = square(0.0002, 30).map(([lon, lat]) => [lat, lon]);
    const mission = fileOf(
      "m.plan",
      qgcPlan([missionItem(16, 0.0005, 30.0005)], { polygons: [{ inclusion: true, polygon }] }),
    );
    const before = await farm();
    expect(await open(before, mission)).toMatchObject({ boundary: before.boundary, obstacles: [{ id: "outside" }] });
    expect(await open(before, gridFile("a.map", "..."), true)).toMatchObject({
      boundary: before.boundary,
      map: { width: 3 },
    });
  });

  test("places over a floor in metres are warned of, in either order", async () => {
    const files = [gridFile("a.map", "..."), fileOf("w.csv", "lat,lon\n0,30")];
    for (const opened of [files, files.toReversed()])
      expect((await open(await farm(), opened)).codes).toEqual(["origin-assumed"]);
  });
});
