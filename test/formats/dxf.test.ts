import { expect, test } from "vitest";
import { dxf, near, read, refusalOf } from "../support/formats.ts";
import { gapsAlong, solidsOf } from "../support/oracle-world.ts";
import { steps } from "../support/spans.ts";

const drawing = (entities, { blocks, unit, ...options } = {}) =>
  read("a.dxf", dxf(entities, { blocks, unit }), options);
const linesOf = ({ obstacles }) => obstacles.map(({ polyline }) => polyline);
const arc = (x, y, a, b, from, sweep) => (t) => [
  x + a * Math.cos(from + t * sweep),
  y + b * Math.sin(from + t * sweep),
];
const { PI } = Math;
const QUARTER = ["BLOCK 2 Q 10 1 20 0", "ARC 10 1 20 0 40 1 50 0 51 90", "ENDBLK"];

test.each([
  ["an arc through 0°", "ARC 10 1 20 2 40 3 50 270 51 45", arc(1, 2, 3, 3, -PI / 2, 0.75 * PI)],
  ["a mirrored arc", "ARC 10 1 20 2 40 3 50 0 51 90 230 -1", arc(-1, 2, -3, 3, 0, PI / 2)],
  ["a large circle", "CIRCLE 10 0 20 0 40 4", arc(0, 0, 4, 4, 0, 2 * PI)],
  ["a bulge", "LWPOLYLINE 10 0 20 0 42 1 10 4 20 0", arc(2, 0, 2, 2, PI, PI)],
  ["a bulge beyond −1", `LWPOLYLINE 10 2 20 0 42 ${-Math.tan((3 * PI) / 8)} 10 0 20 2`, arc(0, 0, 2, 2, 0, -1.5 * PI)],
  ["a bulge on a closing edge", "LWPOLYLINE 70 1 10 2 20 0 42 1 10 -2 20 0 42 1", arc(0, 0, 2, 2, 0, 2 * PI)],
  ["a mirrored ellipse", `ELLIPSE 10 1 20 1 11 4 21 0 40 0.5 41 0 42 ${PI} 230 -1`, arc(1, 1, 4, -2, 0, PI)],
  ["an arc in a stretched, mirrored block", "INSERT 2 q 10 5 20 5 41 -3 42 2", arc(5, 5, -3, 2, 0, PI / 2)],
  [
    "a hatch's bulges",
    "HATCH 10 9 20 9 91 1 92 2 72 1 10 2 20 0 42 1 10 -2 20 0 42 1 75 0 10 7 20 7",
    arc(0, 0, 2, 2, 0, 2 * PI),
  ],
  [
    "a mirrored hatch's clockwise arc",
    "HATCH 230 -1 91 1 92 0 72 2 10 1 20 0 40 2 50 0 51 90 73 0 75 0",
    arc(-1, 0, -2, 2, 0, -PI / 2),
  ],
  [
    "a hatch's ellipse, between true bearings",
    "HATCH 91 1 92 0 72 3 10 0 20 0 11 4 21 0 40 0.5 50 0 51 45 73 1 75 0",
    arc(0, 0, 4, 2, 0, Math.atan(2)),
  ],
  [
    "a natural spline through fit points",
    "SPLINE 11 -2 21 0 11 0 21 1 11 2 21 0",
    (t) => [4 * t - 2, 1 - 1.5 * (2 * t - 1) ** 2 + 0.5 * Math.abs(2 * t - 1) ** 3],
  ],
  [
    "a spline through fit points, with end tangents",
    "SPLINE 12 0 22 1 13 0 23 -1 11 0 21 0 11 3 21 0",
    (t) => [3 * t * t * (3 - 2 * t), 3 * t * (1 - t)],
  ],
  [
    "a spline with an inflection and an inner knot",
    "SPLINE 71 3 40 0 40 0 40 0 40 0 40 0.5 40 1 40 1 40 1 40 1 10 0 20 0 10 0.5 20 1.5 10 1.5 20 0 10 2.5 20 -1.5 10 3 20 0",
    (t) => [3 * t, 9 * t * (1 - t) * (1 - 2 * t)],
  ],
])("%s lies wholly within its obstacle, whose corners are within 2 mm of it", async (_, entity, curve) => {
  const scenario = await drawing([entity], { blocks: QUARTER });
  const solids = solidsOf(scenario);
  const points = steps(199).map(curve);
  const gapOf = (at, walls) => gapsAlong({}, [{ at, heading: 0 }], { walls })[0];
  expect(points.filter((at) => !solids.holds(at) && gapOf(at, solids.walls) > 1e-9)).toEqual([]);
  const fine = steps(400).map(curve);
  const chords = fine.slice(1).map((point, i) => [fine[i], point]);
  expect(
    Math.max(...scenario.obstacles.flatMap(({ polygon }) => polygon).map((corner) => gapOf(corner, chords))),
  ).toBeLessThan(0.002);
});

test("a small circle is a solid post, and a mirrored line stays where it is", async () => {
  const { obstacles } = await drawing(
    ["CIRCLE 10 3000 20 1000 40 250 230 -1", "LINE 10 1000 20 0 11 2000 21 0 230 -1"],
    { unit: 4 },
  );
  expect(obstacles).toMatchObject([
    { circle: { center: [-3, 1], radius: 0.25 } },
    {
      polyline: [
        [1, 0],
        [2, 0],
      ],
    },
  ]);
});

test("a closed polyline is a wall round a room, old style or new", async () => {
  const corners = ["10 0 20 0", "10 4 20 0", "10 4 20 3"];
  const scenario = await drawing([
    `LWPOLYLINE 70 1 ${corners.join(" ")}`,
    "POLYLINE 70 1 10 0 20 0",
    ...corners.map((at) => `VERTEX ${at}`),
    "SEQEND",
  ]);
  expect(linesOf(scenario)).toEqual(
    Array(2).fill([
      [0, 0],
      [4, 0],
      [4, 3],
      [0, 0],
    ]),
  );
});

test("a wide polyline is solid to its edges and its outer corner, and ends where it ends", async () => {
  const { holds } = solidsOf(await drawing(["LWPOLYLINE 43 0.4 10 0 20 0 10 4 20 0 10 4 20 3"]));
  expect(
    [
      [2, 0.19],
      [4.19, -0.19],
      [2, 0.21],
      [-0.01, 0],
      [4, 3.01],
    ].map(holds),
  ).toEqual([true, true, false, false, false]);
});

test("a multiline gives each of its lines, and a solid its area", async () => {
  const vertex = (x) => `11 ${x} 21 0 12 1 22 0 13 0 23 1 74 2 41 0.1 41 0 75 0 74 2 41 -0.1 41 0 75 0`;
  const scenario = await drawing([
    `MLINE 71 1 10 0 20 0 ${vertex(0)} ${vertex(5)}`,
    "SOLID 10 0 20 1 11 1 21 1 12 0 22 2 13 1 23 2",
  ]);
  expect(linesOf(scenario).slice(0, 2)).toEqual([
    [
      [0, 0.1],
      [5, 0.1],
    ],
    [
      [0, -0.1],
      [5, -0.1],
    ],
  ]);
  expect(scenario.obstacles.at(-1).polygon).toEqual([
    [0, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ]);
});

const CORNERS = ["10 0 20 0", "10 4 20 0", "10 4 20 3", "10 0 20 3"];

test.each([
  [
    "a hatch",
    [
      `HATCH 91 1 92 0 ${CORNERS.map(
        (at, i) =>
          `72 1 ${at} ${CORNERS.at(i - 1)
            .replace("10", "11")
            .replace("20", "21")}`,
      ).join(" ")} 75 0`,
    ],
  ],
  ["a mesh", [`MESH 92 4 ${CORNERS.join(" ")} 93 5 90 4 90 0 90 1 90 2 90 3 94 0 90 0`]],
  [
    "a polyface mesh",
    ["POLYLINE 70 64", ...CORNERS.map((at) => `VERTEX 70 192 ${at}`), "VERTEX 70 128 71 1 72 -2 73 3 74 4"],
  ],
  ["a grid mesh", ["POLYLINE 70 16 71 2 72 2", ...[0, 1, 3, 2].map((i) => `VERTEX 70 64 ${CORNERS[i]}`)]],
])("the edges of %s are walls", async (_, entities) => {
  const scenario = await drawing(entities);
  const edges = linesOf(scenario).flatMap((line) => line.slice(1).map((end, i) => [line[i], end].sort().join(" ")));
  expect([edges.sort(), scenario.codes]).toEqual([["0,0 0,3", "0,0 4,0", "0,3 4,3", "4,0 4,3"], []]);
});

test("a closed spline of fit points goes all the way round, and is said to be assumed", async () => {
  const { obstacles, codes } = await drawing(["SPLINE 70 1 11 0 21 0 11 4 21 0 11 4 21 4 11 0 21 4"]);
  const reach = (axis) => Math.min(...obstacles[0].polygon.map((corner) => corner[axis]));
  expect([reach(0), reach(1), codes]).toEqual([near(-0.75, 2), near(-0.75, 2), ["curve-assumed"]]);
});

test("blocks nest, turn and repeat", async () => {
  const blocks = [
    "BLOCK 2 A 10 1 20 1",
    "LINE 10 1 20 1 11 2 21 1",
    "ENDBLK",
    "BLOCK 2 B",
    "INSERT 2 A 10 1 20 0 41 2",
    "ENDBLK",
  ];
  const scenario = await drawing(["INSERT 2 B 10 10 20 0 50 90 70 2 44 5"], { blocks });
  expect(linesOf(scenario)).toEqual(
    near([
      [
        [10, 1],
        [10, 3],
      ],
      [
        [10, 6],
        [10, 8],
      ],
    ]),
  );
});

test("layers are chosen by name in any case, by pattern, and through a block", async () => {
  const blocks = ["BLOCK 2 A", "LINE 8 0 10 0 20 3 11 9 21 3", "ENDBLK"];
  const entities = [
    "LINE 8 site$0$Wall 10 0 20 1 11 9 21 1",
    "LINE 8 DOOR-1 10 0 20 2 11 9 21 2",
    "INSERT 8 RACKS 2 A",
  ];
  const heights = async (...layers) => linesOf(await drawing(entities, { blocks, layers })).map((line) => line[0][1]);
  expect([await heights("wall"), await heights("do*1", "racks")]).toEqual([[1], [2, 3]]);
  expect(await refusalOf("a.dxf", dxf(entities, { blocks }), { layers: ["wall", "wals"] })).toMatch(
    /"wals".*DOOR-1, RACKS, Wall/,
  );
});

test("whatever is skipped is said, but for paper space", async () => {
  const others = [
    "TEXT",
    "HATCH",
    "INSERT 2 ELSEWHERE",
    "3DSOLID",
    "ARC 10 0 20 0 40 1 50 0 51 9 210 1 230 0",
    "LINE 67 1",
  ];
  const { said, codes, obstacles } = await drawing(["LINE 10 0 20 0 11 9 21 0", ...others]);
  expect([codes, obstacles.length]).toEqual([["skipped"], 1]);
  expect(said).toMatch(/TEXT × 1[\s\S]*HATCH × 1, INSERT × 1, 3DSOLID × 1, ARC × 1/);
});

test("units that are missing or unlikely get a warning with the size, and can be overridden", async () => {
  const wall = ["LINE 10 0 20 0 11 400 21 100"];
  expect((await drawing(wall, { unit: 4 })).said).toMatch(/0.4 × 0.1 m. If that is wrong, set --units/);
  expect((await drawing(wall, { unit: 0 })).codes).toEqual(["units-doubtful"]);
  expect(await drawing(wall, { unit: 4, units: "in" })).toMatchObject({
    codes: [],
    obstacles: [
      {
        polyline: near([
          [0, 0],
          [10.16, 2.54],
        ]),
      },
    ],
  });
});

const doubling = steps(40).flatMap((_, i) => [`BLOCK 2 B${i}`, `INSERT 2 B${i + 1}`, `INSERT 2 B${i + 1}`, "ENDBLK"]);

test.each([
  [dxf(["LINE 10 0 20 0 11 9 21 0"]).replace(/0\nENDSEC\n0\nEOF\n$/, ""), /cut short/],
  [dxf(["LINE 10 0 20 zero 11 9 21 0"]), /a.dxf, line 26: Group 20 must be a number/],
  [dxf(["LINE 10 0 20 0"]), /lacks its group 11/],
  [dxf(["TEXT"]), /no walls.*TEXT × 1/],
  [dxf(["INSERT 2 A"], { blocks: ["BLOCK 2 A", "INSERT 2 A", "ENDBLK"] }), /holds itself/],
  [dxf(["INSERT 2 B0"], { blocks: doubling }), /^limit-exceeded/],
  [dxf(["INSERT 2 Q 70 30000 71 30000"], { blocks: QUARTER }), /^limit-exceeded/],
  [dxf(["INSERT 2 Q 41 90 42 90 70 200 71 200"], { blocks: QUARTER }), /^limit-exceeded.*segments/],
  [dxf(["CIRCLE 10 0 20 0 40 1e300"]), /^limit-exceeded/],
])("bad drawing %# is refused", async (text, message) => {
  expect(await refusalOf("a.dxf", text)).toMatch(message);
});
