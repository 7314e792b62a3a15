// What other programs mean by their files, where a plain reading would get it wrong.
import { describe, expect, test } from "vitest";
import { feature, inMetres, MILLIDEGREE, near, placesOf, read, refusalOf } from "../support/formats.ts";
import { rectangle } from "../support/scenes.ts";

const { east, north } = MILLIDEGREE;
const LINE = [
  [30, 0],
  [30.001, 0],
];

describe("GeoJSON", () => {
  test("a geometry nested like its Multi form, or the other way round, is read", async () => {
    const wall = feature(
      "LineString",
      [
        [
          [0, 0],
          [5, 0],
        ],
      ],
      { role: "wall" },
    );
    const pond = feature("MultiPolygon", [rectangle(1, 1, 1, 1)], { role: "obstacle" });
    const { obstacles } = await read("a.json", inMetres(wall, pond));
    expect(obstacles).toMatchObject([
      {
        polyline: [
          [0, 0],
          [5, 0],
        ],
      },
      { polygon: rectangle(1, 1, 1, 1) },
    ]);
  });

  test.each([
    ["Polygon", []],
    ["Polygon", [[]]],
    ["Point", null],
    ["LineString", [[1, 1]]],
  ])("a %s of %j is skipped with a warning", async (type, coordinates) => {
    const { waypoints, said } = await read("a.json", inMetres(feature("Point", [1, 2]), feature(type, coordinates)));
    expect(waypoints).toHaveLength(1);
    expect(said).toMatch(/Skipped.*features\[1\]/);
  });

  test.each([
    [
      [
        [0, 0],
        [4, 0],
        [4, 4],
        [0, 0],
      ],
      true,
      3,
    ],
    [
      [
        [0, 0],
        [4, 0],
        [4, 4],
        [4, 0],
        [0, 0],
      ],
      false,
      5,
    ],
    [
      [
        [0, 0],
        [4, 0],
        [4, 4],
        [0, 1],
      ],
      false,
      4,
    ],
  ])("the line %j is a lap: %s", async (line, isLap, count) => {
    const { closed, waypoints } = await read("a.json", inMetres(feature("LineString", line)));
    expect([closed, waypoints.length]).toEqual([isLap, count]);
  });

  const inCrs = (name) => ({ type: "LineString", coordinates: LINE, crs: { type: "name", properties: { name } } });

  test.each([
    ["EPSG:4647", 0.001],
    ["urn:ogc:def:crs:EPSG::7844", east],
    ["urn:ogc:def:crs:EPSG:6.6:4326", east],
    ["http://www.opengis.net/def/crs/EPSG/0/6318", east],
    ["EPSG:32632", 0.001],
    ["EPSG:2263", 1.2 / 3937],
    ["EPSG:2222", 0.0003048],
  ])("%s is read in its own unit", async (name, length) => {
    const [[from], [to]] = placesOf(await read("a.json", inCrs(name)));
    expect((to - from) / length).toBeCloseTo(1, length > 1 ? 4 : 7);
  });

  test("a system in grads is refused", async () => {
    expect(await refusalOf("a.json", inCrs("EPSG:4807"))).toMatch(/not in degrees, metres or feet/);
  });
});

test.each([
  [21, 1200 / 3937],
  [22, 100 / 3937],
  [3, 1609.344],
  [13, 1e-6],
  [15, 10],
])("DXF unit %i is %f m", async (code, metres) => {
  const text = `0 SECTION 2 HEADER 9 $INSUNITS 70 ${code} 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 10 0 20 0 11 1000 21 0 0 ENDSEC 0 EOF `;
  const { obstacles } = await read("a.dxf", text.replaceAll(" ", "\n"));
  expect(obstacles[0].polyline[1][0]).toBeCloseTo(1000 * metres, 8);
});

describe("a mission", () => {
  const mission = (version, ...items) =>
    [
      `QGC WPL ${version}`,
      ...items.map(([command, lat = 0, lon = 0, radius = 0], index) =>
        [index, 0, 3, command, 0, 0, radius, 0, lat, lon, 0, 1].join("\t"),
      ),
    ].join("\n");

  test("that returns to launch starts and ends at home", async () => {
    const scenario = await read("a.waypoints", mission(110, [16, 0, 30], [16, 0.001, 30], [20]));
    expect([placesOf(scenario), scenario.codes]).toEqual([
      near(
        [
          [0, 0],
          [0, north],
          [0, 0],
        ],
        2,
      ),
      [],
    ]);
  });

  test.each([
    [120, [20], "return to a home"],
    [110, [93], "delay"],
    [110, [18, 0.002, 30, 20], "circling"],
    [110, [16, 0.002, 30, 5], "pass radius"],
  ])("of version %i warns of what it loses of %j", async (version, item, words) => {
    const { codes, said } = await read("a.waypoints", mission(version, [16, 0, 30], [16, 0.001, 30], item));
    expect([codes, said]).toEqual([["skipped"], expect.stringContaining(words)]);
  });
});

test("ArduPilot's older fence is a boundary, and a table of the same shape in metres is not", async () => {
  const ring = ["0.000000 30.000000", "0.000000 30.001000", "0.001000 30.001000", "0.000000 30.000000"];
  const fence = await read("fence.txt", ["0.000200 30.000800", ...ring].join("\n"));
  const [[x0, y0], , [x2, y2]] = fence.boundary;
  expect([fence.boundary.length, fence.waypoints, [x2 - x0, y2 - y0]]).toEqual([3, [], near([east, north], 2)]);
  const retyped = ["Field 7", "0.000200 30.000800", ...ring].join("\n");
  for (const separator of [",", ";", ", "])
    expect((await read("fence.txt", retyped.replaceAll(" ", separator))).boundary).toEqual(fence.boundary);
  expect((await read("tour.txt", retyped.replace("Field 7", "lat lon"))).waypoints).toHaveLength(5);
  expect((await read("area.poly", ["#saved by Mission Planner", ...ring].join("\n"))).boundary).toHaveLength(3);
  expect((await read("tour.txt", "1.0000 1.0\n0.0 0.0\n4.0 0.0\n4.0 4.0\n0.0 0.0")).waypoints).toHaveLength(5);
  expect(await refusalOf("open.fen", ring.slice(0, 3).join("\n"))).toMatch(/first of them again/);

  const saved = ["#saved by Mission Planner", ...ring].map((row) => `"${row}",`);
  expect((await read("area.poly", saved.join("\n"))).boundary).toHaveLength(3);
  expect(await refusalOf("a.fen", ring.toSpliced(2, 0, "#REF! 30.002000").join("\n"))).toMatch(/line 3: .*#REF!/);
  expect(await refusalOf("a.fen", ["NaN 30.000800", ...ring].join("\n"))).toMatch(/line 1: .*NaN/);
});

test("a mission's row that starts with a spreadsheet's error is refused, and not skipped as a remark", async () => {
  const rows = [0, "#REF!", 2].map((index, i) => `${index} 0 3 16 0 0 0 0 0.00${i + 1} 30 0 1`);
  expect(await refusalOf("a.waypoints", ["QGC WPL 110", ...rows].join("\n"))).toMatch(/line 3: /);
});

test("a lane's oneWay is true or false, and any other word is refused", async () => {
  const lane = (oneway) => inMetres(feature("LineString", LINE, { role: "lane", oneway }));
  for (const [word, oneWay] of [
    ["Yes", true],
    [1, true],
    ["no", false],
    [null, false],
  ])
    expect((await read("a.geojson", lane(word))).lanes[0].oneWay ?? false).toBe(oneWay);
  for (const word of [-1, "Y"]) expect(await refusalOf("a.geojson", lane(word))).toMatch(/oneWay .* true or false/);
});

test.each(["areas", "layouts", "levels"])("a scenario with the stray key %s is still a scenario", async (key) => {
  expect(await refusalOf("a.json", { boundary: rectangle(2, 2), [key]: [] })).toMatch(`unknown key "${key}"`);
});

test("a KML point with several positions is refused", async () => {
  const point = "<kml><Placemark><Point><coordinates>30,0 30.001,0</coordinates></Point></Placemark></kml>";
  expect(await refusalOf("a.kml", point)).toMatch(/one position, not 2/);
});

test.each([
  ["a.osm", '<?xml version="1.0"?><osm version="0.6"/>', "Lanelet2"],
  ["a.world", '<sdf version="1.6"/>', "Gazebo"],
  ["a.xml", "<launch>\n<node/></launch>", 'root is "launch"'],
  ["a.log", "$GPGGA,1,4807.0,N", "NMEA"],
  ["a.scen", "version 1\n0\ta.map\t4\t4\t0\t0\t1\t1\t1.4", "Moving AI"],
  ["a.json", [{ time: 0, velocity: 0, pose: {}, curvature: 0 }], "WPILib"],
  ["a.bag", "#ROSBAG V2.0\n", "ROS bag"],
  ["a.kmz", `PK\x03\x04${"\0".repeat(26)}doc.kml`, "KMZ"],
])("%s is refused by its format's name", async (name, text, words) => {
  expect(await refusalOf(name, text)).toContain(words);
});
