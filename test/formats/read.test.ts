import { describe, expect, test } from "vitest";
import { readFiles } from "../../src/formats/read.ts";
import { toGeographic, toLocal } from "../../src/model/geo.ts";
import { dxf, fileOf, MILLIDEGREE, near, parsed, pgm, placesOf, read, refusalOf, rosYaml } from "../support/formats.ts";
import { rectangle } from "../support/scenes.ts";

const GRID = "type octile\nheight 1\nwidth 2\nmap\n.@\n";

describe("a scenario file", () => {
  const text = '{"name": "Küche",\n"waypoints": [[1, 2]]}\n';

  test.each([
    ["a byte order mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text, "latin1")],
  ])("reads the same with %s", async (_, bytes) => {
    expect(await read("A.JSON", bytes)).toMatchObject({ name: "Küche", waypoints: [{ x: 1, y: 2 }] });
  });

  test("may be YAML with aliases and merges, whatever its ending", async () => {
    const yaml = "# hall\nwaypoints:\n  - &a {x: 1, y: 2}\n  - {<<: *a, y: 5}\n";
    expect(placesOf(await read("hall", yaml))).toEqual([
      [1, 2],
      [1, 5],
    ]);
  });

  const laughs = (item) =>
    ["a0: &a0 {x: 1}", ...Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} ${item(`*a${i}`)}`)].join("\n");

  test.each([
    ["a.json", " \n", /^invalid-input: a.json: .*empty/],
    ["a.yaml", "# nothing\n", /empty/],
    ["a.json", '{\n"waypoints": [[0, 0],\n[1,', /a.json, line 3: .*cut short/],
    ["a.json", '{\n"a": 1\n"b": 2}', /line 3: A comma is missing/],
    ["a.json", '{"obstacles": [],\n"obst\\u0061cles": []}', /line 2: .*"obstacles" is given twice/],
    ["a.yaml", "closed: true\nname: a\nclosed: false", /line 3: .*"closed" is given twice/],
    ["a.yaml", "robot:\n  radius: [1\nname: a", /a.yaml, line 3: This is not valid YAML/],
    ["a.yaml", "name: a\n---\nname: b", /second YAML document/],
    ["a.json", "7", /must be an object/],
    ["a.json", `${"[".repeat(1e5)}${"]".repeat(1e5)}`, /^limit-exceeded.*64/],
    ["a.json", "[".repeat(1e5), /^limit-exceeded.*64/],
    ["a.yaml", `a: ${"[".repeat(5000)}${"]".repeat(5000)}`, /^limit-exceeded.*64/],
    ["a.yaml", "waypoints: &a [*a]", /^limit-exceeded/],
    ["a.yaml", laughs((alias) => `[${alias}, ${alias}]`), /^limit-exceeded.*aliases/],
    ["a.yaml", laughs((alias) => `{<<: [${alias}, ${alias}]}`), /^limit-exceeded.*aliases/],
    ["a.json", { map: "nowhere.yaml" }, /a.json: map names the file nowhere.yaml.*no such file/],
    ["a.json", { map: { file: "a.dxf", layer: "A" } }, /no key "layer"/],
    ["a.json", { status: "ok", spans: [] }, /fairway check/],
    ["a.dxf", "AC1032\0\0", /DWG/],
    ["a.xlsx", "PK\x03\x04", /CSV/],
    ["a.pgm", "P5\n1 1\n255\n\0", /YAML/],
  ])("bad %s, case %#, is refused with its cause", async (name, content, message) => {
    expect(await refusalOf(name, content)).toMatch(message);
  });

  test("equal keys in different objects, and brackets in text, are fine", async () => {
    const scenario = await read("a.json", {
      name: '"[:'.repeat(66),
      waypoints: [
        { x: 1, y: 2 },
        { x: 3, y: 4 },
      ],
    });
    expect(scenario.waypoints).toHaveLength(2);
  });

  test("finds its map, and the map its image, each beside the file that names it", async () => {
    const others = { "maps/floor.yaml": rosYaml(), "maps/floor.pgm": pgm("P5 2 1 255\n", [254, 0]) };
    const { map, said } = await read("site/a.json", { map: "maps\\floor.yaml" }, { others });
    expect(map.runs).toEqual([1, 1]);
    expect(said).toContain("site/maps/floor.yaml: ROS map, 1 × 0.5 m");
  });

  test("blames a map's fault on the map, and cannot be its own map", async () => {
    expect(await refusalOf("a.json", { map: "b.map" }, { others: { "b.map": `${GRID}x\n` } })).toMatch(
      /: b.map, line 6/,
    );
    expect(await refusalOf("a.json", { map: "a.json" }, { others: { "a.json": { map: "a.json" } } })).toMatch(
      /further map/,
    );
  });

  test("passes layers and units to its drawing, whose walls join its own obstacles", async () => {
    const others = { "a.dxf": dxf(["LINE 8 W 10 0 20 0 11 500 21 0", "LINE 8 X 10 0 20 1 11 5 21 1"]) };
    const scenario = {
      map: { file: "a.dxf", layers: "w", units: "cm" },
      obstacles: [{ polygon: rectangle(1, 1, 1, 1) }],
    };
    const { obstacles } = await read("a.json", scenario, { others });
    expect(obstacles.map(({ polyline }) => polyline)).toEqual([
      undefined,
      [
        [0, 0],
        [5, 0],
      ],
    ]);
  });

  test("warns of degrees typed as x and y", async () => {
    expect(
      (
        await read("a.json", {
          waypoints: [
            [11.5, 48.1],
            [11.502, 48.101],
          ],
        })
      ).codes,
    ).toEqual(["looks-like-degrees"]);
    expect(
      (
        await read("a.json", {
          waypoints: [
            [11.5, 48.1],
            [12, 49],
          ],
        })
      ).codes,
    ).toEqual([]);
  });
});

describe("files together", () => {
  const places = fileOf("w.csv", "lat,lon\n0.001,30.001\n0,30\n");

  test("--map takes the place of the scenario's own, which is never opened", async () => {
    const reading = await readFiles({ scenario: fileOf("a.json", { map: "gone.yaml" }), map: fileOf("b.map", GRID) });
    expect(parsed(reading).map.width).toBe(2);
  });

  test("latitude and longitude go through the scenario's origin", async () => {
    const reading = await readFiles({ scenario: fileOf("a.json", { origin: { lat: 0, lon: 30 } }), waypoints: places });
    expect(placesOf(parsed(reading))).toEqual(
      near(
        [
          [MILLIDEGREE.east, MILLIDEGREE.north],
          [0, 0],
        ],
        4,
      ),
    );
  });

  test("a world with no origin borrows the first place, with a warning", async () => {
    const scenario = parsed(await readFiles({ map: fileOf("b.map", GRID), waypoints: places }));
    expect(scenario).toMatchObject({ origin: { lat: 0.001, lon: 30.001 }, codes: ["origin-assumed"] });
  });

  test("a scenario about another origin is moved and turned into place", async () => {
    const [here, there] = [
      { lat: 60, lon: 10 },
      { lat: 60, lon: 10.02 },
    ];
    const other = fileOf("b.json", {
      origin: there,
      obstacles: [{ circle: { center: [5, 7], radius: 1 } }],
      waypoints: [{ x: 0, y: 0, heading: 0 }],
    });
    const scenario = parsed(
      await readFiles({ scenario: fileOf("a.json", { origin: here }), map: other, waypoints: other }),
    );
    expect(scenario.obstacles[0].circle.center).toEqual(near(toLocal(here, toGeographic(there, [5, 7]))));
    expect(scenario.waypoints[0].heading).toBeCloseTo((0.02 * Math.sin(Math.PI / 3) * Math.PI) / 180, 7);
  });

  test("a second boundary is kept too", async () => {
    const files = {
      scenario: fileOf("a.json", { boundary: rectangle(0, 0, 9, 9) }),
      map: fileOf("b.json", { boundary: rectangle(1, 1, 3, 3) }),
    };
    expect(parsed(await readFiles(files))).toMatchObject({
      boundary: rectangle(0, 0, 9, 9),
      obstacles: [{ holes: [rectangle(1, 1, 3, 3)] }],
    });
  });

  test("a file that lacks what it is asked for is refused", async () => {
    expect((await readFiles({ waypoints: fileOf("b.map", GRID) })).error.message).toMatch(/b.map.*no waypoints/);
    expect((await readFiles({ map: places })).error.message).toMatch(/w.csv.*only waypoints/);
  });

  test("a file opened over a scenario replaces only its own kind", async () => {
    const current = { robot: { radius: 1 }, boundary: rectangle(0, 0, 9, 9), waypoints: [[1, 1]], closed: true };
    const floor = parsed(await readFiles({ over: current, opened: fileOf("b.map", GRID) }));
    expect([floor.boundary, floor.map.width, placesOf(floor), floor.robot]).toEqual([
      undefined,
      2,
      [[1, 1]],
      { radius: 1 },
    ]);
    const mission = parsed(await readFiles({ over: current, opened: fileOf("w.csv", "x,y\n2,3") }));
    expect([mission.boundary, placesOf(mission), mission.closed]).toEqual([current.boundary, [[2, 3]], false]);
  });
});

test("the projection undoes itself, across the date line and near a pole too", () => {
  for (const origin of [
    { lat: 45, lon: 7 },
    { lat: -17, lon: 179.999 },
    { lat: 89.9, lon: 0 },
  ]) {
    expect(toLocal(origin, toGeographic(origin, [30_000, -20_000]))).toEqual(near([30_000, -20_000], 7));
  }
});
