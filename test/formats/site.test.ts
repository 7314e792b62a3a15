import { describe, expect, test } from "vitest";
import { readFiles } from "../../src/formats/read.ts";
import { writePlan } from "../../src/formats/write.ts";
import { geojsonOfSite } from "../../src/formats/writers/geojson.ts";
import { plan } from "../../src/index.ts";
import {
  feature,
  fileOf,
  inMetres,
  missionItem,
  near,
  parsed,
  pgm,
  placesOf,
  qgcPlan,
  read,
  refusalOf,
  rosYaml,
} from "../support/formats.ts";
import { scenarioOf } from "../support/live.ts";

const graph = inMetres(
  feature("Point", [0, 0], { id: 0 }),
  feature("Point", [5, 0], { id: 1 }),
  feature(
    "MultiLineString",
    [
      [
        [5, 0],
        [2, 1],
        [0, 0],
      ],
    ],
    { id: 2, startid: 0, endid: 1, metadata: { speed_limit: 50 } },
  ),
  { type: "Feature", properties: { id: 3, startid: 1, endid: 0, metadata: { abs_speed_limit: 0.3 } }, geometry: null },
);

describe("a Nav2 route graph", () => {
  test("gives stations, and one-way lanes that run as their nodes say", async () => {
    const site = await read(
      "a.json",
      { robot: { maxSpeed: 2 }, map: "graph.geojson", waypoints: ["1"] },
      { others: { "graph.geojson": graph } },
    );
    expect(site.lanes).toEqual([
      {
        id: "2",
        points: [
          [0, 0],
          [2, 1],
          [5, 0],
        ],
        oneWay: true,
        maxSpeed: 1,
      },
      {
        id: "3",
        points: [
          [5, 0],
          [0, 0],
        ],
        oneWay: true,
        maxSpeed: 0.3,
      },
    ]);
    expect(placesOf(site)).toEqual([[5, 0]]);
  });

  test("gives its nodes as waypoints too, and as a list of waypoints nothing else", async () => {
    expect(placesOf(await read("graph.geojson", graph))).toEqual([
      [0, 0],
      [5, 0],
    ]);
    const listed = parsed(await readFiles({ waypoints: fileOf("graph.geojson", graph) }));
    expect([listed.waypoints.length, listed.lanes]).toEqual([2, undefined]);
  });

  test("that is opened over a floor leaves the floor", async () => {
    const current = scenarioOf({
      obstacles: [
        {
          polyline: [
            [0, 3],
            [5, 3],
          ],
        },
      ],
      stations: [{ id: "old", x: 1, y: 1 }],
      robots: [{ waypoints: ["old"] }],
    });
    const { obstacles, stations, robots } = parsed(
      await readFiles({ over: current, opened: fileOf("graph.geojson", graph) }),
    );
    expect([obstacles.length, stations.length, placesOf(robots[0])]).toEqual([1, 2, [[1, 1]]]);
  });
});

describe("Nav2's masks", () => {
  const others = {
    "floor.yaml": rosYaml(),
    "floor.pgm": pgm("P5 8 1 255\n", Array(8).fill(254)),
    "keepout.yaml": rosYaml({ image: "k.pgm" }),
    "k.pgm": pgm("P5 2 1 255\n", [254, 0]),
    "speed.yaml": rosYaml({ image: "s.pgm", mode: "scale", free_thresh: 0, occupied_thresh: 1 }),
    "s.pgm": pgm("P5 5 1 255\n", [254, 191, 127, 127, 0]),
  };
  const withMaps = (...map) => read("a.json", { robot: { maxSpeed: 2 }, map }, { others });

  test("become solids and zones, and say nothing of the floor beyond them", async () => {
    const { map, boundary, obstacles, zones, codes } = await withMaps("keepout.yaml", "floor.yaml", "speed.yaml");
    expect([map.width, boundary, obstacles.map(({ polygon }) => polygon[0])]).toEqual([8, undefined, [[1.5, -2]]]);
    expect(zones.map(({ polygon, maxSpeed }) => [polygon[0][0], polygon[1][0], maxSpeed])).toEqual([
      [1.5, 2, 1.5],
      [2, 3, 1],
    ]);
    expect(codes).toEqual(["speed-mask"]);
  });

  test("take a base and a multiplier, which no other file does", async () => {
    const { zones } = await withMaps({ file: "speed.yaml", base: 0.1, multiplier: 0.01, speedUnit: "m/s" });
    expect(zones.map(({ maxSpeed }) => maxSpeed)).toEqual([0.35, 0.6, 1.1]);
    expect(await refusalOf("floor.yaml", others["floor.yaml"], { others, base: 1 })).toContain(
      "only for a Nav2 speed mask",
    );
  });
});

describe("a LIF layout", () => {
  const quarter = {
    degree: 2,
    knotVector: [0, 0, 0, 1, 1, 1],
    controlPoints: [
      { x: 2, y: 0 },
      { x: 2, y: 2, weight: Math.SQRT1_2 },
      { x: 0, y: 2 },
    ],
  };
  const pick = { actionType: "pick", blockingType: "HARD" };
  const traits = [
    {
      vehicleTypeId: "tug",
      theta: 3,
      actions: [
        { ...pick, requirementType: "REQUIRED" },
        { actionType: "drop", requirementType: "CONDITIONAL" },
      ],
    },
  ];
  const layout = {
    layoutId: "ground",
    nodes: [
      { nodeId: "a", nodePosition: { x: 2, y: 0 } },
      { nodeId: "b", nodePosition: { x: 0, y: 2 }, vehicleTypeNodeProperties: traits },
    ],
    edges: [
      {
        edgeId: "ab",
        startNodeId: "a",
        endNodeId: "b",
        vehicleTypeEdgeProperties: [{ vehicleTypeId: "tug", maxSpeed: 0.5, trajectory: quarter }],
      },
      { edgeId: "ba", startNodeId: "b", endNodeId: "a", vehicleTypeEdgeProperties: [{ vehicleTypeId: "cart" }] },
    ],
    stations: [{ stationId: "bay", interactionNodeIds: ["b"] }],
  };

  test("keeps a curved edge's shape, and a station's heading and required actions", async () => {
    const { lanes, stations } = await read("a.json", { layouts: [layout] }, { fleet: "tug" });
    expect(lanes).toMatchObject([{ id: "ab", oneWay: true, maxSpeed: 0.5 }]);
    expect(lanes[0].points.length).toBeGreaterThan(15);
    for (const point of lanes[0].points) expect(Math.hypot(...point)).toBeCloseTo(2, 9);
    expect(stations).toEqual([{ id: "bay", x: 0, y: 2, heading: 3, actions: [pick] }]);
  });

  test("says when it mixes fleets, and is not read by guessing at a layout or a node", async () => {
    expect((await read("a.json", { layouts: [layout] })).codes).toEqual(["fleets-mixed"]);
    expect(await refusalOf("a.json", { layouts: [layout, { layoutId: "roof" }] })).toMatch(/"ground", "roof".*--level/);
    expect(await refusalOf("a.json", { layouts: [{ ...layout, nodes: [] }] })).toContain('names the node "a"');
  });
});

describe("an Open-RMF building", () => {
  const building = `
levels:
  L1:
    vertices: [[0, 0, 0, ""], [100, 0, 0, ""], [100, 50, 0, dock], [20, 50, 0, ""]]
    measurements: [[0, 1, {distance: [3, 10]}]]
    fiducials: [[0, 0, a], [100, 0, b]]
    walls: [[0, 1, {}]]
    doors: [[1, 2, {}]]
    lanes: [[3, 2, {bidirectional: [4, false], speed_limit: [3, 0.4]}], [0, 3, {bidirectional: [4, true], speed_limit: [3, 0]}]]
  L2:
    vertices: [[10, 110, 0, lift]]
    fiducials: [[10, 10, a], [10, 210, b]]
`;

  test("has walls, lanes and named places in metres, with y upwards and its doors open", async () => {
    const { obstacles, lanes, stations } = await read("a.building.yaml", building, { level: "L1" });
    expect(obstacles.map(({ polyline }) => polyline)).toEqual(
      near([
        [
          [0, 0],
          [10, 0],
        ],
      ]),
    );
    expect(lanes.map(({ oneWay, maxSpeed }) => [oneWay, maxSpeed])).toEqual([
      [true, 0.4],
      [undefined, undefined],
    ]);
    expect(stations).toEqual([{ id: "dock", x: 10, y: -5 }]);
  });

  test("lays another level on the first by its fiducials, and knows its levels by name", async () => {
    expect((await read("a.building.yaml", building, { level: "L2" })).stations).toEqual([
      { id: "lift", x: near(5), y: near(0) },
    ]);
    expect(await refusalOf("a.building.yaml", building, { level: "l2" })).toContain('Did you mean "L2"?');
  });
});

describe("a site", () => {
  const ring = (x) => [
    [x, 5],
    [x + 2, 5],
    [x + 2, 7],
  ];
  const site = scenarioOf({
    obstacles: [{ id: "post", circle: { center: [4, 9], radius: 0.5 }, margin: 0.2 }],
    stations: [{ id: "<dock>", x: 9, y: 0, heading: 0, wait: 2, actions: [{ actionType: "pick" }, "beep"] }],
    lanes: [
      {
        id: "main",
        points: [
          [0, 0],
          [9, 0],
        ],
        oneWay: true,
        maxSpeed: 0.8,
      },
    ],
    zones: [
      { polygon: ring(0), direction: 1 },
      { polygon: ring(3), cost: 2, maxSpeed: 0.5 },
      { polygon: ring(6), keep: "left" },
    ],
    waypoints: [[0, 0], { station: "<dock>", leg: "follow", maxSpeed: 0.5 }],
  });

  test("goes out as GeoJSON and comes back the same, alone or with a plan", async () => {
    expect(await read("a.geojson", geojsonOfSite(site))).toMatchObject(site);
    expect(await read("a.geojson", await writePlan("geojson", plan(site), site))).toMatchObject({
      ...site,
      obstacles: [],
    });
  });

  test("is drawn with each kind of rule", async () => {
    const svg = await writePlan("svg", plan(site), site);
    for (const words of [">one way<", ">0.5 m/s · cost × 2<", ">keep left<", "main · 0.8 m/s", "&lt;dock&gt; · 2 s"])
      expect(svg).toContain(words);
  });

  test("puts actions and a leg's limit on an order, which cannot hold a wait", async () => {
    expect((await writePlan("vda5050", plan(site), site)).error.message).toContain('"wait"');
    const brisk = scenarioOf({ ...site, stations: [{ ...site.stations[0], wait: 0 }] });
    const { nodes, edges } = JSON.parse(await writePlan("vda5050", plan(brisk), brisk));
    expect(nodes.at(-1).actions).toEqual(
      ["pick", "beep"].map((actionType) => ({ actionType, actionId: expect.any(String), blockingType: "HARD" })),
    );
    expect(edges[0].maxSpeed).toBe(0.5);
  });
});

test("a mission keeps its speed changes and holds, in and out", async () => {
  const speed = (value) => missionItem(178, 0, 0, [1, value, -1, 0]);
  const items = [
    missionItem(16, 0, 30),
    speed(0.5),
    missionItem(16, 0.0001, 30, [4, 0, 0, null]),
    missionItem(93, 0, 0, [3, -1, -1, -1]),
    speed(-2),
    missionItem(16, 0.0002, 30),
  ];
  const { codes, said, ...scenario } = await read("a.plan", qgcPlan(items));
  const rulesOf = ({ waypoints }) => waypoints.map(({ maxSpeed, wait }) => [maxSpeed, wait]);
  expect([codes, rulesOf(scenario)]).toEqual([
    [],
    [
      [undefined, undefined],
      [0.5, 7],
      [undefined, undefined],
    ],
  ]);
  const written = await read("a.waypoints", await writePlan("qgc", plan(scenario), scenario));
  expect(written.waypoints.filter(({ wait }) => wait)).toMatchObject([{ y: near(11.057, 2), wait: 7 }]);
  for (const { y, maxSpeed } of written.waypoints.slice(1)) expect(maxSpeed).toBe(y < 11.1 ? 0.5 : undefined);
});
