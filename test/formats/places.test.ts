import { describe, expect, test } from "vitest";
import { readFiles } from "../../src/formats/read.ts";
import {
  feature,
  fileOf,
  inMetres,
  MILLIDEGREE,
  missionItem,
  near,
  parsed,
  placesOf,
  qgcPlan,
  read,
  refusalOf,
} from "../support/formats.ts";
import { solidsOf } from "../support/oracle-world.ts";
import { rectangle } from "../support/scenes.ts";

const { east, north } = MILLIDEGREE;
const area = (box, properties?) => feature("Polygon", [rectangle(...box)], properties);

describe("GeoJSON", () => {
  test("has longitude first, and may be a bare geometry", async () => {
    const scenario = await read("a.geojson", {
      type: "LineString",
      coordinates: [
        [30, 0, 9],
        [30.001, 0.002, 9],
      ],
    });
    expect([scenario.origin, placesOf(scenario)]).toEqual([
      { lat: 0, lon: 30 },
      near(
        [
          [0, 0],
          [east, 2 * north],
        ],
        3,
      ),
    ]);
  });

  test("outer polygons are fields; holes, and polygons that reach into a field, are solid", async () => {
    const field = feature("MultiPolygon", [[rectangle(0, 0, 10, 10), rectangle(1, 1, 1, 1)], [rectangle(10, 0, 5, 5)]]);
    const { holds } = solidsOf(await read("a.json", inMetres(area([5, 9, 2, 2]), field)));
    expect(
      [
        [5, 5],
        [12, 2],
        [1.5, 1.5],
        [6, 9.5],
        [12, 8],
      ].map(holds),
    ).toEqual([false, false, true, true, true]);
  });

  test("polygons can all be obstacles", async () => {
    const { boundary, obstacles } = await read("a.json", inMetres(area([0, 0, 9, 9], { Name: "barn" })), {
      polygons: "obstacles",
    });
    expect([boundary, obstacles[0].id]).toEqual([undefined, "barn"]);
  });

  test("properties say what a feature is", async () => {
    const features = [
      area([0, 0, 20, 20], { role: "boundary" }),
      area([1, 1, 2, 2], { maxSpeed: 0.5 }),
      feature("Point", [9, 9], { radius: 1, name: "tree" }),
      feature("LineString", [
        [4, 4],
        [4, 8],
      ]),
      feature("Point", [1, 9], { name: "gate", heading: "90deg", stop: true }),
      feature("LineString", [
        [1, 9],
        [2, 9],
      ]),
      { type: "Feature", geometry: null },
    ];
    expect(await read("a.json", inMetres(...features))).toMatchObject({
      zones: [{ maxSpeed: 0.5 }],
      obstacles: [
        { id: "tree", circle: { radius: 1 } },
        {
          polyline: [
            [4, 4],
            [4, 8],
          ],
        },
      ],
      waypoints: [{ id: "gate", heading: near(Math.PI / 2), stop: true }],
      codes: ["metres-assumed"],
      said: expect.stringMatching(/no geometry: 1[\s\S]*Skipped 1 line/),
    });
  });

  test("a wall from one side of a field to the other is solid, not a second field", async () => {
    for (const wall of [area([4, 0, 1, 10]), area([4, -30, 1, 41])]) {
      const { holds } = solidsOf(await read("a.json", inMetres(area([0, 0, 10, 10]), wall)));
      expect([holds([4.5, 5]), holds([2, 5])]).toEqual([true, false]);
    }
  });

  test("a line is not lost as a route where the file's waypoints are not used", async () => {
    const wall = feature("LineString", [
      [0, 0],
      [5, 0],
    ]);
    const waypoints = fileOf("w.csv", "x,y\n1,1\n1,-1");
    const beside = await readFiles({ scenario: fileOf("a.json", inMetres(wall)), waypoints });
    const withPost = await readFiles({ map: fileOf("a.json", inMetres(wall, feature("Point", [0, 0]))) });
    expect([beside, withPost].map((reading) => parsed(reading).obstacles.length)).toEqual([1, 1]);
  });

  test("a lone line is a wall in a map, and the route in a waypoints file", async () => {
    const file = fileOf(
      "a.json",
      inMetres(
        feature("LineString", [
          [0, 0],
          [5, 0],
        ]),
      ),
    );
    const counts = async (role) => {
      const { obstacles, waypoints } = parsed(await readFiles({ [role]: file }));
      return [obstacles.length, waypoints.length];
    };
    expect([await counts("map"), await counts("waypoints")]).toEqual([
      [1, 0],
      [0, 2],
    ]);
  });

  test.each([
    [feature("Point", [500_000, 5_000_000]), /not on Earth/],
    [feature("Circle", [0, 0]), /geometry.type is "Circle"/],
    [
      inMetres(
        feature("Polygon", [
          [
            [0, 0],
            [1, null],
            [1, 1],
          ],
        ]),
      ),
      /features\[0\].geometry.coordinates\[0\]\[1\]\[1\] must be a number/,
    ],
    [inMetres(area([0, 0, 1, 1], { role: "waypoint" })), /role cannot be waypoint/],
  ])("bad case %# is refused", async (content, message) => {
    expect(await refusalOf("a.geojson", content)).toMatch(message);
  });
});

describe("a QGroundControl plan", () => {
  test("gives its places from home, surveys included, and says what it skipped", async () => {
    const survey = {
      type: "ComplexItem",
      TransectStyleComplexItem: { Items: [missionItem(16, 0.001, 30), missionItem(206, 0, 0)] },
    };
    const items = [
      missionItem(22, 0, 30.001),
      survey,
      missionItem(16, 0, 30, [5, 2, 0, 180]),
      missionItem(201, 0.5, 30),
    ];
    const scenario = await read("a.plan", qgcPlan(items));
    expect(placesOf(scenario)).toEqual(
      near(
        [
          [east, 0],
          [0, north],
          [0, 0],
        ],
        4,
      ),
    );
    expect(scenario.waypoints[2]).toMatchObject({ stop: true, tolerance: 2, heading: near(-Math.PI / 2) });
    expect(scenario.said).toContain("command 206 × 1, command 201 × 1");
  });

  test("keeps the vehicle inside every inclusion and outside every exclusion", async () => {
    const circle = (inclusion, center, radius) => ({ inclusion, circle: { center, radius } });
    const fence = {
      polygons: [{ inclusion: true, polygon: rectangle(-0.001, 29.9995, 0.002, 0.002) }],
      circles: [circle(true, [0, 30], 100), circle(false, [0, 30.0005], 5)],
    };
    const { holds } = solidsOf(await read("a.plan", qgcPlan([], fence)));
    expect(
      [
        [0, 0],
        [99.9, 0],
        [100.01, 0],
        [-60, 0],
      ].map(holds),
    ).toEqual([false, false, true, true]);
    expect((await read("a.plan", qgcPlan([], fence))).obstacles[1].circle).toEqual({
      center: near([east / 2, 0], 4),
      radius: 5,
    });
  });

  test("refuses a pattern that stores no waypoints, and a local frame", async () => {
    expect(await refusalOf("a.plan", qgcPlan([{ type: "ComplexItem", complexItemType: "StructureScan" }]))).toMatch(
      /items\[0\].*StructureScan/,
    );
    expect(await refusalOf("a.plan", qgcPlan([{ ...missionItem(16, 3, 4), frame: 1 }]))).toMatch(/frame 1/);
  });
});

describe("a .waypoints file", () => {
  const row = (command, lat, lon, first = 0) => [0, 0, 3, command, first, 0, 0, "nan", lat, lon, 9, 1].join("\t");
  const mission = (version, ...rows) => [`QGC WPL ${version}`, ...rows].join("\r\n");

  test("has home in its first row, except in version 120", async () => {
    const rows = [row(16, 0, 30), row(16, "0,001", 30)];
    expect(placesOf(await read("a.txt", mission(110, ...rows)))).toEqual(near([[0, north]], 4));
    expect((await read("a.waypoints", mission(120, ...rows))).waypoints).toHaveLength(2);
  });

  test("may hold fences, which must be whole", async () => {
    const ring = [row(5001, 0, 30, 3), row(5001, 0.001, 30, 3), row(5001, 0, 30.001, 3)];
    const { boundary, obstacles } = await read("a.waypoints", mission(110, ...ring, row(5004, 0, 30, 2)));
    expect([boundary, obstacles[0].circle.radius]).toEqual([
      near(
        [
          [0, 0],
          [0, north],
          [east, 0],
        ],
        4,
      ),
      2,
    ]);
    expect(await refusalOf("a.waypoints", mission(110, ...ring.slice(1)))).toMatch(
      /line 2: .*claims 3 corners, and has 2/,
    );
  });
});

test("Nav2's waypoints keep the file's order, with w first", async () => {
  const yaml =
    "waypoints:\n  waypoint10: {pose: [1, 2, 0], orientation: [0.7071, 0, 0, 0.7071]}\n  waypoint2: {pose: [3, 4, 0], orientation: [0, 0, 0, 0]}";
  expect((await read("w.yaml", yaml)).waypoints).toEqual([
    { id: "waypoint10", x: 1, y: 2, heading: near(Math.PI / 2) },
    { id: "waypoint2", x: 3, y: 4 },
  ]);
});

test("Nav2's GPS waypoints start at the origin", async () => {
  const { waypoints } = await read(
    "w.yaml",
    "waypoints:\n- {latitude: 0, longitude: 30, yaw: 1}\n- {latitude: 0, longitude: 30.001}",
  );
  expect(waypoints).toMatchObject([{ x: 0, y: 0, heading: 1 }, { x: near(east, 4) }]);
});

test("a mission whose home row was deleted keeps its first waypoint", async () => {
  const rows = [1, 2].map((index) => `${index} 0 3 16 0 0 0 0 0 30.00${index} 0 1`);
  expect((await read("a.waypoints", ["QGC WPL 110", ...rows].join("\n"))).waypoints).toHaveLength(2);
});

test.each([
  [{ snapshot: {}, trajectory: {} }, /Choreo/],
  [{ op: "publish", msg: { info: {}, data: [] } }, /occupancy grid/],
])("%j is refused by its format's name", async (content, message) => {
  expect(await refusalOf("a.json", content)).toMatch(message);
});
