// Every reader, on files that are damaged at random. A reader may take one or refuse it, but never throw.
import fc from "fast-check";
import { encode } from "fast-png";
import { expect, test } from "vitest";
import { checkForeignPath } from "../../src/check/check.ts";
import { readPath } from "../../src/formats/read-path.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { attempt, bytesOf, dxf, feature, fileOf, inMetres, missionItem, qgcPlan, rosYaml } from "../support/formats.ts";
import { rectangle } from "../support/scenes.ts";

const IMAGES = {
  "floor.pgm": "P5 3 2 255\nab~~ab",
  "plain.pgm": "P2 2 2 9\n0 9 9 3",
  "floor.png": encode({ width: 2, height: 2, channels: 2, data: Uint8Array.of(0, 255, 254, 255, 9, 9, 205, 255) }),
};

const ENTITIES = [
  "INSERT 2 A 10 1 20 2 41 2 50 30 70 2 44 3",
  "LWPOLYLINE 70 1 43 0.1 10 0 20 0 42 0.5 10 4 20 0 10 4 20 3",
  "SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 1 10 2 20 0 41 1 41 2 41 1",
  "ELLIPSE 10 1 20 1 11 2 21 0 40 0.5 41 0 42 3",
  "SPLINE 12 0 22 1 11 0 21 0 11 1 21 1 11 3 21 0",
  "HATCH 91 2 92 2 10 0 20 0 42 1 10 1 20 0 92 0 72 3 10 0 20 0 11 1 21 0 40 0.5 50 0 51 45 73 0 75 0",
  "MESH 92 3 10 0 20 0 10 1 20 0 10 0 20 1 93 4 90 3 90 0 90 1 90 2 94 0",
  "MLINE 11 0 21 0 13 0 23 1 74 1 41 1 11 5 21 0 13 0 23 1 74 1 41 1",
  "SOLID 10 0 20 1 11 1 21 1 12 0 22 2",
];

const FENCES = {
  polygons: [{ inclusion: true, polygon: rectangle(0, 30, 0.01, 0.01) }],
  circles: [{ inclusion: false, circle: { center: [0, 30], radius: 5 } }],
};

const WORLDS = {
  "scenario.json": {
    origin: { lat: 1, lon: 2 },
    map: { file: "plan.dxf", layers: ["*"], units: "m" },
    obstacles: [],
    waypoints: [[1, 2]],
  },
  "scenario.yaml":
    "robot: &r {radius: 0.3}\nrobots: [{id: b, robot: {<<: *r}}]\nwaypoints:\n  - [1, 2]\n  - {x: 3, y: 4}\n",
  "floor.yaml": rosYaml(),
  "grid.map": "type octile\nheight 2\nwidth 3\nmap\n.@.\n..T\n",
  "navgrid.json": {
    nodeSizeMeters: 0.3,
    grid: [
      [true, false],
      [false, false],
    ],
  },
  "plan.dxf": dxf(ENTITIES, {
    blocks: ["BLOCK 2 A", "ARC 10 1 20 0 40 1 50 0 51 90", "CIRCLE 10 0 20 0 40 0.2", "ENDBLK"],
  }),
  "site.geojson": inMetres(
    feature("MultiPolygon", [[rectangle(0, 0, 9, 9)], [rectangle(1, 1, 1, 1)]]),
    feature("Point", [3, 3], { name: "a", heading: 1 }),
  ),
  "table.csv": 'id;x;y;heading;stop\n"a";1,5;2;90;true\nb;3;4;;\n',
  "track.csv": "# x_m,y_m,w_tr_right_m,w_tr_left_m\n0,0,1,1\n5,0,1,1\n9,3,1,1\n9,8,1,1\n",
  "nav2.yaml":
    "waypoints:\n  a: {pose: [1, 2, 0], orientation: [1, 0, 0, 0]}\n  b: {latitude: 1, longitude: 2, yaw: 0}\n",
  "mission.plan": qgcPlan(
    [missionItem(16, 0, 30), { type: "ComplexItem", TransectStyleComplexItem: { Items: [missionItem(16, 0, 30)] } }],
    FENCES,
  ),
  "mission.waypoints": `QGC WPL 110\n${[16, 16, 5001, 5001, 5001, 5004].map((command, i) => `${i} 0 3 ${command} 3 0 0 0 0.00${i * i} 30.00${i} 0 1\n`).join("")}`,
};

const pose = (x) => ({ pose: { position: { x, y: 1 }, orientation: { z: 0, w: 1 } } });
const controlPoints = [
  { x: 1, y: 1 },
  { x: 2, y: 1, weight: 2 },
  { x: 2, y: 2 },
];

const PATHS = {
  "plan.json": {
    spans: [
      {
        points: [
          [1, 1],
          [2, 1],
          [2, 2],
          [3, 3],
        ],
        weights: [1, 2, 1, 1],
      },
      { points: [[3, 3]], heading: 1, turn: 1 },
    ],
  },
  "path.json": { header: { frame_id: "map" }, poses: [pose(1), pose(2), pose(3)] },
  "order.json": {
    nodes: [
      { nodeId: "a", sequenceId: 0, nodePosition: { x: 1, y: 1, theta: 0 } },
      { nodeId: "b", sequenceId: 2, nodePosition: { x: 2, y: 2 } },
    ],
    edges: [
      {
        startNodeId: "a",
        maxSpeed: 1,
        orientation: 0,
        trajectory: { degree: 2, knotVector: [0, 0, 0, 1, 1, 1], controlPoints },
      },
    ],
  },
  "path.csv": "time,x,y,heading,speed\n0,1,1,0,0\n1,2,1,0,1\n2,3,1.2,0.2,0\n",
};

const TOKENS = [
  "",
  "0",
  "-1",
  "2",
  "1e9",
  "1e300",
  "1e-300",
  "99999999",
  "null",
  "true",
  "[]",
  "{}",
  "[[]]",
  '""',
  '"',
  "\n",
  ",",
  "x",
  "\0",
  "*r",
  '"constructor"',
  '{"toString":0}',
];

/** Swaps a word, number or bracketed value for a token, drops or repeats a line, or changes a byte. */
function mutated(bytes, edits) {
  const text = edits.reduce((before, [kind, where, token]) => {
    const pattern = [/[\w.-]+/g, /"[^"]*"|[\d.-]+|\[[^[\]]*\]|\{[^{}]*\}/g, /.*\n/g, /.*\n/g, /[\s\S]/g][kind];
    const found = [...before.matchAll(pattern)];
    const { index, 0: old } = found[where % found.length] ?? { index: 0, 0: "" };
    const fresh = [token, token, "", old + old, String.fromCharCode(where % 256)][kind];
    return before.slice(0, index) + fresh + before.slice(index + old.length);
  }, Buffer.from(bytes).toString("latin1"));
  return Buffer.from(text, "latin1");
}

const EDITS = fc.array(fc.tuple(fc.nat(4), fc.noBias(fc.nat(9999)), fc.constantFrom(...TOKENS)), {
  minLength: 1,
  maxLength: 3,
});

async function survives(content, use) {
  expect((await use(bytesOf(content))).error).toBeUndefined();
  let refusals = 0;
  const property = fc.asyncProperty(EDITS, async (edits) => {
    const { error } = await use(mutated(bytesOf(content), edits));
    if (!error) return;
    refusals++;
    expect(`${error.code}: ${error.message}`).toMatch(/^(invalid-input|limit-exceeded): \S/);
    expect(error.message).not.toMatch(/\n\s+at |is not a function|Cannot read prop/);
  });
  await fc.assert(property, { seed: 8, numRuns: Number(process.env.MUTATIONS ?? 120), endOnFailure: true });
  expect(refusals).toBeGreaterThan(0);
}

async function load(name, bytes, others) {
  const reading = await attempt(name, bytes, { others });
  return reading.error ? reading : parseScenario(reading.scenario);
}

test.each(Object.entries(WORLDS))("a damaged %s is read or refused", (name, content) =>
  survives(content, (bytes) => load(name, bytes, { ...WORLDS, ...IMAGES })),
);

test.each(Object.entries(IMAGES))("a damaged %s is read or refused", (image, content) =>
  survives(content, (bytes) => load("floor.yaml", rosYaml({ image }), { [image]: bytes })),
);

const HALL = parseScenario({
  robot: { footprint: rectangle(-0.2, -0.2, 0.5, 0.4), minTurnRadius: 0.5 },
  boundary: rectangle(0, 0, 5, 5),
});

test.each(Object.entries(PATHS))("a damaged %s is checked or refused", (name, content) =>
  survives(content, async (bytes) => {
    const reading = await readPath(fileOf(name, bytes));
    return reading.error ? reading : checkForeignPath(HALL, reading.path);
  }),
);
